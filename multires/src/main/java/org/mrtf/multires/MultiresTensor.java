package org.mrtf.multires;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.Ranks;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;

/**
 * An immutable sum of base-format tensors on ever finer grids. Only the {@code toDense} methods expand it.
 *
 * <p>The result of an operation on two tensors has this one's format. An operand in another format is converted, level
 * by level, through dense tensors; levels of another grid move to the coarsest level of this one that holds them exactly.
 */
public final class MultiresTensor {
    private final Grid grid;
    private final BaseFormat format;
    private final List<Optional<BaseTensor>> levels;

    // Kept once computed, since rounding and the stability figure each need both.
    private volatile double @Nullable [] levelNorms;
    private volatile @Nullable Double norm;

    private MultiresTensor(Grid grid, BaseFormat format, List<Optional<BaseTensor>> levels) {
        this.grid = grid;
        this.format = format;
        this.levels = levels;
    }

    /**
     * The tensor with the given levels, coarse to fine. The levels' own variant of the format prevails.
     *
     * @throws IllegalArgumentException if the levels do not fit the grid, the format or each other
     */
    public static MultiresTensor of(Grid grid, BaseFormat format, List<Optional<BaseTensor>> levels) {
        if (levels.size() != grid.depth() + 1) {
            throw new IllegalArgumentException(levels.size() + " levels do not fit depth " + grid.depth());
        }
        BaseFormat variant = levels.stream()
                .flatMap(Optional::stream)
                .map(BaseTensor::format)
                .findFirst()
                .orElse(format);
        for (int k = 0; k < levels.size(); k++) {
            BaseTensor level = levels.get(k).orElse(null);
            if (level != null && !level.shape().equals(grid.shape(k))) {
                throw new IllegalArgumentException(
                        "level " + k + " has shape " + level.shape() + ", not " + grid.shape(k));
            }
            if (level != null && !(level.format().id().equals(format.id()) && variant.combinesWith(level.format()))) {
                throw new IllegalArgumentException(
                        "level " + k + " differs from the others in its format or mode order");
            }
        }
        return new MultiresTensor(grid, variant, List.copyOf(levels));
    }

    /** A base-format tensor as one of depth 0. */
    public static MultiresTensor of(BaseTensor plain) {
        return of(Grid.plain(plain.shape()), plain.format(), List.of(Optional.of(plain)));
    }

    /** The tensor whose levels are all empty. */
    public static MultiresTensor zero(Grid grid, BaseFormat format) {
        return of(grid, format, Collections.nCopies(grid.depth() + 1, Optional.empty()));
    }

    public Grid grid() {
        return grid;
    }

    /** The shape of the finest level, and of the tensor that the levels add up to. */
    public Shape shape() {
        return grid.shape();
    }

    /** The format of every level. */
    public BaseFormat format() {
        return format;
    }

    /** The levels, coarse to fine. */
    public List<Optional<BaseTensor>> levels() {
        return levels;
    }

    /** The ranks of each level; 0 for an empty one. */
    public List<Ranks> ranks() {
        return levels.stream()
                .map(level -> level.map(BaseTensor::ranks).orElse(Ranks.of(0)))
                .toList();
    }

    /** The number of stored numbers. */
    public long numbers() {
        return levels.stream()
                .flatMap(Optional::stream)
                .mapToLong(BaseTensor::numbers)
                .sum();
    }

    /** This tensor with the levels finer than the given one emptied. */
    public MultiresTensor upToLevel(int last) {
        return mapLevels(grid, (k, level) -> k <= last ? level : null);
    }

    /** Expands the whole tensor, which must have fewer than 2^28 entries. */
    public DenseTensor toDense() {
        return toDense(Region.all(shape()));
    }

    /** Expands a region and nothing else. */
    public DenseTensor toDense(Region region) {
        return Expansion.of(this, region);
    }

    /** Expands the result of one map along each mode, such as a strided selection or block means, and nothing else. */
    public DenseTensor toDense(List<ModeMap> maps) {
        return Expansion.of(this, maps);
    }

    /** The value at one index. */
    public double entry(long... index) {
        long[] ones = new long[index.length];
        Arrays.fill(ones, 1);
        return toDense(Region.of(index, Shape.of(ones))).values().get(0);
    }

    /**
     * A region, still compressed. It keeps its levels if it starts on a block of the coarsest, and has depth 0 if not. A
     * cosine mode that is cut gets its finest size on every level.
     */
    public MultiresTensor slice(Region region) {
        return LinearOperations.slice(this, region);
    }

    /** The exact sum of the levels, as one tensor of the base format. */
    public BaseTensor toBaseTensor() {
        return LinearOperations.runningSum(this, grid.depth()).orElseGet(() -> format.zero(shape()));
    }

    /** The exact sum. */
    public MultiresTensor add(MultiresTensor other) {
        return LinearOperations.add(this, Alignment.bring(other, this));
    }

    /** The tensor with a number added to every entry, on the coarsest level. */
    public MultiresTensor addConstant(double constant) {
        return constant == 0 ? this : add(LinearOperations.ones(grid, format).scale(constant));
    }

    /** The exact difference. */
    public MultiresTensor subtract(MultiresTensor other) {
        return add(other.scale(-1));
    }

    /** The tensor times a number. */
    public MultiresTensor scale(double factor) {
        return mapLevels(grid, (k, level) -> factor == 0 ? null : level.scale(factor));
    }

    /** The exact entrywise product. Ranks multiply. */
    public MultiresTensor hadamard(MultiresTensor other) {
        return HadamardProduct.exact(this, Alignment.bring(other, this));
    }

    /** The entrywise product, within an error relative to its norm. */
    public Approximation<MultiresTensor> hadamard(MultiresTensor other, double relativeError) {
        return HadamardProduct.within(this, Alignment.bring(other, this), relativeError);
    }

    /** Lowers the ranks within an error relative to this tensor's norm, however much its levels cancel. */
    public Approximation<MultiresTensor> round(double relativeError) {
        return RankTruncation.within(this, relativeError * norm());
    }

    /** Lowers the ranks to caps: one entry for all levels, or one for each, coarse to fine. */
    public Approximation<MultiresTensor> round(List<Ranks> ranks) {
        return RankTruncation.toRanks(this, ranks);
    }

    /** Contracts a mode with a vector. The mode stays, with size 1. */
    public MultiresTensor contract(int mode, double... vector) {
        return LinearOperations.contract(this, mode, vector);
    }

    /** The sum of the entrywise product, which is not formed. */
    public double inner(MultiresTensor other) {
        return InnerProducts.inner(this, other);
    }

    /** The Frobenius norm. */
    public double norm() {
        Double known = norm;
        if (known == null) {
            known = InnerProducts.norm(this);
            norm = known;
        }
        return known;
    }

    /** The norm of each level after ext to the finest grid. */
    public double[] levelNorms() {
        double[] known = levelNorms;
        if (known == null) {
            known = IntStream.rangeClosed(0, grid.depth())
                    .mapToDouble(k -> weighted(k).map(BaseTensor::norm).orElse(0.0))
                    .toArray();
            levelNorms = known;
        }
        return known.clone();
    }

    /**
     * The largest of the {@link #levelNorms} over the {@link #norm}. Near 1 is healthy; 10^k means that levels cancel
     * and that k digits are lost.
     */
    public double stability() {
        double largest = Arrays.stream(levelNorms()).max().orElseThrow();
        return largest == 0 ? 1 : largest / norm();
    }

    /** A level, scaled so that its plain norm is its norm after ext. */
    Optional<BaseTensor> weighted(int level) {
        return levels.get(level)
                .map(tensor -> level == grid.depth() ? tensor : tensor.mapModes(grid.weights(level, 0.5)));
    }

    /** Changes every level that is not empty; null empties it. */
    MultiresTensor mapLevels(Grid result, LevelChange change) {
        return of(
                result,
                format,
                IntStream.range(0, levels.size())
                        .mapToObj(k -> levels.get(k).map(level -> change.apply(k, level)))
                        .toList());
    }

    interface LevelChange {
        @Nullable
        BaseTensor apply(int number, BaseTensor level);
    }

    @Override
    public String toString() {
        return format.id() + " " + grid + " and ranks " + ranks();
    }
}
