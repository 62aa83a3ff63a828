/** The routes under {@code /_/}, in JSON: one file for each subject. */
package farthing.http.admin;
