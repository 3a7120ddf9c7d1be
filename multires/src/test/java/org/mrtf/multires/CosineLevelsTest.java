package org.mrtf.multires;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.mrtf.multires.Tensors.TT;
import static org.mrtf.multires.Tensors.ranks;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;

class CosineLevelsTest {
    private static DenseTensor cosine(long size, int frequency) {
        return DenseTensor.generate(Shape.of(size), at -> Math.cos(Math.PI * frequency * (at[0] + 0.5) / size));
    }

    private static DenseTensor extended(DenseTensor coarse, long size) {
        Grid grid = Grid.of(Shape.of(size), 1, 2).withExt(ExtKind.COSINE);
        return coarse.mapAxis(0, grid.ext(0, 1).get(0));
    }

    @Test
    void extGivesTheWorkedValues() {
        DenseTensor unit = DenseTensor.wrap(Shape.of(2), new double[] {1, 0});
        assertThat(extended(unit, 3).toArray())
                .containsExactly(new double[] {1.11237244, 0.5, -0.11237244}, within(1e-8));
        assertThat(extended(unit, 4).toArray())
                .containsExactly(new double[] {1.15328148, 0.77059805, 0.22940195, -0.15328148}, within(1e-8));
    }

    /** Powers of two, small factors and large primes each take their own way through the FFT. */
    @ParameterizedTest
    @ValueSource(ints = {5, 8, 145, 288, 422, 997, 65_536, 65_537})
    void extSamplesTheSameCosineMoreDensely(int size) {
        int coarse = (size + 1) / 2;
        assertThat(extended(cosine(coarse, coarse - 1), size).toArray())
                .containsExactly(cosine(size, coarse - 1).toArray(), within(1e-9));
    }

    @Test
    void anInterruptedThreadGetsTheSameValues() {
        DenseTensor coarse = cosine(40_000, 7);
        double[] expected = extended(coarse, 80_000).toArray();
        Thread.currentThread().interrupt();
        double[] actual = extended(coarse, 80_000).toArray();
        assertThat(Thread.interrupted()).isTrue();
        assertThat(actual).isEqualTo(expected);
    }

    @Test
    void longModesAreSolvedMultipliedAndReadWithoutExpanding() {
        Grid grid = Grid.of(Shape.of(65_536, 65_536, 3), 2, 4, 4, 1).withExt(ExtKind.COSINE);
        MultiresTensor exact = Tensors.multiscale(grid, new Random(1), 2, 1, 0);
        MultiresTensor found = Solver.fast()
                .withSweeps(12)
                .decompose(MultiresTensor.of(exact.toBaseTensor()), grid, TT, ranks(2, 1, 0))
                .tensor();
        assertThat(found.subtract(exact).norm()).isLessThan(1e-6);
        double entry = exact.entry(65_535, 1234, 2);
        assertThat(exact.hadamard(exact).entry(65_535, 1234, 2) / (entry * entry))
                .isCloseTo(1, within(1e-9));
    }

    @Test
    void aSliceKeepsItsCosinesInTheModesThatItLeavesWhole() {
        Grid grid = Grid.of(Shape.of(20, 24), 2, 2).withExt(ExtKind.COSINE);
        MultiresTensor tensor = Tensors.multiscale(grid, new Random(2), 2, 2, 1);
        Region rows = Region.all(grid.shape()).withRange(0, 3, 11);
        assertThat(tensor.slice(rows).grid().extKinds()).containsExactly(ExtKind.BLOCK, ExtKind.COSINE);
        assertThat(Tensors.relativeError(tensor.slice(rows), tensor.toDense().slice(rows)))
                .isLessThan(1e-13);
    }

    @Test
    void aModeThatIsNeverExtendedCountsAsBlocks() {
        assertThat(Grid.of(Shape.of(8, 8, 1), 2, 2, 1, 2)
                        .withExt(ExtKind.COSINE)
                        .extKinds())
                .containsExactly(ExtKind.COSINE, ExtKind.BLOCK, ExtKind.BLOCK);
        assertThat(Grid.plain(Shape.of(8)).withExt(ExtKind.COSINE)).isEqualTo(Grid.plain(Shape.of(8)));
    }

    @Test
    void aGridRefusesKindsThatDoNotFit() {
        Grid grid = Grid.of(Shape.of(8, 8, 8), 1, 2);
        assertThatThrownBy(() -> grid.withExt(ExtKind.BLOCK, ExtKind.COSINE)).hasMessageContaining("one for each mode");
        assertThatThrownBy(() -> grid.withExt(ExtKind.AUTO)).hasMessageContaining("RankPlanner");
    }
}
