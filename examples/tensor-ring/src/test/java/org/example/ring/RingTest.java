package org.example.ring;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Ranks;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;

/** What the kit cannot know: that this format is a ring. */
class RingTest {
    private static final Shape CUBE = Shape.of(9, 8, 10);

    private final BaseFormat format = new RingFormat();
    private final Random random = new Random(1);

    static Ring randomRing(Shape shape, int rank, Random random) {
        return Ring.of(
                shape.modes(),
                k -> DenseTensor.generate(Shape.of(rank, shape.size(k), rank), at -> random.nextGaussian()));
    }

    @Test
    void anEntryIsTheTraceOfAProduct() {
        Ring ring = randomRing(CUBE, 2, random);
        double trace = 0;
        for (int a = 0; a < 2; a++) {
            for (int b = 0; b < 2; b++) {
                for (int c = 0; c < 2; c++) {
                    trace += ring.core(0).get(a, 4, b)
                            * ring.core(1).get(b, 7, c)
                            * ring.core(2).get(c, 1, a);
                }
            }
        }
        assertEquals(trace, ring.toDense().get(4, 7, 1), 1e-12);
    }

    @Test
    void aRingBeatsATrainUnderTheSameCaps() {
        DenseTensor dense = randomRing(CUBE, 3, random).toDense();
        var ring = format.approximate(dense, Truncation.toRanks(Ranks.of(3)));
        var train = format.approximate(dense, Truncation.toRanks(Ranks.of(3, 3, 1)));
        assertEquals(Ranks.of(3, 3, 3), ring.tensor().ranks());
        assertTrue(dense.subtract(ring.tensor().toDense()).norm() < 0.7 * train.error());
    }

    @Test
    void theRingRankIsAboveOneOnlyWhereItSavesNumbers() {
        Truncation tight = Truncation.toTolerance(1e-9);
        DenseTensor endsCoupled = DenseTensor.generate(CUBE, at -> Math.sin(at[0] + at[2]) * (1 + at[1]));
        DenseTensor chained = DenseTensor.generate(CUBE, at -> Math.sin(at[0] + at[1]) * (1 + at[2]));
        assertEquals(
                Ranks.of(1, 1, 2),
                format.approximate(endsCoupled, tight).tensor().ranks());
        assertEquals(
                Ranks.of(2, 1, 1), format.approximate(chained, tight).tensor().ranks());
    }

    @Test
    void roundingUndoesDoubling() {
        Ring ring = randomRing(CUBE, 3, random);
        BaseTensor rounded = ring.add(ring).round(Truncation.toTolerance(1e-9)).tensor();
        assertEquals(ring.ranks(), rounded.ranks());
        assertEquals(0, rounded.toDense().subtract(ring.toDense().scale(2)).norm(), 1e-9);
    }

    @Test
    void roundingKeepsItsPromisesOnAwkwardShapes() {
        for (Shape shape :
                List.of(Shape.of(1), Shape.of(7), Shape.of(1, 1, 1), Shape.of(1, 9), Shape.of(2, 1, 30, 1))) {
            Ring ring = randomRing(shape, 4, random);
            double tolerance = 0.3 * ring.norm();
            for (Ranks caps : List.of(Ranks.UNLIMITED, Ranks.of(1), Ranks.of(3))) {
                var rounded = ring.round(new Truncation(caps, tolerance));
                double error =
                        ring.toDense().subtract(rounded.tensor().toDense()).norm();
                assertTrue(error <= rounded.error() + 1e-10, "the bound on " + shape);
                assertTrue(rounded.tensor().ranks().max() <= Math.min(4, caps.max()), "the caps on " + shape);
                assertTrue(caps.max() < 4 || error <= tolerance, "the tolerance on " + shape);
            }
        }
    }
}
