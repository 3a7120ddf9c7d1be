package org.mrtf.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.codec.Limits.Limit;
import org.mrtf.codec.container.Framing;
import org.mrtf.spec.proto.Quantized;
import org.mrtf.spec.proto.Schema;
import org.mrtf.spec.vectors.Vector;

class LimitsTest {
    private static void decode(byte[] file, Limits limits) {
        MrtfReader reader = MrtfReader.open(file, limits);
        LongStream.range(0, reader.header().tiling().count()).forEach(tile -> reader.decode(tile, SampleTiles.FORMATS));
    }

    static List<String> hugeClaims() {
        return Vector.all().stream()
                .filter(vector -> vector.requirements().contains("LIMIT-1") && vector.isRefusal())
                .map(Vector::file)
                .toList();
    }

    private static void assertRefusedInLittleMemory(byte[] file, Limits limits) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        // The first refusal also loads classes.
        assertThatThrownBy(() -> decode(file, limits))
                .isInstanceOf(CodecException.class)
                .hasMessageNotContaining("than Java has");
        long before = threads.getCurrentThreadAllocatedBytes();
        assertThatThrownBy(() -> decode(file, limits)).isInstanceOf(CodecException.class);
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isBetween(1L, 1L << 20);
    }

    @ParameterizedTest
    @MethodSource("hugeClaims")
    void aHugeClaimIsRefusedBeforeItTakesMemory(String name) {
        assertRefusedInLittleMemory(Vector.bytes(name), Limits.defaults());
    }

    /** Zeros, a constant, corrections and gaps, none of which takes any bytes. */
    static List<Schema.Tile.Builder> largeAndFree() {
        Schema.Part.Builder zeros = Schema.Part.newBuilder()
                .setName("core")
                .addAxes(0)
                .setQuantized(Quantized.newBuilder().addAxes(Quantized.Axis.getDefaultInstance()));
        Schema.Tensor empty = Schema.Tensor.newBuilder()
                .setFormat("tucker")
                .addLevels(Schema.Level.getDefaultInstance())
                .build();
        return List.of(
                Schema.Tile.newBuilder()
                        .setTensor(empty.toBuilder()
                                .setLevels(0, Schema.Level.newBuilder().addParts(zeros))),
                Schema.Tile.newBuilder()
                        .setDirect(Schema.Direct.newBuilder().setCoded(Schema.Integers.getDefaultInstance())),
                Schema.Tile.newBuilder()
                        .setTensor(empty)
                        .setCorrections(Schema.Corrections.newBuilder().setStep(1)),
                Schema.Tile.newBuilder().setTensor(empty).setGaps(Schema.Patch.getDefaultInstance()));
    }

    @ParameterizedTest
    @MethodSource("largeAndFree")
    void aValidFileThatNeedsMoreMemoryThanAllowedIsRefusedBeforeItTakesAny(Schema.Tile.Builder tile) {
        byte[] frames = Framing.frame(tile.build().toByteString()).toByteArray();
        Limits limits = Limits.defaults().with(Limit.MEMORY, 1 << 22);
        decode(SampleTiles.file(EncodedTile.fromBytes(frames, Shape.of(1000), ValueType.UINT8)), limits);
        assertRefusedInLittleMemory(
                SampleTiles.file(EncodedTile.fromBytes(frames, Shape.of(1 << 27), ValueType.UINT8)), limits);
    }

    @ParameterizedTest
    @CsvSource({
        "MODES, tt.mrtf, 3",
        "TILES, tiles.mrtf, 6",
        "DEPTH, tt.mrtf, 2",
        "MESSAGE_BYTES, walk.mrtf, 58",
        "TILE_BYTES, walk.mrtf, 80",
        "VALUES, walk.mrtf, 2",
        "MEMORY, walk.mrtf, 80"
    })
    void aFileAtALimitIsReadAndOneOverItIsToldWhatToRaise(Limit limit, String name, long needed) {
        decode(Vector.bytes(name), Limits.defaults().with(limit, needed));
        assertThatThrownBy(() -> decode(Vector.bytes(name), Limits.defaults().with(limit, needed - 1)))
                .isInstanceOfSatisfying(
                        CodecException.class, e -> assertThat(e.kind()).isEqualTo(CodecException.Kind.OVER_LIMIT))
                .hasMessageContainingAll("claims " + needed, "-D" + limit.property());
    }

    @Test
    void theDefaultsAreThoseOfTheSpecification() throws IOException {
        assertThat(Files.readString(Path.of("../spec/SPEC.md")))
                .contains(
                        "axes of a part | 4096 |",
                        "| tiles | 2^22 |",
                        "| depth | 64 |",
                        "string | 2^26 |",
                        "frames | 2^31 − 65 |",
                        "part | 2^28 − 1 |");
        assertThat(
                        List.of(
                                        Limit.MODES,
                                        Limit.TILES,
                                        Limit.DEPTH,
                                        Limit.MESSAGE_BYTES,
                                        Limit.TILE_BYTES,
                                        Limit.VALUES)
                                .stream()
                                .map(Limits.defaults()::get))
                .containsExactly(4096L, 1L << 22, 64L, 1L << 26, (1L << 31) - 65, (1L << 28) - 1);
    }

    @Test
    void aLimitCannotPassWhatTheImplementationHolds() {
        assertThatThrownBy(() -> Limits.defaults().with(Limit.VALUES, 1L << 28))
                .hasMessageContaining("from 0 to 268435455");
    }

    @Test
    void aWriterStaysWithinTheLimitsOfAReader() {
        Header tiles =
                Header.of(ArrayInfo.of(Shape.of(1L << 23), ValueType.BOOL)).withTileShape(Shape.of(1));
        Header modes = Header.of(
                ArrayInfo.of(Shape.of(LongStream.generate(() -> 1).limit(4097).toArray()), ValueType.BOOL));
        assertThatThrownBy(() -> MrtfWriter.start(OutputStream.nullOutputStream(), tiles))
                .hasMessageContaining("use larger tiles");
        assertThatThrownBy(() -> MrtfWriter.start(OutputStream.nullOutputStream(), modes))
                .hasMessageContaining("merge modes");
    }
}
