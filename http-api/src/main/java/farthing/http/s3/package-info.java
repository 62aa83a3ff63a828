/** The data routes, as S3 defines them: one file for each family of operations. */
package farthing.http.s3;
