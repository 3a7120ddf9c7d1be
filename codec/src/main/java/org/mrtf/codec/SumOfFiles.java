package org.mrtf.codec;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Part;
import org.mrtf.codec.WeightedSum.Term;
import org.mrtf.codec.container.HeaderMessage;
import org.mrtf.codec.container.LimitCheck;
import org.mrtf.codec.container.SumMessage;

/** An exact weighted sum of files of one tiling, which copies their tiles and decodes none. */
public final class SumOfFiles {
    /** A tensor with more numbers than this, and than a fiftieth of its cells, is slow to convert to another format. */
    private static final long FEW_NUMBERS = 1 << 18;

    /** The terms' ranks add. A tensor with more numbers than this, and than eight times its cells, is not formed. */
    private static final long MANY_NUMBERS = 1 << 25;

    /** An open file and its weight. */
    public record WeightedFile(double weight, MrtfReader file) {}

    private final Header header;
    private final List<WeightedFile> operands;

    private SumOfFiles(Header header, List<WeightedFile> operands) {
        this.header = header;
        this.operands = operands;
    }

    /**
     * The sum of some files, which must stay open while it is in use. There is none if their tiles differ, if it would
     * pass a reader's limits, or if plain tiles of float64 parts are as small, since more readers know those.
     *
     * @param result the header of the float64 result, with the operands' shape
     */
    public static Optional<SumOfFiles> of(Header result, List<WeightedFile> operands) {
        WeightedSum sum = flattened(operands);
        long tiles = result.tiling().count();
        if (!operands.stream()
                        .allMatch(operand -> isTiledLike(result, operand.file().header()))
                || !SumMessage.isWithinBounds(HeaderMessage.of(result.withSum(sum)))
                || tiles * result.withSum(sum).storedPerTile()
                        > Limits.defaults().get(Limits.Limit.TILES)) {
            return Optional.empty();
        }
        SumOfFiles layered = new SumOfFiles(result.withSum(sum), List.copyOf(operands));
        if (layered.descriptions().allMatch(SumOfFiles::isAsSmallInOnePiece)) {
            return Optional.empty();
        }
        if (result.tiling().tileShape().count() > DenseTensor.MAX_COUNT) {
            return Optional.of(layered).filter(all -> all.descriptions().allMatch(SumOfFiles::needsNoDenseStep));
        }
        return Optional.of(
                layered.descriptions().anyMatch(SumOfFiles::isCostlyAsTensor)
                        ? new SumOfFiles(result.withSum(new WeightedSum(sum.terms(), true)), layered.operands)
                        : layered);
    }

    private static boolean isTiledLike(Header result, Header operand) {
        return operand.info().shape().equals(result.info().shape())
                && operand.tiling().tileShape().equals(result.tiling().tileShape())
                && operand.contractedModes().equals(result.contractedModes());
    }

    /**
     * An operand that is a sum stays one term, so that its values are rounded as they were. Its terms take its place
     * where that changes nothing, as in a running total, or where sums would otherwise lie too deep.
     */
    private static WeightedSum flattened(List<WeightedFile> operands) {
        List<Term> terms = new ArrayList<>();
        boolean dense = false;
        for (WeightedFile operand : operands) {
            Header array = operand.file().header();
            double weight = operand.weight();
            WeightedSum inner = array.info().isPacked() ? null : array.sum().orElse(null);
            boolean opens = inner != null
                    && ((terms.isEmpty() && weight == 1) || inner.nesting() == SumMessage.MAX_NESTING)
                    && inner.terms().stream().allMatch(term -> multiplyInRange(weight, term.weight()));
            if (inner != null && opens) {
                inner.terms().forEach(term -> terms.add(new Term(weight * term.weight(), term.array())));
                dense |= inner.dense();
            } else {
                terms.add(new Term(weight, array));
            }
        }
        return new WeightedSum(terms, dense);
    }

    private static boolean multiplyInRange(double a, double b) {
        return a == 1 || a == 0 || b == 0 || (Double.isFinite(a * b) && Math.abs(a * b) >= Double.MIN_NORMAL);
    }

    /** Parts with one rank axis are laid side by side in a sum, but those with more would be padded with zeros. */
    private static boolean isAsSmallInOnePiece(TileDescription tile) {
        SumDescription sum = termsOf(tile);
        return sum.isTensor()
                && !tile.hasGaps()
                && sum.terms().stream()
                        .allMatch(term -> term.tile().sum() == null
                                && term.packing().offset(0) == 0
                                && term.tile().grid().equals(tile.grid())
                                && !sum.needsConversion(term))
                && parts(tile).allMatch(part -> part.encoding() == PartEncoding.F64)
                && (sum.terms().size() == 1
                        || (decodedNumbers(tile) <= (double) sum.total(TileDescription::numbers)
                                && parts(tile).allMatch(part -> Collections.frequency(part.roles(), Part.RANK) <= 1)));
    }

    private static boolean isCostlyAsTensor(TileDescription tile) {
        SumDescription sum = termsOf(tile);
        long cells = tile.grid().shape().count();
        double most = Math.min(DenseTensor.MAX_COUNT, Math.max(MANY_NUMBERS, 8.0 * (double) cells));
        return sum.isTensor()
                && (decodedNumbers(tile) > most
                        || sum.terms().stream()
                                .anyMatch(term -> sum.needsConversion(term)
                                        && term.tile().numbers() > Math.max(FEW_NUMBERS, cells / 50)));
    }

    private static boolean needsNoDenseStep(TileDescription tile) {
        SumDescription sum = termsOf(tile);
        return sum.isTensor()
                && sum.terms().stream().noneMatch(sum::needsConversion)
                && decodedNumbers(tile) <= DenseTensor.MAX_COUNT;
    }

    private static double decodedNumbers(TileDescription tile) {
        return tile.levels().stream()
                .flatMapToLong(LevelDescription::decodedEntries)
                .asDoubleStream()
                .sum();
    }

    private static Stream<PartDescription> parts(TileDescription tile) {
        return tile.levels().stream().flatMap(level -> level.parts().stream());
    }

    private static SumDescription termsOf(TileDescription tile) {
        return Objects.requireNonNull(tile.sum());
    }

    private Stream<TileDescription> descriptions() {
        return LongStream.range(0, header.tiling().count()).mapToObj(tile -> {
            Iterator<TileDescription> stored =
                    stored(file -> file.describe(tile).stored());
            return WeightedSum.assemble(
                    header,
                    term -> stored.next(),
                    (sum, terms) -> TileDescription.ofSum(sum, header.tiling().region(tile), terms, LimitCheck.NONE));
        });
    }

    private <T> Iterator<T> stored(Function<MrtfReader, List<T>> ofFile) {
        return operands.stream()
                .flatMap(operand -> ofFile.apply(operand.file()).stream())
                .iterator();
    }

    /** The header of the result, which names the terms. */
    public Header header() {
        return header;
    }

    /** A tile of the result. The operands' tiles are read, and their checksums checked. */
    public EncodedTile tile(long tile) {
        Iterator<EncodedTile> stored = stored(file -> file.tile(tile).storedTiles());
        return WeightedSum.assemble(
                header,
                term -> stored.next(),
                (sum, terms) -> EncodedTile.ofSum(sum, header.tiling().region(tile), terms, Limits.defaults()));
    }

    /** Whether only decoding can tell if the values of one of the result's tiles stay within float64. */
    public boolean mayOverflow(EncodedTile tile) {
        return !Double.isFinite(termsOf(tile.describe()).largestValue());
    }
}
