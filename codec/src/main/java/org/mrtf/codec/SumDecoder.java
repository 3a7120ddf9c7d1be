package org.mrtf.codec;

import java.nio.DoubleBuffer;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Packing;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.codec.Limits.Limit;
import org.mrtf.codec.SumDescription.TermTile;
import org.mrtf.codec.container.MemoryBudget;
import org.mrtf.codec.corrections.ExactCells;
import org.mrtf.codec.integers.LazyIntegers;
import org.mrtf.multires.MultiresTensor;

/**
 * Adds up the terms of one tile into an ordinary {@link DecodedTile}. They are decoded one at a time, so a long sum
 * takes no more memory than its result and one term.
 */
final class SumDecoder {
    /** The values of a term that are expanded at a time. */
    private static final int SLAB = 1 << 21;

    private final TileDescription description;
    private final SumDescription sum;
    private final List<EncodedTile> tiles;
    private final Limits limits;
    private final Shape shape;

    /** The gaps at which some term is above or below every number. A NaN is both, as is the sum of the two. */
    private final BitSet above = new BitSet();

    private final BitSet below = new BitSet();

    SumDecoder(TileDescription description, List<EncodedTile> tiles, Limits limits) {
        this.description = description;
        this.sum = Objects.requireNonNull(description.sum());
        this.tiles = tiles;
        this.limits = limits;
        this.shape = description.grid().shape();
    }

    DecodedTile decode(BaseFormats formats, int upToLevel) {
        TileDecoder.requireLevel(upToLevel);
        requireRoom();
        StoredTensor tensor = sum.isTensor() ? StoredTensor.of(tensor(formats, upToLevel)) : null;
        LazyIntegers values = sum.isTensor() ? null : LazyIntegers.of(values(formats));
        Gaps gaps = new Gaps(ExactCells.of(gapCells(), this::gapBits), ExactCells.EMPTY, null);
        return new DecodedTile(description, ValueType.FLOAT64, tensor, values, null, null, ExactCells.EMPTY, gaps);
    }

    private void requireRoom() {
        MemoryBudget memory = new MemoryBudget(limits::check);
        if (!sum.isTensor() || sum.terms().stream().anyMatch(sum::needsConversion)) {
            limits.check(Limit.VALUES, shape.count(), "cells for a tile");
            memory.take(Double.BYTES * shape.count());
        }
        description.levels().forEach(level -> memory.take(Double.BYTES * level.numbers()));
    }

    private MultiresTensor tensor(BaseFormats formats, int upToLevel) {
        MultiresTensor total = null;
        for (int i = 0; i < tiles.size(); i++) {
            TermTile term = sum.terms().get(i);
            int levels = sum.levelsUpTo(upToLevel, term);
            DecodedTile tile = tiles.get(i).decode(formats, Math.max(0, levels - 1));
            noteGaps(term, tile);
            try {
                MultiresTensor stored = tile.tensor().orElseThrow();
                MultiresTensor weighted = levels == 0 ? stored.scale(0) : weighted(term, stored);
                total = total == null ? weighted : total.add(weighted);
            } catch (IllegalArgumentException | MrtfException e) {
                String reason = String.valueOf(e.getMessage()).replaceAll("\\p{C}", "?");
                throw CodecException.of(
                        CodecException.Kind.OVER_LIMIT, "the terms of a sum make no single tensor: " + reason);
            }
        }
        return Objects.requireNonNull(total);
    }

    /** A term's physical values times its weight, in the unit of the sum's exponent. */
    private MultiresTensor weighted(TermTile term, MultiresTensor stored) {
        int unit = description.exponent();
        double factor =
                product(term.weight(), term.packing().scale(0), term.tile().exponent() - unit);
        double offset = product(term.weight(), term.packing().offset(0), -unit);
        return (factor == 1 ? stored : stored.scale(factor)).addConstant(offset);
    }

    /** {@code a * b * 2^exponent}, with no overflow on the way. */
    private static double product(double a, double b, int exponent) {
        int first = SumDescription.exponentOf(a);
        int second = SumDescription.exponentOf(b);
        return Math.scalb(Math.scalb(a, -first) * Math.scalb(b, -second), exponent + first + second);
    }

    private TypedArray values(BaseFormats formats) {
        TypedArray total = TypedArray.zeros(shape, ValueType.FLOAT64);
        for (int i = 0; i < tiles.size(); i++) {
            DecodedTile tile = tiles.get(i).decode(formats);
            noteGaps(sum.terms().get(i), tile);
            accumulate(sum.terms().get(i), tile, total, i == 0);
        }
        BitSet gaps = gapCells();
        for (int cell = 0; cell < total.count(); cell++) {
            if (!Double.isFinite(total.get(cell)) && !gaps.get(cell)) {
                throw CodecException.corrupt("the sum of a tile's terms overflows");
            }
        }
        return total;
    }

    private void accumulate(TermTile term, DecodedTile tile, TypedArray total, boolean isFirst) {
        Tiling slabs = Tiling.slabs(shape, SLAB);
        int start = 0;
        for (long i = 0; i < slabs.count(); i++) {
            double[] run = tile.values(slabs.region(i)).toArray();
            term.packing().unpack(shape, start, run, run.length);
            DoubleBuffer sums = total.bytes().asDoubleBuffer();
            for (int k = 0; k < run.length; k++) {
                run[k] = isFirst ? run[k] * term.weight() : sums.get(start + k) + run[k] * term.weight();
            }
            total.set(start, run, 0, run.length);
            start += run.length;
        }
    }

    private void noteGaps(TermTile term, DecodedTile tile) {
        TypedArray stored = TypedArray.zeros(Shape.of(1), term.type());
        Packing packing = term.packing();
        double[] value = new double[1];
        Region all = Region.all(shape);
        tile.gaps().exact().forEach(shape, all, shape, all, (cell, bits) -> {
            stored.setBits(0, bits);
            value[0] = Double.NaN;
            if (Double.isInfinite(stored.get(0))) {
                value[0] = stored.get(0);
                packing.unpack(shape, cell, value, 1);
            }
            double weighted = value[0] * term.weight();
            if (!(weighted < 0)) {
                above.set(cell);
            }
            if (!(weighted > 0)) {
                below.set(cell);
            }
        });
    }

    private BitSet gapCells() {
        BitSet cells = (BitSet) above.clone();
        cells.or(below);
        return cells;
    }

    private long gapBits(int cell) {
        double infinity = above.get(cell) ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
        return Double.doubleToLongBits(above.get(cell) && below.get(cell) ? Double.NaN : infinity);
    }
}
