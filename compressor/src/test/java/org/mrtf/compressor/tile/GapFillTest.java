package org.mrtf.compressor.tile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;

class GapFillTest {
    @Test
    void aHoleInAPlaneIsFilledWithThatPlaneInEverySlice() {
        Shape shape = Shape.of(3, 21, 18);
        DenseTensor planes = DenseTensor.generate(shape, at -> (1 - 5 * at[0]) * (at[1] + 2.0 * at[2]));
        double[] values = DenseTensor.generate(
                        shape, at -> Math.hypot(at[1] - 9, at[2] - 8) < 4 ? Double.NaN : planes.get(at))
                .toArray();
        boolean[] gaps = new boolean[values.length];
        IntStream.range(0, gaps.length).forEach(i -> gaps[i] = Double.isNaN(values[i]));

        GapFill.apply(values, gaps, shape);

        assertThat(DenseTensor.wrap(shape, values).subtract(planes).norm()).isLessThan(0.002 * planes.norm());
        for (int i = 0; i < 21 * 18; i++) {
            assertThat(values[i + 21 * 18]).isCloseTo(-4 * values[i], within(1e-9));
        }
    }
}
