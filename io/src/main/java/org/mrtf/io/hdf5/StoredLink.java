package org.mrtf.io.hdf5;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.mrtf.io.core.PlainText;

/**
 * A name in a group. A hard link has an address, a soft one a path, and an external one a file and a path.
 *
 * @param order its place in the order of creation, or 0 if that is not tracked
 */
record StoredLink(String name, long order, Kind kind, long address, String file, String path) {
    enum Kind {
        HARD,
        SOFT,
        EXTERNAL,
        USER_DEFINED
    }

    /** The links of a group, in the order of their creation if the file has it, and otherwise of their names. */
    static List<StoredLink> of(StoredObject group) throws IOException {
        Hdf5File file = group.file();
        List<StoredLink> links = new ArrayList<>();
        group.all(MessageType.LINK).forEach(message -> links.add(parse(message)));
        for (Fields info : group.all(MessageType.LINK_INFO)) {
            long address = info.skip((info.skip(1).u8() & 1) * 8L).address();
            if (address != Fields.UNDEFINED) {
                FractalHeap heap = new FractalHeap(file, address);
                BTrees.version2(file, info.address(), record -> links.add(parse(heap.object(record.skip(4)))));
            }
        }
        for (Fields table : group.all(MessageType.SYMBOL_TABLE)) {
            long tree = table.address();
            Fields heap = file.near(table.address(), 32).expect("HEAP").skip(4);
            long length = heap.length();
            Fields names = file.at(heap.skip(file.lengthBytes()).address(), length);
            BTrees.version1(file, tree, file.lengthBytes(), record -> {
                long node = record.skip(file.lengthBytes()).address();
                int count = file.at(node, 8).expect("SNOD").skip(2).u16();
                int entryBytes = file.lengthBytes() + file.addressBytes() + 24;
                Fields entries = file.at(node + 8, (long) count * entryBytes);
                for (int i = 0; i < count; i++) {
                    links.add(symbol(entries.take(entryBytes), names));
                }
            });
        }
        links.sort(Comparator.comparingLong(StoredLink::order).thenComparing(StoredLink::name));
        return links;
    }

    private static StoredLink symbol(Fields entry, Fields names) {
        String name = names.rest().skip(entry.length()).name(1);
        long address = entry.address();
        return entry.u32() == 2
                ? new StoredLink(
                        name,
                        0,
                        Kind.SOFT,
                        0,
                        "",
                        names.rest().skip(entry.skip(4).u32()).name(1))
                : new StoredLink(name, 0, Kind.HARD, address, "", "");
    }

    private static StoredLink parse(Fields message) {
        int flags = message.skip(1).u8();
        int type = (flags & 0x08) != 0 ? message.u8() : 0;
        long order = (flags & 0x04) != 0 ? message.unsigned(8) : 0;
        message.skip((flags & 0x10) != 0 ? 1 : 0);
        String name = PlainText.name(message.bytes(message.unsigned(1 << (flags & 3))));
        return switch (type) {
            case 0 -> new StoredLink(name, order, Kind.HARD, message.address(), "", "");
            case 1 -> new StoredLink(name, order, Kind.SOFT, 0, "", PlainText.name(message.bytes(message.u16())));
            case 64 ->
                new StoredLink(name, order, Kind.EXTERNAL, 0, message.skip(3).name(1), message.name(1));
            default -> new StoredLink(name, order, Kind.USER_DEFINED, 0, "", "");
        };
    }
}
