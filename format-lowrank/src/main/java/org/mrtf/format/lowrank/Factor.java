package org.mrtf.format.lowrank;

import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.internal.MappedTensor;
import org.mrtf.linalg.Matrix;

/** A thin matrix with a row for each index of a mode. */
final class Factor {
    private final MappedTensor entries;

    Factor(Matrix values) {
        this(new MappedTensor(tensorOf(values), 0));
    }

    private Factor(MappedTensor entries) {
        this.entries = entries;
    }

    static DenseTensor tensorOf(Matrix matrix) {
        return matrix.toTensor(matrix.rows(), matrix.columns());
    }

    Matrix values() {
        return Matrix.of(entries.values(), 1);
    }

    int size() {
        return entries.size();
    }

    int rank() {
        return entries.stored().shape().intSize(1);
    }

    Factor map(ModeMap map) {
        return new Factor(entries.map(map));
    }

    /** The inner products of these columns, one in each row, with another matrix's. */
    Matrix overlap(Matrix other) {
        return Matrix.of(entries.stored(), 1).transpose().times(Matrix.of(entries.pullBack(tensorOf(other)), 1));
    }

    Matrix times(Matrix coefficients) {
        DenseTensor product = tensorOf(Matrix.of(entries.stored(), 1).times(coefficients));
        return Matrix.of(entries.withStored(product).values(), 1);
    }
}
