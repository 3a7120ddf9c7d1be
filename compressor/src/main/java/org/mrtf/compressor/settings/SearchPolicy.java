package org.mrtf.compressor.settings;

import org.mrtf.codec.Edition;
import org.mrtf.codec.blocks.Coding;
import org.mrtf.compressor.Effort;

/** What an effort comes to, in a file that may use the editions of the format up to one. */
public record SearchPolicy(Effort effort, int edition) {
    /** The coding of quantised parts, direct tiles and corrections. */
    public Coding coding() {
        if (effort == Effort.BEST || edition == Edition.FIRST) {
            return Coding.RANGE_CODER;
        }
        return effort == Effort.FAST ? Coding.QUICK_BLOCKS : Coding.BLOCKS;
    }

    /** The bounds of the search for an array or a part of so many values. */
    public SearchBounds bounds(long values) {
        return SearchBounds.of(effort, values);
    }
}
