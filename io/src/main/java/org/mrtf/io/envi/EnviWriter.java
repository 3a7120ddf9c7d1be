package org.mrtf.io.envi;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Attribute;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.ArrayWriter;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Conversion;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.core.Output;
import org.mrtf.io.core.Packet;
import org.mrtf.io.core.Text;

/** Writes an ENVI data file and its header. The name's ending may choose the interleave, which is otherwise BIP. */
public final class EnviWriter implements ArrayWriter {
    private static final Set<String> PER_BAND = Set.of("band names", "bbl", "data gain values", "data offset values");

    private final String extension;

    public EnviWriter(String extension) {
        this.extension = extension;
    }

    @Override
    public boolean records(ArrayInfo info) {
        return info.fillBits().size() <= 1;
    }

    @Override
    public ValueType storedType(ArrayInfo info) {
        return info.type() == ValueType.INT8 ? ValueType.INT16 : Conversion.common(info.type());
    }

    @Override
    public void write(ArraySource array, Output output) throws IOException {
        ArrayInfo info = array.info();
        int modes = info.shape().modes();
        if (modes != 2 && modes != 3) {
            throw new BadFile("ENVI holds two or three modes, not shape " + info.shape() + "; write .nc or .npy");
        }
        String interleave =
                modes == 3 && EnviHeader.NESTINGS.containsKey(extension.substring(1)) ? extension.substring(1) : "bip";
        String stem = EnviReader.stem(output.path().getFileName().toString());
        boolean byHeader = extension.equals(".hdr");
        FileChannel data = output.open(byHeader ? output.path().resolveSibling(stem + ".img") : output.path());
        FileChannel header =
                output.open(byHeader ? output.path() : output.path().resolveSibling(stem + ".hdr"));
        Packet text = Packet.littleEndian().put("ENVI\n");
        fields(info, interleave).forEach((key, value) -> text.put(key + " = " + value + "\n"));
        text.writeTo(header, 0);
        int[] nesting = modes == 2 ? new int[] {0, 1} : Objects.requireNonNull(EnviHeader.NESTINGS.get(interleave));
        Layout.nested(info, ByteOrder.LITTLE_ENDIAN, 0, nesting).write(array, data, output.progress());
    }

    private static Map<String, Object> fields(ArrayInfo info, String interleave) {
        Shape shape = info.shape();
        int bands = shape.modes() == 3 ? shape.intSize(2) : 1;
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("samples", shape.size(1));
        fields.put("lines", shape.size(0));
        fields.put("bands", bands);
        fields.put("header offset", 0);
        fields.put("file type", "ENVI Standard");
        EnviHeader.TYPES.forEach(
                (code, type) -> fields.compute("data type", (key, known) -> type == info.type() ? code : known));
        fields.put("interleave", interleave);
        fields.put("byte order", 0);
        if (!info.fillBits().isEmpty()) {
            fields.put("data ignore value", Text.number(Metadata.fillValues(info), 0));
        }
        if (info.isPacked()) {
            fields.put(
                    "data gain values",
                    list(DoubleStream.generate(info::scale).limit(bands).toArray()));
            fields.put(
                    "data offset values",
                    list(DoubleStream.generate(info::offset).limit(bands).toArray()));
        }
        Metadata.text(info, Metadata.UNITS).ifPresent(units -> fields.put("data units", safe(units)));
        if (shape.modes() == 3) {
            Metadata.text(info, Metadata.axis(2, "units"))
                    .ifPresent(units -> fields.put("wavelength units", safe(units)));
            Metadata.coordinates(info, 2).ifPresent(values -> fields.put("wavelength", list(values)));
            Metadata.numbers(info, Metadata.axis(2, "fwhm"))
                    .filter(values -> values.length == bands)
                    .ifPresent(values -> fields.put("fwhm", list(values)));
        }
        Metadata.under(info, EnviHeader.PREFIX).forEach((key, value) -> {
            // A region or a coarser grid leaves some fields out of date.
            if (value instanceof Attribute.Text text
                    && (!PER_BAND.contains(key) || text.value().split(",", -1).length == bands)
                    && (!key.equals("map info") || Metadata.mapFits(info, shape.size(0), shape.size(1)))) {
                fields.putIfAbsent(safe(key).replace('=', ' '), safe(text.value()));
            }
        });
        return fields;
    }

    private static String list(double[] values) {
        return Arrays.stream(values).mapToObj(Double::toString).collect(Collectors.joining(", ", "{", "}"));
    }

    /** Text that cannot pass for further fields. */
    private static String safe(String value) {
        String bare = value.replaceAll("[{}]", "").replaceAll("\\p{Cc}", " ").strip();
        return value.startsWith("{") ? "{" + bare + "}" : bare;
    }
}
