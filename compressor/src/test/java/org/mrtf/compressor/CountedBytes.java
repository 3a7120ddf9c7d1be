package org.mrtf.compressor;

import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/** A file in memory that counts the bytes that are read from it. */
final class CountedBytes implements SeekableByteChannel {
    private final byte[] file;
    private int position;
    private long count;

    CountedBytes(byte[] file) {
        this.file = file;
    }

    long count() {
        return count;
    }

    @Override
    public int read(ByteBuffer into) {
        int length = Math.min(into.remaining(), file.length - position);
        into.put(file, position, length);
        position += length;
        count += length;
        return length;
    }

    @Override
    public long position() {
        return position;
    }

    @Override
    public SeekableByteChannel position(long next) {
        position = Math.toIntExact(next);
        return this;
    }

    @Override
    public long size() {
        return file.length;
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
