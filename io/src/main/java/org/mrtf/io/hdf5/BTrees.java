package org.mrtf.io.hdf5;

import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.mrtf.io.core.BadFile;

/** Visits the records of HDF5's two kinds of B-tree, in no particular order. */
final class BTrees {
    /** The signature, version, type and checksum of a node of version 2. */
    static final int NODE_OVERHEAD = 10;

    private static final int MOST_LEVELS = 32;

    interface Visitor {
        void visit(Fields record) throws IOException;
    }

    private final Hdf5File file;
    private final Visitor visitor;
    private final Set<Long> visited = new HashSet<>();

    private BTrees(Hdf5File file, Visitor visitor) {
        this.file = file;
        this.visitor = visitor;
    }

    /** A record of version 1 is a key of a leaf, and then the address of its child. */
    static void version1(Hdf5File file, long root, int keyBytes, Visitor visitor) throws IOException {
        if (root != Fields.UNDEFINED) {
            new BTrees(file, visitor).node(root, keyBytes, MOST_LEVELS);
        }
    }

    private void node(long address, int keyBytes, int above) throws IOException {
        Fields header = file.at(address, 8).expect("TREE").skip(1);
        int level = header.u8();
        int count = header.u16();
        requireTree(address, level < above);
        int recordBytes = keyBytes + file.addressBytes();
        Fields records = file.at(address + 8 + 2L * file.addressBytes(), (long) count * recordBytes);
        for (int i = 0; i < count; i++) {
            Fields record = records.take(recordBytes);
            if (level == 0) {
                visitor.visit(record);
            } else {
                node(record.skip(keyBytes).address(), keyBytes, level);
            }
        }
    }

    static void version2(Hdf5File file, long address, Visitor visitor) throws IOException {
        int length = 18 + file.addressBytes() + file.lengthBytes();
        Fields header =
                file.at(address, length + 4).expect("BTHD").verify(length).skip(2);
        long nodeBytes = header.u32();
        int recordBytes = header.u16();
        int depth = header.u16();
        long root = header.skip(2).address();
        BTrees tree = new BTrees(file, visitor);
        tree.requireTree(address, depth < MOST_LEVELS && recordBytes > 0);
        // A pointer holds an address, the child's count of records, and above depth 1 the count of all below it.
        long below = (nodeBytes - NODE_OVERHEAD) / recordBytes;
        int countBytes = Fields.widthOf(below);
        int[] pointerBytes = new int[depth + 1];
        for (int level = 1; level <= depth; level++) {
            pointerBytes[level] = file.addressBytes() + countBytes + (level > 1 ? Fields.widthOf(below) : 0);
            long most = (nodeBytes - NODE_OVERHEAD - pointerBytes[level]) / (recordBytes + pointerBytes[level]);
            below = (most + 1) * below + most;
        }
        if (root != Fields.UNDEFINED) {
            tree.node(root, depth, header.u16(), new Widths(recordBytes, countBytes, level -> pointerBytes[level]));
        }
    }

    private record Widths(int record, int count, IntUnaryOperator pointer) {}

    private void node(long address, int level, long count, Widths widths) throws IOException {
        requireTree(address, true);
        int pointerBytes = widths.pointer().applyAsInt(level);
        long length = 6 + count * widths.record() + (count + 1) * pointerBytes;
        Fields node = file.at(address, length + 4)
                .expect(level == 0 ? "BTLF" : "BTIN")
                .verify((int) length)
                .skip(2);
        for (int i = 0; i < count; i++) {
            visitor.visit(node.take(widths.record()));
        }
        for (int i = 0; level > 0 && i <= count; i++) {
            Fields pointer = node.take(pointerBytes);
            node(pointer.address(), level - 1, pointer.unsigned(widths.count()), widths);
        }
    }

    private void requireTree(long node, boolean plausible) {
        if (!plausible || !visited.add(node)) {
            throw BadFile.damaged("an index is not a tree");
        }
    }
}
