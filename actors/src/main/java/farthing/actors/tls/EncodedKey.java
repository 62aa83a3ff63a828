package farthing.actors.tls;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.security.spec.PSSParameterSpec;
import java.util.Optional;
import java.util.stream.Stream;

/** A private key as its file has it. The JDK reads only PKCS#8, which is PKCS#1 or SEC1 with the algorithm in front. */
public final class EncodedKey {
    private static final int SEQUENCE = 0x30;
    private static final int OCTET_STRING = 0x04;
    private static final int LONG_LENGTH = 0x80;
    private static final byte[] VERSION_ZERO = {0x02, 0x01, 0x00};

    private final byte[] der;
    private final boolean pkcs8;

    EncodedKey(byte[] der, boolean pkcs8) {
        this.der = der;
        this.pkcs8 = pkcs8;
    }

    /** The key, if it is the other half of this one. */
    Optional<PrivateKey> pairedWith(PublicKey half) {
        byte[] wrapped = pkcs8 ? der : element(SEQUENCE, VERSION_ZERO, algorithmOf(half), element(OCTET_STRING, der));
        try {
            PrivateKey key =
                    KeyFactory.getInstance(half.getAlgorithm()).generatePrivate(new PKCS8EncodedKeySpec(wrapped));
            Signature signature = signatureFor(half.getAlgorithm());
            signature.initSign(key);
            signature.update(half.getEncoded());
            byte[] signed = signature.sign();
            signature.initVerify(half);
            signature.update(half.getEncoded());
            return signature.verify(signed) ? Optional.of(key) : Optional.empty();
        } catch (GeneralSecurityException otherKind) {
            return Optional.empty();
        }
    }

    private static Signature signatureFor(String algorithm) throws GeneralSecurityException {
        Signature signature = Signature.getInstance(
                switch (algorithm) {
                    case "RSA" -> "SHA256withRSA";
                    case "EC" -> "SHA256withECDSA";
                    default -> algorithm;
                });
        if (algorithm.equals("RSASSA-PSS")) {
            signature.setParameter(new PSSParameterSpec("SHA-256", "MGF1", MGF1ParameterSpec.SHA256, 32, 1));
        }
        return signature;
    }

    /** The first element within the public key's encoding, which names the algorithm and any curve. */
    private static byte[] algorithmOf(PublicKey key) {
        ByteBuffer encoded = ByteBuffer.wrap(key.getEncoded());
        readHeader(encoded);
        byte[] contents = new byte[readHeader(encoded)];
        encoded.get(contents);
        return element(SEQUENCE, contents);
    }

    /** Steps over a tag and a length, and returns the length. */
    private static int readHeader(ByteBuffer encoded) {
        encoded.get();
        int first = Byte.toUnsignedInt(encoded.get());
        int length = first < LONG_LENGTH ? first : 0;
        for (int left = first - LONG_LENGTH; left > 0; left--) {
            length = length << Byte.SIZE | Byte.toUnsignedInt(encoded.get());
        }
        return length;
    }

    private static byte[] element(int tag, byte[]... contents) {
        int length = Stream.of(contents).mapToInt(part -> part.length).sum();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(tag);
        if (length >= LONG_LENGTH) {
            int moreBytes = (Integer.SIZE - 1 - Integer.numberOfLeadingZeros(length)) / Byte.SIZE;
            out.write(LONG_LENGTH + moreBytes + 1);
            for (int index = moreBytes; index > 0; index--) {
                out.write(length >> (index * Byte.SIZE));
            }
        }
        out.write(length);
        Stream.of(contents).forEach(out::writeBytes);
        return out.toByteArray();
    }
}
