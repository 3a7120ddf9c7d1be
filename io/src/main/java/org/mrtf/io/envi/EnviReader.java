package org.mrtf.io.envi;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.io.ReadOptions;
import org.mrtf.io.core.ArrayReader;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Cells;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.Variable;

/** Reads an ENVI cube as lines, samples and bands, given either its header or its data file. */
public final class EnviReader implements ArrayReader {
    private static final List<String> DATA_EXTENSIONS =
            List.of("", ".img", ".dat", ".raw", ".bsq", ".bil", ".bip", ".bin", ".envi", ".sli", ".hyspex");

    public static boolean recognizes(Input input) throws IOException {
        return EnviHeader.recognizes(input) || headerOf(input).isPresent();
    }

    static String stem(String name) {
        return name.replaceFirst("\\.[^./\\\\]*$", "");
    }

    private static Optional<Input> headerOf(Input data) throws IOException {
        // A table or picture exported from a cube often shares its name.
        if (data.name().matches("(?i).*\\.(csv|tsv|txt|mat|jpe?g|gz|hdr)")) {
            return Optional.empty();
        }
        for (String name : List.of(data.name(), stem(data.name()))) {
            for (String extension : List.of(".hdr", ".HDR")) {
                Optional<Input> header = data.neighbour(name + extension);
                if (header.isPresent() && EnviHeader.recognizes(header.get())) {
                    return header;
                }
            }
        }
        return Optional.empty();
    }

    @Override
    public List<Variable> variables(Input input, ReadOptions options) throws IOException {
        boolean byHeader = EnviHeader.recognizes(input);
        EnviHeader header = new EnviHeader(byHeader ? input : headerOf(input).orElseThrow());
        Shape shape = Shape.of(header.required("lines"), header.required("samples"), header.required("bands"));
        long code = header.required("data type");
        if (code == 6 || code == 9) {
            return List.of(Variable.unsupportedComplex("", shape.sizes()));
        }
        ValueType type = EnviHeader.TYPES.get((int) Math.min(code, 99));
        if (type == null) {
            throw header.invalid("data type", "one of 1 to 5 or 12 to 15");
        }
        Layout layout = layout(header, ArrayInfo.of(shape, type));
        Input data = byHeader ? dataOf(input, layout.end()) : input;
        Cells cells = layout.cells(data);
        // A short trailer is harmless, but a spare line or band means that the header is wrong.
        if (data.size() - layout.end() >= Math.min(shape.count(1, 3), shape.count(0, 2)) * type.bytes()) {
            throw new BadFile("the ENVI header describes " + layout.end() + " bytes, but " + data.name() + " has "
                    + data.size() + "; check lines, samples, bands, data type and header offset");
        }
        return List.of(Variable.of("", EnviFields.describe(header, ArrayInfo.of(shape, type)), () -> cells));
    }

    private static Layout layout(EnviHeader header, ArrayInfo info) {
        String interleave = header.text("interleave")
                .or(() -> info.shape().size(2) == 1 ? Optional.of("bsq") : Optional.empty())
                .orElseThrow(() -> EnviHeader.missing("interleave"));
        int[] nesting = EnviHeader.NESTINGS.get(interleave.toLowerCase(Locale.ROOT));
        if (nesting == null) {
            throw header.invalid("interleave", "bsq, bil or bip");
        }
        long order = header.integer("byte order", 0).orElse(0L);
        if (order > 1) {
            throw header.invalid("byte order", "0 or 1");
        }
        for (String key : List.of("file compression", "major frame offsets", "minor frame offsets")) {
            if (header.peek(key).filter(value -> !value.matches("[0,\\s]*")).isPresent()) {
                throw header.invalid(key, "0, so save the cube again without it");
            }
        }
        ByteOrder byteOrder = order == 0 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        return Layout.nested(info, byteOrder, header.integer("header offset", 0).orElse(0L), nesting);
    }

    private static Input dataOf(Input header, long size) throws IOException {
        List<Input> found = new ArrayList<>();
        for (String extension : DATA_EXTENSIONS) {
            Optional<Input> data = header.neighbour(stem(header.name()) + extension);
            if (data.isEmpty()) {
                data = header.neighbour(stem(header.name()) + extension.toUpperCase(Locale.ROOT));
            }
            data.filter(file -> !file.name().equals(header.name())).ifPresent(found::add);
        }
        List<Input> fitting = found.stream().filter(file -> file.size() == size).toList();
        // ENVI's own names come first, and settle it; a raw copy of the cube may well lie beside them.
        if (fitting.size() > 1
                && !fitting.get(0).name().matches("(?i)" + Pattern.quote(stem(header.name())) + "(\\.img)?")) {
            throw new BadFile("both " + fitting.get(0).name() + " and "
                    + fitting.get(1).name() + " fit this ENVI header; name the one to read");
        }
        return Stream.concat(fitting.stream(), found.stream())
                .findFirst()
                .orElseThrow(() -> new BadFile("it is an ENVI header without its data file; put that beside it as "
                        + stem(header.name()) + ".img"));
    }
}
