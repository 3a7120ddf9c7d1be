package org.mrtf.io.core;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Region;
import org.mrtf.api.TypedArray;

/** An array of a file that is prepared for reading when its first region is asked for. */
public final class LazyArray implements ArraySource {
    private final Input input;
    private final ArrayInfo info;
    private final Variable.Loader loader;
    private @Nullable Cells cells;

    public LazyArray(Input input, ArrayInfo info, Variable.Loader loader) {
        this.input = input;
        this.info = info;
        this.loader = loader;
    }

    @Override
    public ArrayInfo info() {
        return info;
    }

    @Override
    public TypedArray read(Region region) {
        region.requireInside(info.shape());
        return input.attempt(() -> cells().read(region));
    }

    private synchronized Cells cells() throws IOException {
        if (cells == null) {
            cells = Input.guarded(loader::load);
        }
        return cells;
    }

    @Override
    public synchronized void close() {
        if (cells != null) {
            cells.release();
            cells = null;
        }
    }
}
