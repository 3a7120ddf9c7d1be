package org.mrtf.codec;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.corrections.Clamp;
import org.mrtf.codec.corrections.DenseCorrections;
import org.mrtf.codec.corrections.ExactCells;
import org.mrtf.multires.MultiresTensor;

/** A tile whose values can be read by region, in the tile's own indices. It is immutable and thread-safe. */
public final class DecodedTile {
    /** How far two readers may differ before rounding, as a share of the norm of the largest level. */
    public static final double TOLERANCE = 1e-13;

    /** The values that are expanded at a time on the way to the source's type. */
    private static final int SLAB = 1 << 22;

    private final TileDescription description;
    private final ValueType type;
    private final @Nullable MultiresTensor tensor;
    private final @Nullable TypedArray direct;
    private final @Nullable DenseCorrections corrections;
    private final ExactCells replacements;
    private final Gaps gaps;

    /** Exactly one of the tensor and the direct values is there. */
    DecodedTile(
            TileDescription description,
            ValueType type,
            @Nullable MultiresTensor tensor,
            @Nullable TypedArray direct,
            @Nullable DenseCorrections corrections,
            ExactCells replacements,
            Gaps gaps) {
        this.description = description;
        this.type = type;
        this.tensor = tensor;
        this.direct = direct;
        this.corrections = corrections;
        this.replacements = replacements;
        this.gaps = gaps;
    }

    public Shape shape() {
        return description.grid().shape();
    }

    public TileDescription describe() {
        return description;
    }

    /** The tensor as stored, without its {@link #exponent}, corrections and gaps; none for a direct tile. */
    public Optional<MultiresTensor> tensor() {
        return Optional.ofNullable(tensor);
    }

    /** The power of two by which the tensor is multiplied. */
    public int exponent() {
        return description.exponent();
    }

    /** The gaps, which {@link EncodedTile#withGaps} can give to another tile of this shape and type. */
    public Gaps gaps() {
        return gaps;
    }

    /** How far another reader's values may lie from these before rounding. */
    public double tolerance() {
        double largest =
                tensor == null ? 0 : Arrays.stream(tensor.levelNorms()).max().orElseThrow();
        return largest == 0 ? 0 : Math.max(Double.MIN_VALUE, Math.scalb(TOLERANCE * largest, exponent()));
    }

    /** The values before rounding, with corrections. A gap has its own value: NaN, an infinity or a fill value. */
    public DenseTensor values(Region region) {
        region.requireInside(shape());
        if (tensor == null) {
            return read(region).toDense();
        }
        DenseTensor corrected = corrected(tensor, region);
        if (gaps.isEmpty() && replacements.isEmpty()) {
            return corrected;
        }
        double[] values = corrected.toArray();
        TypedArray cell = TypedArray.zeros(Shape.of(1), type);
        forEachExactCell(region, region.shape(), Region.all(region.shape()), (position, bits) -> {
            cell.setBits(0, bits);
            values[position] = cell.get(0);
        });
        return DenseTensor.wrap(region.shape(), values);
    }

    private DenseTensor corrected(MultiresTensor levels, Region region) {
        DenseTensor dense = levels.toDense(region);
        requireFinite(dense.values());
        if (exponent() == 0 && corrections == null) {
            return dense;
        }
        double[] values = dense.toArray();
        int exponent = exponent();
        if (exponent != 0) {
            Parallel.forRanges(values.length, Parallel.GRAIN, (from, to) -> {
                for (int i = from; i < to; i++) {
                    values[i] = Clamp.toFinite(Math.scalb(values[i], exponent));
                }
            });
        }
        if (corrections != null) {
            corrections.addTo(values, region);
        }
        return DenseTensor.wrap(region.shape(), values);
    }

    /** Finite parts can still multiply or add up to an infinity or a NaN, which would pass for a gap. */
    private static void requireFinite(DoubleBuffer sums) {
        Parallel.forRanges(sums.capacity(), Parallel.GRAIN, (from, to) -> {
            for (int i = from; i < to; i++) {
                if (!Double.isFinite(sums.get(i))) {
                    throw CodecException.corrupt("the sum of a tile's levels overflows");
                }
            }
        });
    }

    /** The values in the source's type, in a new array. */
    public TypedArray read(Region region) {
        region.requireInside(shape());
        TypedArray result = TypedArray.zeros(region.shape(), type);
        read(region, result, Region.all(region.shape()));
        return result;
    }

    /**
     * Puts the values of a region into a region of an array of the source's type, expanding a slab at a time. If that
     * array has a mask, which must be clear in the region, the masked cells are set in it.
     */
    public void read(Region region, TypedArray target, Region to) {
        if (direct != null) {
            direct.copy(region, target, to);
        } else if (tensor != null) {
            Tiling slabs = Tiling.slabs(region.shape(), SLAB);
            for (long i = 0; i < slabs.count(); i++) {
                Region slab = slabs.region(i);
                round(corrected(tensor, slab.placedIn(region)))
                        .copy(Region.all(slab.shape()), target, slab.placedIn(to));
            }
        }
        forEachExactCell(region, target.shape(), to, target::setBits);
        target.mask().ifPresent(mask -> {
            gaps.exact().forEach(shape(), region, mask.shape(), to, (position, bits) -> mask.setBits(position, 1));
            gaps.unmasked().forEach(shape(), region, mask.shape(), to, (position, bits) -> mask.setBits(position, 0));
        });
    }

    /** Values of this tile's tensor in the source's type: rounded, and clamped if the tile says so. */
    public TypedArray round(DenseTensor values) {
        TypedArray rounded = TypedArray.of(values, type);
        Clamp clamp = description.clamp();
        if (clamp != null) {
            clamp.applyTo(rounded);
        }
        return rounded;
    }

    private void forEachExactCell(Region region, Shape target, Region to, ExactCells.Visitor visitor) {
        replacements.forEach(shape(), region, target, to, visitor);
        gaps.exact().forEach(shape(), region, target, to, visitor);
    }
}
