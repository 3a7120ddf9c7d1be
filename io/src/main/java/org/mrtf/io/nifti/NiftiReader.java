package org.mrtf.io.nifti;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.io.ReadOptions;
import org.mrtf.io.core.ArrayReader;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Cells;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.SliceStack;
import org.mrtf.io.core.Variable;
import org.mrtf.io.nifti.NiftiHeader.Field;

/** Reads NIfTI-1 and NIfTI-2 images as i, j, k, t. */
public final class NiftiReader implements ArrayReader {
    private static final Set<Integer> COMPLEX = Set.of(32, 1792, 2048);

    private static final Pattern PAIR = Pattern.compile("(?is)(.*\\.)(hdr|img)(\\.gz)?");

    /** FreeSurfer gives a side of -1 where NIfTI-1 cannot hold it, and puts it here. */
    private static final int LONG_SIDE = 144;

    public static boolean recognizes(Input input) throws IOException {
        return NiftiHeader.read(member(input, "hdr").orElse(input)).isPresent();
    }

    /** The header or the values of a pair, if the file is named as one of a pair. Either may be gzipped. */
    private static Optional<Input> member(Input input, String extension) throws IOException {
        Matcher name = PAIR.matcher(input.name());
        if (!name.matches()) {
            return Optional.empty();
        }
        if (name.group(2).equalsIgnoreCase(extension)) {
            return Optional.of(input);
        }
        String plain =
                name.group(1) + (name.group(2).matches("[A-Z]*") ? extension.toUpperCase(Locale.ROOT) : extension);
        for (String other :
                name.group(3) == null ? List.of(plain, plain + ".gz") : List.of(plain + name.group(3), plain)) {
            Optional<Input> found = input.neighbour(other);
            if (found.isPresent() && !other.equals(plain)) {
                try (InputStream stream =
                        new GZIPInputStream(found.get().stream(0, found.get().size()), 1 << 16)) {
                    return Optional.of(found.get().unpack(stream, Long.MAX_VALUE));
                }
            }
            if (found.isPresent()) {
                return found;
            }
        }
        return Optional.empty();
    }

    @Override
    public List<Variable> variables(Input input, ReadOptions options) throws IOException {
        Input headerFile = member(input, "hdr").orElse(input);
        NiftiHeader header = NiftiHeader.read(headerFile).orElseThrow();
        double[] dim = header.get(Field.DIM);
        if (dim[1] == -1 && !header.isWide()) {
            dim[1] = header.bytes().getInt(LONG_SIDE);
        }
        int modes = (int) dim[0];
        if (modes < 1 || modes > 7 || Arrays.stream(dim, 1, modes + 1).anyMatch(size -> size < 0)) {
            throw BadFile.damaged("its dimensions are " + Arrays.toString(dim));
        }
        long[] sizes =
                Arrays.stream(dim, 1, modes + 1).mapToLong(size -> (long) size).toArray();
        if (Arrays.stream(sizes).anyMatch(size -> size == 0)) {
            return List.of(Variable.empty(""));
        }
        int code = header.integer(Field.DATATYPE);
        boolean color = code == NiftiHeader.RGB || code == NiftiHeader.RGBA;
        ValueType type = color ? ValueType.UINT8 : NiftiHeader.TYPES.get(code);
        if (type == null) {
            return List.of(
                    COMPLEX.contains(code)
                            ? Variable.unsupportedComplex("", sizes)
                            : Variable.unsupported("", sizes, "has NIfTI data type " + code + "; save it as float64"));
        }
        ArrayInfo info = ArrayInfo.of(
                SliceStack.shape(sizes, color ? Shape.of(code == NiftiHeader.RGB ? 3 : 4) : Shape.of()), type);
        int[] nesting = NiftiHeader.nesting(modes, info);
        long offset = (long) header.get(Field.OFFSET)[0];
        Input data = headerFile;
        if (header.isPair()) {
            Optional<Input> values = PAIR.matcher(input.name()).matches()
                    ? member(input, "img")
                    : input.neighbour(input.name() + ".img");
            data = values.orElseThrow(
                    () -> new BadFile("it is a NIfTI header without its .img file; put that beside it"));
        } else if (offset >= 0) {
            offset = Math.max(offset, header.size() + 4L);
        }
        Cells cells =
                Layout.nested(info, header.bytes().order(), offset, nesting).cells(data);
        double[] packing = header.get(Field.SLOPE_AND_INTERCEPT);
        if (!color && packing[0] != 0 && Double.isFinite(packing[0])) {
            info = info.withPacking(packing[0], Double.isNaN(packing[1]) ? 0 : packing[1]);
        }
        info = NiftiFields.describe(info, header, modes);
        info = NiftiExtensions.attach(info, header, headerFile, header.isPair() ? headerFile.size() : offset);
        return List.of(Variable.of("", info, () -> cells));
    }
}
