package org.mrtf.io.nifti;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.io.ReadOptions;
import org.mrtf.io.core.ArrayReader;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Cells;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.core.Stack;
import org.mrtf.io.core.Variable;
import org.mrtf.io.nifti.NiftiHeader.Field;

/** Reads NIfTI-1 and NIfTI-2 images as i, j, k, t. */
public final class NiftiReader implements ArrayReader {
    private static final int RGB = 128;
    private static final int RGBA = 2304;
    private static final Set<Integer> COMPLEX = Set.of(32, 1792, 2048);

    public static boolean recognizes(Input input) throws IOException {
        return header(input).isPresent();
    }

    private static Optional<NiftiHeader> header(Input input) throws IOException {
        Optional<Input> beside = input.name().endsWith(".img")
                ? input.neighbour(input.name().replaceFirst("img$", "hdr"))
                : Optional.empty();
        return NiftiHeader.read(beside.orElse(input));
    }

    @Override
    public List<Variable> variables(Input input, ReadOptions options) throws IOException {
        NiftiHeader header = header(input).orElseThrow();
        double[] dim = header.get(Field.DIM, 8);
        int modes = (int) dim[0];
        if (modes < 1 || modes > 7 || Arrays.stream(dim, 1, modes + 1).anyMatch(size -> size < 1)) {
            throw BadFile.damaged("its dimensions are " + Arrays.toString(dim));
        }
        long[] sizes =
                Arrays.stream(dim, 1, modes + 1).mapToLong(size -> (long) size).toArray();
        int code = header.integer(Field.DATATYPE);
        boolean color = code == RGB || code == RGBA;
        ValueType type = color ? ValueType.UINT8 : NiftiHeader.TYPES.get(code);
        if (type == null) {
            return List.of(
                    COMPLEX.contains(code)
                            ? Variable.complex("", sizes)
                            : Variable.unsupported("", sizes, "has NIfTI data type " + code + "; save it as float64"));
        }
        ArrayInfo info = ArrayInfo.of(Stack.shape(sizes, color ? Shape.of(code == RGB ? 3 : 4) : Shape.of()), type);
        int[] nesting = IntStream.range(0, info.shape().modes())
                .map(i -> i < modes ? modes - 1 - i : i)
                .toArray();
        long offset = (long) header.get(Field.OFFSET, 1)[0];
        Input data = input;
        if (header.isPair()) {
            data = input.neighbour(input.name().replaceFirst("\\.(hdr|img)$", "") + ".img")
                    .orElseThrow(() -> new BadFile("it is a NIfTI header without its .img file; put that beside it"));
        } else if (offset >= 0) {
            offset = Math.max(offset, header.bytes().limit() + 4L);
        }
        Cells cells =
                Layout.nested(info, header.bytes().order(), offset, nesting).cells(data);
        double[] packing = header.get(Field.SLOPE_AND_INTERCEPT, 2);
        if (!color && packing[0] != 0 && Double.isFinite(packing[0])) {
            info = info.withPacking(packing[0], Double.isNaN(packing[1]) ? 0 : packing[1]);
        }
        return List.of(Variable.of("", info.withAttributes(attributes(header, modes)), () -> cells));
    }

    private static Map<String, Attribute> attributes(NiftiHeader header, int modes) {
        Map<String, Attribute> attributes = new TreeMap<>();
        double[] steps = header.get(Field.PIXDIM, 8);
        int sform = header.integer(Field.SFORM_CODE);
        int space = sform > 0 ? sform : header.integer(Field.QFORM_CODE);
        double[] affine =
                Arrays.copyOf(sform > 0 ? header.get(Field.SFORM, 12) : fromQuaternion(header, steps, space > 0), 16);
        affine[15] = 1;
        attributes.put(Metadata.AFFINE, Attribute.of(affine));
        attributes.put(NiftiHeader.SPACE_CODE, Attribute.of(space));
        for (int mode = 3; mode < modes; mode++) {
            attributes.put(Metadata.axis(mode, "spacing"), Attribute.of(steps[mode + 1]));
        }
        for (int mode = 0; mode < Math.min(4, modes); mode++) {
            String unit = NiftiHeader.UNITS.get(header.integer(Field.UNITS) & (mode < 3 ? 0x07 : 0x38));
            if (unit != null) {
                attributes.put(Metadata.axis(mode, "units"), Attribute.of(unit));
            }
        }
        return attributes;
    }

    /** The first three rows of the affine by method 2 of the standard, or by method 1 if there is no quaternion. */
    private static double[] fromQuaternion(NiftiHeader header, double[] steps, boolean present) {
        double[] q = present ? header.get(Field.QUATERNION_AND_ORIGIN, 6) : new double[6];
        double b = q[0];
        double c = q[1];
        double d = q[2];
        double a = Math.sqrt(Math.max(0, 1 - b * b - c * c - d * d));
        double x = steps[1];
        double y = steps[2];
        double z = present && steps[0] < 0 ? -steps[3] : steps[3];
        return new double[] {
            (a * a + b * b - c * c - d * d) * x, 2 * (b * c - a * d) * y, 2 * (b * d + a * c) * z, q[3],
            2 * (b * c + a * d) * x, (a * a + c * c - b * b - d * d) * y, 2 * (c * d - a * b) * z, q[4],
            2 * (b * d - a * c) * x, 2 * (c * d + a * b) * y, (a * a + d * d - b * b - c * c) * z, q[5]
        };
    }
}
