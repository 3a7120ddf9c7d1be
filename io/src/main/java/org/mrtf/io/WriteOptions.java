package org.mrtf.io;

import org.mrtf.api.Progress;

/** How a file is written. It is immutable. */
public final class WriteOptions {
    private final boolean replace;
    private final Progress progress;

    private WriteOptions(boolean replace, Progress progress) {
        this.replace = replace;
        this.progress = progress;
    }

    public static WriteOptions defaults() {
        return new WriteOptions(false, Progress.NONE);
    }

    /** Whether an existing file may be replaced ({@code --force}). */
    public WriteOptions withReplace(boolean allowed) {
        return new WriteOptions(allowed, progress);
    }

    public WriteOptions withProgress(Progress listener) {
        return new WriteOptions(replace, listener);
    }

    public boolean replace() {
        return replace;
    }

    public Progress progress() {
        return progress;
    }
}
