package org.mrtf.io.nifti;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Transposition;

/** The fields of a NIfTI-1 or NIfTI-2 header, which differ only in their places and widths. */
final class NiftiHeader {
    static final Map<Integer, ValueType> TYPES = Map.of(
            2,
            ValueType.UINT8,
            4,
            ValueType.INT16,
            8,
            ValueType.INT32,
            16,
            ValueType.FLOAT32,
            64,
            ValueType.FLOAT64,
            256,
            ValueType.INT8,
            512,
            ValueType.UINT16,
            768,
            ValueType.UINT32,
            1024,
            ValueType.INT64,
            1280,
            ValueType.UINT64);

    /** The codes of the units of space, which are below 8, and of the fourth mode; the two are added. */
    static final Map<Integer, String> UNITS =
            Map.of(1, "m", 2, "mm", 3, "um", 8, "s", 16, "ms", 24, "us", 32, "Hz", 40, "ppm", 48, "rad/s");

    static final int RGB = 128;
    static final int RGBA = 2304;

    /** A field's length, its position and type in version 1, and those in version 2. Text is a list of bytes. */
    enum Field {
        SIZE(1, 0, ValueType.INT32, 0, ValueType.INT32),
        DIM_INFO(1, 39, ValueType.UINT8, 524, ValueType.UINT8),
        DIM(8, 40, ValueType.INT16, 16, ValueType.INT64),
        INTENT_PARAMETERS(3, 56, ValueType.FLOAT32, 80, ValueType.FLOAT64),
        INTENT_CODE(1, 68, ValueType.INT16, 504, ValueType.INT32),
        DATATYPE(1, 70, ValueType.INT16, 12, ValueType.INT16),
        BITPIX(1, 72, ValueType.INT16, 14, ValueType.INT16),
        SLICE_START(1, 74, ValueType.INT16, 224, ValueType.INT64),
        PIXDIM(8, 76, ValueType.FLOAT32, 104, ValueType.FLOAT64),
        OFFSET(1, 108, ValueType.FLOAT32, 168, ValueType.INT64),
        SLOPE_AND_INTERCEPT(2, 112, ValueType.FLOAT32, 176, ValueType.FLOAT64),
        SLICE_END(1, 120, ValueType.INT16, 232, ValueType.INT64),
        SLICE_CODE(1, 122, ValueType.UINT8, 496, ValueType.INT32),
        UNITS(1, 123, ValueType.UINT8, 500, ValueType.INT32),
        DISPLAY_RANGE(2, 124, ValueType.FLOAT32, 192, ValueType.FLOAT64),
        SLICE_DURATION(1, 132, ValueType.FLOAT32, 208, ValueType.FLOAT64),
        TIME_OFFSET(1, 136, ValueType.FLOAT32, 216, ValueType.FLOAT64),
        DESCRIPTION(80, 148, ValueType.UINT8, 240, ValueType.UINT8),
        AUX_FILE(24, 228, ValueType.UINT8, 320, ValueType.UINT8),
        QFORM_CODE(1, 252, ValueType.INT16, 344, ValueType.INT32),
        SFORM_CODE(1, 254, ValueType.INT16, 348, ValueType.INT32),
        QUATERNION_AND_ORIGIN(6, 256, ValueType.FLOAT32, 352, ValueType.FLOAT64),
        SFORM(12, 280, ValueType.FLOAT32, 400, ValueType.FLOAT64),
        INTENT_NAME(16, 328, ValueType.UINT8, 508, ValueType.UINT8);

        private final int length;
        private final int position1;
        private final ValueType type1;
        private final int position2;
        private final ValueType type2;

        Field(int length, int position1, ValueType type1, int position2, ValueType type2) {
            this.length = length;
            this.position1 = position1;
            this.type1 = type1;
            this.position2 = position2;
            this.type2 = type2;
        }

        int length() {
            return length;
        }

        /** The attribute that keeps this field. */
        String key() {
            return "nifti." + name().toLowerCase(Locale.ROOT);
        }
    }

    private final ByteBuffer bytes;
    private final boolean wide;

    private NiftiHeader(ByteBuffer bytes, boolean wide) {
        this.bytes = bytes;
        this.wide = wide;
    }

    static Optional<NiftiHeader> read(Input input) throws IOException {
        String head = input.peek(0, 348);
        boolean wide = head.startsWith("n+2\0", 4) || head.startsWith("ni2\0", 4);
        if (!wide && !head.startsWith("n+1\0", 344) && !head.startsWith("ni1\0", 344)) {
            return Optional.empty();
        }
        ByteBuffer bytes = input.bytes(0, wide ? 540 : 348);
        bytes.order(bytes.getInt(0) == bytes.limit() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        return bytes.getInt(0) == bytes.limit() ? Optional.of(new NiftiHeader(bytes, wide)) : Optional.empty();
    }

    /** A header for values that follow it in the same file. */
    static NiftiHeader blank(boolean wide) {
        int size = wide ? 540 : 348;
        NiftiHeader header = new NiftiHeader(ByteBuffer.allocate(size + 4).order(ByteOrder.LITTLE_ENDIAN), wide);
        header.bytes.put(wide ? 4 : 344, (wide ? "n+2\0\r\n\32\n" : "n+1\0").getBytes(StandardCharsets.US_ASCII));
        header.set(Field.SIZE, size);
        header.set(Field.OFFSET, size + 4);
        return header;
    }

    /** The order in which the modes lie in a file: the header's own with the first fastest, and then any colour. */
    static int[] nesting(int modes, ArrayInfo info) {
        return IntStream.range(0, info.shape().modes())
                .map(i -> i < modes ? modes - 1 - i : i)
                .toArray();
    }

    static <T> int codeOf(Map<Integer, T> codes, T value) {
        return codes.keySet().stream()
                .filter(code -> value.equals(codes.get(code)))
                .findFirst()
                .orElse(0);
    }

    /** Whether the values are in a .img file beside this header. */
    boolean isPair() {
        return bytes.get(wide ? 5 : 345) == 'i';
    }

    /** Whether this is NIfTI-2. */
    boolean isWide() {
        return wide;
    }

    /** The length of the header, after which 4 bytes say whether extensions follow. */
    int size() {
        return integer(Field.SIZE);
    }

    ByteBuffer bytes() {
        return bytes;
    }

    int integer(Field field) {
        return (int) get(field)[0];
    }

    double[] get(Field field) {
        TypedArray view = view(field, field.length);
        return Transposition.reorderBytes(view.slice(Region.all(view.shape())), bytes.order())
                .toDense()
                .toArray();
    }

    void set(Field field, double... values) {
        view(field, values.length).set(0, values, 0, values.length);
    }

    private TypedArray view(Field field, int count) {
        ValueType type = wide ? field.type2 : field.type1;
        return TypedArray.wrap(
                Shape.of(count), type, bytes.slice(wide ? field.position2 : field.position1, count * type.bytes()));
    }
}
