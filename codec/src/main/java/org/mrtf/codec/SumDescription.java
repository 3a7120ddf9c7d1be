package org.mrtf.codec;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.mrtf.api.Packing;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.codec.container.Feature;
import org.mrtf.multires.Grid;
import org.mrtf.spec.proto.Schema;

/**
 * One tile of a {@link WeightedSum}, described as the single tile that its terms add up to: a tensor with the first
 * term's format and grid if they are all plain tensors, and otherwise a direct tile.
 */
final class SumDescription {
    /** A factor whose binary exponent is smaller than this in size is applied to the parts, and not to the exponent. */
    private static final int ORDINARY_EXPONENT = 40;

    /** Far above any value of a type but float64, and above what the compressor leaves in quantised parts. */
    private static final double ORDINARY_MAGNITUDE = 0x1p256;

    /** A term within this tile, whose packing counts from the tile's first cell. */
    record TermTile(double weight, ValueType type, Packing packing, TileDescription tile) {
        boolean isTensor() {
            return !tile.isDirect() && !tile.hasCorrections() && packing.mode().isEmpty();
        }
    }

    private final WeightedSum sum;
    private final Shape shape;
    private final List<TermTile> terms;

    SumDescription(WeightedSum sum, Region region, List<TileDescription> tiles) {
        this.sum = sum;
        shape = region.shape();
        terms = IntStream.range(0, tiles.size())
                .mapToObj(i -> {
                    WeightedSum.Term term = sum.terms().get(i);
                    return new TermTile(
                            term.weight(),
                            term.array().info().type(),
                            term.array().info().packing().slice(region),
                            tiles.get(i));
                })
                .toList();
    }

    WeightedSum sum() {
        return sum;
    }

    List<TermTile> terms() {
        return terms;
    }

    boolean isTensor() {
        return !sum.dense() && terms.stream().allMatch(TermTile::isTensor);
    }

    private TileDescription first() {
        return terms.get(0).tile();
    }

    Grid grid() {
        return isTensor() ? first().grid() : Grid.plain(shape);
    }

    /** What the single tile's message would say, less its levels and the lengths of its data. */
    Schema.Tile message() {
        Schema.Tile.Builder tile = Schema.Tile.newBuilder().addRequiredFeatures(Feature.SUM.id());
        if (terms.stream().anyMatch(term -> term.tile().hasGaps())) {
            tile.setGaps(Schema.Patch.getDefaultInstance());
        }
        if (!isTensor()) {
            return tile.setDirect(Schema.Direct.newBuilder().setCoded(Schema.Integers.getDefaultInstance()))
                    .build();
        }
        Schema.Tensor.Builder tensor = Schema.Tensor.newBuilder()
                .setFormat(first().format().orElseThrow())
                .setExponent(exponent());
        if (terms.size() == 1 && terms.get(0).packing().offset(0) == 0) {
            first().stability().ifPresent(figure -> tensor.setStability((float) figure));
        }
        return tile.setTensor(tensor).build();
    }

    /** That of the largest term, so that no part overflows. */
    private int exponent() {
        int exponent = Integer.MIN_VALUE;
        for (TermTile term : terms) {
            int own = term.tile().exponent() + exponentOf(term.packing().scale(0));
            double offset = term.packing().offset(0);
            exponent = Math.max(
                    exponent, exponentOf(term.weight()) + (offset == 0 ? own : Math.max(own, exponentOf(offset))));
        }
        return exponent;
    }

    /** The power of two that brings a factor to an ordinary magnitude; 0 if it has one. */
    static int exponentOf(double factor) {
        int exponent = factor == 0 ? 0 : Math.getExponent(factor);
        return Math.abs(exponent) < ORDINARY_EXPONENT ? 0 : exponent;
    }

    /** Each level of a term goes to the coarsest level of the first term's grid that holds it. */
    List<LevelDescription> levels() {
        List<LevelDescription> levels = new ArrayList<>();
        for (int k = 0; isTensor() && k <= first().grid().depth(); k++) {
            List<LevelDescription> gathered = new ArrayList<>();
            for (TermTile term : terms) {
                gathered.addAll(term.tile().levels().subList(levelsUpTo(k - 1, term), levelsUpTo(k, term)));
            }
            levels.add(LevelDescription.ofSum(first().grid().shape(k), gathered));
        }
        return Collections.unmodifiableList(levels);
    }

    /** How many of a term's levels lie in those of this tensor up to the given one. */
    int levelsUpTo(int level, TermTile term) {
        Grid grid = first().grid();
        return level < 0 ? 0 : term.tile().grid().levelsHeldBy(grid, Math.min(level, grid.depth()));
    }

    /** Whether a term that is a tensor has another format than the first, or another order of modes. */
    boolean needsConversion(TermTile term) {
        return !term.tile().format().equals(first().format())
                || term.tile().levels().stream()
                        .anyMatch(level -> first().levels().stream().anyMatch(level::ordersModesUnlike));
    }

    long total(ToLongFunction<TileDescription> bytes) {
        return terms.stream().map(TermTile::tile).mapToLong(bytes).sum();
    }

    /** A bound on the size of the finite values, from the messages alone; infinite if they give none. */
    double largestValue() {
        double total = 0;
        for (TermTile term : terms) {
            Packing packing = term.packing();
            double stored = largestStored(term);
            long slices = packing.mode().isPresent() ? shape.size(packing.mode().getAsInt()) : 1;
            double physical = LongStream.range(0, slices)
                    .mapToDouble(i -> stored * Math.abs(packing.scale(i)) + Math.abs(packing.offset(i)))
                    .max()
                    .orElseThrow();
            total += Double.isFinite(physical) ? Math.abs(term.weight()) * physical : physical;
        }
        return total;
    }

    private static double largestStored(TermTile term) {
        TileDescription tile = term.tile();
        SumDescription inner = tile.sum();
        if (inner != null) {
            return inner.largestValue();
        }
        if (term.type() != ValueType.FLOAT64) {
            return ORDINARY_MAGNITUDE;
        }
        if (tile.isMapped()) {
            return Double.POSITIVE_INFINITY;
        }
        if (tile.isDirect()) {
            return tile.largestDirectValue(term.type());
        }
        boolean quantized = tile.levels().stream()
                .flatMap(level -> level.parts().stream())
                .allMatch(part -> part.encoding() == PartEncoding.QUANTIZED);
        return quantized ? Math.scalb(ORDINARY_MAGNITUDE, Math.max(0, tile.exponent())) : Double.POSITIVE_INFINITY;
    }
}
