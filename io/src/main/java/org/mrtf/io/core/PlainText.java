package org.mrtf.io.core;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.TypedArray;

/** Decodes text as editors and spreadsheets save it, and reads and writes the numbers in it. */
public final class PlainText {
    private static final Charset UTF_32LE = Charset.forName("UTF-32LE");
    private static final Charset UTF_32BE = Charset.forName("UTF-32BE");
    private static final int SAMPLE = 4096;

    private PlainText() {}

    /** Whether the file starts with text rather than binary values. */
    public static boolean recognizes(Input input) throws IOException {
        return head(input).chars().noneMatch(c -> c < ' ' && "\t\n\f\r\32".indexOf(c) < 0);
    }

    public static String head(Input input) throws IOException {
        return decode(input.bytes(0, Math.min(SAMPLE, input.size())).array());
    }

    /** The whole file, with \n for every line end and without a byte-order mark. */
    public static String read(Input input) throws IOException {
        if (input.size() > 1 << 30) {
            throw new BadFile("text is read whole, and this is over 1 GiB; save it as .npy");
        }
        return decode(input.bytes(0, input.size()).array());
    }

    /** A name in UTF-8, or else in Latin-1, so that different bytes never give the same name. */
    public static String name(byte[] bytes) {
        String name = new String(bytes, StandardCharsets.UTF_8);
        return Arrays.equals(name.getBytes(StandardCharsets.UTF_8), bytes)
                ? name
                : new String(bytes, StandardCharsets.ISO_8859_1);
    }

    private static String decode(byte[] bytes) {
        Charset charset = charsetOf(ByteBuffer.wrap(bytes));
        String text = new String(bytes, charset);
        if (charset.equals(StandardCharsets.UTF_8) && text.indexOf('\ufffd') >= 0 && !text.startsWith("\ufeff")) {
            // The legacy code pages agree on digits and signs, so the choice affects only labels.
            text = new String(bytes, Charset.forName("windows-1252"));
        }
        return text.replace("\ufeff", "")
                .replace("\32", "")
                .replace("\r\n", "\n")
                .replace('\r', '\n');
    }

    private static Charset charsetOf(ByteBuffer bytes) {
        int length = Math.min(SAMPLE, bytes.limit());
        int mark = length < 4 ? -1 : bytes.getInt(0);
        if (mark == 0xfffe0000 || mark == 0xfeff) {
            return mark == 0xfeff ? UTF_32BE : UTF_32LE;
        }
        int[] zeros = new int[2];
        for (int i = 0; i < length; i++) {
            zeros[i % 2] += bytes.get(i) == 0 ? 1 : 0;
        }
        if (mark >>> 16 == 0xfffe || zeros[1] > length * 0.4) {
            return StandardCharsets.UTF_16LE;
        }
        return mark >>> 16 == 0xfeff || zeros[0] > length * 0.4 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
    }

    /** A value with every digit that it takes to read it back as a float64, or as an integer. */
    public static String number(TypedArray values, int index) {
        return switch (values.type()) {
            case INT64 -> Long.toString(values.bits(index));
            case UINT64 -> Long.toUnsignedString(values.bits(index));
            case FLOAT16, FLOAT32, FLOAT64 -> Double.toString(values.get(index));
            default -> Long.toString((long) values.get(index));
        };
    }

    /** The array with the fill value that a header spells out, if a value of its type can equal that. */
    public static ArrayInfo withFill(ArrayInfo info, String number) {
        String word = number.strip().toLowerCase(Locale.ROOT);
        if (word.matches("[+-]?(nan|inf|infinity)")) {
            return info;
        }
        BigDecimal exact = new BigDecimal(word);
        double value = exact.doubleValue();
        if (!info.type().isFloat() && info.type().round(value) != value) {
            return info;
        }
        boolean wide = !info.type().isFloat() && info.type().bytes() == 8 && Math.abs(value) >= 0x1p53;
        return wide ? info.withFillBits(List.of(exact.longValue())) : info.withFillValues(value);
    }
}
