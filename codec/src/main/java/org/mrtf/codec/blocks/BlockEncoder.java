package org.mrtf.codec.blocks;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.trellis.Dequantizer;
import org.mrtf.spec.proto.BlockCoding;

/**
 * Writes streams that share their tables, in two steps: each stream's symbols are listed and counted, on any thread, and
 * then all are coded with the tables that the counts give.
 */
public final class BlockEncoder {
    /** Values must stay below so many steps. */
    public static final double MAX_STEPS = 0x1p33 - 16;

    /** The weights of the features, fitted to scans, simulations, photographs and video; for stacks of planes. */
    private static final List<Integer> WEIGHTS = List.of(
            Tune.i("w0", 64),
            Tune.i("w1", 720),
            Tune.i("w2", 60),
            Tune.i("w3", 140),
            Tune.i("w4", 110),
            Tune.i("w5", 45));

    private final BlockCoding coding;
    private final IndexChoice choice;
    private final Dequantizer dequantizer;
    private final char[][] entries;
    private final double[] squaredErrors;
    private final Queue<Worker> workers = new ConcurrentLinkedQueue<>();

    /**
     * The streams, and what a reader needs to decode them.
     *
     * @param squaredError in squared steps; infinite if a value was too large, and the streams are then useless
     */
    public record Streams(BlockCoding coding, List<ByteString> bytes, double squaredError) {}

    /** The memory that one thread needs, which serves one stream after another. */
    private final class Worker {
        final PieceEncoder encoder = new PieceEncoder(coding, choice, dequantizer);
        final int[] counts = new int[Symbols.COUNT];
    }

    public BlockEncoder(int streams, IndexChoice choice, Dequantizer dequantizer) {
        this.coding = BlockCoding.newBuilder()
                .addAllWeights(WEIGHTS)
                .setTrellis(choice == IndexChoice.TRELLIS)
                .build();
        this.choice = choice;
        this.dequantizer = dequantizer;
        this.entries = new char[streams][];
        this.squaredErrors = new double[streams];
    }

    /**
     * Quantises the pieces of a stream.
     *
     * @param decoded zeros, laid out as the pieces' values are, that receive what a reader will get; or an empty array
     */
    public void add(int stream, List<Piece> pieces, double[] decoded) {
        Worker idle = workers.poll();
        Worker worker = idle == null ? new Worker() : idle;
        entries[stream] = worker.encoder.encode(pieces, decoded);
        squaredErrors[stream] = worker.encoder.squaredError();
        SymbolBuffer.count(entries[stream], worker.counts);
        workers.add(worker);
    }

    /** Codes the streams, all of which must have been added. */
    public Streams finish() {
        int[] counts = new int[Symbols.COUNT];
        for (Worker worker : workers) {
            for (int symbol = 0; symbol < counts.length; symbol++) {
                counts[symbol] += worker.counts[symbol];
            }
        }
        SymbolTables tables = SymbolTables.ofCounts(counts);
        ByteString[] bytes = new ByteString[entries.length];
        Parallel.forEach(
                bytes.length,
                stream -> bytes[stream] = entries[stream].length == 0
                        ? ByteString.EMPTY
                        : UnsafeByteOperations.unsafeWrap(SymbolBuffer.encode(entries[stream], tables)));
        double squaredError = 0;
        for (double own : squaredErrors) {
            squaredError += own;
        }
        return new Streams(coding.toBuilder().setTables(tables.toBytes()).build(), List.of(bytes), squaredError);
    }
}
