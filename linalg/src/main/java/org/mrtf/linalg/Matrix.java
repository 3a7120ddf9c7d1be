package org.mrtf.linalg;

import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Objects;
import java.util.SplittableRandom;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.api.internal.DenseKernels;

/**
 * A view of doubles as a matrix, on or off the heap. Transposes and ranges share its values. Only the {@code set}
 * methods and {@link #addProduct} change them, and a view of a {@link DenseTensor} refuses those.
 */
public final class Matrix {
    private static final int BLOCK = 32;

    /** Gives the entry at a row and column. */
    @FunctionalInterface
    public interface Entries {
        double at(int row, int column);
    }

    private final DoubleBuffer data;
    private final int offset;
    private final int rows;
    private final int columns;
    private final int stride;
    private final boolean transposed;

    private Matrix(DoubleBuffer data, int offset, int rows, int columns, int stride, boolean transposed) {
        this.data = data;
        this.offset = offset;
        this.rows = rows;
        this.columns = columns;
        this.stride = stride;
        this.transposed = transposed;
    }

    /** A row-major view of a buffer's remaining values. */
    public static Matrix wrap(DoubleBuffer values, int rows, int columns) {
        if (rows < 1 || columns < 1 || values.remaining() != (long) rows * columns) {
            throw new IllegalArgumentException(
                    values.remaining() + " values are not a " + rows + "x" + columns + " matrix");
        }
        Matrix view = new Matrix(values.slice(), 0, rows, columns, columns, false);
        // Native code would misread the other byte order.
        return values.order() == ByteOrder.nativeOrder() ? view : view.copy();
    }

    /** A row-major view of an array. */
    public static Matrix wrap(double[] values, int rows, int columns) {
        return wrap(DoubleBuffer.wrap(values), rows, columns);
    }

    /** The unfolding of a tensor whose rows run over its first axes, as a view. */
    public static Matrix of(DenseTensor tensor, int rowAxes) {
        int rows = (int) tensor.shape().count(0, rowAxes);
        return wrap(tensor.values(), rows, tensor.count() / rows);
    }

    public static Matrix zeros(int rows, int columns) {
        return wrap(new double[DenseTensor.countOf(Shape.of(rows, columns))], rows, columns);
    }

    public static Matrix identity(int size) {
        return generate(size, size, (i, j) -> i == j ? 1 : 0);
    }

    /** Entries that are uniform between -1 and 1. */
    public static Matrix random(int rows, int columns, long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return generate(rows, columns, (i, j) -> 2 * random.nextDouble() - 1);
    }

    public static Matrix generate(int rows, int columns, Entries entries) {
        double[] values = new double[DenseTensor.countOf(Shape.of(rows, columns))];
        for (int i = 0; i < rows; i++) {
            for (int j = 0; j < columns; j++) {
                values[i * columns + j] = entries.at(i, j);
            }
        }
        return wrap(values, rows, columns);
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    public double get(int row, int column) {
        return data.get(position(row, column));
    }

    public void set(int row, int column, double value) {
        data.put(position(row, column), value);
    }

    private int position(int row, int column) {
        Objects.checkIndex(row, rows);
        Objects.checkIndex(column, columns);
        return offset + (transposed ? column * stride + row : row * stride + column);
    }

    /** A view of the same values with rows and columns exchanged. */
    public Matrix transpose() {
        return new Matrix(data, offset, columns, rows, stride, !transposed);
    }

    /** The rows {@code from} to {@code to - 1}. */
    public Matrix rowRange(int from, int to) {
        Objects.checkIndex(to - 1 - from, rows - from);
        return new Matrix(data, position(from, 0), to - from, columns, stride, transposed);
    }

    /** The columns {@code from} to {@code to - 1}. */
    public Matrix columnRange(int from, int to) {
        return transpose().rowRange(from, to).transpose();
    }

    /** The same entries in row-major order, in another shape; a view where the layout allows. */
    public Matrix reshape(int newRows, int newColumns) {
        return wrap(rowMajor(), newRows, newColumns);
    }

    /** The entries in row-major order as a tensor, which may share them: do not change this matrix afterwards. */
    public DenseTensor toTensor(long... sizes) {
        return DenseTensor.wrap(Shape.of(sizes), rowMajor());
    }

    private DoubleBuffer rowMajor() {
        return !transposed && stride == columns ? data.slice(offset, rows * columns) : DoubleBuffer.wrap(toArray());
    }

    /** A row-major copy of the entries. */
    public double[] toArray() {
        double[] values = new double[rows * columns];
        wrap(values, rows, columns).set(this);
        return values;
    }

    /** A copy on the heap. */
    public Matrix copy() {
        return wrap(toArray(), rows, columns);
    }

    /** Overwrites this matrix with another of the same size that does not overlap it. */
    public void set(Matrix source) {
        if (source.rows != rows || source.columns != columns) {
            throw new IllegalArgumentException("cannot copy a " + source + " into a " + this);
        }
        if (transposed) {
            transpose().set(source.transpose());
        } else if (source.transposed) {
            setTransposing(source);
        } else if (stride == columns && source.stride == columns) {
            data.put(offset, source.data, source.offset, rows * columns);
        } else {
            for (int i = 0; i < rows; i++) {
                data.put(offset + i * stride, source.data, source.offset + i * source.stride, columns);
            }
        }
    }

    private void setTransposing(Matrix source) {
        double[] block = new double[Math.min(BLOCK, columns) * BLOCK];
        double[] row = new double[BLOCK];
        for (int i = 0; i < rows; i += BLOCK) {
            int height = Math.min(BLOCK, rows - i);
            for (int j = 0; j < columns; j += BLOCK) {
                int width = Math.min(BLOCK, columns - j);
                for (int b = 0; b < width; b++) {
                    source.data.get(source.offset + (j + b) * source.stride + i, block, b * BLOCK, height);
                }
                for (int a = 0; a < height; a++) {
                    for (int b = 0; b < width; b++) {
                        row[b] = block[b * BLOCK + a];
                    }
                    data.put(offset + (i + a) * stride + j, row, 0, width);
                }
            }
        }
    }

    /** This matrix with another's columns to its right. */
    public Matrix beside(Matrix right) {
        Matrix both = zeros(rows, columns + right.columns);
        both.columnRange(0, columns).set(this);
        both.columnRange(columns, both.columns).set(right);
        return both;
    }

    /** The matrix product, as a new matrix. */
    public Matrix times(Matrix right) {
        Matrix product = zeros(rows, right.columns);
        product.setProduct(this, right);
        return product;
    }

    /** Overwrites this matrix with a product. It must not overlap either operand. */
    public void setProduct(Matrix left, Matrix right) {
        Products.multiply(1, left, right, 0, this);
    }

    /** Adds a multiple of a product to this matrix. It must not overlap either operand. */
    public void addProduct(double factor, Matrix left, Matrix right) {
        Products.multiply(factor, left, right, 1, this);
    }

    /** The inner products of the columns. */
    public Matrix gram() {
        return Products.gram(this);
    }

    public Matrix scale(double factor) {
        return of(toTensor(rows, columns).scale(factor), 1);
    }

    /** A copy with each column multiplied by its own factor. */
    public Matrix scaleColumns(double... factors) {
        double[] values = toArray();
        for (int i = 0; i < values.length; i += columns) {
            for (int j = 0; j < columns; j++) {
                values[i + j] *= factors[j];
            }
        }
        return wrap(values, rows, columns);
    }

    /** The matrix whose row i holds every product of an entry of this row i and one of the other's, this one's slowest. */
    public Matrix rowKronecker(Matrix other) {
        int width = other.columns;
        return generate(
                rows, Math.multiplyExact(columns, width), (i, j) -> get(i, j / width) * other.get(i, j % width));
    }

    /** The Frobenius inner product. */
    public double inner(Matrix other) {
        return toTensor(rows, columns).inner(other.toTensor(other.rows, other.columns));
    }

    /** The Frobenius norm. */
    public double norm() {
        return DenseKernels.norm((transposed ? transpose() : this).rowMajor());
    }

    boolean isTransposed() {
        return transposed;
    }

    boolean isDirect() {
        return data.isDirect();
    }

    boolean isReadOnly() {
        return data.isReadOnly();
    }

    int stride() {
        return stride;
    }

    DoubleBuffer fromStart() {
        return data.slice(offset, data.capacity() - offset);
    }

    @Override
    public String toString() {
        return rows + "x" + columns + " matrix";
    }
}
