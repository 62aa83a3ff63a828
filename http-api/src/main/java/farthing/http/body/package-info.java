/** What S3 puts in and around a request's body: aws-chunked framing, digests and checksums, and XML documents. */
package farthing.http.body;
