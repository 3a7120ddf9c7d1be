package org.mrtf.format.lowrank;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ModeMap;
import org.mrtf.linalg.Matrix;

/**
 * A thin matrix with a row for each index of a mode. A map that lengthens the mode, as ext does, is put off until the
 * values are needed, so that products with a coarse level's factor are taken at its own size.
 */
final class Factor {
    private final Matrix stored;
    private final @Nullable ModeMap pending;
    private volatile @Nullable Matrix mapped;

    Factor(Matrix values) {
        this(values, null);
    }

    private Factor(Matrix stored, @Nullable ModeMap pending) {
        this.stored = stored;
        this.pending = pending;
    }

    Matrix values() {
        Matrix values = pending == null ? stored : mapped;
        if (values == null) {
            values = apply(Objects.requireNonNull(pending), stored);
            mapped = values;
        }
        return values;
    }

    int size() {
        return pending == null ? stored.rows() : pending.outputSize();
    }

    int rank() {
        return stored.columns();
    }

    Factor map(ModeMap map) {
        if (map.inputSize() != size()) {
            throw new IllegalArgumentException(
                    "a map from " + map.inputSize() + " values does not fit a mode of size " + size());
        }
        ModeMap whole = pending == null ? map : pending.andThen(map);
        return whole.outputSize() > whole.inputSize() ? new Factor(stored, whole) : new Factor(apply(whole, stored));
    }

    /** The inner products of these columns, one in each row, with another matrix's. */
    Matrix overlap(Matrix other) {
        return stored.transpose().times(pending == null ? other : apply(pending.transpose(), other));
    }

    Matrix times(Matrix coefficients) {
        Matrix product = stored.times(coefficients);
        return pending == null ? product : apply(pending, product);
    }

    private static Matrix apply(ModeMap map, Matrix matrix) {
        return Matrix.of(matrix.toTensor(matrix.rows(), matrix.columns()).mapAxis(0, map), 1);
    }
}
