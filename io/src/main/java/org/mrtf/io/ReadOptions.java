package org.mrtf.io;

import java.io.Serializable;
import java.math.BigDecimal;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.Dataset;

/** What a file cannot say for itself. It is immutable. */
public final class ReadOptions implements Serializable {
    private static final long serialVersionUID = 1L;

    private @Nullable String variable;
    private long @Nullable [] shape;
    private @Nullable ValueType type;
    private boolean bigEndian;
    private @Nullable Character delimiter;
    private @Nullable Character decimalMark;
    private @Nullable Integer headerRows;
    private @Nullable Integer labelColumns;
    private List<BigDecimal> fillValues = List.of();
    private List<String> skipped = List.of();

    private ReadOptions() {}

    public static ReadOptions defaults() {
        return new ReadOptions();
    }

    /** Chooses among several arrays ({@code --var}). */
    public ReadOptions withVariable(String name) {
        return with(copy -> copy.variable = name);
    }

    /** Leaves out the variables that a shell pattern matches, as {@link Dataset#without} does ({@code --skip}). */
    public ReadOptions withSkipped(String pattern) {
        return with(copy -> copy.skipped =
                Stream.concat(skipped.stream(), Stream.of(pattern)).toList());
    }

    /** Reads the file as bare values in row-major order ({@code --shape} and {@code --type}). */
    public ReadOptions withRaw(Shape rawShape, ValueType rawType) {
        return with(copy -> {
            copy.shape = rawShape.sizes();
            copy.type = rawType;
        });
    }

    /** The byte order of a raw file, which is otherwise little-endian ({@code --big-endian}). */
    public ReadOptions withByteOrder(ByteOrder order) {
        return with(copy -> copy.bigEndian = order.equals(ByteOrder.BIG_ENDIAN));
    }

    /** What parts the cells of a table ({@code --delimiter}); a space stands for any run of blanks. */
    public ReadOptions withDelimiter(char character) {
        if (character == '"' || character == '\n' || character == '\r') {
            throw new MrtfException("a quote or a line end cannot be the delimiter; choose another");
        }
        return with(copy -> copy.delimiter = character);
    }

    /** The decimal mark of a table, a point or a comma ({@code --decimal}). */
    public ReadOptions withDecimalMark(char character) {
        if (character != '.' && character != ',') {
            throw new MrtfException("'" + character + "' is not a decimal mark; choose . or ,");
        }
        return with(copy -> copy.decimalMark = character);
    }

    /** How many rows, blank ones apart, stand above a table's numbers ({@code --header-rows}). */
    public ReadOptions withHeaderRows(int count) {
        return with(copy -> copy.headerRows = requireCount(count));
    }

    /** How many columns stand to the left of a table's numbers ({@code --label-columns}). */
    public ReadOptions withLabelColumns(int count) {
        return with(copy -> copy.labelColumns = requireCount(count));
    }

    /** Declares a stored value that marks missing data, beside any that the file declares ({@code --fill}). */
    public ReadOptions withFillValue(Number value) {
        if (!Double.isFinite(value.doubleValue())) {
            throw new MrtfException("the fill value " + value
                    + " is not finite; leave it out, since NaN and infinities are gaps anyway");
        }
        BigDecimal exact = new BigDecimal(value.toString());
        return with(copy -> copy.fillValues =
                Stream.concat(fillValues.stream(), Stream.of(exact)).toList());
    }

    /** An array with these options' fill values declared; the array itself if there are none. {@link ArrayFiles#open} does this. */
    public ArraySource declareFillValues(ArraySource array) {
        return fillValues.isEmpty() ? array : DeclaredFill.of(array, fillValues);
    }

    /**
     * A dataset with these options' variables skipped, variable selected and fill values declared. {@link
     * DatasetFiles#open} does this.
     */
    public Dataset applyTo(Dataset dataset) {
        Dataset rest = dataset.without(skipped);
        return declareFillValues(variable == null ? rest : rest.select(variable));
    }

    Dataset declareFillValues(Dataset dataset) {
        return fillValues.isEmpty() ? dataset : DeclaredFill.of(dataset, fillValues);
    }

    List<String> skipped() {
        return skipped;
    }

    public Optional<String> variable() {
        return Optional.ofNullable(variable);
    }

    /** The shape and type of a raw file. */
    public Optional<ArrayInfo> raw() {
        return shape == null || type == null ? Optional.empty() : Optional.of(ArrayInfo.of(Shape.of(shape), type));
    }

    public ByteOrder byteOrder() {
        return bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    }

    public Optional<Character> delimiter() {
        return Optional.ofNullable(delimiter);
    }

    public Optional<Character> decimalMark() {
        return Optional.ofNullable(decimalMark);
    }

    public Optional<Integer> headerRows() {
        return Optional.ofNullable(headerRows);
    }

    public Optional<Integer> labelColumns() {
        return Optional.ofNullable(labelColumns);
    }

    private static int requireCount(int count) {
        if (count < 0) {
            throw new MrtfException(count + " is not a number of rows or columns; give 0 or more");
        }
        return count;
    }

    private ReadOptions with(Consumer<ReadOptions> change) {
        ReadOptions copy = new ReadOptions();
        copy.variable = variable;
        copy.shape = shape;
        copy.type = type;
        copy.bigEndian = bigEndian;
        copy.delimiter = delimiter;
        copy.decimalMark = decimalMark;
        copy.headerRows = headerRows;
        copy.labelColumns = labelColumns;
        copy.fillValues = fillValues;
        copy.skipped = skipped;
        change.accept(copy);
        return copy;
    }
}
