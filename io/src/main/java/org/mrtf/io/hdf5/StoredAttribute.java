package org.mrtf.io.hdf5;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.AttributeValue;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.io.core.Transposition;

/** An attribute message. */
record StoredAttribute(String name, StoredType type, Dataspace space, Hdf5File file, Fields data) {
    static StoredAttribute parse(StoredObject owner, Fields message) throws IOException {
        int version = message.u8();
        int shared = message.u8();
        int[] lengths = {message.u16(), message.u16(), message.u16()};
        message.skip(version >= 3 ? 1 : 0);
        List<Fields> parts = new ArrayList<>();
        for (int length : lengths) {
            parts.add(message.take(length));
            message.skip(version == 1 ? Math.floorMod(-length, 8) : 0);
        }
        return new StoredAttribute(
                parts.get(0).name(1),
                StoredType.parse(owner.unshared(parts.get(1), MessageType.DATATYPE, (shared & 1) != 0)),
                Dataspace.parse(owner.unshared(parts.get(2), MessageType.DATASPACE, (shared & 2) != 0)),
                owner.file(),
                message);
    }

    /** The value, if a dataset can hold its type. */
    Optional<AttributeValue> value() throws IOException {
        if (type.element().isEmpty() || space.shapeless()) {
            return type.element().map(AttributeValue::shapeless);
        }
        ElementType element = type.element().get();
        Fields stored = data.rest().take(Math.multiplyExact(space.count(), type.bytes()));
        byte[] bytes;
        if (element instanceof ElementType.VariableText) {
            ByteArrayOutputStream texts = new ByteArrayOutputStream();
            while (stored.remaining() > 0) {
                for (Fields text = file.sequence(stored, 1);
                        text.remaining() > 0 && text.rest().u8() != 0; ) {
                    texts.write(text.u8());
                }
                texts.write(0);
            }
            bytes = texts.toByteArray();
        } else {
            bytes = stored.bytes(stored.remaining());
            ValueType cell = element.cellType();
            if (bytes.length > 0) {
                Transposition.reorderBytes(
                        TypedArray.wrap(Shape.of(bytes.length / cell.bytes()), cell, ByteBuffer.wrap(bytes)),
                        type.order());
            }
        }
        return Optional.of(AttributeValue.of(element, type.sizesIn(space), bytes));
    }

    /** For each element that is a list of references to objects, their addresses. */
    List<List<Long>> referenceLists() throws IOException {
        List<List<Long>> lists = new ArrayList<>();
        Fields stored = data.rest();
        for (long i = 0; i < space.count(); i++) {
            List<Long> addresses = new ArrayList<>();
            for (Fields list = file.sequence(stored, file.addressBytes()); list.remaining() > 0; ) {
                addresses.add(list.address());
            }
            lists.add(addresses);
        }
        return lists;
    }
}
