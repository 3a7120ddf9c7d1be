package org.mrtf.codec;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.Runs;
import org.mrtf.codec.corrections.Clamp;
import org.mrtf.codec.corrections.DenseCorrections;
import org.mrtf.codec.corrections.ExactCells;
import org.mrtf.codec.integers.LazyIntegers;
import org.mrtf.multires.MultiresTensor;

/** A tile whose values can be read by region, in the tile's own indices. It is immutable and thread-safe. */
public final class DecodedTile {
    /** How far two readers may differ before rounding, as a share of the norm of the largest level. */
    public static final double TOLERANCE = 1e-13;

    private final TileDescription description;
    private final ValueType type;
    private final @Nullable StoredTensor tensor;
    private final @Nullable LazyIntegers direct;
    private final @Nullable MappedValues mapped;
    private final @Nullable DenseCorrections corrections;
    private final ExactCells replacements;
    private final Gaps gaps;

    /** Exactly one of the tensor, the direct values and the mapped values is there. */
    DecodedTile(
            TileDescription description,
            ValueType type,
            @Nullable StoredTensor tensor,
            @Nullable LazyIntegers direct,
            @Nullable MappedValues mapped,
            @Nullable DenseCorrections corrections,
            ExactCells replacements,
            Gaps gaps) {
        this.description = description;
        this.type = type;
        this.tensor = tensor;
        this.direct = direct;
        this.mapped = mapped;
        this.corrections = corrections;
        this.replacements = replacements;
        this.gaps = gaps;
    }

    /** Decodes all that was put off. */
    DecodedTile complete() {
        Region all = Region.all(shape());
        if (tensor != null) {
            var unused = tensor.whole();
        }
        if (direct != null) {
            var unused = direct.covering(all);
        }
        if (corrections != null) {
            var unused = corrections.counts().covering(all);
        }
        if (mapped != null) {
            var unused = mapped.inner().complete();
        }
        return this;
    }

    public Shape shape() {
        return description.grid().shape();
    }

    /** The type that values are rounded to. */
    public ValueType type() {
        return type;
    }

    public TileDescription describe() {
        return description;
    }

    /** The tensor as stored, without its {@link #exponent}, corrections and gaps; none for a direct or a mapped tile. */
    public Optional<MultiresTensor> tensor() {
        return Optional.ofNullable(tensor).map(StoredTensor::whole);
    }

    /**
     * Approximates smooth maps of a region of the {@link #tensor}, such as block means, from its coarse bands alone. There is
     * no result for a tile that is direct, has several levels or has a format without a core; nor, if nothing may be halved, where
     * mapping the whole tensor is quicker.
     *
     * @param halvings for each mode, how many times its resolution may be halved
     * @param maps for each mode, a map from the region's indices
     */
    public Optional<DenseTensor> preview(Region region, int[] halvings, List<ModeMap> maps) {
        region.requireInside(shape());
        return Optional.ofNullable(tensor).flatMap(stored -> stored.preview(region, halvings, maps));
    }

    /** The power of two by which the tensor is multiplied. */
    public int exponent() {
        return description.exponent();
    }

    /** The gaps, which {@link EncodedTile#withGaps} can give to another tile of this shape and type. */
    public Gaps gaps() {
        return gaps;
    }

    /** How far another reader's values may lie from these before rounding; for a mapped tile, before the map. */
    public double tolerance() {
        if (mapped != null) {
            return mapped.inner().tolerance();
        }
        double largest = tensor == null
                ? 0
                : Arrays.stream(tensor.whole().levelNorms()).max().orElseThrow();
        return largest == 0 ? 0 : Math.max(Double.MIN_VALUE, Math.scalb(TOLERANCE * largest, exponent()));
    }

    /** The values before rounding, with corrections. A gap has its own value: NaN, an infinity or a fill value. */
    public DenseTensor values(Region region) {
        region.requireInside(shape());
        if (direct != null) {
            return read(region).toDense();
        }
        DenseTensor corrected = mapped != null
                ? mapped.of(region)
                : cells(Objects.requireNonNull(tensor)).values(region);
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

    private TensorCells cells(StoredTensor levels) {
        return new TensorCells(levels, exponent(), corrections, shape());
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
        if (target.type() != type) {
            throw new IllegalArgumentException("cannot copy " + type + " values into a " + target.type() + " array");
        }
        Clamp clamp = description.clamp();
        if (direct != null) {
            direct.covering(region).copy(region, target, to);
            if (clamp != null) {
                Runs.pair(
                        shape(),
                        region,
                        target.shape(),
                        to,
                        (cell, at, length) -> clamp.applyTo(target, (int) at, (int) (at + length)));
            }
        } else if (tensor != null) {
            cells(tensor)
                    .forEachRun(
                            region,
                            target.shape(),
                            to,
                            clamp == null
                                    ? (at, run, count) -> target.set(at, run, 0, count)
                                    : clamp.into(target)::set);
        } else if (mapped != null) {
            Tiling slabs = Tiling.slabs(region.shape(), MappedValues.SLAB);
            for (long i = 0; i < slabs.count(); i++) {
                Region slab = slabs.region(i);
                round(mapped.of(slab.placedIn(region))).copy(Region.all(slab.shape()), target, slab.placedIn(to));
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
