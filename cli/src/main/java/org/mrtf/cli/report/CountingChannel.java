package org.mrtf.cli.report;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/** Counts the bytes that are read from a channel. Closing it leaves that channel open. */
final class CountingChannel implements SeekableByteChannel {
    private final SeekableByteChannel file;
    private long count;

    CountingChannel(SeekableByteChannel file) {
        this.file = file;
    }

    synchronized long count() {
        return count;
    }

    @Override
    public synchronized int read(ByteBuffer into) throws IOException {
        int length = file.read(into);
        count += Math.max(0, length);
        return length;
    }

    @Override
    public long position() throws IOException {
        return file.position();
    }

    @Override
    public SeekableByteChannel position(long next) throws IOException {
        file.position(next);
        return this;
    }

    @Override
    public long size() throws IOException {
        return file.size();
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
        return file.isOpen();
    }

    @Override
    public void close() {}
}
