package org.mrtf.compressor.tile;

import java.io.Serializable;
import java.util.List;
import org.mrtf.compressor.measure.Norm;
import org.mrtf.compressor.measure.RegionInfo;

/** One tile's share of a target, in {@link RegionInfo error units}. */
public sealed interface Allowance extends Serializable {
    /** At most this norm of the error. */
    record Total(Norm error) implements Allowance {}

    /** At most this error in every cell. */
    record Pointwise(double bound) implements Allowance {}

    /** At most this error in every cell, over the physical size of that cell. */
    record Relative(double bound) implements Allowance {}

    /** At most a root mean square error in each of the tile's slices along a mode. */
    record PerSlice(int mode, List<Double> rmse) implements Allowance {}

    /** At most this size in the file. */
    record Size(long bytes) implements Allowance {}

    /** Whatever the target's ranks give. */
    record GivenRanks() implements Allowance {}
}
