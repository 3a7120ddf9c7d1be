package org.mrtf.codec.blocks;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.mrtf.api.internal.Parallel;
import org.mrtf.spec.proto.BlockCoding;

/**
 * Writes streams that share their tables, in two steps: each stream's symbols are listed and counted, on any thread, and
 * then all are coded with the tables that the counts give.
 */
public final class BlockEncoder {
    /** Values must stay below so many steps. */
    public static final long MAX_STEPS = 1L << 32;

    private final List<Integer> weights;
    private final boolean exact;
    private final double step;
    private final char[][] entries;
    private final double[] squaredErrors;
    private final Queue<EncoderState> workers = new ConcurrentLinkedQueue<>();

    /** The streams, and what a reader needs to decode them. */
    public record Streams(BlockCoding coding, List<ByteString> bytes) {}

    /** The memory that one thread needs, which serves one stream after another. */
    private final class EncoderState {
        final SymbolBuffer out = new SymbolBuffer();
        final StreamEncoder encoder = weights.isEmpty()
                ? new StatedClassEncoder(step, exact, out)
                : new ContextEncoder(weights, step, exact, out);
        final int[] counts = new int[Symbols.COUNT];
    }

    /**
     * @param weights those of the features that give each cell a context; none for classes that the streams state
     * @param exact whether the values are whole numbers of steps, none of which may be dropped
     */
    public BlockEncoder(int streams, List<Integer> weights, double step, boolean exact) {
        this.weights = weights;
        this.exact = exact;
        this.step = step;
        this.entries = new char[streams][];
        this.squaredErrors = new double[streams];
    }

    /**
     * Quantises the pieces of a stream.
     *
     * @param decoded zeros, laid out as the pieces' values are, that receive what a reader will get; or an empty array
     */
    public void add(int stream, List<Piece> pieces, double[] decoded) {
        EncoderState idle = workers.poll();
        EncoderState worker = idle == null ? new EncoderState() : idle;
        squaredErrors[stream] = worker.encoder.encode(pieces, decoded);
        entries[stream] = worker.out.drain();
        SymbolBuffer.count(entries[stream], worker.counts);
        workers.add(worker);
    }

    /** The squared error of the streams, in squared steps. If it is infinite, a value was too large to be coded. */
    public double squaredError() {
        double sum = 0;
        for (double own : squaredErrors) {
            sum += own;
        }
        return sum;
    }

    /** About the bytes of the streams without their tables, from the entropy of their symbols. */
    public double estimateBytes() {
        int[] counts = counts();
        double nats = 0;
        for (int context = 0; context < Symbols.COUNT; context += Symbols.sizeOf(context)) {
            int end = context + Symbols.sizeOf(context);
            double total = 0;
            for (int symbol = context; symbol < end; symbol++) {
                total += counts[symbol];
            }
            for (int symbol = context; total > 0 && symbol < end; symbol++) {
                // The entropy of a sample is too low by about half a nat for each symbol that occurs in it.
                nats += counts[symbol] == 0 ? 0 : counts[symbol] * Math.log(total / counts[symbol]) + 0.5;
            }
        }
        return (nats / Math.log(2)
                        + Arrays.stream(entries)
                                .mapToLong(SymbolBuffer::rawBits)
                                .sum())
                / Byte.SIZE;
    }

    private int[] counts() {
        int[] counts = new int[Symbols.COUNT];
        for (EncoderState worker : workers) {
            for (int symbol = 0; symbol < counts.length; symbol++) {
                counts[symbol] += worker.counts[symbol];
            }
        }
        return counts;
    }

    /** Codes the streams, all of which must have been added. */
    public Streams finish() {
        SymbolTables tables =
                SymbolTables.ofCounts(counts(), weights.isEmpty() ? StatedClasses.BITS : ContextCoder.BITS);
        long[] reciprocals = tables.reciprocals();
        ByteString[] bytes = new ByteString[entries.length];
        Parallel.forEach(
                bytes.length,
                stream -> bytes[stream] = entries[stream].length == 0
                        ? ByteString.EMPTY
                        : UnsafeByteOperations.unsafeWrap(SymbolBuffer.encode(entries[stream], tables, reciprocals)));
        return new Streams(
                BlockCoding.newBuilder()
                        .addAllWeights(weights)
                        .setTables(tables.toBytes())
                        .build(),
                List.of(bytes));
    }
}
