package farthing.persistence.objects;

import farthing.protocols.data.StorageException;
import org.rocksdb.RocksDBException;
import org.rocksdb.Status;

/** Reads RocksDB's errors. */
final class RocksFailures {
    private RocksFailures() {}

    static StorageException.Kind kindOf(RocksDBException failure) {
        Status status = failure.getStatus();
        if (status != null && status.getCode() == Status.Code.Corruption) {
            return StorageException.Kind.CORRUPT;
        }
        return status != null && status.getSubCode() == Status.SubCode.NoSpace
                ? StorageException.Kind.FULL
                : StorageException.Kind.FAILED;
    }

    static void rethrowUnlessCorruption(RocksDBException failure) throws RocksDBException {
        if (kindOf(failure) != StorageException.Kind.CORRUPT) {
            throw failure;
        }
    }
}
