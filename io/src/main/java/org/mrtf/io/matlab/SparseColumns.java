package org.mrtf.io.matlab;

import org.mrtf.api.Region;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.Cells;

/** A sparse matrix, read as a full one. Column j has the entries from {@code starts[j]} to {@code starts[j + 1]}. */
public record SparseColumns(TypedArray starts, TypedArray rows, TypedArray values, ValueType type) implements Cells {
    @Override
    public TypedArray read(Region region) {
        TypedArray cells = TypedArray.zeros(region.shape(), type);
        for (int column = (int) region.start(1); column < region.end(1); column++) {
            for (int entry = (int) starts.bits(column); entry < starts.bits(column + 1); entry++) {
                long row = rows.bits(entry);
                if (row >= region.start(0) && row < region.end(0)) {
                    long index = (row - region.start(0)) * region.shape().size(1) + column - region.start(1);
                    cells.set((int) index, values.get(entry));
                }
            }
        }
        return cells;
    }
}
