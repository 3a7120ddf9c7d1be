package org.mrtf.cli.worker;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mrtf.compressor.MrtfFile;
import org.mrtf.io.core.RangeChannel;

/**
 * Opens files whose bytes the caller holds. The latest stay open with their decoded tiles, so that a loop over frames
 * decodes each tile once. An open file serves one call at a time, since it asks that call for its bytes.
 */
final class CallerFiles {
    private static final int KEPT = 8;

    private final Deque<CallerFile> idle = new ArrayDeque<>();

    private static final class CallerFile {
        private final String key;
        private final ByteBuffer known;
        private final MrtfFile file;
        private volatile Call call;

        CallerFile(Call call, String key, long size, ByteBuffer known) {
            this.call = call;
            this.key = key;
            this.known = known;
            this.file = MrtfFile.open(new RangeChannel(this::read, 0, size));
        }

        private void read(long position, ByteBuffer into) {
            int length = into.remaining();
            into.put(
                    position + length <= known.limit()
                            ? known.slice((int) position, length)
                            : call.ask("bytes", Long.toString(position), Integer.toString(length)));
        }
    }

    /**
     * Lends a file to some work.
     *
     * @param key the same for as long as the caller has the file open, and for no other file; empty if it is read
     *     only once
     * @param known the file's first bytes, which need not be asked for
     */
    void use(Call call, String key, long size, ByteBuffer known, Consumer<MrtfFile> work) {
        CallerFile kept = take(key);
        CallerFile open = kept == null ? new CallerFile(call, key, size, known) : kept;
        open.call = call;
        work.accept(open.file);
        if (!key.isEmpty()) {
            keep(open);
        }
    }

    synchronized void forget() {
        idle.clear();
    }

    private synchronized @Nullable CallerFile take(String key) {
        CallerFile found =
                idle.stream().filter(open -> open.key.equals(key)).findFirst().orElse(null);
        idle.remove(found);
        return found;
    }

    private synchronized void keep(CallerFile open) {
        idle.addFirst(open);
        if (idle.size() > KEPT) {
            idle.removeLast();
        }
    }
}
