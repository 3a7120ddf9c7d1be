package org.mrtf.codec.blocks;

import java.util.List;

/** Quantises the pieces of one stream after another, and lists their symbols. It belongs to one thread at a time. */
interface StreamEncoder {
    /**
     * Adds the entries of a stream to a buffer, and returns its squared error in squared steps. That is infinite if a
     * value is too many steps.
     *
     * @param decoded zeros, laid out as the pieces' values are, that receive what a reader will get; or an empty array
     */
    double encode(List<Piece> pieces, double[] decoded);
}
