package org.mrtf.multires;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.mrtf.multires.Tensors.TT;
import static org.mrtf.multires.Tensors.ranks;

import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;
import org.mrtf.linalg.Matrix;
import org.mrtf.linalg.Svd;
import org.mrtf.multires.solve.Sweeps;

/** Theorem 1 of the paper and its Appendix A, with the corrections that docs/levels.md lists. */
class ClosednessTest {
    /** The diagonal of Appendix A, which has rank - 1 entries that are not zero. */
    private static double[] diagonal(int batch, int rank, int size) {
        double[] diagonal = new double[size];
        for (int start = 0; start <= rank; start += batch) {
            int length = Math.min(batch, rank + 1 - start);
            Arrays.fill(diagonal, start, start + length, 1);
            if (start > 0 && length > 1) {
                diagonal[start + length - 1] = 1 - length / (length - 1.0);
            }
        }
        diagonal[0] = 0;
        diagonal[1] = 0;
        return diagonal;
    }

    /** Further modes repeat the matrix: a unit vector there, as the paper has it, would not be constant on blocks. */
    private static Shape cube(int size, int modes) {
        return Shape.of(IntStream.range(0, modes).map(mode -> size).toArray());
    }

    private static MultiresTensor member(Grid grid, int rank, double n) {
        double[] diagonal = diagonal(grid.batch(0), rank, grid.shape().intSize(0));
        DenseTensor fine = DenseTensor.generate(
                grid.shape(),
                at -> -Math.sqrt(at[0] == 0 ? n + 1 : n - 1) * Math.sqrt(at[1] == 0 ? n + 1 : n - 1)
                        - (at[0] == at[1] ? diagonal[at[0]] : 0));
        DenseTensor coarse = DenseTensor.generate(grid.shape(0), at -> n);
        return MultiresTensor.of(
                grid,
                TT,
                Stream.of(coarse, fine)
                        .map(dense -> Optional.of(TT.approximate(dense, Truncation.toTolerance(1e-13 * dense.norm()))
                                .tensor()))
                        .toList());
    }

    private static DenseTensor limit(Grid grid, int rank) {
        double[] diagonal = diagonal(grid.batch(0), rank, grid.shape().intSize(0));
        return DenseTensor.generate(
                grid.shape(),
                at -> (at[0] == 0 ? 0 : 1) - (at[1] == 0 ? 1 : 0) - (at[0] == at[1] ? diagonal[at[0]] : 0));
    }

    private static void checkCounterexample(Grid grid, int rank, Random random) {
        DenseTensor limit = limit(grid, rank);
        for (double n : new double[] {1e2, 1e3, 1e4}) {
            MultiresTensor member = member(grid, rank, n);
            assertThat(member.ranks().get(0).max()).as("the coarse rank").isEqualTo(1);
            assertThat(member.ranks().get(1).max()).as("the fine rank").isLessThanOrEqualTo(rank);
            assertThat(Tensors.relativeError(member, limit))
                    .as("the distance to the limit")
                    .isLessThan(1 / n);
            assertThat(member.stability()).as("the growth of the levels").isGreaterThan(n / 2);
        }
        // Whatever the coarse level holds, what is left for the fine one has too high a rank.
        for (int trial = 0; trial < 10; trial++) {
            DenseTensor blocks = trial == 0
                    ? DenseTensor.zeros(grid.shape(0))
                    : DenseTensor.generate(grid.shape(0), at -> random.nextInt(5) - 2);
            DenseTensor extended = blocks;
            for (int mode = 0; mode < grid.shape().modes(); mode++) {
                extended = extended.mapAxis(mode, grid.ext(0, 1).get(mode));
            }
            assertThat(Svd.of(Matrix.of(limit.subtract(extended), 1)).values()[rank])
                    .as("singular value %d of the rest", rank)
                    .isGreaterThan(1e-6);
        }
    }

    @Example
    void theTwoByTwoSequenceLeavesTheSet() {
        Grid grid = Grid.of(Shape.of(2, 2), 1, 2);
        assertThat(limit(grid, 1).toArray()).containsExactly(-1, 0, 0, 1);
        checkCounterexample(grid, 1, new Random(1));
    }

    @Property(tries = 60)
    void appendixAsSequenceLeavesTheSet(
            @ForAll @IntRange(min = 2, max = 4) int batch,
            @ForAll @IntRange(min = 2, max = 4) int modes,
            @ForAll long seed) {
        Random random = new Random(seed);
        int size = batch * (modes == 4 ? 2 : batch);
        checkCounterexample(Grid.of(cube(size, modes), 1, batch), 1 + random.nextInt(size - 1), random);
    }

    @Example
    void solversStopBeforeLevelsCancelBadly() {
        Grid grid = Grid.of(Shape.of(2, 2), 1, 2);
        MultiresTensor start = member(grid, 1, 69);
        MultiresTensor found = Solver.fast()
                .withStart(start)
                .withSweeps(1_000_000)
                .decompose(limit(grid, 1), grid, TT, ranks(1))
                .tensor();
        assertThat(found.stability()).isBetween(start.stability(), 1.01 * Sweeps.MAX_STABILITY);
    }

    /** With full rank on one level the set is the linear space of that grid, so the coarser levels are needless. */
    @Property(tries = 30)
    void aFullLevelMakesAClosedSet(
            @ForAll @IntRange(min = 2, max = 3) int batch,
            @ForAll @IntRange(min = 1, max = 2) int level,
            @ForAll long seed) {
        Random random = new Random(seed);
        Grid grid = Grid.of(cube(batch * batch * batch, 2), 3, batch);
        int[] ranks = IntStream.range(0, 4)
                .map(k -> k < level
                        ? random.nextInt(3)
                        : k == level ? grid.shape(k).intSize(0) : 0)
                .toArray();
        DenseTensor any = Tensors.gaussian(grid.shape(), random);
        DenseTensor projection = any;
        for (int mode = 0; mode < 2; mode++) {
            projection = projection.mapAxis(
                    mode,
                    grid.ave(3, level).get(mode).andThen(grid.ext(level, 3).get(mode)));
        }
        MultiresTensor best = Solver.alternating()
                .withSweeps(1)
                .decompose(any, grid, TT, ranks(ranks))
                .tensor();
        assertThat(Tensors.relativeError(best, projection)).isLessThan(1e-12);
        assertThat(best.stability()).isLessThan(1 + 1e-9);
    }

    /** With one level nothing can cancel, so a convergent sequence has bounded levels and its limit keeps the rank. */
    @Property(tries = 30)
    void aSingleLevelMakesAClosedSet(@ForAll @IntRange(min = 1, max = 3) int rank, @ForAll long seed) {
        Grid grid = Grid.of(Shape.of(16, 16), 2, 2);
        MultiresTensor limit = Tensors.multiscale(grid, new Random(seed), 0, rank, 0);
        DenseTensor away = Tensors.gaussian(grid.shape(), new Random(seed + 1));
        for (double step : new double[] {1e-2, 1e-5, 1e-8, 0}) {
            MultiresTensor member = Solver.alternating()
                    .decompose(limit.toDense().add(away.scale(step / away.norm())), grid, TT, ranks(0, rank, 0))
                    .tensor();
            assertThat(Tensors.relativeError(member, limit.toDense())).isLessThan(2 * step + 1e-13);
            assertThat(member.stability()).isCloseTo(1, within(1e-12));
        }
    }
}
