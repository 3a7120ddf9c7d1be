package org.mrtf.codec.quantized;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import org.mrtf.api.internal.Parallel;
import org.mrtf.codec.blocks.BlockDecoder;
import org.mrtf.codec.blocks.Piece;
import org.mrtf.codec.container.Payload;
import org.mrtf.codec.entropy.RangeDecoder;
import org.mrtf.codec.quantized.BlockLayout.Band;
import org.mrtf.codec.quantized.BlockLayout.Resolution;
import org.mrtf.codec.transform.BandBox;
import org.mrtf.codec.transform.Pyramids;
import org.mrtf.codec.transform.WindowSynthesis.BandInput;
import org.mrtf.spec.proto.Quantized;

/** The streams of a block-coded part, of which only those that are needed are read. */
final class BlockStreams implements CoefficientStreams {
    private final Quantized message;
    private final int[] sizes;
    private final List<Payload> streams;
    private final BlockLayout layout;
    private final BlockDecoder decoder;

    BlockStreams(Quantized message, int[] sizes, Pyramids pyramids, int[] order, List<Payload> streams) {
        this.message = message;
        this.sizes = sizes;
        this.streams = streams;
        this.layout = new BlockLayout(sizes, pyramids, order, message.getResolutionsList());
        if (layout.streams() != streams.size()) {
            throw new IllegalArgumentException(streams.size() + " streams do not fit " + layout.streams() + " blocks");
        }
        this.decoder = new BlockDecoder(message.getBlockCoding(), message.getStep());
    }

    @Override
    public AxisScales scales() {
        byte[] bytes = message.getScales().toByteArray();
        return AxisScales.read(new RangeDecoder(bytes, 0, bytes.length), message.getAxesList(), sizes);
    }

    @Override
    public double[] decodeAll() {
        List<ByteString> bytes = Payload.readAll(streams);
        double[] values = new double[BandBox.of(sizes).count()];
        Parallel.forEach(bytes.size(), stream -> {
            if (!bytes.get(stream).isEmpty()) {
                decoder.decode(bytes.get(stream), layout.pieces(stream, values, sizes));
            }
        });
        return values;
    }

    @Override
    public long decode(List<BandInput> inputs) {
        Map<int[], BandInput> byBand = new TreeMap<>(Arrays::compare);
        inputs.forEach(input -> byBand.put(input.bandStart, input));
        SortedSet<Integer> needed = new TreeSet<>();
        for (Resolution resolution : layout.resolutions()) {
            for (Band band : resolution.bands) {
                BandInput input = byBand.get(band.box().start);
                needed.addAll(input == null ? List.of() : resolution.streamsMeeting(band, input.box));
            }
        }
        List<Integer> numbers = List.copyOf(needed);
        List<ByteString> bytes =
                Payload.readAll(numbers.stream().map(streams::get).toList());
        AtomicLong decoded = new AtomicLong();
        Parallel.forEach(bytes.size(), i -> {
            if (!bytes.get(i).isEmpty()) {
                decoded.addAndGet(decode(numbers.get(i), bytes.get(i), byBand));
            }
        });
        return decoded.get();
    }

    /** Decodes a stream as far as its last piece that is needed, and copies what the inputs want of each. */
    private long decode(int stream, ByteString bytes, Map<int[], BandInput> byBand) {
        Resolution resolution = layout.resolutionOf(stream);
        int count = resolution.bands.size();
        while (!byBand.containsKey(resolution.bands.get(count - 1).box().start)) {
            count--;
        }
        List<BandBox> boxes = new ArrayList<>();
        List<double[]> values = new ArrayList<>();
        List<Piece> pieces = new ArrayList<>();
        for (Band band : resolution.bands.subList(0, count)) {
            BandBox box = resolution.piece(band, stream);
            boxes.add(box);
            values.add(new double[box.count()]);
            pieces.add(layout.view(band, box, box, values.get(values.size() - 1)));
        }
        decoder.decode(bytes, pieces);
        long cells = 0;
        for (int i = 0; i < count; i++) {
            BandInput input = byBand.get(resolution.bands.get(i).box().start);
            if (input != null) {
                boxes.get(i).copyShared(values.get(i), input.box, input.values);
            }
            cells += values.get(i).length;
        }
        return cells;
    }
}
