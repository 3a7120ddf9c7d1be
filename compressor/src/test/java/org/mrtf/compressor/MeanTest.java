package org.mrtf.compressor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.format.tt.TtCross;
import org.mrtf.multires.ExtKind;
import org.mrtf.multires.MultiresTensor;

class MeanTest {
    private static final Shape SHAPE = Shape.of(11, 10, 9);

    private final ScratchFolder scratch = new ScratchFolder();

    @AfterEach
    void cleanUp() {
        scratch.close();
    }

    /** A packed field with land, which is a gap at every time, and one cloud. */
    private static ArraySource sea() {
        double[] waves = SampleArrays.waves(SHAPE, 0.02, 1).toArray();
        DenseTensor stored = DenseTensor.generate(
                SHAPE,
                at -> (at[1] < 2 && at[2] < 3) || (at[0] == 7 && at[1] > 5)
                        ? -32768
                        : 1000 * waves[90 * at[0] + 9 * at[1] + at[2]]);
        return ArraySource.of(
                TypedArray.of(stored, ValueType.INT16),
                ArrayInfo.of(SHAPE, ValueType.INT16).withPacking(0.01, 280).withFillValues(-32768));
    }

    @Test
    void meansLeaveOutGapsOverAnyModesAndTiles() {
        Compressor levels = Compressor.to(Target.rank(2, 2));
        ArraySource plain = SampleArrays.source(SampleArrays.waves(SHAPE, 0.02, 2), ValueType.FLOAT32);
        for (MrtfFile file : List.of(
                scratch.compressed(levels, plain),
                scratch.compressed(levels.withTile(4, 7, 5), plain),
                scratch.compressed(levels.withExt(ExtKind.COSINE).withTile(7, 7, 9), plain),
                scratch.compressed(levels, sea()),
                scratch.compressed(Compressor.to(Target.maxError(0)).withTile(4, 7, 5), sea()))) {
            for (int[] modes : new int[][] {{0}, {2, 1}, {0, 1, 2}}) {
                MrtfFile mean = mean(file, modes);
                assertThat(mean.info().shape().modes()).isEqualTo(3 - modes.length);
                assertThat(SampleArrays.values(mean).toArray()).containsExactly(denseMeans(file, modes), within(1e-11));
            }
        }
    }

    private MrtfFile mean(MrtfFile file, int... modes) {
        return scratch.written(path -> Calculator.exact().mean(file, modes, path));
    }

    private static double[] denseMeans(MrtfFile file, int[] modes) {
        double[] values = SampleArrays.values(file).toArray();
        Map<Integer, DoubleSummaryStatistics> groups = new TreeMap<>();
        for (int cell = 0; cell < values.length; cell++) {
            int[] at = {cell / 90, cell / 9 % 10, cell % 9};
            Arrays.stream(modes).forEach(mode -> at[mode] = 0);
            DoubleSummaryStatistics group =
                    groups.computeIfAbsent(90 * at[0] + 9 * at[1] + at[2], key -> new DoubleSummaryStatistics());
            if (!Double.isNaN(values[cell])) {
                group.accept(values[cell]);
            }
        }
        return groups.values().stream()
                .mapToDouble(group -> group.getSum() / (double) group.getCount())
                .toArray();
    }

    @Test
    void aHugeTensorIsNotExpandedAndModesCountAsTheUserSeesThem() {
        Shape shape = Shape.of(100, 200, 300, 400, 500, 600);
        MultiresTensor ramp = MultiresTensor.of(
                TtCross.approximate(shape, at -> Arrays.stream(at).sum(), 1e-12).tensor());
        MrtfFile file = scratch.written(path -> Calculator.exact().write(ramp, path));
        MrtfFile mean = mean(mean(file, 0, 2), 3, 0, 1);
        assertThat(mean.info().shape()).isEqualTo(Shape.of(500));
        assertThat(SampleArrays.values(mean).toArray()[7])
                .isCloseTo(7 + 49.5 + 99.5 + 149.5 + 199.5 + 299.5, within(1e-7));
    }

    @Test
    void wrongModesAreRefused() {
        MrtfFile file = scratch.compressed(Compressor.to(Target.maxError(0)), sea());
        assertThatThrownBy(() -> mean(file, 3)).hasMessageContaining("has no mode 3");
        assertThatThrownBy(() -> mean(file, 1, 1)).hasMessageContaining("each once");
        assertThatThrownBy(() -> mean(file)).hasMessageContaining("one or more");
    }
}
