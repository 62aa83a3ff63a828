/** Delimited text as people and spreadsheets save it: delimiters, headings, row filters and numbers. */
package farthing.tables;
