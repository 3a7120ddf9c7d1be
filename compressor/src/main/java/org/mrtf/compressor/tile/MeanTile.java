package org.mrtf.compressor.tile;

import java.util.Optional;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.Packing;
import org.mrtf.api.TypedArray;
import org.mrtf.codec.EncodedTile;
import org.mrtf.compressor.Cost;
import org.mrtf.compressor.measure.Norm;
import org.mrtf.compressor.settings.Settings;
import org.mrtf.multires.Grid;
import org.mrtf.multires.MultiresTensor;

/** The tile that holds only the mean of its values. It is about the smallest there is, and no result may be worse. */
record MeanTile(SourceTile source, Settings settings) {
    /** How far the error may exceed that of the exact mean, since the mean is rounded when it is stored. */
    private static final double ROUNDING_EXCESS = 1 + 1e-6;

    /** The error of the exact mean, in error units. */
    Norm error() {
        return source.statistics().spread().norm().dividedBy(source.errorUnit());
    }

    /** The tile, if it is within the budget and hardly above a limit. A type of whole numbers may not hold the mean. */
    Optional<TileTrial> within(Norm exactLimit, Norm budget) {
        Packing packing = source.info().packing();
        double mean = (source.statistics().spread().mean() - packing.offset(0)) / packing.scale(0);
        boolean direct = settings.allowsDirect() && settings.cost() == Cost.BYTES;
        // A complex mean is no constant tensor, so the search finds one that is as good.
        if (packing.mode().isPresent()
                || !Double.isFinite(mean)
                || (source.info().isComplex() && !direct)) {
            return Optional.empty();
        }
        Norm limit = exactLimit.times(ROUNDING_EXCESS);
        TileTrial trial = direct ? direct(mean) : tensor(mean, limit);
        return Optional.of(trial)
                .filter(found -> found.isWithin(budget) && found.error().isAtMost(limit));
    }

    private TileTrial direct(double mean) {
        TypedArray constant = TypedArray.zeros(source.shape(), source.type());
        constant.set(0, mean);
        int components = source.info().isComplex() ? 2 : 1;
        if (components == 2) {
            constant.set(1, source.statistics().spread().imaginaryMean());
        }
        for (int cell = components; cell < constant.count(); cell++) {
            constant.setBits(cell, constant.bits(cell - components));
        }
        return source.check(EncodedTile.direct(constant, source.gaps(), 0));
    }

    private TileTrial tensor(double mean, Norm limit) {
        Grid grid = settings.givenGrid(source.shape());
        BaseFormat format = settings.candidates(source.shape()).get(0);
        TileTrial blank = source.check(source.blank(grid, format));
        if (mean == 0 || blank.error().isAtMost(error().times(ROUNDING_EXCESS))) {
            return blank;
        }
        MultiresTensor constant = MultiresTensor.zero(grid, format).addConstant(Math.scalb(mean, -source.exponent()));
        double tolerance = 1e-4 * limit.in(source.exponent());
        return source.checkTensor(
                TensorStorage.store(constant, settings.encoding(), tolerance, source.type(), settings.policy())
                        .tensor());
    }
}
