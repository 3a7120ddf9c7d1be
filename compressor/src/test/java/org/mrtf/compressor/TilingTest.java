package org.mrtf.compressor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.codec.Tiling;
import org.mrtf.compressor.job.Job;
import org.mrtf.compressor.settings.Option;
import org.mrtf.compressor.settings.Settings;

class TilingTest {
    private static final Shape CUBE = Shape.of(64, 64, 64);

    @TempDir
    Path folder;

    private static Tiling tiling(ArraySource array, long memory) {
        return new Job(new Settings(Target.error(0.05)).with(Option.MEMORY, memory), array).tiling();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void aBackgroundThatStandsStillIsNotCutApart(int time) {
        double[] background = new Random(1).doubles(64 * 64).toArray();
        ArraySource video = SampleArrays.source(
                CUBE, ValueType.FLOAT32, at -> background[64 * at[(time + 1) % 3] + at[(time + 2) % 3]]);
        Tiling tiling = tiling(video, 4 << 20);
        assertThat(tiling.count()).isGreaterThanOrEqualTo(6);
        assertThat(tiling.tileShape().size(time)).isEqualTo(64);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1, Double.NaN})
    void anArrayThatIsAlikeInAllModesGetsCubes(double level) {
        Random random = new Random(2);
        ArraySource noise = SampleArrays.source(CUBE, ValueType.FLOAT32, at -> level * random.nextGaussian());
        assertThat(tiling(noise, 4 << 20).tileShape()).isEqualTo(Shape.of(32, 32, 32));
    }

    @Test
    void theLastTileOfAHundredTerabytesIsReadFromItsOwnPlace() {
        Shape archive = Shape.of(100, 250_000_000_000L);
        ArraySource columns = new ArraySource() {
            @Override
            public ArrayInfo info() {
                return ArrayInfo.of(archive, ValueType.FLOAT32);
            }

            @Override
            public TypedArray read(Region region) {
                TypedArray values = TypedArray.zeros(region.shape(), ValueType.FLOAT32);
                values.set(0, (double) (archive.size(1) - region.end(1) + 1));
                return values;
            }
        };
        Job job = new Job(new Settings(Target.error(0.05)).with(Option.MEMORY, 1L << 30), columns, 2L << 30);
        assertThat(job.tiling().count()).isBetween(2_000_000L, 3_000_000L);
        assertThat(job.read(columns, (int) job.tiling().count() - 1).values().get(0))
                .isEqualTo(1);
    }

    @Test
    void everyKindOfPartialReadTouchesOnlyItsTiles() throws IOException {
        Path path = folder.resolve("whole.mrtf");
        ArraySource waves = SampleArrays.source(SampleArrays.waves(Shape.of(24, 16), 0.1, 3), ValueType.FLOAT64);
        Compressor.to(Target.rank(4)).withTile(8, 16).withDepth(1).compress(waves, path);
        byte[] bytes = Files.readAllBytes(path);
        bytes[bytes.length / 2] ^= 1;
        try (MrtfFile whole = MrtfFile.open(path);
                MrtfFile damaged = MrtfFile.open(Files.write(folder.resolve("damaged.mrtf"), bytes))) {
            assertThatThrownBy(damaged::readAll)
                    .isInstanceOf(MrtfException.class)
                    .hasMessageStartingWith("tile 1");
            for (String around : new String[] {"16:99999999999999999999", "::-20", "2::17,3"}) {
                assertThat(damaged.view()
                                .select(around)
                                .downsample(2)
                                .upToLevel(0)
                                .readAll()
                                .bytes())
                        .isEqualTo(whole.view()
                                .select(around)
                                .downsample(2)
                                .upToLevel(0)
                                .readAll()
                                .bytes());
            }
        }
    }
}
