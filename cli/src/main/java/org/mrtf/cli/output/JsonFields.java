package org.mrtf.cli.output;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.Packing;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValidRange;
import org.mrtf.api.ValueType;
import org.mrtf.compressor.Accuracy;
import org.mrtf.compressor.Summary;
import org.mrtf.compressor.Target;

/** The fields that --json prints. A figure that is not known is null. */
public final class JsonFields {
    private JsonFields() {}

    public static Map<String, @Nullable Object> of(Summary summary) {
        Map<String, @Nullable Object> fields = of(summary.info());
        fields.put("format", summary.format());
        fields.put("depth", summary.depth());
        fields.put("numbers", summary.numbers());
        fields.put("bytes", summary.bytes());
        fields.put("ratio", summary.ratio());
        fields.put("target", summary.target().orElse(null));
        fields.put("keep_zeros", summary.target().filter(Target::keepsZeros).isPresent());
        fields.put(
                "per_slice",
                summary.target()
                        .flatMap(Target::sliceMode)
                        .map(Integer::valueOf)
                        .orElse(null));
        fields.putAll(of(summary.accuracy().orElse(null)));
        fields.put("stability", summary.stability().orElse(Double.NaN));
        fields.put("edition", summary.edition());
        fields.put("tiles", summary.tileCount());
        fields.put("tile_shape", summary.tileShape().sizes());
        return fields;
    }

    public static Map<String, @Nullable Object> of(@Nullable Accuracy accuracy) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("error", accuracy == null ? null : accuracy.error());
        fields.put("error_is_bound", accuracy != null && accuracy.isBound());
        fields.put("error_before_rounding", accuracy == null ? null : accuracy.errorBeforeRounding());
        fields.put("rmse", accuracy == null ? null : accuracy.rmse());
        fields.put("nrmse", accuracy == null ? null : accuracy.nrmse());
        fields.put("psnr", accuracy == null ? null : accuracy.psnr());
        fields.put("max_error", accuracy == null ? null : accuracy.maxError());
        fields.put("mean_error", accuracy == null ? null : accuracy.meanError());
        fields.put("max_relative_error", accuracy == null ? null : accuracy.maxRelativeError());
        fields.put(
                "zeros_changed",
                accuracy == null || accuracy.changedZeros().isEmpty()
                        ? null
                        : accuracy.changedZeros().getAsLong());
        fields.put("worst_slice", accuracy == null ? null : accuracy.worstSlice());
        return fields;
    }

    public static Map<String, @Nullable Object> of(ArrayInfo array) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("shape", array.logicalShape().sizes());
        fields.put("dtype", array.typeName());
        return fields;
    }

    public static Map<String, Object> metadata(ArrayInfo array) {
        Map<String, Object> attributes = new LinkedHashMap<>();
        array.attributes()
                .forEach((name, value) -> attributes.put(
                        name,
                        value instanceof Attribute.Numbers numbers
                                ? numbers.values()
                                : ((Attribute.Text) value).value()));
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("axes", axisNames(array));
        Packing packing = array.packing();
        // With a packing for each slice there is no one scale, and NaN is printed as null.
        fields.put("scale", packing.mode().isPresent() ? Double.NaN : array.scale());
        fields.put("offset", packing.mode().isPresent() ? Double.NaN : array.offset());
        packing.mode().ifPresent(mode -> {
            long slices = array.shape().size(mode);
            fields.put("packing_mode", mode);
            fields.put(
                    "scales",
                    LongStream.range(0, slices).mapToObj(packing::scale).toList());
            fields.put(
                    "offsets",
                    LongStream.range(0, slices).mapToObj(packing::offset).toList());
        });
        fields.put("fill_values", fillValues(array));
        array.validRange().ifPresent(range -> fields.put("valid_range", ends(range, array.type())));
        fields.put("masked", array.isMasked());
        fields.put("attributes", attributes);
        return fields;
    }

    static List<String> axisNames(ArrayInfo array) {
        return array.axisNames().stream().limit(array.logicalShape().modes()).toList();
    }

    static List<Number> fillValues(ArrayInfo array) {
        return values(array.fillBits(), array.type());
    }

    static List<Number> ends(ValidRange range, ValueType type) {
        return values(List.of(range.minBits(), range.maxBits()), type);
    }

    private static List<Number> values(List<Long> allBits, ValueType type) {
        TypedArray cell = TypedArray.zeros(Shape.of(1), type);
        List<Number> values = new ArrayList<>();
        for (long bits : allBits) {
            cell.setBits(0, bits);
            values.add(
                    switch (type) {
                        case INT64 -> BigInteger.valueOf(bits);
                        case UINT64 -> new BigInteger(Long.toUnsignedString(bits));
                        default ->
                            type.isFloat() ? Double.valueOf(cell.get(0)) : BigInteger.valueOf((long) cell.get(0));
                    });
        }
        return values;
    }
}
