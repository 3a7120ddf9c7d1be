package org.mrtf.spark;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * A file of Hadoop's as a channel for reading. It seeks in one stream, since a tile is many short runs in rising order,
 * and an object store would make a request of each read by position.
 */
final class HadoopChannel implements SeekableByteChannel {
    /** Small, since most of a buffer is wasted on a short run. */
    private static final int BUFFER_BYTES = 4096;

    private final FSDataInputStream stream;
    private final long size;
    private long position;
    private boolean open = true;

    HadoopChannel(FileSystem files, Path path) throws IOException {
        FileStatus status = files.getFileStatus(path);
        if (status.isDirectory()) {
            throw new FileNotFoundException(path.toString());
        }
        this.size = status.getLen();
        this.stream = files.open(path, BUFFER_BYTES);
    }

    @Override
    public int read(ByteBuffer into) throws IOException {
        if (position >= size) {
            return -1;
        }
        int count;
        try {
            stream.seek(position);
            count = into.hasArray()
                    ? readIntoArray(into)
                    : Channels.newChannel(stream).read(into);
        } catch (FSError e) {
            throw new IOException(e.getCause());
        }
        position += Math.max(0, count);
        return count;
    }

    private int readIntoArray(ByteBuffer into) throws IOException {
        int count = stream.read(into.array(), into.arrayOffset() + into.position(), into.remaining());
        into.position(into.position() + Math.max(0, count));
        return count;
    }

    @Override
    public long position() {
        return position;
    }

    @Override
    public SeekableByteChannel position(long newPosition) {
        position = newPosition;
        return this;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public int write(ByteBuffer from) {
        throw new NonWritableChannelException();
    }

    @Override
    public SeekableByteChannel truncate(long newSize) {
        throw new NonWritableChannelException();
    }

    @Override
    public boolean isOpen() {
        return open;
    }

    @Override
    public void close() throws IOException {
        open = false;
        stream.close();
    }
}
