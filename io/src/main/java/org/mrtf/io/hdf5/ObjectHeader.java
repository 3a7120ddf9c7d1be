package org.mrtf.io.hdf5;

import io.jhdf.checksum.ChecksumUtils;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Packet;

/** Builds the version 2 header of an HDF5 group or dataset, as the file format specification lays it out. */
final class ObjectHeader {
    static final long UNDEFINED = -1;

    private final Packet messages = Packet.littleEndian();

    static ObjectHeader group(Map<String, Long> links) {
        ObjectHeader group = new ObjectHeader()
                .message(0x02, Packet.littleEndian().put(1, 0, 0).put(8, UNDEFINED, UNDEFINED))
                .message(0x0a, Packet.littleEndian().put(1, 0, 0));
        links.forEach((name, address) -> {
            byte[] bytes = name.getBytes(StandardCharsets.UTF_8);
            // The flags ask for a character set (UTF-8) and a two-byte length.
            group.message(
                    0x06,
                    Packet.littleEndian()
                            .put(1, 1, 0x11, 1)
                            .put(2, bytes.length)
                            .put(bytes)
                            .put(8, address));
        });
        return group;
    }

    /** A dataset whose values lie together at an address. */
    static ObjectHeader dataset(Shape shape, ValueType type, long address) {
        return new ObjectHeader()
                .message(0x01, space(shape.sizes()))
                .message(0x03, type(type))
                .message(0x05, Packet.littleEndian().put(1, 3, 0x09))
                .message(0x08, Packet.littleEndian().put(1, 3, 1).put(8, address, shape.count() * type.bytes()));
    }

    /** Adds attributes that are each a {@link TypedArray} or text. */
    ObjectHeader attributes(Map<String, Object> attributes, GlobalHeap heap) {
        attributes.forEach((name, value) -> {
            if (value instanceof TypedArray values) {
                Packet space = values.count() == 1 ? space() : space(values.count());
                attribute(
                        name, type(values.type()), space, Packet.littleEndian().put(values));
            } else {
                attribute(name, textType(), space(), heap.text(value.toString()));
            }
        });
        return this;
    }

    /** Adds text of fixed length, which the dimension scale attributes must be. */
    ObjectHeader fixedText(String name, String text) {
        Packet value = Packet.littleEndian().put(text + "\0");
        return attribute(name, Packet.littleEndian().put(1, 0x13, 0, 0, 0).put(4, value.size()), space(), value);
    }

    ObjectHeader attribute(String name, Packet type, Packet space, Packet value) {
        Packet label = Packet.littleEndian().put(name + "\0");
        return message(
                0x0c,
                Packet.littleEndian()
                        .put(1, 3, 0)
                        .put(2, label.size(), type.size(), space.size())
                        .put(1, 1)
                        .put(label)
                        .put(type)
                        .put(space)
                        .put(value));
    }

    static Packet space(long... sizes) {
        return Packet.littleEndian()
                .put(1, 2, sizes.length, 0, sizes.length == 0 ? 0 : 1)
                .put(8, sizes);
    }

    static Packet type(ValueType type) {
        Packet out = Packet.littleEndian();
        int bits = 8 * type.bytes();
        if (type == ValueType.BOOL) {
            // The enumeration that h5py takes for NumPy's bool.
            return out.put(1, 0x38, 2, 0, 0)
                    .put(4, 1)
                    .put(type(ValueType.INT8))
                    .put("FALSE\0TRUE\0")
                    .put(1, 0, 1);
        }
        if (!type.isFloat()) {
            return out.put(1, 0x10, type.min() < 0 ? 8 : 0, 0, 0)
                    .put(4, type.bytes())
                    .put(2, 0, bits);
        }
        int exponent = bits == 16 ? 5 : bits == 32 ? 8 : 11;
        int mantissa = bits - 1 - exponent;
        return out.put(1, 0x11, 0x20, bits - 1L, 0)
                .put(4, type.bytes())
                .put(2, 0, bits)
                .put(1, mantissa, exponent, 0, mantissa)
                .put(4, (1L << (exponent - 1)) - 1);
    }

    /** UTF-8 text of any length. */
    static Packet textType() {
        return Packet.littleEndian()
                .put(1, 0x19, 1, 1, 0)
                .put(4, GlobalHeap.REFERENCE_BYTES)
                .put(type(ValueType.UINT8));
    }

    /** The address of an object. */
    static Packet referenceType() {
        return Packet.littleEndian().put(1, 0x17, 0, 0, 0).put(4, 8);
    }

    private ObjectHeader message(int type, Packet body) {
        if (body.size() > 0xffff) {
            throw new BadFile("an attribute or name is over the 64 kB that an HDF5 header holds; write .nc");
        }
        messages.put(1, type).put(2, body.size()).put(1, 0).put(body);
        return this;
    }

    Packet toPacket() {
        return withChecksum(Packet.littleEndian()
                .put("OHDR")
                .put(1, 2, 2)
                .put(4, messages.size())
                .put(messages));
    }

    static Packet withChecksum(Packet block) {
        return block.put(4, ChecksumUtils.checksum(block.toArray()));
    }
}
