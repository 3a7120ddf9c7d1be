package org.mrtf.codec.container;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.Packing;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValidRange;
import org.mrtf.api.ValueType;
import org.mrtf.codec.CodecException;
import org.mrtf.codec.Header;
import org.mrtf.codec.Limits.Limit;
import org.mrtf.codec.StatedTarget;
import org.mrtf.spec.proto.Schema;

/** Turns a {@link Header} into its message and back. */
@SuppressWarnings("LiteEnumValueOf") // The library's enums have the schema's names, not its numbers.
public final class HeaderMessage {
    private static final int VERSION = 1;

    private HeaderMessage() {}

    public static Schema.Header of(Header header) {
        ArrayInfo info = header.info();
        Schema.Header.Builder message = Schema.Header.newBuilder()
                .setVersion(VERSION)
                .addAllShape(sizes(info.shape()))
                .setType(of(info.type()))
                .addAllContractedModes(header.contractedModes())
                .addAllAxisNames(info.axisNames())
                .addAllFillBits(info.fillBits());
        if (header.tiling().count() > 1) {
            message.addAllTileShape(sizes(header.tiling().tileShape()));
        }
        for (Map.Entry<String, Attribute> entry : info.attributes().entrySet()) {
            Schema.Attribute.Builder attribute = Schema.Attribute.newBuilder().setName(entry.getKey());
            if (entry.getValue() instanceof Attribute.Text text) {
                attribute.setText(text.value());
            } else if (entry.getValue() instanceof Attribute.Numbers numbers) {
                attribute.addAllNumbers(numbers.values());
            }
            message.addAttributes(attribute);
        }
        info.validRange()
                .ifPresent(range ->
                        message.addRequiredFeatures(Feature.VALID_RANGE.id()).setValidRange(of(range)));
        if (info.isComplex()) {
            message.addRequiredFeatures(Feature.COMPLEX.id());
        }
        if (info.isMasked()) {
            message.addRequiredFeatures(Feature.MASK.id());
        }
        if (info.packing().mode().isPresent()) {
            message.addRequiredFeatures(Feature.SLICE_PACKING.id()).setSlicePacking(slicePacking(info));
        } else if (info.isPacked()) {
            message.setScale(info.scale()).setOffset(info.offset());
        }
        header.sum()
                .ifPresent(sum -> message.addRequiredFeatures(Feature.SUM.id()).setSum(SumMessage.of(sum)));
        header.target()
                .ifPresent(target -> message.setTargetKind(
                                Schema.TargetKind.valueOf(target.kind().name()))
                        .setTargetValue(target.value())
                        .setTargetKeepsZeros(target.keepsZeros()));
        header.target().ifPresent(target -> target.sliceMode().ifPresent(message::setTargetSliceMode));
        return message.build();
    }

    private static Schema.SlicePacking.Builder slicePacking(ArrayInfo info) {
        Packing packing = info.packing();
        int mode = packing.mode().orElseThrow();
        Schema.SlicePacking.Builder message = Schema.SlicePacking.newBuilder().setMode(mode);
        for (int index = 0; index < info.shape().size(mode); index++) {
            message.addScales(packing.scale(index)).addOffsets(packing.offset(index));
        }
        return message;
    }

    public static Schema.Range of(ValidRange range) {
        return Schema.Range.newBuilder()
                .setMinBits(range.minBits())
                .setMaxBits(range.maxBits())
                .build();
    }

    /** The header of a dataset, which says nothing else. */
    public static Schema.Header ofDataset() {
        return Schema.Header.newBuilder()
                .setVersion(VERSION)
                .addRequiredFeatures(Feature.DATASET.id())
                .build();
    }

    /** Checks the version and the features, which may change the meaning of all other fields. */
    static void requireKnown(Schema.Header message) {
        if (message.getVersion() == 0) {
            throw CodecException.corrupt("the header has no version");
        }
        if (message.getVersion() != VERSION) {
            throw CodecException.tooNew("version " + Integer.toUnsignedString(message.getVersion()) + " of the format");
        }
        Feature.requireKnown(message.getRequiredFeaturesList());
    }

    public static Header parse(Schema.Header message, LimitCheck limits) {
        requireKnown(message);
        limits.check(Limit.MODES, message.getShapeCount(), "modes");
        try {
            Header header = Header.of(info(message)).withContractedModes(message.getContractedModesList());
            if (message.getTileShapeCount() > 0) {
                if (message.getTileShapeCount() != message.getShapeCount()) {
                    throw CodecException.corrupt("the tile shape does not have a size for each mode");
                }
                header = header.withTileShape(shape(message.getTileShapeList()));
            }
            limits.check(Limit.TILES, header.tiling().count(), "tiles");
            if (Feature.SUM.isIn(message.getRequiredFeaturesList())) {
                header = header.withSum(SumMessage.parse(message, limits));
            }
            Schema.TargetKind kind = message.getTargetKind();
            return kind == Schema.TargetKind.NO_TARGET || kind == Schema.TargetKind.UNRECOGNIZED
                    ? header
                    : header.withTarget(new StatedTarget(
                            StatedTarget.Kind.valueOf(kind.name()),
                            message.getTargetValue(),
                            message.getTargetKeepsZeros(),
                            message.hasTargetSliceMode()
                                    ? OptionalInt.of(message.getTargetSliceMode())
                                    : OptionalInt.empty()));
        } catch (IllegalArgumentException e) {
            throw CodecException.corrupt(e.getMessage() + "");
        }
    }

    /** The type that a message names, given with its number in case it is unknown. */
    public static ValueType type(Schema.ValueType named, int number) {
        if (named == Schema.ValueType.UNRECOGNIZED) {
            throw CodecException.tooNew("value type " + number);
        }
        if (named == Schema.ValueType.VALUE_TYPE_UNSPECIFIED) {
            throw CodecException.corrupt("it has no value type");
        }
        return ValueType.valueOf(named.name());
    }

    public static Schema.ValueType of(ValueType type) {
        return Schema.ValueType.valueOf(type.name());
    }

    private static ArrayInfo info(Schema.Header message) {
        ValueType type = type(message.getType(), message.getTypeValue());
        if (message.getAxisNamesCount() != 0 && message.getAxisNamesCount() != message.getShapeCount()) {
            throw CodecException.corrupt("the header does not have an axis name for each mode");
        }
        message.getFillBitsList().forEach(bits -> requireWidth(bits, type, "a fill value"));
        Map<String, Attribute> attributes = new TreeMap<>();
        for (Schema.Attribute attribute : message.getAttributesList()) {
            Attribute value = attribute.hasText()
                    ? Attribute.of(attribute.getText())
                    : new Attribute.Numbers(attribute.getNumbersList());
            if (attributes.put(attribute.getName(), value) != null) {
                throw CodecException.corrupt("two attributes are named " + FileText.quote(attribute.getName()));
            }
        }
        List<String> features = message.getRequiredFeaturesList();
        ArrayInfo info = ArrayInfo.of(shape(message.getShapeList()), type)
                .withAxisNames(message.getAxisNamesList())
                .withAttributes(attributes)
                .withFillBits(message.getFillBitsList())
                .withMask(Feature.MASK.isIn(features))
                .withComplex(Feature.COMPLEX.isIn(features))
                .withPacking(packing(message));
        return Feature.VALID_RANGE.isIn(features) ? info.withValidRange(range(message.getValidRange(), type)) : info;
    }

    private static Packing packing(Schema.Header message) {
        if (!Feature.SLICE_PACKING.isIn(message.getRequiredFeaturesList())) {
            return Packing.of(message.hasScale() ? message.getScale() : 1, message.getOffset());
        }
        Schema.SlicePacking slices = message.getSlicePacking();
        int mode = slices.getMode();
        if (mode < 0 || mode >= message.getShapeCount() || slices.getScalesCount() != message.getShape(mode)) {
            throw CodecException.corrupt("the packing does not have a scale for each index of a mode");
        }
        return Packing.along(
                mode,
                slices.getScalesList().stream().mapToDouble(Double::doubleValue).toArray(),
                slices.getOffsetsList().stream()
                        .mapToDouble(Double::doubleValue)
                        .toArray());
    }

    public static ValidRange range(Schema.Range message, ValueType type) {
        TypedArray end = TypedArray.zeros(Shape.of(1), type);
        for (long bits : new long[] {message.getMinBits(), message.getMaxBits()}) {
            requireWidth(bits, type, "an end of a range");
            end.setBits(0, bits);
            if (Double.isNaN(end.get(0))) {
                throw CodecException.corrupt("an end of a range is NaN");
            }
        }
        return new ValidRange(message.getMinBits(), message.getMaxBits());
    }

    static void requireWidth(long bits, ValueType type, String what) {
        if (type.bytes() < Long.BYTES && bits >>> (Byte.SIZE * type.bytes()) != 0) {
            throw CodecException.corrupt(what + " has more bits than " + type);
        }
    }

    static Shape shape(List<Long> list) {
        long[] sizes = new long[list.size()];
        for (int mode = 0; mode < sizes.length; mode++) {
            sizes[mode] = list.get(mode);
            if (sizes[mode] < 1) {
                throw CodecException.corrupt("a size is " + Long.toUnsignedString(sizes[mode]));
            }
        }
        return Shape.of(sizes);
    }

    public static List<Long> sizes(Shape shape) {
        return Arrays.stream(shape.sizes()).boxed().toList();
    }
}
