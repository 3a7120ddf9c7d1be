package org.mrtf.compressor.tile;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.mrtf.api.Shape;

class TileShapesTest {
    private static final long VALUES = 12_000_000;

    @Test
    void tilesAreNearCubesThatUseMostOfTheirRoom() {
        Shape tile = TileShapes.atMost(Shape.of(192, 2880, 4224), VALUES);
        assertThat(tile.count()).isBetween(VALUES * 3 / 4, VALUES);
        assertThat(LongStream.of(tile.sizes())).allMatch(side -> side >= 192 && side <= 256);
    }

    @Test
    void aModeMayBeLongerThanAnInt() {
        assertThat(TileShapes.atMost(Shape.of(3, 5_000_000_000L), VALUES).size(1))
                .isBetween(3_800_000L, 4_000_000L);
    }

    @Test
    void aSourceOfWholeFramesIsNotUnpackedOverAndOver() {
        Shape tile = TileShapes.atMost(Shape.of(365, 1800, 3600), VALUES, Shape.of(1, 1800, 3600), 1, 1, 1);
        assertThat(tile.count(1, 3)).isGreaterThanOrEqualTo(1800 * 3600 / 4);
        assertThat(tile.count()).isBetween(VALUES * 3 / 4, VALUES);
    }
}
