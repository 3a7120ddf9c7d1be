package org.mrtf.codec.container;

import java.util.function.Supplier;

/** Runs a step of decoding that was put off, so that its faults name their tile as those of any other step do. */
public interface ReadGuard {
    ReadGuard NONE = Supplier::get;

    <T> T run(Supplier<T> step);
}
