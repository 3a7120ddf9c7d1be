package org.mrtf.cli.output;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.compressor.Accuracy;
import org.mrtf.compressor.Summary;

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
        fields.putAll(of(summary.accuracy().orElse(null)));
        fields.put("stability", summary.stability().orElse(Double.NaN));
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
        fields.put("psnr", accuracy == null ? null : accuracy.psnr());
        fields.put("max_error", accuracy == null ? null : accuracy.maxError());
        return fields;
    }

    public static Map<String, @Nullable Object> of(ArrayInfo array) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("shape", array.shape().sizes());
        fields.put("dtype", array.type());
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
        fields.put("axes", array.axisNames());
        fields.put("scale", array.scale());
        fields.put("offset", array.offset());
        fields.put("fill_values", fillValues(array));
        fields.put("attributes", attributes);
        return fields;
    }

    static List<Number> fillValues(ArrayInfo array) {
        TypedArray cell = TypedArray.zeros(Shape.of(1), array.type());
        List<Number> values = new ArrayList<>();
        for (long bits : array.fillBits()) {
            cell.setBits(0, bits);
            values.add(
                    switch (array.type()) {
                        case INT64 -> BigInteger.valueOf(bits);
                        case UINT64 -> new BigInteger(Long.toUnsignedString(bits));
                        default ->
                            array.type().isFloat()
                                    ? Double.valueOf(cell.get(0))
                                    : BigInteger.valueOf((long) cell.get(0));
                    });
        }
        return values;
    }
}
