/** Makes a topology from a table of round trips and a table of egress prices. */
package farthing.survey;
