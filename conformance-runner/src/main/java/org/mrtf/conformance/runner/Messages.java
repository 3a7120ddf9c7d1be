package org.mrtf.conformance.runner;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Packing;
import org.mrtf.api.Part;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValidRange;
import org.mrtf.api.ValueType;
import org.mrtf.multires.ExtKind;
import org.mrtf.multires.Grid;
import org.mrtf.multires.MultiresTensor;
import org.mrtf.spec.proto.Protocol;
import org.mrtf.spec.proto.Schema;

/** Turns the library's values into the protocol's messages and back. */
final class Messages {
    private Messages() {}

    static Shape shape(List<Long> sizes) {
        return Shape.of(sizes.stream().mapToLong(size -> size).toArray());
    }

    static List<Long> sizes(Shape shape) {
        return Arrays.stream(shape.sizes()).boxed().toList();
    }

    @SuppressWarnings("LiteEnumValueOf") // The library's enums have the schema's names, not its numbers.
    static Schema.ValueType of(ValueType type) {
        return Schema.ValueType.valueOf(type.name());
    }

    static Protocol.Array of(TypedArray array) {
        return Protocol.Array.newBuilder()
                .setType(of(array.type()))
                .addAllShape(sizes(array.shape()))
                .setData(ByteString.copyFrom(array.bytes()))
                .build();
    }

    static Protocol.Array of(DenseTensor tensor) {
        return of(TypedArray.of(tensor, ValueType.FLOAT64));
    }

    static TypedArray array(Protocol.Array array) {
        return TypedArray.wrap(
                shape(array.getShapeList()),
                ValueType.valueOf(array.getType().name()),
                array.getData().asReadOnlyByteBuffer());
    }

    static Protocol.Levels of(MultiresTensor tensor) {
        Protocol.Levels.Builder message =
                Protocol.Levels.newBuilder().setFormat(tensor.format().id()).addAllShape(sizes(tensor.shape()));
        Arrays.stream(tensor.grid().batches()).forEach(message::addBatch);
        IntStream.range(0, tensor.shape().modes())
                .filter(mode -> tensor.grid().extKind(mode) == ExtKind.COSINE)
                .forEach(message::addCosineModes);
        for (Optional<BaseTensor> level : tensor.levels()) {
            Protocol.Levels.Level.Builder parts = Protocol.Levels.Level.newBuilder();
            for (Part part : level.map(BaseTensor::parts).orElse(List.of())) {
                parts.addParts(Protocol.Levels.Part.newBuilder()
                        .setName(part.name())
                        .addAllRoles(part.roles())
                        .setValues(of(part.values())));
            }
            message.addLevels(parts);
        }
        return message.build();
    }

    static MultiresTensor tensor(Protocol.Levels message, BaseFormats formats) {
        BaseFormat format = formats.get(message.getFormat());
        int[] batch = message.getBatchList().stream().mapToInt(size -> size).toArray();
        Grid grid = Grid.of(shape(message.getShapeList()), message.getLevelsCount() - 1, batch)
                .withExt(IntStream.range(0, batch.length)
                        .mapToObj(mode -> message.getCosineModesList().contains(mode) ? ExtKind.COSINE : ExtKind.BLOCK)
                        .toArray(ExtKind[]::new));
        List<Optional<BaseTensor>> levels = new ArrayList<>();
        for (Protocol.Levels.Level level : message.getLevelsList()) {
            List<Part> parts = level.getPartsList().stream()
                    .map(part -> new Part(
                            part.getName(),
                            part.getRolesList(),
                            array(part.getValues()).toDense()))
                    .toList();
            levels.add(
                    parts.isEmpty()
                            ? Optional.empty()
                            : Optional.of(format.fromParts(grid.shape(levels.size()), parts)));
        }
        return MultiresTensor.of(grid, format, levels);
    }

    /** The metadata of an array, with the attributes sorted by name. */
    static Protocol.Metadata of(ArrayInfo info) {
        Protocol.Metadata.Builder message = Protocol.Metadata.newBuilder()
                .addAllAxisNames(info.axisNames())
                .addAllFillBits(info.fillBits())
                .setMasked(info.isMasked())
                .setComplex(info.isComplex());
        info.validRange()
                .ifPresent(range -> message.setValidRange(
                        Schema.Range.newBuilder().setMinBits(range.minBits()).setMaxBits(range.maxBits())));
        Packing packing = info.packing();
        if (packing.mode().isEmpty()) {
            message.setScale(info.scale()).setOffset(info.offset());
        } else {
            int mode = packing.mode().getAsInt();
            Schema.SlicePacking.Builder slices =
                    Schema.SlicePacking.newBuilder().setMode(mode);
            for (int index = 0; index < info.shape().size(mode); index++) {
                slices.addScales(packing.scale(index)).addOffsets(packing.offset(index));
            }
            message.setScale(1).setSlicePacking(slices);
        }
        info.attributes().forEach((name, value) -> {
            Schema.Attribute.Builder attribute = Schema.Attribute.newBuilder().setName(name);
            message.addAttributes(
                    value instanceof Attribute.Text text
                            ? attribute.setText(text.value())
                            : attribute.addAllNumbers(((Attribute.Numbers) value).values()));
        });
        return message.build();
    }

    static ArrayInfo info(Shape shape, ValueType type, Protocol.Metadata metadata) {
        ArrayInfo info = ArrayInfo.of(shape, type)
                .withAxisNames(metadata.getAxisNamesList())
                .withFillBits(metadata.getFillBitsList())
                .withMask(metadata.getMasked())
                .withComplex(metadata.getComplex())
                .withPacking(packing(metadata));
        if (metadata.hasValidRange()) {
            Schema.Range range = metadata.getValidRange();
            info = info.withValidRange(new ValidRange(range.getMinBits(), range.getMaxBits()));
        }
        for (Schema.Attribute attribute : metadata.getAttributesList()) {
            info = info.withAttribute(
                    attribute.getName(),
                    attribute.hasText()
                            ? Attribute.of(attribute.getText())
                            : new Attribute.Numbers(attribute.getNumbersList()));
        }
        return info;
    }

    private static Packing packing(Protocol.Metadata metadata) {
        Schema.SlicePacking slices = metadata.getSlicePacking();
        return metadata.hasSlicePacking()
                ? Packing.along(
                        slices.getMode(),
                        slices.getScalesList().stream()
                                .mapToDouble(scale -> scale)
                                .toArray(),
                        slices.getOffsetsList().stream()
                                .mapToDouble(offset -> offset)
                                .toArray())
                : Packing.of(metadata.getScale(), metadata.getOffset());
    }
}
