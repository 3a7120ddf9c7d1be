package org.mrtf.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModeMapTest {
    private final Random random = new Random(1);

    private DenseTensor gaussian(long... sizes) {
        return DenseTensor.generate(Shape.of(sizes), at -> random.nextGaussian());
    }

    private void assertComposes(ModeMap first, ModeMap second, int fibres) {
        ModeMap both = first.andThen(second);
        DenseTensor x = gaussian(2, first.inputSize(), fibres);
        assertClose(x.mapAxis(1, both), x.mapAxis(1, first).mapAxis(1, second));
        DenseTensor y = gaussian(second.outputSize(), fibres);
        assertClose(
                y.mapAxis(0, both.transpose()), y.mapAxis(0, second.transpose()).mapAxis(0, first.transpose()));
    }

    private static void assertClose(DenseTensor actual, DenseTensor expected) {
        assertThat(actual.subtract(expected).norm()).isLessThan(1e-13 * expected.norm());
    }

    @Test
    void largeDenseMapsCompose() {
        assertComposes(ModeMap.of(gaussian(1024, 512)), ModeMap.of(gaussian(2048, 1024)), 1);
    }

    /** The product of these two has ten billion entries. */
    @Test
    void thinMapsComposeWithoutTheirOuterProduct() {
        ModeMap row = ModeMap.contraction(gaussian(100_000).toArray());
        assertComposes(row, row.transpose(), 1);
    }

    @ParameterizedTest
    @CsvSource({"1,1", "3,5", "8,16", "9,17", "40,35"})
    void aMapGivenByFunctionsActsAsItsMatrix(int outputs, int fibres) {
        ModeMap differences = ModeMap.of(
                31,
                30,
                x -> IntStream.range(0, 30).mapToDouble(i -> x[i + 1] - x[i]).toArray(),
                y -> IntStream.range(0, 31)
                        .mapToDouble(i -> (i > 0 ? y[i - 1] : 0) - (i < 30 ? y[i] : 0))
                        .toArray());
        ModeMap matrix = ModeMap.of(
                DenseTensor.generate(Shape.of(30, 31), at -> at[1] == at[0] + 1 ? 1 : at[1] == at[0] ? -1 : 0));
        DenseTensor x = gaussian(3, 31, fibres);
        assertClose(x.mapAxis(1, differences), x.mapAxis(1, matrix));
        assertComposes(differences, ModeMap.of(gaussian(outputs, 30)), fibres);
        assertComposes(ModeMap.of(gaussian(31, outputs)), differences, fibres);
    }

    @Test
    void aFunctionThatGivesTheWrongLengthIsRefused() {
        assertThatThrownBy(() -> gaussian(3).mapAxis(0, ModeMap.of(3, 2, x -> x, y -> y)))
                .hasMessage("a map to 2 values gave 3");
    }
}
