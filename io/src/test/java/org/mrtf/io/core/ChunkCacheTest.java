package org.mrtf.io.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;

class ChunkCacheTest {
    @Test
    void deepTilesOfAStackThatOverflowsTheCacheDecodeEachFrameOnlyTwice() throws IOException {
        Shape frame = Shape.of(1, 1024, 1024);
        long frames = Math.min(128 << 20, Runtime.getRuntime().maxMemory() / 16) / frame.count() + 4;
        ArrayInfo info = ArrayInfo.of(frame.withSize(0, frames), ValueType.UINT8);
        AtomicInteger decodings = new AtomicInteger();
        try (Input input = Input.spool(InputStream.nullInputStream())) {
            Cells cells = new ChunkCache(input).cells(info, frame, chunk -> {
                decodings.incrementAndGet();
                TypedArray values = TypedArray.zeros(frame, ValueType.UINT8);
                IntStream.range(0, 8)
                        .forEach(band -> values.set(band * 128 * 1024 + 5, (double) chunk.start(0) + band));
                return values;
            });
            for (int band = 0; band < 8; band++) {
                TypedArray tile = cells.read(Region.of(new long[] {0, 128L * band, 5}, Shape.of(frames, 128, 2)));
                assertThat(tile.get(3 * 128 * 2)).isEqualTo(3 + band);
            }
        }
        assertThat(decodings.get()).isEqualTo(2 * frames);
    }
}
