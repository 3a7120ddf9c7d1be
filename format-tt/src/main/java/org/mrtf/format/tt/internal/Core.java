package org.mrtf.format.tt.internal;

import java.nio.DoubleBuffer;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.Shape;
import org.mrtf.api.internal.MappedTensor;
import org.mrtf.linalg.Matrix;

/** One core of a train, with axes (left rank, mode, right rank). */
final class Core {
    private final MappedTensor entries;

    Core(DenseTensor values) {
        this(new MappedTensor(values, 1));
    }

    private Core(MappedTensor entries) {
        this.entries = entries;
    }

    /** The core whose row-major entries are the matrix's. */
    static Core of(Matrix entries, int left, int right) {
        return new Core(entries.toTensor(left, (long) entries.rows() * entries.columns() / left / right, right));
    }

    DenseTensor values() {
        return entries.values();
    }

    int left() {
        return entries.stored().shape().intSize(0);
    }

    int size() {
        return entries.size();
    }

    int right() {
        return entries.stored().shape().intSize(2);
    }

    /** The unfolding with a column for each right rank. */
    Matrix tall() {
        return Matrix.of(values(), 2);
    }

    /** The unfolding with a row for each left rank. */
    Matrix wide() {
        return Matrix.of(values(), 1);
    }

    Core map(ModeMap map) {
        return new Core(entries.map(map));
    }

    /** The core with a matrix multiplied into its left rank. */
    Core after(Matrix matrix) {
        return new Core(entries.withStored(of(matrix.times(Matrix.of(entries.stored(), 1)), matrix.rows(), right())
                .values()));
    }

    /** The core with a matrix multiplied into its right rank. */
    Core before(Matrix matrix) {
        return new Core(entries.withStored(of(Matrix.of(entries.stored(), 2).times(matrix), left(), matrix.columns())
                .values()));
    }

    /** The contraction with another core over the mode and the left ranks, with a row for each right rank of this one. */
    Matrix leftOverlap(Core other) {
        return Matrix.of(facing(other), 2).transpose().times(Matrix.of(other.entries.stored(), 2));
    }

    /** The contraction over the mode and the right ranks, with a column for each left rank of this one. */
    Matrix rightOverlap(Core other) {
        return Matrix.of(other.entries.stored(), 1)
                .times(Matrix.of(facing(other), 1).transpose());
    }

    /** These values, taken by the adjoint of the other's pending map to where its values are stored. */
    private DenseTensor facing(Core other) {
        return other.entries.pullBack(values());
    }

    /** The block-diagonal core of a sum; at an end of the train the blocks share the outer rank. */
    Core plus(Core other, boolean first, boolean last) {
        if (first && last) {
            return new Core(values().add(other.values()));
        }
        int lefts = first ? 1 : left() + other.left();
        int rights = last ? 1 : right() + other.right();
        Matrix sum =
                Matrix.wrap(new double[DenseTensor.countOf(Shape.of(lefts, size(), rights))], lefts * size(), rights);
        sum.rowRange(0, left() * size()).columnRange(0, right()).set(tall());
        sum.rowRange(sum.rows() - other.left() * size(), sum.rows())
                .columnRange(rights - other.right(), rights)
                .set(other.tall());
        return of(sum, lefts, rights);
    }

    /** The core of an entrywise product, for the indices {@code from} to {@code to - 1} of the mode. */
    Core kronecker(Core other, int from, int to) {
        int rights = right();
        int otherRights = other.right();
        Shape shape = Shape.of((long) left() * other.left(), to - from, (long) rights * otherRights);
        double[] product = new double[DenseTensor.countOf(shape)];
        DoubleBuffer mine = values().values();
        DoubleBuffer theirs = other.values().values();
        double[] x = new double[rights];
        double[] y = new double[otherRights];
        int at = 0;
        for (int a = 0; a < left(); a++) {
            for (int b = 0; b < other.left(); b++) {
                for (int i = from; i < to; i++) {
                    mine.get((a * size() + i) * rights, x);
                    theirs.get((b * size() + i) * otherRights, y);
                    for (double factor : x) {
                        for (double value : y) {
                            product[at++] = factor * value;
                        }
                    }
                }
            }
        }
        return new Core(DenseTensor.wrap(shape, product));
    }
}
