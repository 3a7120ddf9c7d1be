package org.mrtf.conformance.runner;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.spec.vectors.Vector;

/** The values that a vector expects, from its {@code .npy} file. */
record ExpectedValues(TypedArray values, OptionalDouble tolerance) {
    private static final int PREAMBLE = 10;

    /** The vectors are all version 1.0, little-endian and row-major, so no general reader is needed. */
    static ExpectedValues of(Vector vector) {
        byte[] npy = Vector.bytes(vector.expected());
        int length = ByteBuffer.wrap(npy).order(ByteOrder.LITTLE_ENDIAN).getShort(PREAMBLE - Short.BYTES);
        String header = new String(npy, PREAMBLE, length, StandardCharsets.US_ASCII);
        int code = header.indexOf("'descr': '") + "'descr': '<".length();
        int bits = 8 * (header.charAt(code + 1) - '0');
        String type =
                switch (header.charAt(code)) {
                    case 'b' -> "bool";
                    case 'i' -> "int" + bits;
                    case 'u' -> "uint" + bits;
                    default -> "float" + bits;
                };
        long[] sizes = Pattern.compile("\\d+")
                .matcher(header.substring(header.indexOf('(')))
                .results()
                .map(MatchResult::group)
                .mapToLong(Long::parseLong)
                .toArray();
        ByteBuffer data = ByteBuffer.wrap(npy).position(PREAMBLE + length);
        return new ExpectedValues(TypedArray.wrap(Shape.of(sizes), ValueType.named(type), data), vector.tolerance());
    }

    /** What is wrong with some values, if anything. */
    Optional<String> fault(TypedArray actual) {
        if (!actual.shape().equals(values.shape()) || actual.type() != values.type()) {
            return Optional.of("gave a " + actual.type() + " array of shape " + actual.shape() + ", not a "
                    + values.type() + " one of shape " + values.shape());
        }
        for (int cell = 0; cell < values.count(); cell++) {
            boolean close =
                    tolerance.isPresent() && Math.abs(actual.get(cell) - values.get(cell)) <= tolerance.getAsDouble();
            if (!close && actual.bits(cell) != values.bits(cell)) {
                return Optional.of("gave " + describe(actual, cell) + " for cell " + cell + " in row-major order, not "
                        + describe(values, cell));
            }
        }
        return Optional.empty();
    }

    private static String describe(TypedArray array, int cell) {
        return array.get(cell) + " (bits 0x" + Long.toHexString(array.bits(cell)) + ")";
    }
}
