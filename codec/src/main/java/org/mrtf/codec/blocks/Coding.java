package org.mrtf.codec.blocks;

import java.util.List;
import java.util.function.Supplier;

/** Which entropy coding a writer uses for quantised parts and coded integers, and how hard it tries. */
public enum Coding {
    /** The adaptive range coder of the first edition, which gives the smallest files. */
    RANGE_CODER,
    /** The block coding, but the range coder wherever that is clearly smaller, as it is for few bytes. */
    BLOCKS,
    /** The block coding with the usual weights, and with predictors that are quick to fit: for trials on samples. */
    UNFITTED_BLOCKS,
    /** The block coding with stated classes, and with predictors that are quick to fit and to apply. */
    QUICK_BLOCKS;

    /** The weights for a {@link BlockEncoder}, which are fitted only if this coding has the time. */
    public List<Integer> weights(Supplier<List<Integer>> fit) {
        return this == BLOCKS ? fit.get() : this == QUICK_BLOCKS ? List.of() : WeightFit.USUAL;
    }
}
