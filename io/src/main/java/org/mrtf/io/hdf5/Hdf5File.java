package org.mrtf.io.hdf5;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Input;

/** An open HDF5 file: its superblock, and its bytes and global heap by address. */
public final class Hdf5File {
    static final String SIGNATURE = "\u0089HDF\r\n\32\n";
    private static final int COLLECTIONS_KEPT = 16;

    private final Input input;
    private final long base;
    private final int addressBytes;
    private final int lengthBytes;
    private final long root;
    private final Map<Long, Map<Integer, Fields>> collections = new LinkedHashMap<>();

    Hdf5File(Input input) throws IOException {
        this.input = input;
        this.base = superblock(input).orElseThrow(() -> new BadFile("it is not an HDF5 file"));
        ByteBuffer head = input.bytes(base, 16);
        int version = head.get(8) & 0xff;
        if (version > 3) {
            throw new BadFile("HDF5 superblock version " + version + " is unknown; save it with libver='v110'");
        }
        this.addressBytes = head.get(version < 2 ? 13 : 9);
        this.lengthBytes = head.get(version < 2 ? 14 : 10);
        if (!Set.of(2, 4, 8).contains(addressBytes) || !Set.of(2, 4, 8).contains(lengthBytes)) {
            throw BadFile.damaged("its addresses have an impossible width");
        }
        int start = version < 2 ? 24 + 4 * version : 12;
        Fields fields = at(0, start + (version < 2 ? 5L * addressBytes + lengthBytes : 4L * addressBytes + 4));
        if (version >= 2) {
            fields.verify(start + 4 * addressBytes);
        }
        input.require(0, fields.skip(start + 2L * addressBytes).address());
        this.root = fields.skip(version < 2 ? addressBytes + lengthBytes : 0).address();
    }

    /** Where the superblock lies, if there is one. It may follow a user block of 512 bytes times a power of two. */
    public static OptionalLong superblock(Input input) throws IOException {
        for (long position = 0; position < input.size(); position = Math.max(512, 2 * position)) {
            if (input.peek(position, 8).equals(SIGNATURE)) {
                return OptionalLong.of(position);
            }
        }
        return OptionalLong.empty();
    }

    Input input() {
        return input;
    }

    long root() {
        return root;
    }

    int addressBytes() {
        return addressBytes;
    }

    int lengthBytes() {
        return lengthBytes;
    }

    /** The position in the file of an address. */
    long position(long address) {
        return address < 0 ? address : base + address;
    }

    Fields at(long address, long length) throws IOException {
        return over(input.bytes(position(address), length));
    }

    /** Up to {@code length} bytes, for a structure whose length is not known beforehand. */
    Fields near(long address, long length) throws IOException {
        return at(address, Math.max(1, Math.min(length, input.size() - position(address))));
    }

    Fields over(ByteBuffer bytes) {
        return new Fields(bytes, addressBytes, lengthBytes);
    }

    /** The elements of the value of variable length that the next fields refer to. */
    synchronized Fields sequence(Fields reference, int elementBytes) throws IOException {
        long count = reference.u32();
        long address = reference.address();
        int index = (int) reference.u32();
        if (count == 0 || address == 0) {
            return reference.take(0);
        }
        Map<Integer, Fields> objects = collections.get(address);
        if (objects == null) {
            if (collections.size() == COLLECTIONS_KEPT) {
                collections.remove(collections.keySet().iterator().next());
            }
            objects = collection(address);
            collections.put(address, objects);
        }
        Fields object = objects.get(index);
        if (object == null) {
            throw BadFile.damaged("its global heap lacks an object");
        }
        return object.rest().take(count * elementBytes);
    }

    private Map<Integer, Fields> collection(long address) throws IOException {
        Fields fields =
                at(address, at(address, 16).expect("GCOL").skip(4).length()).skip(16);
        Map<Integer, Fields> objects = new HashMap<>();
        // Object 0 is the free space, and comes last.
        while (fields.remaining() >= 16 && fields.rest().u16() != 0) {
            Fields header = fields.take(16);
            int index = header.u16();
            long length = header.skip(6).length();
            objects.put(index, fields.take(length));
            fields.skip(Math.min(fields.remaining(), Math.floorMod(-length, 8)));
        }
        return objects;
    }
}
