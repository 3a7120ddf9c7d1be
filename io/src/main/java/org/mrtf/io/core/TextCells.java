package org.mrtf.io.core;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Progress;
import org.mrtf.api.Region;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.api.internal.ArrayView;

/**
 * Converts arrays of text, whose last mode runs along each text. A dataset holds UTF-8 bytes, NumPy uint32 code points
 * and MATLAB uint16 code units.
 */
public final class TextCells {
    private TextCells() {}

    /** A variable of text, from an array of its characters. */
    public static DatasetVariable variable(String path, Input input, ArrayInfo characters, Variable.Loader loader) {
        List<Long> sizes = Arrays.stream(characters.shape().sizes())
                .limit(characters.shape().modes() - 1L)
                .boxed()
                .toList();
        return DatasetVariable.of(path, new ElementType.VariableText(true), sizes, () -> {
            ArraySource array = new LazyArray(input, characters, loader);
            long width = Math.max(width(array), input.attempt(() -> longest(array, ValueType.UINT8)));
            return recoded(array, ValueType.UINT8, width, '\0');
        });
    }

    public static long width(ArraySource text) {
        return text.info().shape().size(text.info().shape().modes() - 1);
    }

    /** The most cells of a type that any of the texts takes. */
    public static long longest(ArraySource text, ValueType type) throws IOException {
        long[] longest = {0};
        Blocks.wholeRows(text, Progress.NONE, (region, values) -> {
            for (byte[] row : rows(values, type)) {
                longest[0] = Math.max(longest[0], row.length / type.bytes());
            }
        });
        return longest[0];
    }

    /** The texts in cells of another type, padded to a width that holds them all. Closing it closes the text. */
    public static ArraySource recoded(ArraySource text, ValueType type, long width, char padding) {
        int last = text.info().shape().modes() - 1;
        ArrayInfo info = ArrayInfo.of(text.info().shape().withSize(last, width), type);
        Function<Region, TypedArray> reader = region -> {
            Region whole = region.withRange(last, 0, width);
            TypedArray cells = TypedArray.zeros(whole.shape(), type);
            IntStream.range(0, padding == 0 ? 0 : cells.count()).forEach(i -> cells.setBits(i, padding));
            List<byte[]> rows = rows(text.read(region.withRange(last, 0, width(text))), type);
            for (int i = 0; i < rows.size(); i++) {
                cells.bytes().put((int) (i * width * type.bytes()), rows.get(i));
            }
            return cells.slice(region.relativeTo(whole));
        };
        return new ArrayView(info, text.chunk().withSize(last, width), reader, text::close);
    }

    /** Each text up to its first zero, encoded for cells of a type. */
    public static List<byte[]> rows(TypedArray texts, ValueType type) {
        int width = texts.shape().intSize(texts.shape().modes() - 1);
        int cellBytes = texts.type().bytes();
        List<byte[]> rows = new ArrayList<>();
        for (int start = 0; start < texts.count(); start += width) {
            int length = 0;
            while (length < width && texts.bits(start + length) != 0) {
                length++;
            }
            byte[] bytes = new byte[length * cellBytes];
            texts.bytes().get(start * cellBytes, bytes);
            rows.add(
                    type == texts.type()
                            ? bytes
                            : new String(bytes, charsetOf(texts.type())).getBytes(charsetOf(type)));
        }
        return rows;
    }

    private static Charset charsetOf(ValueType type) {
        return type.bytes() == 1 ? StandardCharsets.UTF_8 : Charset.forName("UTF-" + 8 * type.bytes() + "LE");
    }
}
