/** Who sent a request, and what they may do: SigV4, HTTP Basic, and the guard against web pages. */
package farthing.http.auth;
