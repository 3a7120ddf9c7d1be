package org.mrtf.multires.solve;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.Ranks;
import org.mrtf.api.Refiner;
import org.mrtf.api.Truncation;
import org.mrtf.multires.Grid;
import org.mrtf.multires.MultiresTensor;

/**
 * The tensor that a solver approximates, as each level of a grid sees it. Levels go in and out in {@link
 * LevelCoordinates}.
 */
public interface Objective extends AutoCloseable {
    /** The relative size of what floating-point arithmetic leaves behind in a factorisation. */
    double NOISE = 1e-14;

    Grid grid();

    double norm();

    /** What a step on a level spends on the target for each unit of rank, in multiplications. */
    double readCost(int level);

    /** The format's own refiner, if it has one. */
    Optional<Refiner> refiner(int level, BaseFormat format, Ranks ranks, @Nullable BaseTensor start);

    /** The full rounding of a level's share of the target, minus some terms. */
    Refiner.Step round(int level, BaseFormat format, Truncation truncation, List<BaseTensor> subtracted);

    /** The error of an approximation, measured so that it is right however small it is. */
    double distance(MultiresTensor approximation);

    @Override
    default void close() {}

    /** A refiner that rounds in full at every step. */
    default Refiner rounder(int level, BaseFormat format, Ranks ranks) {
        return subtracted -> round(level, format, Truncation.toRanks(ranks), subtracted);
    }
}
