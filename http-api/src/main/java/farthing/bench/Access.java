package farthing.bench;

import farthing.http.auth.Credentials;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * How the generator gets in.
 *
 * @param credentials null for an open cluster
 * @param trust null for the certificates that Java trusts
 */
public record Access(
        @Nullable Credentials credentials, @Nullable SSLContext trust) {}
