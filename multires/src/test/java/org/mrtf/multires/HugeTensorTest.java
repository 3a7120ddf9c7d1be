package org.mrtf.multires;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.mrtf.multires.Tensors.TT;
import static org.mrtf.multires.Tensors.ranks;

import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Part;
import org.mrtf.api.Ranks;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;

/** Tensors that no memory could hold, checked against closed forms and single entries. */
class HugeTensorTest {
    private static BaseTensor constant(int modes, IntToDoubleFunction coreValue) {
        return TT.fromParts(
                Shape.of(IntStream.range(0, modes).map(mode -> 10).toArray()),
                IntStream.range(0, modes)
                        .mapToObj(k -> Part.of(
                                "core_" + k,
                                DenseTensor.generate(Shape.of(1, 10, 1), at -> coreValue.applyAsDouble(k)),
                                Part.RANK,
                                k,
                                Part.RANK))
                        .toList());
    }

    /** The squared norm, 1e400, overflows; so would the product of the first half of the lopsided cores. */
    @ParameterizedTest
    @ValueSource(doubles = {1, 1e10})
    void fourHundredModesHaveANormAndCanBeRounded(double lopsided) {
        MultiresTensor ones = MultiresTensor.of(constant(400, k -> k < 200 ? lopsided : 1 / lopsided));
        assertThat(ones.norm()).isCloseTo(1e200, withinPercentage(1e-9));
        MultiresTensor rounded = ones.add(ones).round(1e-9).tensor();
        assertThat(rounded.ranks().get(0).max()).isEqualTo(1);
        assertThat(rounded.norm()).isCloseTo(2e200, withinPercentage(1e-9));
        assertThat(rounded.entry(new long[400])).isCloseTo(2, within(1e-9));
        assertThat(ones.entry(new long[400])).isCloseTo(1, within(1e-9));
        assertThatThrownBy(ones::toDense).isInstanceOf(MrtfException.class).hasMessageContaining("400 modes");
    }

    /** Cores this large are truncated a few slices at a time. */
    @Test
    void largeCoresAreRoundedWithinTheirBound() {
        Shape shape = Shape.of(48, 2400, 48);
        BaseTensor large = Tensors.train(shape, 40, new Random(1));
        BaseTensor small = Tensors.train(shape, 8, new Random(2)).scale(1e-3);
        DenseTensor exact = large.toDense().add(small.toDense());
        Approximation<BaseTensor> sum = large.add(small, Truncation.toTolerance(1e-3 * exact.norm()));
        assertThat(sum.tensor().ranks()).isEqualTo(Ranks.of(40, 40));
        assertThat(sum.tensor().toDense().subtract(exact).norm()).isCloseTo(sum.error(), withinPercentage(0.01));
    }

    @Test
    void aTrainOfTenToTheEighteenEntriesIsDecomposedAndMultiplied() {
        Grid grid = Grid.of(Shape.of(4096, 4096, 4096, 4096, 4096), 2, 4);
        MultiresTensor levels = Tensors.multiscale(grid, new Random(1), 1, 1, 1);
        MultiresTensor train = MultiresTensor.of(levels.toBaseTensor());
        Approximation<MultiresTensor> found = Solver.fast().decompose(train, grid, TT, ranks(1));
        assertThat(found.error()).isLessThan(1e-9 * train.norm());
        long[] index = {7, 4095, 1000, 0, 2222};
        double entry = train.entry(index);
        assertThat(found.tensor().entry(index)).isCloseTo(entry, withinPercentage(1e-4));
        assertThat(found.tensor().hadamard(levels, 1e-6).tensor().entry(index))
                .isCloseTo(entry * entry, withinPercentage(1));
    }
}
