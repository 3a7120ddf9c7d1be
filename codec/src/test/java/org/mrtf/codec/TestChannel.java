package org.mrtf.codec;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.util.BitSet;

/** A file in memory that gives a few bytes at a time, notes which, and fails on demand. */
final class TestChannel implements SeekableByteChannel {
    final BitSet bytesRead = new BitSet();
    int seeks;
    int readsUntilFailure = Integer.MAX_VALUE;
    boolean closeFails;

    /** Where reading ends, whatever size the file claims. */
    int end;

    private final byte[] file;
    private int position;
    private boolean open = true;

    TestChannel(byte[] file) {
        this.file = file;
        this.end = file.length;
    }

    @Override
    public int read(ByteBuffer target) throws IOException {
        if (readsUntilFailure-- <= 0) {
            throw new IOException("Input/output error");
        }
        if (position >= end) {
            return -1;
        }
        int count = Math.min(Math.min(7, target.remaining()), end - position);
        target.put(file, position, count);
        bytesRead.set(position, position + count);
        position += count;
        return count;
    }

    @Override
    public long position() {
        return position;
    }

    @Override
    public SeekableByteChannel position(long next) {
        seeks++;
        position = Math.toIntExact(next);
        return this;
    }

    @Override
    public long size() {
        return file.length;
    }

    @Override
    public int write(ByteBuffer source) {
        throw new NonWritableChannelException();
    }

    @Override
    public SeekableByteChannel truncate(long size) {
        throw new NonWritableChannelException();
    }

    @Override
    public boolean isOpen() {
        return open;
    }

    @Override
    public void close() throws IOException {
        open = false;
        if (closeFails) {
            throw new IOException("Stale file handle");
        }
    }
}
