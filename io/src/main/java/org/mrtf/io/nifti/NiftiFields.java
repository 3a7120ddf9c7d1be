package org.mrtf.io.nifti;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.SourceIndices;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.nifti.NiftiHeader.Field;

/** The fields of a NIfTI header that say what the voxels mean and where they lie, as attributes and back. */
final class NiftiFields {
    /** The attribute that is there if the file was NIfTI-2. */
    static final String VERSION = "nifti.version";

    /** The code of the space that the affine leads to. */
    private static final String SPACE_CODE = "nifti.space";

    private static final int ALIGNED_SPACE = 2;
    private static final int SPACE_UNITS = 0x07;
    private static final int TIME_UNITS = 0x38;

    private static final List<Field> TEXTS = List.of(Field.DESCRIPTION, Field.AUX_FILE, Field.INTENT_NAME);
    private static final List<Field> SLICE_TIMING =
            List.of(Field.SLICE_CODE, Field.SLICE_START, Field.SLICE_END, Field.SLICE_DURATION);
    private static final List<Field> NUMBERS = List.of(
            Field.DIM_INFO,
            Field.INTENT_CODE,
            Field.INTENT_PARAMETERS,
            Field.PIXDIM,
            Field.UNITS,
            Field.DISPLAY_RANGE,
            Field.TIME_OFFSET,
            Field.QFORM_CODE,
            Field.SFORM_CODE,
            Field.QUATERNION_AND_ORIGIN);

    /** A byte of text that is not printable ASCII; headers hold text in any encoding, and after its end. */
    private static final Pattern ESCAPE = Pattern.compile("\\\\x(\\p{XDigit}{2})");

    private NiftiFields() {}

    /** The array with the header's attributes. Fields that are all zero have none. */
    static ArrayInfo describe(ArrayInfo info, NiftiHeader header, int modes) {
        Map<String, Attribute> attributes = new TreeMap<>();
        int sform = header.integer(Field.SFORM_CODE);
        int space = sform > 0 ? sform : header.integer(Field.QFORM_CODE);
        double[] affine = Arrays.copyOf(sform > 0 ? header.get(Field.SFORM) : Qform.matrix(header, space > 0), 16);
        affine[15] = 1;
        attributes.put(Metadata.AFFINE, Attribute.of(affine));
        attributes.put(SPACE_CODE, Attribute.of(space));
        for (int mode = 0; mode < modes; mode++) {
            attributes.put(Metadata.axis(mode, "spacing"), Attribute.of(header.get(Field.PIXDIM)[mode + 1]));
            String unit = NiftiHeader.UNITS.get(header.integer(Field.UNITS) & (mode < 3 ? SPACE_UNITS : TIME_UNITS));
            if (unit != null && mode < 4) {
                attributes.put(Metadata.axis(mode, "units"), Attribute.of(unit));
            }
        }
        boolean timed = SLICE_TIMING.stream().anyMatch(field -> header.get(field)[0] != 0);
        for (Field field : Field.values()) {
            double[] values = header.get(field);
            boolean kept = NUMBERS.contains(field)
                    || SLICE_TIMING.contains(field)
                    || TEXTS.contains(field)
                    || (field == Field.SFORM && sform <= 0)
                    || (field == Field.DIM && timed)
                    || (field == Field.DATATYPE && info.shape().modes() > modes);
            if (kept && (field == Field.PIXDIM || Arrays.stream(values).anyMatch(value -> value != 0))) {
                attributes.put(field.key(), TEXTS.contains(field) ? Attribute.of(text(values)) : Attribute.of(values));
            }
        }
        if (header.isWide()) {
            attributes.put(VERSION, Attribute.of(2));
        }
        return SourceIndices.mark(
                info.withAttributes(attributes),
                IntStream.range(0, info.shape().modes()).toArray());
    }

    private static String text(double[] bytes) {
        int length = bytes.length;
        while (bytes[length - 1] == 0) {
            length--;
        }
        return Arrays.stream(bytes, 0, length)
                .mapToObj(code -> code < ' ' || code > '~' || code == '\\'
                        ? "\\x%02x".formatted((int) code)
                        : Character.toString((int) code))
                .collect(Collectors.joining());
    }

    private static double[] bytes(String text, int most) {
        String plain = ESCAPE.matcher(text.replaceAll("\\P{ASCII}", "?"))
                .replaceAll(
                        escape -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(escape.group(1), 16))));
        return plain.chars().limit(most).asDoubleStream().toArray();
    }

    /** Whether the last mode holds the colours of an RGB or RGBA image that was read. */
    static boolean isColor(ArrayInfo info) {
        int last = info.shape().modes() - 1;
        return last > 0
                && info.type() == ValueType.UINT8
                && numbers(info, Field.DATATYPE)
                        .filter(code -> info.shape().size(last) == (code[0] == NiftiHeader.RGB ? 3 : 4))
                        .isPresent()
                && SourceIndices.of(info, last).filter(SourceIndices::isUnmoved).isPresent()
                && !info.attributes().containsKey(Metadata.axis(last, "spacing"));
    }

    private static Optional<double[]> numbers(ArrayInfo info, Field field) {
        return Metadata.numbers(info, field.key()).filter(values -> values.length == field.length());
    }

    /** Sets the fields of a blank header. */
    static void fill(NiftiHeader header, ArrayInfo info) {
        for (Field field : NUMBERS) {
            numbers(info, field).ifPresent(values -> header.set(field, values));
        }
        for (Field field : TEXTS) {
            Metadata.text(info, field.key()).ifPresent(text -> header.set(field, bytes(text, field.length())));
        }
        Optional<double[]> affine = Metadata.numbers(info, Metadata.AFFINE)
                .filter(values -> values.length == 16)
                .map(values -> Arrays.copyOf(values, 12));
        if (numbers(info, Field.PIXDIM).isEmpty()) {
            header.set(Field.PIXDIM, 1, 1, 1, 1, 1, 1, 1, 1);
            placeByAffine(header, info, affine.orElse(new double[] {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0}));
        } else if (affine.isPresent()) {
            placeAsRead(header, info, affine.get());
        } else {
            // An affine goes when a mode of space does, and then the voxels have sizes but no place.
            for (Field field : List.of(Field.QFORM_CODE, Field.SFORM_CODE, Field.DIM_INFO, Field.TIME_OFFSET)) {
                header.set(field, 0);
            }
            setSpacings(header, info, 0);
        }
        setSpacings(header, info, 3);
        int read = header.integer(Field.UNITS);
        header.set(Field.UNITS, unit(info, 0, SPACE_UNITS, read) | unit(info, 3, TIME_UNITS, read));
    }

    private static int unit(ArrayInfo info, int mode, int bits, int read) {
        return bits
                & Metadata.text(info, Metadata.axis(mode, "units"))
                        .map(name -> NiftiHeader.codeOf(NiftiHeader.UNITS, name))
                        .orElse(read);
    }

    private static void setSpacings(NiftiHeader header, ArrayInfo info, int firstMode) {
        double[] steps = header.get(Field.PIXDIM);
        for (int mode = firstMode; mode < info.shape().modes(); mode++) {
            steps[mode + 1] = Metadata.numbers(info, Metadata.axis(mode, "spacing"))
                    .filter(spacing -> spacing.length == 1)
                    .map(spacing -> spacing[0])
                    .orElse(steps[mode + 1]);
        }
        header.set(Field.PIXDIM, steps);
    }

    private static void placeByAffine(NiftiHeader header, ArrayInfo info, double[] affine) {
        header.set(Field.SFORM, affine);
        header.set(Field.QFORM_CODE, 0);
        header.set(
                Field.SFORM_CODE,
                Metadata.numbers(info, SPACE_CODE)
                        .filter(code -> code.length == 1)
                        .map(code -> code[0])
                        .orElse((double) ALIGNED_SPACE));
        double[] steps = header.get(Field.PIXDIM);
        for (int axis = 0; axis < 3; axis++) {
            steps[axis + 1] = Math.hypot(Math.hypot(affine[axis], affine[4 + axis]), affine[8 + axis]);
        }
        header.set(Field.PIXDIM, steps);
    }

    /** Moves the qform, the time of the first volume and the timing of slices to the cells that are left. */
    private static void placeAsRead(NiftiHeader header, ArrayInfo info, double[] affine) {
        List<SourceIndices> sources = IntStream.range(0, 4)
                .mapToObj(mode -> mode < info.shape().modes()
                        ? SourceIndices.of(info, mode)
                        : Optional.of(new SourceIndices(0, 1, 1)))
                .flatMap(Optional::stream)
                .toList();
        if (sources.size() < 4) {
            placeByAffine(header, info, affine);
            return;
        }
        header.set(
                Field.TIME_OFFSET,
                header.get(Field.TIME_OFFSET)[0] + sources.get(3).first() * header.get(Field.PIXDIM)[4]);
        int sliceMode = Math.floorMod((header.integer(Field.DIM_INFO) >> 4) - 1, 4);
        SourceIndices slices = sources.get(Math.min(2, sliceMode));
        if (slices.isUnmoved()
                && numbers(info, Field.DIM)
                        .filter(dim -> dim[1 + Math.min(2, sliceMode)] == slices.count())
                        .isPresent()) {
            SLICE_TIMING.forEach(field -> numbers(info, field).ifPresent(values -> header.set(field, values)));
        }
        boolean moved = !sources.subList(0, 3).stream().allMatch(SourceIndices::isUnmoved);
        if (moved) {
            Qform.move(header, sources);
        }
        boolean bySform = header.integer(Field.SFORM_CODE) > 0;
        header.set(
                Field.SFORM,
                bySform || moved ? affine : numbers(info, Field.SFORM).orElse(new double[12]));
        // A program may have given the array another affine than its qform, and only the sform can hold that.
        double[] byQform = Qform.matrix(header, true);
        if (!bySform
                && header.integer(Field.QFORM_CODE) > 0
                && IntStream.range(0, 12)
                        .anyMatch(i -> Math.abs(byQform[i] - affine[i]) > 1e-2 + 1e-3 * Math.abs(affine[i]))) {
            placeByAffine(header, info, affine);
        }
    }
}
