package org.mrtf.codec.container;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.AttributeValue;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.codec.CodecException;
import org.mrtf.codec.Limits.Limit;
import org.mrtf.spec.proto.DatasetSchema;
import org.mrtf.spec.proto.Schema;

/** Turns the types and attributes of a dataset into their messages and back. */
@SuppressWarnings("LiteEnumValueOf") // The library's enums have the schema's names, not its numbers.
final class ElementMessages {
    private ElementMessages() {}

    static DatasetSchema.ElementType of(ElementType type) {
        DatasetSchema.ElementType.Builder message = DatasetSchema.ElementType.newBuilder()
                .setCell(Schema.ValueType.valueOf(type.cellType().name()));
        if (type instanceof ElementType.Complex complex) {
            message.setComplex(DatasetSchema.ElementType.Complex.newBuilder()
                    .setRealName(complex.realName())
                    .setImaginaryName(complex.imaginaryName()));
        } else if (type instanceof ElementType.Enumeration choice) {
            message.setEnumeration(DatasetSchema.ElementType.Enumeration.newBuilder()
                    .setName(choice.name())
                    .addAllLabels(choice.labels().keySet())
                    .addAllBits(choice.labels().values()));
        } else if (type instanceof ElementType.FixedText text) {
            message.setText(DatasetSchema.ElementType.Text.newBuilder()
                    .setBytes(text.cells())
                    .setPadding(DatasetSchema.ElementType.Text.Padding.valueOf(
                            text.padding().name()))
                    .setUtf8(text.declaresUtf8()));
        } else if (type instanceof ElementType.VariableText text) {
            message.setText(DatasetSchema.ElementType.Text.newBuilder().setUtf8(text.declaresUtf8()));
        } else if (type instanceof ElementType.Opaque opaque) {
            message.setOpaque(DatasetSchema.ElementType.Opaque.newBuilder()
                    .setBytes(opaque.cells())
                    .setTag(opaque.tag()));
        }
        return message.build();
    }

    /** @throws IllegalArgumentException if the message breaks a rule */
    static ElementType parse(DatasetSchema.ElementType message) {
        if (message.getCell() == Schema.ValueType.UNRECOGNIZED) {
            throw CodecException.tooNew("value type " + message.getCellValue());
        }
        require(message.getCell() != Schema.ValueType.VALUE_TYPE_UNSPECIFIED, "an element has no value type");
        ValueType cell = ValueType.valueOf(message.getCell().name());
        ElementType type =
                switch (message.getKindCase()) {
                    case KIND_NOT_SET -> new ElementType.Numeric(cell);
                    case COMPLEX ->
                        new ElementType.Complex(
                                cell,
                                message.getComplex().getRealName(),
                                message.getComplex().getImaginaryName());
                    case ENUMERATION -> enumeration(cell, message.getEnumeration());
                    case TEXT -> text(message.getText());
                    case OPAQUE ->
                        new ElementType.Opaque(
                                message.getOpaque().getBytes(),
                                message.getOpaque().getTag());
                };
        require(type.cellType() == cell, "text or opaque elements are not made of bytes");
        return type;
    }

    private static ElementType enumeration(ValueType cell, DatasetSchema.ElementType.Enumeration message) {
        Map<String, Long> labels = new LinkedHashMap<>();
        require(message.getLabelsCount() == message.getBitsCount(), "an enumeration lacks a label or a value");
        for (int i = 0; i < message.getLabelsCount(); i++) {
            HeaderMessage.requireWidth(message.getBits(i), cell, "the value of a label");
            require(labels.put(message.getLabels(i), message.getBits(i)) == null, "an enumeration has a label twice");
        }
        return new ElementType.Enumeration(cell, message.getName(), labels);
    }

    private static ElementType text(DatasetSchema.ElementType.Text message) {
        require(
                message.getPadding() != DatasetSchema.ElementType.Text.Padding.UNRECOGNIZED,
                "text has an unknown padding");
        return message.getBytes() == 0
                ? new ElementType.VariableText(message.getUtf8())
                : new ElementType.FixedText(
                        message.getBytes(),
                        ElementType.Padding.valueOf(message.getPadding().name()),
                        message.getUtf8());
    }

    static List<DatasetSchema.TypedAttribute> of(Map<String, AttributeValue> attributes) {
        List<DatasetSchema.TypedAttribute> messages = new ArrayList<>();
        attributes.forEach((name, value) -> messages.add(DatasetSchema.TypedAttribute.newBuilder()
                .setName(name)
                .setType(of(value.type()))
                .addAllShape(value.sizes().orElse(List.of()))
                .setData(ByteString.copyFrom(value.bytes()))
                .setShapeless(value.sizes().isEmpty())
                .build()));
        return messages;
    }

    static Map<String, AttributeValue> parse(List<DatasetSchema.TypedAttribute> messages, LimitCheck limits) {
        Map<String, AttributeValue> attributes = new LinkedHashMap<>();
        for (DatasetSchema.TypedAttribute message : messages) {
            ElementType type = parse(message.getType());
            AttributeValue value = message.getShapeless()
                    ? AttributeValue.shapeless(type)
                    : AttributeValue.of(
                            type,
                            sizes(message.getShapeList(), limits),
                            message.getData().toByteArray());
            require(attributes.put(message.getName(), value) == null, "two attributes have one name");
        }
        return attributes;
    }

    static List<Long> sizes(List<Long> sizes, LimitCheck limits) {
        limits.check(Limit.MODES, sizes.size(), "modes");
        require(sizes.stream().allMatch(size -> size >= 0), "a size is 2^63 or more");
        return sizes;
    }

    static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
