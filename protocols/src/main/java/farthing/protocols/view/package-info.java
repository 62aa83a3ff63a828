/** Where a group's keys live in each epoch, and whom a query must therefore ask. */
package farthing.protocols.view;
