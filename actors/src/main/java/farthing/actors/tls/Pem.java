package farthing.actors.tls;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import farthing.protocols.data.InvalidInputException;
import java.io.ByteArrayInputStream;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the certificates and the private key in a PEM file, and ignores whatever else it holds. */
public final class Pem {
    public static final int MAX_BYTES = 1 << 20;

    private static final Pattern BEGIN = Pattern.compile("-----BEGIN ([A-Z0-9 ]{1,40})-----");
    private static final byte DER_SEQUENCE = 0x30;

    private record Block(String label, String body) {
        byte[] decode() {
            try {
                return Base64.getDecoder().decode(body.replaceAll("[\\s\\xA0]", ""));
            } catch (IllegalArgumentException notBase64) {
                throw new InvalidInputException("its " + label + " block is damaged: it is not base64");
            }
        }
    }

    private Pem() {}

    /** At least one, in the order of the file. */
    public static List<X509Certificate> certificates(byte[] file) {
        List<X509Certificate> certificates = new ArrayList<>();
        for (Block block : blocks(file, "CERTIFICATE")) {
            try {
                certificates.add((X509Certificate) CertificateFactory.getInstance("X.509")
                        .generateCertificate(new ByteArrayInputStream(block.decode())));
            } catch (CertificateException damaged) {
                throw new InvalidInputException("certificate " + (certificates.size() + 1) + " in it is damaged");
            }
        }
        return certificates;
    }

    public static EncodedKey privateKey(byte[] file) {
        List<Block> keys = blocks(file, "PRIVATE KEY");
        if (keys.size() > 1) {
            throw new InvalidInputException("holds " + keys.size() + " private keys; keep only the certificate's");
        }
        Block key = keys.get(0);
        if (key.label().startsWith("ENCRYPTED") || key.body().contains("4,ENCRYPTED")) {
            throw new InvalidInputException(
                    "the private key is encrypted; write a plain copy with 'openssl pkey -in FILE -out COPY'");
        }
        return switch (key.label()) {
            case "PRIVATE KEY" -> new EncodedKey(key.decode(), true);
            case "RSA PRIVATE KEY", "EC PRIVATE KEY" -> new EncodedKey(key.decode(), false);
            default ->
                throw new InvalidInputException(
                        "its " + key.label() + " is not supported; use a PKCS#8, PKCS#1 RSA or SEC1 EC key");
        };
    }

    private static List<Block> blocks(byte[] file, String kind) {
        // Blocks are ASCII, so this finds them in UTF-16 too, whatever the encoding of the text around them.
        String text = new String(file, ISO_8859_1).replace("\0", "");
        List<Block> blocks = new ArrayList<>();
        Set<String> others = new TreeSet<>();
        Matcher begin = BEGIN.matcher(text);
        while (begin.find()) {
            String label = begin.group(1);
            if (!label.endsWith(kind)) {
                others.add(label);
                continue;
            }
            int end = text.indexOf("-----", begin.end());
            if (!text.startsWith("-----END " + label + "-----", end)) {
                throw new InvalidInputException("its " + label + " block is cut short: the END line is missing");
            }
            blocks.add(new Block(label, text.substring(begin.end(), end)));
        }
        if (!blocks.isEmpty()) {
            return blocks;
        } else if (others.isEmpty() && file.length > 1 && file[0] == DER_SEQUENCE && file[1] < 0) {
            throw new InvalidInputException("looks like DER or PKCS#12; convert it to PEM with openssl");
        }
        throw new InvalidInputException("holds no PEM block '-----BEGIN " + kind + "-----'"
                + (others.isEmpty() ? "" : ", only " + String.join(" and ", others)));
    }
}
