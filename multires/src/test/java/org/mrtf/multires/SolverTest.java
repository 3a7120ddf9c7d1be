package org.mrtf.multires;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.mrtf.multires.Tensors.CP;
import static org.mrtf.multires.Tensors.TT;
import static org.mrtf.multires.Tensors.ranks;

import java.util.Random;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.mrtf.api.Approximation;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Ranks;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;

class SolverTest {
    private final Grid grid = Grid.of(Shape.of(37, 42, 20), 2, 2, 3, 2);
    private final MultiresTensor multiscale = Tensors.multiscale(grid, new Random(3), 4, 2, 1);
    private final DenseTensor dense = multiscale.toDense();

    @Test
    void fastRecoversExactLevels() {
        assertThat(Tensors.relativeError(
                        Solver.fast()
                                .withSweeps(30)
                                .decompose(dense, grid, TT, multiscale.ranks())
                                .tensor(),
                        dense))
                .isLessThan(1e-8);
    }

    /** Large enough for a train's refiner to leave its near core alone in some steps. */
    @Test
    void fastReportsItsErrorAndConvergesOnALargeTarget() {
        Grid large = Grid.of(Shape.of(160, 165, 162), 1, 2);
        MultiresTensor exact = Tensors.multiscale(large, new Random(5), 3, 3);
        DenseTensor target = exact.toDense();
        Approximation<MultiresTensor> rough = Solver.fast().withSweeps(4).decompose(target, large, TT, ranks(3, 2));
        assertThat(rough.error() / target.norm())
                .isCloseTo(Tensors.relativeError(rough.tensor(), target), within(1e-9));
        assertThat(Solver.fast()
                        .withSweeps(14)
                        .decompose(target, large, TT, ranks(3))
                        .error())
                .isLessThan(1e-3);
    }

    /** Noise of equal energy on every scale, as in photographs. */
    @Test
    void fastPassesTwentyFullSweepsWithSixtyCheapOnes() {
        Grid deep = Grid.of(Shape.of(128, 128), 4, 2);
        DenseTensor picture =
                Tensors.multiscale(deep, new Random(1), 8, 16, 32, 64, 128).toDense();
        double alternating = Solver.alternating()
                .withSweeps(20)
                .decompose(picture, deep, TT, ranks(8))
                .error();
        assertThat(Solver.fast()
                        .withSweeps(60)
                        .decompose(picture, deep, TT, ranks(8))
                        .error())
                .isLessThan(alternating);
    }

    @Test
    void alternatingGivesTheSameLevelsFromDenseAndCompressedInput() {
        Solver solver = Solver.alternating().withSweeps(4);
        Shape shape = Shape.of(37, 42);
        Grid flat = Grid.of(shape, 2, 2);
        MultiresTensor input = MultiresTensor.of(Tensors.train(shape, 9, new Random(1)));
        DenseTensor fromDense =
                solver.decompose(input.toDense(), flat, TT, ranks(2)).tensor().toDense();
        assertThat(Tensors.relativeError(
                        solver.decompose(input, flat, TT, ranks(2)).tensor(), fromDense))
                .isLessThan(1e-10);
    }

    @Test
    void cpIsSafeWhenItsNormalEquationsAreSingular() {
        DenseTensor rankOne =
                Tensors.train(Shape.of(6, 1, 5, 4), 1, new Random(1)).toDense();
        assertThat(CP.approximate(rankOne, Truncation.toRanks(Ranks.of(9)))
                        .tensor()
                        .toDense()
                        .subtract(rankOne)
                        .norm())
                .isLessThan(1e-9);
    }

    @Test
    void operandsInOtherFormatsAreConvertedAndOtherShapesAreRefused() {
        MultiresTensor other = MultiresTensor.of(
                CP.approximate(dense, Truncation.toRanks(Ranks.of(2))).tensor());
        assertThat(Tensors.relativeError(multiscale.add(other), dense.add(other.toDense())))
                .isLessThan(1e-12);
        assertThatThrownBy(() -> multiscale.add(multiscale.contract(2, new double[20])))
                .hasMessageContaining("37x42x20")
                .hasMessageContaining("37x42x1");
    }

    @Test
    void aListenerCanCancel() {
        Solver solver = Solver.fast().withProgress(fraction -> {
            throw new CancellationException();
        });
        assertThatThrownBy(() -> solver.decompose(dense, grid, TT, ranks(2))).isInstanceOf(CancellationException.class);
    }
}
