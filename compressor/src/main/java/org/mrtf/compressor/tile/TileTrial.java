package org.mrtf.compressor.tile;

import org.mrtf.compressor.measure.Norm;

/**
 * One way to store a tile, measured.
 *
 * @param slack how far the specification lets another reader's values lie from ours
 */
record TileTrial(CheckedTile checked, double slack) {
    long bytes() {
        return checked.bytes();
    }

    Norm error() {
        return checked.deviation().limited(checked.tile().type());
    }

    boolean isWithin(Norm budget) {
        return checked.deviation().wrongGaps() == 0
                && error().over(budget) + Norm.of(slack).over(budget) <= 1;
    }

    boolean isWithin(double bound) {
        return checked.deviation().wrongGaps() == 0 && checked.deviation().largest() <= bound;
    }
}
