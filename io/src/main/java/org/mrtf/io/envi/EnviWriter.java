package org.mrtf.io.envi;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.ArrayWriter;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Conversion;
import org.mrtf.io.core.FieldBuffer;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.Output;
import org.mrtf.io.raster.NoData;

/** Writes an ENVI data file and its header. The name's ending may choose the interleave, which is otherwise BIP. */
public final class EnviWriter implements ArrayWriter {
    /** GDAL stops reading a header at a line of 10,000 characters. */
    private static final int LONGEST_LINE = 2000;

    private final String extension;

    public EnviWriter(String extension) {
        this.extension = extension;
    }

    @Override
    public boolean records(ArrayInfo info) {
        return NoData.suffices(info)
                && !info.isMasked()
                && EnviFields.bands(info).canHold(info.packing());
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
        FieldBuffer text = FieldBuffer.littleEndian().put("ENVI\n");
        fields(info, interleave).forEach((key, value) -> text.put(key + " = " + value + "\n"));
        text.writeTo(header, 0);
        int[] nesting = modes == 2 ? new int[] {0, 1} : Objects.requireNonNull(EnviHeader.NESTINGS.get(interleave));
        Layout.nested(info, ByteOrder.LITTLE_ENDIAN, 0, nesting).write(array, data, output.progress());
    }

    private static Map<String, String> fields(ArrayInfo info, String interleave) {
        Map<String, String> fields = new LinkedHashMap<>();
        fields.put("samples", Long.toString(info.shape().size(1)));
        fields.put("lines", Long.toString(info.shape().size(0)));
        fields.put("bands", Integer.toString(EnviFields.bands(info).count()));
        fields.put("header offset", "0");
        EnviHeader.TYPES.forEach((code, type) -> {
            if (type == info.type()) {
                fields.put("data type", code.toString());
            }
        });
        fields.put("interleave", interleave);
        fields.put("byte order", "0");
        Set<String> known = new HashSet<>(fields.keySet());
        EnviFields.of(info).forEach((key, value) -> {
            if (known.add(EnviHeader.normal(key))) {
                fields.put(key.replaceAll("[=\\p{Cc}]", " "), wrapped(safe(value)));
            }
        });
        return fields;
    }

    /** Text that cannot pass for further fields. */
    private static String safe(String value) {
        List<String> lines = value.lines().toList();
        boolean whole = value.startsWith("{")
                ? value.indexOf('}') > value.lastIndexOf('\n')
                        && lines.stream().skip(1).noneMatch(EnviHeader::startsField)
                : lines.size() <= 1;
        if (whole && !value.contains("\r")) {
            return value;
        }
        String bare = value.replaceAll("[{}]", "").replaceAll("\\p{Cc}", " ").strip();
        return value.startsWith("{") ? "{" + bare + "}" : bare;
    }

    /** A list with its long lines broken after commas. */
    private static String wrapped(String value) {
        return value.startsWith("{") && value.indexOf('}') == value.length() - 1
                ? value.lines()
                        .map(line -> line.length() > LONGEST_LINE ? line.replaceAll("(.{70}[^,]*+,) *", "$1\n") : line)
                        .collect(Collectors.joining("\n"))
                : value;
    }
}
