package org.mrtf.linalg;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.jspecify.annotations.Nullable;

/**
 * Off-heap room for the three operands of one product. They are pooled, one set for each product that ever ran at once;
 * thread-locals would not do, since the common fork-join pool erases them after each task.
 */
final class StagingBuffers implements AutoCloseable {
    private static final Deque<StagingBuffers> IDLE = new ConcurrentLinkedDeque<>();

    private final @Nullable DoubleBuffer[] slots = new DoubleBuffer[3];

    private StagingBuffers() {}

    static StagingBuffers borrow() {
        StagingBuffers idle = IDLE.pollFirst();
        return idle == null ? new StagingBuffers() : idle;
    }

    /** The matrix itself if it is off the heap, and otherwise a copy with the same layout. */
    Matrix offHeap(int slot, Matrix a) {
        if (a.isDirect()) {
            return a;
        }
        Matrix copy =
                a.isTransposed() ? blank(slot, a.columns(), a.rows()).transpose() : blank(slot, a.rows(), a.columns());
        copy.set(a);
        return copy;
    }

    Matrix blank(int slot, int rows, int columns) {
        int count = rows * columns;
        DoubleBuffer buffer = slots[slot];
        if (buffer == null || buffer.capacity() < count) {
            int capacity = Math.max(count, count > Kernels.STAGE / 16 ? Kernels.STAGE : Kernels.STAGE / 16);
            buffer = ByteBuffer.allocateDirect(capacity * Double.BYTES)
                    .order(ByteOrder.nativeOrder())
                    .asDoubleBuffer();
            slots[slot] = buffer;
        }
        return Matrix.wrap(buffer.slice(0, count), rows, columns);
    }

    @Override
    public void close() {
        IDLE.addFirst(this);
    }
}
