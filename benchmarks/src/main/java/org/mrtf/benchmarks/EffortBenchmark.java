package org.mrtf.benchmarks;

import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArraySource;
import org.mrtf.api.TypedArray;
import org.mrtf.compressor.Compressor;
import org.mrtf.compressor.Effort;
import org.mrtf.compressor.MrtfFile;
import org.mrtf.compressor.Target;
import org.mrtf.compressor.View;
import org.mrtf.io.ArrayFiles;

/**
 * The Java side of efforts.py and partial_reads.py: a JVM that stays warm. It reads requests of words between tabs, and
 * answers each with a line of numbers.
 */
public final class EffortBenchmark {
    private final Path file;
    private String loadedName = "";
    private @Nullable TypedArray loaded;

    private EffortBenchmark(Path file) {
        this.file = file;
    }

    /** The one argument is where to keep the latest file. */
    public static void main(String[] args) throws IOException {
        EffortBenchmark benchmark = new EffortBenchmark(Path.of(args[0]));
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = requests.readLine(); line != null; line = requests.readLine()) {
            String[] words = line.split("\t", -1);
            System.out.println(words[0].equals("compress") ? benchmark.compress(words) : benchmark.read(words));
        }
    }

    /** Takes an array's path, an effort, a kind of target, its value, threads and a tile; gives seconds and bytes. */
    private String compress(String[] words) throws IOException {
        if (loaded == null || !words[1].equals(loadedName)) {
            try (ArraySource source = ArrayFiles.open(Path.of(words[1]))) {
                loaded = source.readAll();
            }
            loadedName = words[1];
        }
        double value = Double.parseDouble(words[4]);
        Compressor compressor = Compressor.to(words[3].equals("error") ? Target.error(value) : Target.maxError(value))
                .withEffort(Effort.valueOf(words[2].toUpperCase(Locale.ROOT)));
        compressor = words[5].isEmpty() ? compressor : compressor.withThreads(Integer.parseInt(words[5]));
        compressor = words[6].isEmpty() ? compressor : compressor.withTile(Long.parseLong(words[6]));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        long start = System.nanoTime();
        compressor.compress(ArraySource.of(loaded), out);
        double seconds = 1e-9 * (double) (System.nanoTime() - start);
        Files.write(file, out.toByteArray());
        return seconds + " " + out.size();
    }

    /** Opens the latest file anew and reads a region, a preview or all of it; gives seconds and the bytes that it read. */
    private String read(String[] words) throws IOException {
        long start = System.nanoTime();
        MeteredChannel channel = new MeteredChannel(Files.newByteChannel(file));
        try (MrtfFile opened = MrtfFile.open(channel)) {
            View view = words[1].isEmpty() ? opened.view() : opened.view().select(words[1]);
            var unused = (words[2].isEmpty() ? view : view.preview(Integer.parseInt(words[2]))).readAll();
        }
        return 1e-9 * (double) (System.nanoTime() - start) + " " + channel.bytes;
    }

    private static final class MeteredChannel implements SeekableByteChannel {
        private final SeekableByteChannel channel;
        private long bytes;

        MeteredChannel(SeekableByteChannel channel) {
            this.channel = channel;
        }

        @Override
        public int read(ByteBuffer into) throws IOException {
            int count = channel.read(into);
            bytes += Math.max(0, count);
            return count;
        }

        @Override
        public long position() throws IOException {
            return channel.position();
        }

        @Override
        public SeekableByteChannel position(long position) throws IOException {
            channel.position(position);
            return this;
        }

        @Override
        public long size() throws IOException {
            return channel.size();
        }

        @Override
        public boolean isOpen() {
            return channel.isOpen();
        }

        @Override
        public void close() throws IOException {
            channel.close();
        }

        @Override
        public int write(ByteBuffer from) {
            throw new NonWritableChannelException();
        }

        @Override
        public SeekableByteChannel truncate(long size) {
            throw new NonWritableChannelException();
        }
    }
}
