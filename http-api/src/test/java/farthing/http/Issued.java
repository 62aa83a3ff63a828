package farthing.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import farthing.actors.tls.Authorities;
import farthing.actors.tls.CertifiedKey;
import farthing.actors.tls.Pem;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.util.io.pem.PemObject;
import org.jspecify.annotations.Nullable;

/** A fresh key with a certificate for 127.0.0.1, which can issue others. */
public record Issued(KeyPair keys, X509Certificate certificate) {
    private static final Duration LIFE = Duration.ofDays(100);

    public static Issued authority(String name) {
        return make(null, name, "EC", Instant.now());
    }

    public Issued issue(String name) {
        return issue(name, "EC", Instant.now());
    }

    /** It is valid for 100 days on both sides of a time, and for any purpose unless some are given. */
    public Issued issue(String name, String algorithm, Instant around, KeyPurposeId... purposes) {
        return make(this, name, algorithm, around, purposes);
    }

    public String certificatePem() {
        return pem(certificate);
    }

    public String pkcs8Pem() {
        return pem(new PemObject("PRIVATE KEY", keys.getPrivate().getEncoded()));
    }

    /** PKCS#1 or SEC1. */
    public String traditionalPem() {
        return pem(keys.getPrivate());
    }

    public CertifiedKey certifiedKey() {
        return CertifiedKey.of(Pem.privateKey(pkcs8Pem().getBytes(UTF_8)), List.of(certificate), Instant.now());
    }

    public Authorities asAuthorities() {
        return new Authorities(List.of(certificate));
    }

    private static String pem(Object contents) {
        StringWriter text = new StringWriter();
        try (JcaPEMWriter writer = new JcaPEMWriter(text)) {
            writer.writeObject(contents);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return text.toString();
    }

    private static Issued make(
            @Nullable Issued issuer, String name, String algorithm, Instant around, KeyPurposeId... purposes) {
        try {
            KeyPair keys = KeyPairGenerator.getInstance(algorithm).generateKeyPair();
            X500Principal subject = new X500Principal("CN=" + name);
            X509v3CertificateBuilder builder = new JcaX509v3CertificateBuilder(
                            issuer == null ? subject : issuer.certificate.getSubjectX500Principal(),
                            new BigInteger(64, new SecureRandom()),
                            Date.from(around.minus(LIFE)),
                            Date.from(around.plus(LIFE)),
                            subject,
                            keys.getPublic())
                    .addExtension(Extension.basicConstraints, true, new BasicConstraints(true))
                    .addExtension(
                            Extension.subjectAlternativeName,
                            false,
                            new GeneralNames(new GeneralName(GeneralName.iPAddress, "127.0.0.1")));
            if (purposes.length > 0) {
                builder.addExtension(Extension.extendedKeyUsage, false, new ExtendedKeyUsage(purposes));
            }
            KeyPair signer = issuer == null ? keys : issuer.keys;
            return new Issued(
                    keys,
                    new JcaX509CertificateConverter()
                            .getCertificate(builder.build(
                                    new JcaContentSignerBuilder("SHA256withECDSA").build(signer.getPrivate()))));
        } catch (GeneralSecurityException | IOException | OperatorCreationException failure) {
            throw new IllegalStateException(failure);
        }
    }
}
