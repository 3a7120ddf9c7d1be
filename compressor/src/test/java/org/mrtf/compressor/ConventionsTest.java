package org.mrtf.compressor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Attribute;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Packing;
import org.mrtf.api.Progress;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValidRange;
import org.mrtf.api.ValueType;
import org.mrtf.codec.TileDescription;

/** Valid ranges, masks, packing by slice and fill values, through views, arithmetic and verification. */
class ConventionsTest {
    private static final Shape CUBE = Shape.of(12, 10, 4);
    private static final double[] SCALES = {0.5, -2, 0.01, 7};
    private static final double[] OFFSETS = {10, 0, -3, 100};

    private final ScratchFolder scratch = new ScratchFolder();

    @AfterEach
    void close() {
        scratch.close();
    }

    private static ArraySource bands() {
        TypedArray stored = TypedArray.of(SampleArrays.waves(CUBE, 0.02, 1).scale(1000), ValueType.INT16);
        return ArraySource.of(
                stored,
                ArrayInfo.of(CUBE, ValueType.INT16)
                        .withPacking(Packing.along(2, SCALES, OFFSETS))
                        .withAttribute("axis.2.labels", Attribute.of("blue\ngreen\nred\ninfrared")));
    }

    private static DenseTensor physical(DenseTensor stored) {
        double[] values = stored.toArray();
        Arrays.setAll(values, i -> values[i] * SCALES[i % 4] + OFFSETS[i % 4]);
        return DenseTensor.wrap(CUBE, values);
    }

    private static double[] physical(View view) {
        return view.asFloat64().readAll().toDense().toArray();
    }

    @Test
    void packingAndLabelsFollowASelectionOfBands() {
        MrtfFile file = scratch.compressed(Compressor.to(Target.maxError(0)).withTile(7, 10, 3), bands());
        double[] all = physical(bands().readAll().toDense()).toArray();

        View reversed = file.view().select("2,:,::-2");
        assertThat(reversed.info().packing()).isEqualTo(Packing.along(1, new double[] {7, -2}, new double[] {100, 0}));
        assertThat(reversed.info().attributes()).containsEntry("axis.1.labels", Attribute.of("infrared\ngreen"));
        assertThat(physical(reversed)).startsWith(all[83], all[81], all[87], all[85]);
        assertThat(file.view().select(":,:,2").info().packing()).isEqualTo(Packing.of(0.01, -3));

        View inSpace = file.view().downsample(1, 2, 1);
        assertThat(inSpace.info().packing()).isEqualTo(file.info().packing());
        assertThat(physical(inSpace)[3]).isCloseTo((all[3] + all[7]) / 2, within(1e-9));

        View acrossBands = file.view().downsample(1, 1, 2);
        assertThat(acrossBands.info().isPacked()).isFalse();
        assertThat(acrossBands.info().attributes())
                .containsEntry("axis.2.labels", Attribute.of("blue to green\nred to infrared"));
        assertThat(acrossBands.readAll().get(1)).isCloseTo((all[2] + all[3]) / 2, within(1e-9));
    }

    @Test
    void arithmeticAndRecompressionUseEachSlicesPacking() {
        for (long bandsInTile : new long[] {1, 3}) {
            MrtfFile file = scratch.compressed(Compressor.to(Target.rank(3)).withTile(12, 6, bandsInTile), bands());
            DenseTensor values = SampleArrays.values(file);
            DenseTensor original = physical(bands().readAll().toDense());
            double error = values.subtract(original).norm() / original.norm();
            assertThat(file.summary().accuracy().orElseThrow().error()).isCloseTo(error, within(1e-3));
            assertThat(file.norm()).isCloseTo(values.norm(), within(1e-6));
            MrtfFile sum = scratch.written(path -> Calculator.exact().add(file, file, path));
            assertThat(SampleArrays.values(sum).subtract(values.scale(2)).norm())
                    .isLessThan(1e-6);
            Promise.assertKept(Target.rmse(20), file, scratch.compressed(Compressor.to(Target.rmse(20)), file));
            ArraySource unpacked = SampleArrays.source(original, ValueType.FLOAT64);
            assertThat(file.verifyAgainst(unpacked, Progress.NONE).error()).isCloseTo(error, within(1e-3));
        }
    }

    @Test
    void manyCellsAtAnEndOfTheValidRangeStayValidForAFewBytes() {
        Shape shape = Shape.of(96, 96);
        for (ValueType type : List.of(ValueType.INT16, ValueType.FLOAT32)) {
            TypedArray rain = SampleArrays.source(
                            shape, type, at -> Math.max(0, 900 * Math.sin(at[0] / 7.0 + Math.cos(at[1] / 9.0))))
                    .readAll();
            ArraySource ranged =
                    ArraySource.of(rain, ArrayInfo.of(shape, type).withValidRange(ValidRange.of(type, 0, 1000)));
            for (Target target : List.of(Target.error(0.05), Target.maxError(30))) {
                MrtfFile file = scratch.compressed(Compressor.to(target), ranged);
                Promise.assertKept(target, ranged, file);
                long plain = scratch.compressed(Compressor.to(target), ArraySource.of(rain))
                        .summary()
                        .bytes();
                assertThat(file.summary().bytes()).isLessThan(plain + 60);
            }
        }
    }

    @Test
    void declarationsThatNoCellComesNearLeaveTheTileAsItIs() {
        TypedArray values = TypedArray.of(SampleArrays.waves(Shape.of(40, 50), 0.001, 2), ValueType.FLOAT32);
        ArrayInfo info = ArrayInfo.of(values.shape(), values.type())
                .withFillValues(9.96921e36)
                .withValidRange(ValidRange.of(values.type(), -50, 50));
        Compressor compressor = Compressor.to(Target.error(0.05));
        TileDescription declared =
                scratch.compressed(compressor, ArraySource.of(values, info)).describe(0);
        assertThat(declared.edition())
                .isEqualTo(scratch.compressed(compressor, ArraySource.of(values))
                        .describe(0)
                        .edition());
        assertThat(declared.byteSize())
                .isEqualTo(scratch.compressed(compressor, ArraySource.of(values))
                        .describe(0)
                        .byteSize());
    }

    @Test
    void viewsKeepTheMaskAndBlocksOfGapsAreGaps() {
        Shape shape = Shape.of(8);
        TypedArray values =
                TypedArray.of(DenseTensor.wrap(shape, new double[] {5, 6, 200, 201, 7, 9, 200, 4}), ValueType.UINT8);
        TypedArray mask = TypedArray.of(DenseTensor.wrap(shape, new double[] {1, 1, 0, 1, 0, 0, 0, 0}), ValueType.BOOL);
        ArrayInfo ranged = ArrayInfo.of(shape, ValueType.UINT8).withValidRange(ValidRange.of(ValueType.UINT8, 0, 100));
        Compressor lossless = Compressor.to(Target.maxError(0));
        MrtfFile masked = scratch.compressed(lossless, ArraySource.of(values.withMask(mask), ranged.withMask(true)));

        TypedArray reversed = masked.view().select("::-1").readAll();
        assertThat(reversed.toDense().toArray()).containsExactly(4, 200, 9, 7, 201, 200, 6, 5);
        assertThat(reversed.mask().orElseThrow().toDense().toArray()).containsExactly(0, 0, 0, 0, 1, 0, 1, 1);
        assertThat(masked.view()
                        .downsample(2)
                        .readAll()
                        .mask()
                        .orElseThrow()
                        .toDense()
                        .toArray())
                .containsExactly(1, 1, 0, 0);
        assertThat(masked.norm()).isCloseTo(Math.sqrt(49 + 81 + 16), within(1e-12));

        MrtfFile plain = scratch.compressed(lossless, ArraySource.of(values, ranged));
        assertThat(plain.view().downsample(2).readAll().toDense().toArray()).containsExactly(6, 255, 8, 4);
        assertThatThrownBy(() -> masked.verifyAgainst(ArraySource.of(values, ranged), Progress.NONE))
                .hasMessageContaining("gaps differ");
    }

    @Test
    void aGivenDepthPutsTheBlockMeansInTheCoarseLevels() {
        Shape shape = Shape.of(24, 21, 16);
        DenseTensor values = SampleArrays.waves(shape, 0.01, 3).scale(100);
        ArraySource source = SampleArrays.source(values, ValueType.INT16);
        MrtfFile exact = scratch.compressed(Compressor.to(Target.maxError(0)), source);
        for (Target target : List.of(Target.error(0.05), Target.maxError(1), Target.maxError(0), Target.ratio(5))) {
            MrtfFile file = scratch.compressed(Compressor.to(target).withDepth(3), source);
            Promise.assertKept(target, source, file);
            assertThat(file.summary().depth()).isEqualTo(3);
            for (int level = 0; level < 3; level++) {
                DenseTensor means = exact.view()
                        .downsample(8 >> level)
                        .asFloat64()
                        .readAll()
                        .toDense();
                DenseTensor coarse = file.view()
                        .upToLevel(level)
                        .downsample(8 >> level)
                        .asFloat64()
                        .readAll()
                        .toDense();
                assertThat(coarse.subtract(means).norm())
                        .as("%s, level %d", target, level)
                        .isLessThan(0.1 * means.norm());
            }
        }
        ArraySource constant = SampleArrays.source(shape, ValueType.UINT8, at -> 7);
        assertThat(scratch.compressed(Compressor.to(Target.error(0.01)).withDepth(2), constant)
                        .summary()
                        .depth())
                .isEqualTo(2);
    }

    @Test
    void anInterruptedThreadLeavesASharedFileOpen() throws IOException {
        Path path = scratch.newPath();
        Compressor.to(Target.maxError(0)).compress(bands(), path);
        try (MrtfFile byPath = MrtfFile.open(path);
                MrtfFile byChannel = MrtfFile.open(FileChannel.open(path))) {
            for (MrtfFile file : List.of(byPath, byChannel)) {
                Thread.currentThread().interrupt();
                try {
                    file.describe(0);
                } finally {
                    assertThat(Thread.interrupted()).isTrue();
                }
                assertThat(file.readAll().bytes()).isEqualTo(bands().readAll().bytes());
            }
        }
    }
}
