package org.mrtf.api.internal;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;

/**
 * A dense tensor under maps along one axis. A map that lengthens the axis, as ext does, is put off until the values are
 * needed, so that products with a coarse level's part are taken at its own size.
 */
public final class MappedTensor {
    private final DenseTensor stored;
    private final int axis;
    private final @Nullable ModeMap pending;
    private volatile @Nullable DenseTensor mapped;

    public MappedTensor(DenseTensor values, int axis) {
        this(values, axis, null);
    }

    private MappedTensor(DenseTensor stored, int axis, @Nullable ModeMap pending) {
        this.stored = stored;
        this.axis = axis;
        this.pending = pending;
    }

    /** The values before the pending map. */
    public DenseTensor stored() {
        return stored;
    }

    public DenseTensor values() {
        DenseTensor values = pending == null ? stored : mapped;
        if (values == null) {
            values = stored.mapAxis(axis, Objects.requireNonNull(pending));
            mapped = values;
        }
        return values;
    }

    /** The length of the axis after the pending map. */
    public int size() {
        return pending == null ? stored.shape().intSize(axis) : pending.outputSize();
    }

    public MappedTensor map(ModeMap map) {
        if (map.inputSize() != size()) {
            throw new IllegalArgumentException(
                    "a map from " + map.inputSize() + " values does not fit a mode of size " + size());
        }
        ModeMap whole = pending == null ? map : pending.andThen(map);
        return whole.outputSize() > whole.inputSize()
                ? new MappedTensor(stored, axis, whole)
                : new MappedTensor(stored.mapAxis(axis, whole), axis);
    }

    /** Other stored values under the same pending map. */
    public MappedTensor withStored(DenseTensor other) {
        return new MappedTensor(other, axis, pending);
    }

    /** Another tensor, taken by the adjoint of the pending map to where these values are stored. */
    public DenseTensor pullBack(DenseTensor other) {
        return pending == null ? other : other.mapAxis(axis, pending.transpose());
    }
}
