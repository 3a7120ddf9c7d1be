package org.mrtf.io.hdf5;

import java.io.IOException;
import java.util.Optional;
import java.util.stream.LongStream;
import org.mrtf.io.hdf5.ChunkIndex.Entry;

/** Looks up a chunk in HDF5's fixed or extensible array (file format specification, appendix C). */
final class ChunkArray {
    private static final int CHECKSUM = 4;

    private final Hdf5File file;
    private final long header;
    private final long chunkBytes;
    private final int offsetBytes;
    private final int entryBytes;
    /** A block starts with a signature, a version, a client id and the header's address. */
    private final int prefix;

    private final byte[] parameters;

    ChunkArray(Hdf5File file, long header, long chunkBytes) throws IOException {
        this.file = file;
        this.header = header;
        this.chunkBytes = chunkBytes;
        this.offsetBytes = file.addressBytes();
        this.prefix = 6 + offsetBytes;
        this.parameters = file.at(header, 12).bytes(12);
        this.entryBytes = parameter(6);
    }

    Optional<Entry> fixed(long number) throws IOException {
        long count = unsigned(header + 8, file.lengthBytes());
        long block = block(header + 8 + file.lengthBytes(), "FADB");
        long page = 1L << parameter(7);
        if (block == Fields.UNDEFINED || number >= count) {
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

    Optional<Entry> extensible(long number) throws IOException {
        int inIndex = parameter(8);
        long index = block(header + 12 + 6L * file.lengthBytes(), "EAIB");
        if (index == Fields.UNDEFINED) {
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
            if (secondary == Fields.UNDEFINED || (pages > 0 && !isSet(secondary + longPrefix, rest / page))) {
                return Optional.empty();
            }
            pointers = secondary + longPrefix + blocks * ((pages + 7) / 8);
        }
        long data = block(pointers + rest / entries * offsetBytes, "EADB");
        if (data == Fields.UNDEFINED) {
            return Optional.empty();
        }
        return pages > 0
                ? paged(data + longPrefix, page, rest % entries)
                : entry(data + longPrefix + rest % entries * entryBytes);
    }

    private Optional<Entry> paged(long afterPrefix, long page, long number) throws IOException {
        return entry(afterPrefix + CHECKSUM * (1 + number / page) + number * entryBytes);
    }

    private Optional<Entry> entry(long position) throws IOException {
        return Entry.parse(file.at(position, entryBytes), chunkBytes);
    }

    /** Follows a pointer to a block. */
    private long block(long pointer, String signature) throws IOException {
        long address = file.at(pointer, offsetBytes).address();
        if (address != Fields.UNDEFINED) {
            file.at(address, 4).expect(signature);
        }
        return address;
    }

    private boolean isSet(long bitmap, long bit) throws IOException {
        return (unsigned(bitmap + bit / 8, 1) & (0x80 >> (bit % 8))) != 0;
    }

    private int parameter(int position) {
        return parameters[position] & 0xff;
    }

    private long unsigned(long position, int bytes) throws IOException {
        return file.at(position, bytes).unsigned(bytes);
    }
}
