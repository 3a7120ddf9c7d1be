package org.mrtf.codec.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.codec.CodecException;
import org.mrtf.codec.EncodedPart;
import org.mrtf.codec.EncodedTile;
import org.mrtf.codec.ErrorsReached;
import org.mrtf.codec.Header;
import org.mrtf.codec.Limits;
import org.mrtf.codec.MrtfReader;
import org.mrtf.codec.MrtfWriter;
import org.mrtf.codec.blocks.Coding;
import org.mrtf.codec.container.Framing;
import org.mrtf.codec.container.Payload;
import org.mrtf.codec.container.Segments;
import org.mrtf.codec.quantized.Coefficients;
import org.mrtf.codec.quantized.QuantizedPart;
import org.mrtf.codec.transform.AxisTransform;
import org.mrtf.multires.Grid;
import org.mrtf.spec.proto.Schema;
import org.mrtf.spec.vectors.Vector;

/** A whole read refuses any damage to a block-coded file, and a partial one refuses it or is not affected. */
class BlockDamageTest {
    private static final Region CORNER = Region.all(Shape.of(2, 3));

    private static double[] whole(MrtfReader reader) {
        return reader.read(Region.all(reader.header().info().shape()), PartialReads.FORMATS)
                .toDense()
                .toArray();
    }

    private static double[] region(MrtfReader reader) {
        return PartialReads.open(reader, 0).values(CORNER).toArray();
    }

    private static double[] preview(MrtfReader reader) {
        return PartialReads.preview(reader, 0, CORNER, 2)
                .map(DenseTensor::toArray)
                .orElse(new double[0]);
    }

    /** Our writer makes several streams only of arrays too large to try every bit, so these start from vectors. */
    @ParameterizedTest
    @ValueSource(strings = {"block-resolutions", "block-integers", "block-corrections"})
    void everyFlipAndEveryCutIsRefusedOrHarmless(String name) throws IOException {
        byte[] small = Vector.bytes(name + ".mrtf");
        byte[] file = Outline.toFile(Outline.of(small));
        Damage damage = new Damage(file);
        for (int bit = 0; bit < 8 * file.length; bit++) {
            boolean isPadding = bit / 8 > small.length + 16 && bit / 8 < file.length - 64;
            if (!isPadding || bit % 4001 == 0) {
                damage.flip(bit);
            }
        }
        for (int length = 0; length < file.length; length++) {
            damage.check(Arrays.copyOf(file, length), "a cut at byte " + length);
        }
        assertThat(damage.unnoticed).as("flips that a partial read never saw").isPositive();
    }

    @ParameterizedTest
    @ValueSource(strings = {"BLOCKS", "QUICK_BLOCKS"})
    void theSegmentsOfOurWriterGuardTheirStreams(Coding coding) {
        Random random = new Random(1);
        Shape shape = Shape.of(130, 140);
        AxisTransform wavelet = AxisTransform.cdf97(3, 0);
        QuantizedPart core = Coefficients.of(
                        DenseTensor.generate(shape, index -> random.nextGaussian()), List.of(wavelet, wavelet), coding)
                .quantize(0.1, new double[0])
                .part();
        List<EncodedPart> parts = List.of(EncodedPart.quantized("core", List.of(0, 1), shape, core));
        EncodedTile tile = EncodedTile.ofParts(Grid.plain(shape), "tucker", List.of(parts), ValueType.FLOAT64);
        byte[] file =
                MrtfWriter.toBytes(Header.of(ArrayInfo.of(shape, tile.type())), List.of(tile), ErrorsReached.NONE);
        Damage damage = new Damage(file);
        for (int bit = 0; bit < 8 * file.length; bit += 1001) {
            damage.flip(bit);
        }
        assertThat(damage.unnoticed).as("flips that a partial read never saw").isPositive();
    }

    @Test
    void anyStretchIsFoundAmongEmptySegments() {
        ByteString data = ByteString.copyFromUtf8("abcdef");
        Schema.Tile.Builder tile = Schema.Tile.newBuilder();
        int[] bounds = {0, 0, 2, 2, 2, 2, 2, 3, 6, 6, 6};
        for (int i = 1; i < bounds.length; i++) {
            ByteString segment = data.substring(bounds[i - 1], bounds[i]);
            tile.addSegmentLengths(segment.size()).addSegmentChecksums(Outline.crc(segment));
        }
        ByteString frame = Framing.frame(data);
        Framing.Source file = (position, length) -> frame.substring((int) position, (int) position + length);
        for (int from = 0; from < data.size(); from++) {
            for (int to = from; to <= data.size(); to++) {
                Payload unread = Segments.open(tile.build(), file, 0, frame.size());
                assertThat(unread.slice(from, to).bytes()).isEqualTo(data.substring(from, to));
            }
        }
    }

    /** Reads damaged copies of a file in every way. */
    private static final class Damage {
        private final byte[] file;
        private final double[] region;
        private final double[] preview;
        int unnoticed;

        Damage(byte[] file) {
            this.file = file;
            this.region = read(file, BlockDamageTest::region);
            this.preview = read(file, BlockDamageTest::preview);
            assertThat(read(file, BlockDamageTest::whole)).isNotEmpty();
            assertThat(region).isNotEmpty();
        }

        void flip(int bit) {
            byte[] damaged = file.clone();
            damaged[bit / 8] ^= (byte) (1 << (bit % 8));
            check(damaged, "a flip of bit " + bit);
        }

        void check(byte[] damaged, String what) {
            assertThat(read(damaged, BlockDamageTest::whole)).as(what).isNull();
            checkPartial(read(damaged, BlockDamageTest::region), region, what);
            if (preview.length > 0) {
                checkPartial(read(damaged, BlockDamageTest::preview), preview, what);
            }
        }

        private void checkPartial(double[] values, double[] sound, String what) {
            if (values != null) {
                assertThat(values).as(what).isEqualTo(sound);
                unnoticed++;
            }
        }

        /** Null if the file is refused. */
        private static double[] read(byte[] file, Function<MrtfReader, double[]> reading) {
            try (MrtfReader reader = MrtfReader.open(file, Limits.defaults())) {
                return reading.apply(reader);
            } catch (CodecException refused) {
                return null;
            }
        }
    }
}
