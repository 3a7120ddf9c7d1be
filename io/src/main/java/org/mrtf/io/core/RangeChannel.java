package org.mrtf.io.core;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/** A range of an input as a read-only channel. Closing it leaves the input open. */
public final class RangeChannel implements SeekableByteChannel {
    /** Fills the rest of a buffer from a position. */
    @FunctionalInterface
    public interface Source {
        void read(long position, ByteBuffer into) throws IOException;
    }

    private final Source input;
    private final long start;
    private final long length;
    private long position;

    public RangeChannel(Source input, long start, long length) {
        this.input = input;
        this.start = start;
        this.length = length;
    }

    @Override
    public int read(ByteBuffer into) throws IOException {
        if (position >= length) {
            return -1;
        }
        int count = (int) Math.min(into.remaining(), length - position);
        input.read(start + position, into.slice(into.position(), count));
        into.position(into.position() + count);
        position += count;
        return count;
    }

    @Override
    public long position() {
        return position;
    }

    @Override
    public SeekableByteChannel position(long moved) {
        position = moved;
        return this;
    }

    @Override
    public long size() {
        return length;
    }

    @Override
    public int write(ByteBuffer from) {
        throw new NonWritableChannelException();
    }

    @Override
    public SeekableByteChannel truncate(long size) {
        throw new NonWritableChannelException();
    }

    @Override
    public boolean isOpen() {
        return true;
    }

    @Override
    public void close() {}
}
