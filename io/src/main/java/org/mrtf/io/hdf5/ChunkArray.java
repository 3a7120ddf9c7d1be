package org.mrtf.io.hdf5;

import io.jhdf.Utils;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.stream.LongStream;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.hdf5.ChunkIndex.Entry;

/**
 * Looks up a chunk in HDF5's fixed or extensible array (file format specification, appendix C). jHDF's own indexes
 * misplace the chunks of a dataset that has holes, or room to grow in any mode but the first.
 */
final class ChunkArray {
    private static final int CHECKSUM = 4;

    private final HdfBackingStorage storage;
    private final long header;
    private final int chunkBytes;
    private final int offsetBytes;
    private final int entryBytes;
    /** A block starts with a signature, a version, a client id and the header's address. */
    private final int prefix;

    private final ByteBuffer parameters;

    ChunkArray(HdfBackingStorage storage, long header, int chunkBytes) {
        this.storage = storage;
        this.header = header;
        this.chunkBytes = chunkBytes;
        this.offsetBytes = storage.getSizeOfOffsets();
        this.prefix = 6 + offsetBytes;
        this.parameters = storage.readBufferFromAddress(header, 12);
        this.entryBytes = parameter(6);
    }

    Optional<Entry> fixed(long number) {
        long count = unsigned(header + 8, storage.getSizeOfLengths());
        long block = block(header + 8 + storage.getSizeOfLengths(), "FADB");
        long page = 1L << parameter(7);
        if (block == ChunkIndex.UNDEFINED || number >= count) {
            return Optional.empty();
        }
        if (count <= page) {
            return entry(block + prefix + number * entryBytes);
        }
        long bitmapBytes = ((count + page - 1) / page + 7) / 8;
        return isSet(block + prefix, number / page)
                ? paged(block + prefix + bitmapBytes, page, number)
                : Optional.empty();
    }

    Optional<Entry> extensible(long number) {
        int inIndex = parameter(8);
        long index = block(header + 12 + 6L * storage.getSizeOfLengths(), "EAIB");
        if (index == ChunkIndex.UNDEFINED) {
            return Optional.empty();
        }
        if (number < inIndex) {
            return entry(index + prefix + number * entryBytes);
        }
        // Group g has 2^(g/2) data blocks of 2^((g+1)/2) times the least number of entries.
        long rest = number - inIndex;
        long blocks = 1;
        long entries = Math.max(1, parameter(9));
        int group = 0;
        for (; rest >= blocks * entries; group++) {
            rest -= blocks * entries;
            entries <<= 1 - group % 2;
            blocks <<= group % 2;
        }
        // The index block points to the data blocks of the first groups, and to a secondary block for each later one.
        int directGroups = 2 * Integer.numberOfTrailingZeros(parameter(10));
        long pointers = index + prefix + (long) inIndex * entryBytes;
        pointers += offsetBytes
                * LongStream.range(0, Math.min(group, directGroups))
                        .map(g -> 1L << (g / 2))
                        .sum();
        int longPrefix = prefix + (parameter(7) + 7) / 8;
        long page = 1L << parameter(11);
        long pages = entries > page ? entries / page : 0;
        if (group >= directGroups) {
            long secondary = block(pointers + (long) (group - directGroups) * offsetBytes, "EASB");
            if (secondary == ChunkIndex.UNDEFINED || (pages > 0 && !isSet(secondary + longPrefix, rest / page))) {
                return Optional.empty();
            }
            pointers = secondary + longPrefix + blocks * ((pages + 7) / 8);
        }
        long data = block(pointers + rest / entries * offsetBytes, "EADB");
        if (data == ChunkIndex.UNDEFINED) {
            return Optional.empty();
        }
        return pages > 0
                ? paged(data + longPrefix, page, rest % entries)
                : entry(data + longPrefix + rest % entries * entryBytes);
    }

    private Optional<Entry> paged(long afterPrefix, long page, long number) {
        return entry(afterPrefix + CHECKSUM * (1 + number / page) + number * entryBytes);
    }

    private Optional<Entry> entry(long position) {
        long address = unsigned(position, offsetBytes);
        if (address == ChunkIndex.UNDEFINED) {
            return Optional.empty();
        }
        int sizeBytes = entryBytes - offsetBytes - 4;
        return Optional.of(
                sizeBytes < 0
                        ? new Entry(address, chunkBytes, 0)
                        : new Entry(
                                address,
                                unsigned(position + offsetBytes, sizeBytes),
                                unsigned(position + entryBytes - 4, 4)));
    }

    /** Follows a pointer to a block. */
    private long block(long pointer, String signature) {
        long address = unsigned(pointer, offsetBytes);
        if (address != ChunkIndex.UNDEFINED
                && !StandardCharsets.US_ASCII
                        .decode(storage.readBufferFromAddress(address, 4))
                        .toString()
                        .equals(signature)) {
            throw BadFile.damaged("a chunk index lacks its " + signature + " block");
        }
        return address;
    }

    private boolean isSet(long bitmap, long bit) {
        return (unsigned(bitmap + bit / 8, 1) & (0x80 >> (bit % 8))) != 0;
    }

    private int parameter(int position) {
        return parameters.get(position) & 0xff;
    }

    private long unsigned(long position, int bytes) {
        return Utils.readBytesAsUnsignedLong(storage.readBufferFromAddress(position, bytes), bytes);
    }
}
