package org.mrtf.io.hdf5;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.mrtf.io.core.BadFile;

/** A group, dataset or named type of a file, as the messages of its header. */
final class StoredObject {
    private static final int SHARED = 0x02;

    /** A message; {@code order} is its place in the order of creation, or 0 if that is not tracked. */
    private record ObjectMessage(int type, int flags, long order, Fields body) {}

    private final Hdf5File file;
    private final List<ObjectMessage> messages = new ArrayList<>();
    private final boolean ordered;

    StoredObject(Hdf5File file, long address) throws IOException {
        this.file = file;
        Fields prefix = file.near(address, 40);
        boolean modern = prefix.startsWith("OHDR");
        Deque<Fields> blocks = new ArrayDeque<>();
        if (modern) {
            int flags = prefix.skip(5).u8();
            this.ordered = (flags & 0x04) != 0;
            prefix.skip(((flags & 0x20) != 0 ? 16 : 0) + ((flags & 0x10) != 0 ? 4 : 0));
            long length = prefix.unsigned(1 << (flags & 3));
            blocks.add(checked(file.at(address, prefix.position() + length + 4).skip(prefix.position())));
        } else if (prefix.u8() == 1) {
            this.ordered = false;
            blocks.add(file.at(address + 16, prefix.skip(7).u32()));
        } else {
            throw BadFile.damaged("an object's header is missing");
        }
        Set<Long> seen = new HashSet<>();
        for (Fields block = blocks.poll(); block != null; block = blocks.poll()) {
            while (block.remaining() >= (modern ? (ordered ? 6 : 4) : 8)) {
                ObjectMessage message = next(block, modern);
                if (message.type() != MessageType.CONTINUATION) {
                    messages.add(message);
                } else if (seen.add(message.body().rest().address())) {
                    Fields more =
                            file.at(message.body().address(), message.body().length());
                    blocks.add(modern ? checked(more.expect("OCHK")) : more);
                }
            }
        }
    }

    private ObjectMessage next(Fields block, boolean modern) {
        int type = modern ? block.u8() : block.u16();
        int length = block.u16();
        int flags = block.u8();
        int order = ordered ? block.u16() : 0;
        return new ObjectMessage(type, flags, order, block.skip(modern ? 0 : 3).take(length));
    }

    private static Fields checked(Fields block) {
        return block.verify(block.position() + block.remaining() - 4).take(block.remaining() - 4);
    }

    Hdf5File file() {
        return file;
    }

    boolean has(int type) {
        return messages.stream().anyMatch(message -> message.type() == type);
    }

    /** The bodies of the messages of a type. */
    List<Fields> all(int type) throws IOException {
        List<Fields> bodies = new ArrayList<>();
        for (ObjectMessage message : messages) {
            if (message.type() == type) {
                bodies.add(unshared(message.body().rest(), type, (message.flags() & SHARED) != 0));
            }
        }
        return bodies;
    }

    Optional<Fields> find(int type) throws IOException {
        return all(type).stream().findFirst();
    }

    Fields get(int type) throws IOException {
        return find(type).orElseThrow(() -> BadFile.damaged("an object lacks its message of type " + type));
    }

    /** The body of a message, which if it is shared lies in another object's header, such as a named type's. */
    Fields unshared(Fields body, int type, boolean shared) throws IOException {
        if (!shared) {
            return body;
        }
        int version = body.u8();
        if (body.u8() == 1 && version == 3) {
            throw new BadFile("it has a table of shared header messages; copy its objects to a new file with h5copy");
        }
        long address = body.skip(version == 1 ? 6 + file.lengthBytes() : 0).address();
        return new StoredObject(file, address)
                .messages.stream()
                        .filter(message -> message.type() == type && (message.flags() & SHARED) == 0)
                        .map(ObjectMessage::body)
                        .findFirst()
                        .orElseThrow(() -> BadFile.damaged("a named type is missing"));
    }

    /** The attributes, in the order of their creation if the file has it, and otherwise of their names. */
    List<StoredAttribute> attributes() throws IOException {
        List<ObjectMessage> found = new ArrayList<>(messages);
        for (Fields info : all(MessageType.ATTRIBUTE_INFO)) {
            long address = info.skip((info.skip(1).u8() & 1) * 2L).address();
            if (address != Fields.UNDEFINED) {
                FractalHeap heap = new FractalHeap(file, address);
                BTrees.version2(file, info.address(), record -> {
                    Fields id = record.take(8);
                    int flags = record.u8();
                    found.add(new ObjectMessage(
                            MessageType.ATTRIBUTE, flags, ordered ? record.u32() : 0, heap.object(id)));
                });
            }
        }
        found.removeIf(message -> message.type() != MessageType.ATTRIBUTE);
        found.sort(Comparator.comparingLong(ObjectMessage::order));
        List<StoredAttribute> attributes = new ArrayList<>();
        for (ObjectMessage message : found) {
            Fields body = unshared(message.body().rest(), MessageType.ATTRIBUTE, (message.flags() & SHARED) != 0);
            attributes.add(StoredAttribute.parse(this, body));
        }
        if (!ordered) {
            attributes.sort(Comparator.comparing(StoredAttribute::name));
        }
        return attributes;
    }
}
