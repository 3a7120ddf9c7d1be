package org.mrtf.io.raster;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.core.PlainText;

/**
 * The one value, spelled out in a header, that marks the gaps of a raster. It is often printed with too few digits, so
 * GDAL also masks the floats that are close to it.
 */
public final class NoData {
    /** The attribute that keeps the text where the fill values do not give it back, as for NaN. */
    public static final String TEXT = "gdal.nodata";

    private static final double TOLERANCE = 2 * Math.ulp(1f);

    private NoData() {}

    /**
     * The array with the fill values that a header's text stands for.
     *
     * @throws NumberFormatException if the text is no number
     */
    public static ArrayInfo declare(ArrayInfo info, String text) {
        ArrayInfo declared = info.withFillBits(fillBits(info, text));
        boolean implied =
                declared.fillBits().size() == 1 && Metadata.fillValues(declared).get(0) == value(text);
        return implied ? declared : declared.withAttribute(TEXT, Attribute.of(text.strip()));
    }

    /** The number itself, and those of its likely originals that GDAL takes for it. */
    private static List<Long> fillBits(ArrayInfo info, String text) {
        double value = value(text);
        if (!Double.isFinite(value)) {
            return List.of();
        }
        ValueType type = info.type();
        Set<Long> bits = new LinkedHashSet<>(
                PlainText.withFill(info.withFillBits(List.of()), text).fillBits());
        if (type.isFloat()) {
            double[] originals = {
                (float) value, Math.copySign(Float.MAX_VALUE, value), Math.copySign(Double.MAX_VALUE, value)
            };
            for (double original : originals) {
                if (type.round(original) == original && matches(type, type.round(value), original)) {
                    bits.addAll(info.withFillValues(original).fillBits());
                }
            }
        }
        return List.copyOf(bits);
    }

    /** The number that a text spells, in the manner of C's printf on Unix or on Windows. */
    public static double value(String text) {
        String word = text.strip().toLowerCase(Locale.ROOT);
        if (word.matches("[+-]?(nan(\\(\\w*\\))?|1\\.#(qnan|snan|ind)0*)")) {
            return Double.NaN;
        }
        if (word.matches("[+-]?(inf|infinity|1\\.#inf0*)")) {
            return word.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        if (!word.matches("[+-]?[\\d.]+(e[+-]?\\d{1,4})?")) {
            throw new NumberFormatException(word);
        }
        return Double.parseDouble(word);
    }

    /** Whether GDAL masks a cell. Its sum overflows near the ends of a type's range, and so must this one. */
    public static boolean matches(ValueType type, double noData, double cell) {
        double sum = type == ValueType.FLOAT64 ? noData + cell : (float) (noData + cell);
        return cell == noData || (type.isFloat() && Math.abs(cell - noData) < TOLERANCE * Math.abs(sum));
    }

    /** Whether one no-data value marks all the values that stand for gaps. */
    public static boolean suffices(ArrayInfo info) {
        return info.validRange().isEmpty()
                && (info.fillBits().size() <= 1 || original(info).isPresent());
    }

    /** The text to write, if there is any. */
    public static Optional<String> text(ArrayInfo info) {
        return original(info)
                .or(() -> info.fillBits().isEmpty()
                        ? Optional.empty()
                        : Optional.of(PlainText.number(Metadata.fillValues(info), 0)));
    }

    /** The text that was read, if it still says what the fill values do, or if a mask overrules it. */
    private static Optional<String> original(ArrayInfo info) {
        try {
            return Metadata.text(info, TEXT)
                    .filter(text -> Set.copyOf(fillBits(info, text)).equals(Set.copyOf(info.fillBits()))
                            || (info.isMasked() && info.fillBits().isEmpty()));
        } catch (NumberFormatException e) {
            return Optional.empty();
        }
    }
}
