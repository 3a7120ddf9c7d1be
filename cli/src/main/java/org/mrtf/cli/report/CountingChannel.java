package org.mrtf.cli.report;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Counts the bytes that are read from a channel, each once. Closing it leaves that channel open. */
final class CountingChannel implements SeekableByteChannel {
    private final SeekableByteChannel file;

    /** The start and the end of each read. */
    private final NavigableMap<Long, Long> reads = new TreeMap<>();

    CountingChannel(SeekableByteChannel file) {
        this.file = file;
    }

    synchronized long count() {
        long count = 0;
        long reached = 0;
        for (Map.Entry<Long, Long> read : reads.entrySet()) {
            count += Math.max(0, read.getValue() - Math.max(reached, read.getKey()));
            reached = Math.max(reached, read.getValue());
        }
        return count;
    }

    @Override
    public synchronized int read(ByteBuffer into) throws IOException {
        long start = file.position();
        int length = file.read(into);
        reads.merge(start, start + Math.max(0, length), Math::max);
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
