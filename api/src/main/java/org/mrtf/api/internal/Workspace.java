package org.mrtf.api.internal;

import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Off-heap scratch memory, which the native engine reads in place. Closing a workspace offers its buffers to later
 * ones, so nothing taken from it may be used afterwards. A workspace belongs to one thread at a time.
 */
public final class Workspace implements AutoCloseable {
    private static final long IDLE_VALUES_LIMIT = 1 << 23;

    // Weak, so that idle memory is ordinary garbage: reused if it is still there, and never held for good.
    private static final List<WeakReference<DoubleBuffer>> IDLE = new ArrayList<>();

    private final List<DoubleBuffer> taken = new ArrayList<>();

    /** A buffer of exactly {@code count} values, whose contents are undefined. */
    public DoubleBuffer take(int count) {
        DoubleBuffer buffer = reuse(count);
        if (buffer == null) {
            buffer = ByteBuffer.allocateDirect(Math.multiplyExact(count, Double.BYTES))
                    .order(ByteOrder.nativeOrder())
                    .asDoubleBuffer();
        }
        taken.add(buffer);
        return buffer.slice(0, count);
    }

    private static @Nullable DoubleBuffer reuse(int count) {
        synchronized (IDLE) {
            IDLE.removeIf(reference -> reference.refersTo(null));
            DoubleBuffer best = null;
            int bestIndex = -1;
            long idleValues = 0;
            for (int i = 0; i < IDLE.size(); i++) {
                DoubleBuffer idle = IDLE.get(i).get();
                int capacity = idle == null ? 0 : idle.capacity();
                idleValues += capacity;
                if (capacity >= count && capacity / 2 <= count && (best == null || capacity < best.capacity())) {
                    best = idle;
                    bestIndex = i;
                }
            }
            if (best != null) {
                IDLE.remove(bestIndex);
                return best;
            }
            if (idleValues < IDLE_VALUES_LIMIT) {
                return null;
            }
            IDLE.clear();
        }
        // Only a collection frees direct buffers, and a quiet heap would not start one.
        System.gc();
        return null;
    }

    @Override
    public void close() {
        synchronized (IDLE) {
            taken.forEach(buffer -> IDLE.add(new WeakReference<>(buffer)));
        }
        taken.clear();
    }
}
