/** Tests of real node processes, through the public interface only: the jar as a program, HTTP, signals and files. */
package farthing.multijvm;
