package org.mrtf.io.hdf5;

import io.jhdf.checksum.ChecksumUtils;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.mrtf.api.dataset.AttributeValue;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.FieldBuffer;

/** Builds the version 2 header of an object. It tracks the order of links and attributes, as NetCDF needs. */
final class ObjectHeader {
    private static final int LONGEST_MESSAGE = 0xffff;

    private final FileSpace space;
    private final FieldBuffer messages = FieldBuffer.littleEndian();
    private final Map<String, FieldBuffer> attributes = new LinkedHashMap<>();
    private int links;

    ObjectHeader(FileSpace space) {
        this.space = space;
    }

    /** Makes the object a group, which will have so many links. */
    ObjectHeader group(int count) {
        return message(
                        MessageType.LINK_INFO,
                        FieldBuffer.littleEndian().put(1, 0, 1).put(8, count, Fields.UNDEFINED, Fields.UNDEFINED))
                .message(MessageType.GROUP_INFO, FieldBuffer.littleEndian().put(1, 0, 0));
    }

    void hardLink(String name, long address) {
        link(name, 0, FieldBuffer.littleEndian().put(8, address));
    }

    void softLink(String name, String target) {
        link(name, 1, counted(target));
    }

    private void link(String name, int type, FieldBuffer target) {
        // The flags ask for a type, an order, a character set (UTF-8) and a two-byte length.
        FieldBuffer body =
                FieldBuffer.littleEndian().put(1, 1, 0x1d, type).put(8, links++).put(1, 1);
        message(MessageType.LINK, body.put(counted(name)).put(target));
    }

    private static FieldBuffer counted(String text) {
        FieldBuffer bytes = FieldBuffer.littleEndian().put(text);
        return FieldBuffer.littleEndian().put(2, bytes.size()).put(bytes);
    }

    void attributes(Map<String, AttributeValue> values) throws IOException {
        for (Map.Entry<String, AttributeValue> entry : values.entrySet()) {
            AttributeValue value = entry.getValue();
            Dataspace shape = value.sizes().map(Dataspace::of).orElse(Dataspace.SHAPELESS);
            attribute(entry.getKey(), TypeEncoding.of(value.type()), shape, dataOf(value));
        }
    }

    private FieldBuffer dataOf(AttributeValue value) throws IOException {
        byte[] bytes = value.bytes();
        FieldBuffer data = FieldBuffer.littleEndian();
        if (!(value.type() instanceof ElementType.VariableText)) {
            return data.put(bytes);
        }
        int start = 0;
        for (int end = 0; end < bytes.length; end++) {
            if (bytes[end] == 0) {
                data.put(space.sequence(Arrays.copyOfRange(bytes, start, end), end - start));
                start = end + 1;
            }
        }
        return data;
    }

    void attribute(String name, FieldBuffer type, Dataspace shape, FieldBuffer data) {
        FieldBuffer label = FieldBuffer.littleEndian().put(name + "\0");
        FieldBuffer extent = shape.encode();
        requireShort(Math.max(label.size(), type.size()));
        FieldBuffer body = FieldBuffer.littleEndian().put(1, 3, 0).put(2, label.size(), type.size(), extent.size());
        attributes.put(name, body.put(1, 1).put(label).put(type).put(extent).put(data));
    }

    ObjectHeader message(int type, FieldBuffer body) {
        return message(type, 0, body);
    }

    private ObjectHeader message(int type, int order, FieldBuffer body) {
        requireShort(body.size());
        messages.put(1, type).put(2, body.size()).put(1, 0).put(2, order).put(body);
        return this;
    }

    private static void requireShort(int size) {
        if (size > LONGEST_MESSAGE) {
            throw new BadFile("a name, a type or the count of attributes is over HDF5's limit of 65,535; write .npz");
        }
    }

    /** The header. Its attributes go to a heap of their own if one is too long for a message. */
    FieldBuffer finish() throws IOException {
        requireShort(attributes.size());
        FieldBuffer info = FieldBuffer.littleEndian().put(1, 0, 1).put(2, attributes.size());
        if (attributes.values().stream().anyMatch(body -> body.size() > LONGEST_MESSAGE)) {
            message(MessageType.ATTRIBUTE_INFO, info.put(DenseAttributes.write(space, attributes)));
        } else if (!attributes.isEmpty()) {
            message(MessageType.ATTRIBUTE_INFO, info.put(8, Fields.UNDEFINED, Fields.UNDEFINED));
            int order = 0;
            for (FieldBuffer body : attributes.values()) {
                message(MessageType.ATTRIBUTE, order++, body);
            }
        }
        // The flags ask for a four-byte length, and for the order of attributes.
        return withChecksum(FieldBuffer.littleEndian()
                .put("OHDR")
                .put(1, 2, 0x06)
                .put(4, messages.size())
                .put(messages));
    }

    static FieldBuffer withChecksum(FieldBuffer block) {
        return block.put(4, ChecksumUtils.checksum(block.toArray()));
    }
}
