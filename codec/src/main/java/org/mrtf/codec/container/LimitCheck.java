package org.mrtf.codec.container;

import org.mrtf.codec.Limits;

/** Refuses an unsigned size from a file that is over one of the reader's limits. */
public interface LimitCheck {
    /** For values that the caller holds already. */
    LimitCheck NONE = (limit, claimed, what) -> {};

    void check(Limits.Limit limit, long claimed, String what);
}
