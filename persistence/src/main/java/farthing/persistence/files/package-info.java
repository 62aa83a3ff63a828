/** File operations that the stores and the data folder share. */
package farthing.persistence.files;
