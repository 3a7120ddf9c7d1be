package org.mrtf.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DenseTensorTest {
    @Property
    void permutingMovesEveryEntry(@ForAll long seed) {
        Random random = new Random(seed);
        int modes = 1 + random.nextInt(4);
        Shape shape = Shape.of(random.ints(modes, 1, modes < 3 ? 80 : 9).toArray());
        DenseTensor tensor = DenseTensor.generate(shape, index -> random.nextDouble());
        List<Integer> shuffled =
                new ArrayList<>(IntStream.range(0, modes).boxed().toList());
        Collections.shuffle(shuffled, random);
        int[] order = shuffled.stream().mapToInt(mode -> mode).toArray();
        DenseTensor expected = DenseTensor.generate(
                shape.permute(order),
                index -> tensor.get(IntStream.range(0, modes)
                        .map(mode -> index[shuffled.indexOf(mode)])
                        .toArray()));
        assertThat(tensor.permute(order).toArray()).isEqualTo(expected.toArray());
    }

    @Test
    void aSliceHoldsItsRegion() {
        DenseTensor tensor = DenseTensor.generate(Shape.of(3, 4, 2), at -> 100 * at[0] + 10 * at[1] + at[2]);
        assertThat(tensor.slice(Region.of(new long[] {1, 2, 0}, Shape.of(2, 1, 2)))
                        .toArray())
                .containsExactly(120, 121, 220, 221);
        assertThatThrownBy(() -> tensor.slice(Region.of(new long[] {2, 0, 0}, Shape.of(2, 1, 1))))
                .hasMessageContaining("does not lie inside");
    }

    @Test
    void mapsComposeAndTranspose() {
        DenseTensor vector = DenseTensor.wrap(Shape.of(5), new double[] {1, 3, 5, 7, 20});
        ModeMap means = ModeMap.means(5, 0, 2, 4, 5);
        assertThat(vector.mapAxis(0, means).toArray()).containsExactly(2, 6, 20);
        assertThat(vector.mapAxis(0, means.andThen(means.transpose())).toArray())
                .containsExactly(1, 1, 3, 3, 20);
        assertThat(vector.mapAxis(0, ModeMap.select(5, 4, 4, 0).andThen(ModeMap.contraction(1, 2, 3)))
                        .toArray())
                .containsExactly(63);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-300, 1e-160, 1, 1e160, 1e300})
    void theNormNeitherOverflowsNorUnderflows(double unit) {
        assertThat(DenseTensor.wrap(Shape.of(2), new double[] {3 * unit, -4 * unit})
                        .norm())
                .isCloseTo(5 * unit, withinPercentage(1e-12));
    }

    @Test
    void aShapeMayOverflowALongButADenseTensorMayNot() {
        Shape shape = Shape.of(LongStream.generate(() -> 10).limit(400).toArray());
        assertThat(shape.exactCount()).isEqualTo(BigInteger.TEN.pow(400));
        assertThat(shape.count()).isEqualTo(Long.MAX_VALUE);
        assertThatThrownBy(() -> DenseTensor.zeros(shape))
                .isInstanceOf(MrtfException.class)
                .hasMessageContaining("400 modes");
    }
}
