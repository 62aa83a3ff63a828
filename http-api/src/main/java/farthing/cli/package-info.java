/** The command line: one class a command, and what they share for reading files and printing reports. */
package farthing.cli;
