package org.mrtf.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.spec.vectors.Vector;

/** The header, the tiles and the index, and what happens when the device fails. */
class ContainerTest {
    private final TypedArray values = SampleTiles.of(Shape.of(5, 6), ValueType.INT16, cell -> cell);
    private final Region all = Region.all(values.shape());
    private final Header header = tiled(values, Shape.of(3, 3));
    private final List<EncodedTile> tiles = tiles(header, values);
    private final byte[] file = MrtfWriter.toBytes(header, tiles, ErrorsReached.NONE);

    private static Header tiled(TypedArray array, Shape tile) {
        return Header.of(ArrayInfo.of(array.shape(), array.type())).withTileShape(tile);
    }

    private static List<EncodedTile> tiles(Header header, TypedArray array) {
        return LongStream.range(0, header.tiling().count())
                .mapToObj(
                        tile -> EncodedTile.verbatim(array.slice(header.tiling().region(tile))))
                .toList();
    }

    @Property
    void anyRegionOfAnyTilingComesBackFromAFileOfThePredictedSize(@ForAll ValueType type, @ForAll long seed) {
        Random random = new Random(seed);
        TypedArray array = SampleTiles.of(SampleTiles.shape(random), type, SampleTiles.Kind.ANY_BITS, random);
        Header cut =
                tiled(array, Shape.of(random.longs(array.shape().modes(), 1, 9).toArray()));
        List<EncodedTile> pieces = tiles(cut, array);
        byte[] bytes = MrtfWriter.toBytes(cut, pieces, ErrorsReached.NONE.withRmse(0));
        long[] sizes = pieces.stream().mapToLong(EncodedTile::byteSize).toArray();
        assertThat((long) bytes.length).isEqualTo(MrtfWriter.fileSize(cut, ErrorsReached.NONE.withRmse(0), sizes));

        Region region = SampleTiles.region(array.shape(), random);
        TypedArray read =
                MrtfReader.open(new TestChannel(bytes), Limits.defaults()).read(region, SampleTiles.FORMATS);
        assertThat(SampleTiles.bits(read)).isEqualTo(SampleTiles.bits(array.slice(region)));
    }

    @Example
    void theWriterMakesTheFileThatTheSpecificationWalksThrough() {
        byte[] walk = Vector.bytes("walk.mrtf");
        DecodedTile tile = MrtfReader.open(walk, Limits.defaults()).decode(0, SampleTiles.FORMATS);
        assertThat(SampleTiles.file(
                        EncodedTile.ofTensor(tile.tensor().orElseThrow(), PartEncoding.F32, ValueType.UINT8)))
                .isEqualTo(walk);
    }

    @Example
    void allThatAHeaderAndAnIndexSayComesBack() {
        ArrayInfo info = ArrayInfo.of(Shape.of(1, 3), ValueType.INT8)
                .withAxisNames(List.of("時間", ""))
                .withAttribute("units", Attribute.of(""))
                .withAttribute("none", new Attribute.Numbers(List.of()))
                .withAttribute("odd", new Attribute.Numbers(List.of(-0.0, Double.NaN)))
                .withFillValues(-128, 0)
                .withPacking(-0.25, 3);
        StatedTarget target = new StatedTarget(StatedTarget.Kind.PSNR, 40);
        byte[] bytes = MrtfWriter.toBytes(
                Header.of(info).withContractedModes(List.of(0)).withTarget(target),
                List.of(EncodedTile.verbatim(TypedArray.zeros(info.shape(), info.type()))),
                ErrorsReached.NONE.withMaxError(0).withPsnr(41).asBounds());

        MrtfReader reader = MrtfReader.open(bytes, Limits.defaults());
        assertThat(reader.header().info()).isEqualTo(info);
        assertThat(reader.header().contractedModes()).containsExactly(0);
        assertThat(reader.header().target()).contains(target);
        assertThat(reader.errors().maxError()).hasValue(0);
        assertThat(reader.errors().psnr()).hasValue(41);
        assertThat(reader.errors().rmse()).isEmpty();
        assertThat(reader.errors().areBounds()).isTrue();
    }

    @Example
    void aCopiedTileKeepsFieldsAndBytesThatAreUnknown() {
        byte[] original = Vector.bytes("unknown-fields.mrtf");
        EncodedTile tile = MrtfReader.open(original, Limits.defaults()).tile(0);
        assertThat(original).containsSequence(tile.toBytes());
        assertThat((long) tile.toBytes().length).isEqualTo(tile.byteSize());
    }

    @Example
    void aRegionReadsOnlyTheTilesThatItTouchesAndSeeksOnceForNeighbours() {
        TestChannel channel = new TestChannel(file);
        MrtfReader reader = MrtfReader.open(channel, Limits.defaults());
        channel.seeks = 0;
        channel.bytesRead.clear();
        reader.read(all.withRange(0, 3, 5), SampleTiles.FORMATS);
        assertThat(channel.seeks).isEqualTo(1);
        assertThat((long) channel.bytesRead.cardinality())
                .isEqualTo(tiles.get(2).byteSize() + tiles.get(3).byteSize());
    }

    @Example
    void aSumMayHaveNoMoreThan4096Terms() {
        Header plain = Header.of(ArrayInfo.of(Shape.of(1), ValueType.FLOAT64));
        EncodedTile one =
                EncodedTile.verbatim(TypedArray.of(DenseTensor.wrap(Shape.of(1), new double[] {1}), ValueType.FLOAT64));
        IntFunction<byte[]> sumOfOnes = count -> {
            WeightedSum sum = new WeightedSum(Collections.nCopies(count, new WeightedSum.Term(1, plain)), false);
            EncodedTile tile =
                    EncodedTile.ofSum(sum, Region.all(one.shape()), Collections.nCopies(count, one), Limits.defaults());
            return MrtfWriter.toBytes(plain.withSum(sum), List.of(tile), ErrorsReached.NONE);
        };
        MrtfReader most = MrtfReader.open(sumOfOnes.apply(4096), Limits.defaults());
        assertThat(most.read(Region.all(one.shape()), SampleTiles.FORMATS).get(0))
                .isEqualTo(4096);
        assertThatThrownBy(() -> MrtfReader.open(sumOfOnes.apply(4097), Limits.defaults()))
                .hasMessageContaining("4096 terms");
    }

    @Example
    void threadsShareAReader() {
        MrtfReader reader = MrtfReader.open(new TestChannel(file), Limits.defaults());
        assertThat(IntStream.range(0, 500)
                        .parallel()
                        .mapToObj(i -> SampleTiles.bits(reader.read(all, SampleTiles.FORMATS))))
                .containsOnly(SampleTiles.bits(values));
    }

    @Example
    void aFailedReadAnywhereIsNotBlamedOnTheFileAndClosesTheChannel() {
        TestChannel sound = new TestChannel(file);
        MrtfReader.open(sound, Limits.defaults()).read(all, SampleTiles.FORMATS);
        for (int reads = 0; reads < Integer.MAX_VALUE - sound.readsUntilFailure; reads++) {
            TestChannel channel = new TestChannel(file);
            channel.readsUntilFailure = reads;
            channel.closeFails = reads % 2 == 0;
            assertThatThrownBy(() -> readAll(channel))
                    .isExactlyInstanceOf(MrtfException.class)
                    .hasMessageContaining("Input/output error");
            assertThat(channel.isOpen()).isFalse();
        }
    }

    private void readAll(TestChannel channel) {
        try (MrtfReader reader = MrtfReader.open(channel, Limits.defaults())) {
            reader.read(all, SampleTiles.FORMATS);
        }
    }

    @Example
    void aFileThatShrinksWhileItIsOpenIsTruncated() {
        TestChannel channel = new TestChannel(file);
        MrtfReader reader = MrtfReader.open(channel, Limits.defaults());
        channel.end = file.length / 2;
        assertThatThrownBy(() -> reader.read(all, SampleTiles.FORMATS))
                .isInstanceOf(CodecException.class)
                .hasMessageContaining("truncated");
    }

    @Example
    void aMissingFileIsNamed() {
        assertThatThrownBy(() -> MrtfReader.open(Path.of("nowhere.mrtf")))
                .hasMessageContaining("nowhere.mrtf: it does not exist");
    }

    @Example
    void aDiskThatIsFullAtAnyByteLeavesNoWholeFileEvenIfTheCallerGoesOn() {
        for (int room = 0; room < file.length; room++) {
            FullOnce disk = new FullOnce(room);
            List<Exception> failures = new ArrayList<>();
            try {
                MrtfWriter writer = MrtfWriter.start(disk, header);
                for (EncodedTile tile : tiles) {
                    try {
                        writer.append(tile);
                    } catch (IOException e) {
                        failures.add(e);
                    }
                }
                writer.finish(ErrorsReached.NONE);
            } catch (IOException | IllegalStateException e) {
                failures.add(e);
            }
            assertThat(failures.get(0)).hasMessage("No space left on device");
            assertThat(disk.kept.toByteArray()).isEqualTo(Arrays.copyOf(file, room));
            assertThatThrownBy(() -> SampleTiles.read(disk.kept.toByteArray())).hasMessageContaining("truncated");
        }
    }

    @Example
    void aWriterTakesOnlyTheTilesThatItsHeaderCallsFor() throws IOException {
        MrtfWriter writer = MrtfWriter.start(OutputStream.nullOutputStream(), header);
        assertThatThrownBy(() -> writer.append(tiles.get(3))).hasMessageContaining("must be 3x3");
        assertThatThrownBy(() -> writer.finish(ErrorsReached.NONE)).hasMessageContaining("only 0 of 4");
        for (EncodedTile tile : tiles) {
            writer.append(tile);
        }
        assertThatThrownBy(() -> writer.append(tiles.get(0))).hasMessageContaining("all 4 tiles");
    }

    /** Fails once, and then has room again. */
    private static final class FullOnce extends OutputStream {
        final ByteArrayOutputStream kept = new ByteArrayOutputStream();
        private int room;

        FullOnce(int room) {
            this.room = room;
        }

        @Override
        public void write(int next) throws IOException {
            if (room-- == 0) {
                throw new IOException("No space left on device");
            }
            kept.write(next);
        }
    }
}
