/** HTTP itself: connections, request heads exactly as they were sent, bounded bodies, and error codes. */
package farthing.http.wire;
