/** What a running node offers to the routes above it. No method blocks, and every stage completes in bounded time. */
package farthing.actors.api;
