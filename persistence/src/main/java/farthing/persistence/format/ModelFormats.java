package farthing.persistence.format;

import farthing.protocols.data.InvalidInputException;
import farthing.protocols.data.RecordReader;
import farthing.protocols.data.RecordWriter;
import farthing.protocols.data.StorageException;
import farthing.protocols.oracle.Feature;
import farthing.protocols.oracle.Forest;
import farthing.protocols.oracle.Model;
import farthing.protocols.oracle.Tree;
import java.nio.BufferUnderflowException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;

/** The stored form of the oracle's model, and the digest by which the catalog names it. */
public final class ModelFormats {
    public static final int MAX_BYTES = 64 << 10;

    private static final int VERSION = 1;
    private static final List<Feature> FEATURES = List.of(Feature.values());

    private ModelFormats() {}

    public static byte[] encode(Model model) {
        return new RecordWriter(VERSION)
                .number(model.replicas())
                .list(model.forests(), ModelFormats::writeForest)
                .finish();
    }

    /** Throws {@link StorageException} unless the record holds a valid model. */
    public static Model decode(byte[] record) {
        if (record.length > MAX_BYTES) {
            throw StorageException.corrupt("a stored model is larger than " + MAX_BYTES + " bytes");
        }
        try {
            RecordReader in = new RecordReader(record, VERSION, "model");
            return new Model(in.integer(), in.list(ModelFormats::readForest));
        } catch (InvalidInputException invalid) {
            throw StorageException.corrupt("a stored model is not valid: " + invalid.getMessage());
        } catch (BufferUnderflowException | ArithmeticException malformed) {
            throw StorageException.corrupt("a stored model is malformed");
        }
    }

    /** The SHA-256 of the stored form, in hex. */
    public static String digest(Model model) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(encode(model)));
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    private static void writeForest(RecordWriter out, Forest forest) {
        out.number(forest.tolerate())
                .list(forest.trees(), (each, voter) -> writeTree(each.decimal(voter.weight()), voter.tree()));
    }

    private static Forest readForest(RecordReader in) {
        return new Forest(in.integer(), in.list(each -> new Forest.Weighted(each.decimal(), readTree(each, 0))));
    }

    private static void writeTree(RecordWriter out, Tree tree) {
        if (tree instanceof Tree.Split split) {
            out.flag(true).number(FEATURES.indexOf(split.feature())).decimal(split.threshold());
            writeTree(out, split.atMost());
            writeTree(out, split.above());
        } else {
            out.flag(false).number(((Tree.Leaf) tree).write());
        }
    }

    private static Tree readTree(RecordReader in, int depth) {
        Tree.requireDepth(depth);
        if (!in.flag()) {
            return new Tree.Leaf(in.integer());
        }
        int feature = in.integer();
        if (feature < 0 || feature >= FEATURES.size()) {
            throw ViewFormats.unknown("feature of a model", feature);
        }
        return new Tree.Split(FEATURES.get(feature), in.decimal(), readTree(in, depth + 1), readTree(in, depth + 1));
    }
}
