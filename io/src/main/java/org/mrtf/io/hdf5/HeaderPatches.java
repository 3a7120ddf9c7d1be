package org.mrtf.io.hdf5;

import io.jhdf.Utils;
import io.jhdf.checksum.ChecksumUtils;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashSet;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.mrtf.io.core.Input;

/**
 * Lets jHDF read what HDF5 2.0 writes. Its data layout and datatype messages have version 5, which jHDF refuses,
 * though for real arrays they differ only in the width of a field that the chunk indexes state for themselves. So jHDF
 * is shown each object header with those versions lowered, and its checksum made anew.
 */
final class HeaderPatches {
    private static final int DATATYPE = 0x03;
    private static final int LAYOUT = 0x08;
    private static final int ATTRIBUTE = 0x0c;
    private static final int CONTINUATION = 0x10;

    private final Input input;
    private final TreeMap<Long, Byte> patches = new TreeMap<>();
    private final Set<Long> visited = new HashSet<>();
    private long base;
    private int addressBytes;

    HeaderPatches(Input input) {
        this.input = input;
    }

    synchronized void read(long position, ByteBuffer into) throws IOException {
        String head = input.peek(position, 14);
        if (addressBytes == 0 && head.startsWith("\u0089HDF") && head.length() == 14) {
            // Addresses count from the superblock, which gives their width.
            base = position;
            addressBytes = head.charAt(head.charAt(8) < 2 ? 13 : 9);
        } else if (head.startsWith("OHDR\2")) {
            int flags = input.bytes(position + 5, 1).get();
            int sizeAt = 6 + ((flags & 0x20) != 0 ? 16 : 0) + ((flags & 0x10) != 0 ? 4 : 0);
            int width = 1 << (flags & 3);
            long size = Utils.readBytesAsUnsignedLong(
                    input.bytes(position + sizeAt, width).order(ByteOrder.LITTLE_ENDIAN), width);
            scan(position, sizeAt + width, sizeAt + width + size, (flags & 4) != 0 ? 6 : 4);
        }
        int start = into.position();
        input.read(position, into);
        patches.subMap(position, position + into.position() - start)
                .forEach((at, value) -> into.put(start + (int) (at - position), value));
    }

    /** Patches the messages of one block of a header, which lie from {@code first} to {@code end}. */
    private void scan(long block, int first, long end, int prefix) throws IOException {
        if (!visited.add(block)) {
            return;
        }
        ByteBuffer bytes = input.bytes(block, end + 4).order(ByteOrder.LITTLE_ENDIAN);
        if (ChecksumUtils.checksum(bytes.slice(0, (int) end)) != bytes.getInt((int) end)) {
            return;
        }
        for (int at = first; at + prefix < end; at += prefix + bytes.getChar(at + 1)) {
            int body = at + prefix;
            if (bytes.get(at) == LAYOUT && bytes.get(body) == 5) {
                patches.put(block + body, (byte) 4);
            } else if (bytes.get(at) == DATATYPE) {
                lowerDatatype(block + body, bytes.get(body));
            } else if (bytes.get(at) == ATTRIBUTE && bytes.get(body) == 3) {
                int type = body + 9 + bytes.getChar(body + 2);
                lowerDatatype(block + type, bytes.get(type));
            } else if (bytes.get(at) == CONTINUATION) {
                long address = Utils.readBytesAsUnsignedLong(bytes.position(body), addressBytes);
                scan(base + address, 4, Utils.readBytesAsUnsignedLong(bytes, addressBytes) - 4, prefix);
            }
        }
        SortedMap<Long, Byte> changes = patches.subMap(block, block + end);
        if (!changes.isEmpty()) {
            changes.forEach((at, value) -> bytes.put((int) (at - block), value));
            int checksum = ChecksumUtils.checksum(bytes.slice(0, (int) end));
            IntStream.range(0, 4).forEach(i -> patches.put(block + end + i, (byte) (checksum >> (8 * i))));
        }
    }

    /** Versions 4 and 5 only add classes of type; the first byte holds the version above the class. */
    private void lowerDatatype(long position, byte first) {
        if (first >> 4 > 3) {
            patches.put(position, (byte) (0x30 | (first & 0x0f)));
        }
    }
}
