package org.mrtf.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;

class ArithmeticTest extends CommandFixture {
    private DenseTensor a;
    private DenseTensor b;

    @BeforeEach
    void compressOperands() {
        saveWaves("a.npy", 0, ValueType.FLOAT64);
        saveWaves("b.npy", 2, ValueType.FLOAT64);
        succeed("compress @a.npy @a.mrtf --rank 3 --depth 1 --sweeps 2");
        succeed("compress @b.npy @b.mrtf --rank 2 --depth 2 --sweeps 2");
        a = restore("a.mrtf", "");
        b = restore("b.mrtf", "");
    }

    private DenseTensor result(String line) {
        succeed(line + " --force");
        return restore("c.mrtf", "");
    }

    @Test
    void exactOperationsGiveTheDenseResult() {
        assertThat(error(result("add @a.mrtf @b.mrtf @c.mrtf"), a.add(b))).isLessThan(1e-12);
        assertThat(error(result("subtract @a.mrtf @b.mrtf @c.mrtf"), a.subtract(b)))
                .isLessThan(1e-12);
        Result product = run("multiply @a.mrtf @b.mrtf @c.mrtf --force");
        assertThat(product.err()).contains("times as large as its operands", "--error");
        assertThat(error(restore("c.mrtf", ""), a.hadamard(b))).isLessThan(1e-12);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-2", "-.5", "-1e-3", "3"})
    void aFactorMayBeNegative(String factor) {
        assertThat(error(result("scale @a.mrtf " + factor + " @c.mrtf"), a.scale(Double.parseDouble(factor))))
                .isLessThan(1e-12);
    }

    @Test
    void resultsAreRoundedToTheirTarget() {
        assertThat(error(result("multiply @a.mrtf @b.mrtf @c.mrtf --error 0.05"), a.hadamard(b)))
                .isBetween(1e-4, 0.05);
        assertThat(field(succeed("round @a.mrtf @a.mrtf --force --rank 1 --json"), "numbers"))
                .isLessThanOrEqualTo(56 + 28);
    }

    @Test
    void normAndDotPrintOneNumber() {
        assertThat(Double.parseDouble(succeed("norm @a.mrtf"))).isCloseTo(a.norm(), withinPercentage(1e-10));
        assertThat(Double.parseDouble(succeed("dot @a.mrtf @b.mrtf"))).isCloseTo(a.inner(b), withinPercentage(1e-10));
    }

    @Test
    void aContractedModeIsDropped() {
        double[] weights = IntStream.range(0, 20).mapToDouble(i -> i - 4.5).toArray();
        save("v.npy", DenseTensor.wrap(Shape.of(20), weights), ValueType.FLOAT32);
        DenseTensor expected = DenseTensor.generate(
                Shape.of(24, 12),
                i -> IntStream.range(0, 20)
                        .mapToDouble(j -> weights[j] * a.get(i[0], j, i[1]))
                        .sum());
        assertThat(error(result("contract @a.mrtf @c.mrtf --mode 1 --vector @v.npy"), expected))
                .isLessThan(1e-12);
    }

    @Test
    void coresTravelThroughNpz() {
        succeed("export @a.mrtf @cores.npz");
        assertThat(error(result("import @cores.npz @c.mrtf"), a)).isLessThan(1e-12);
    }

    @Test
    void differentShapesAreRefusedWithBoth() {
        save("v.npy", DenseTensor.generate(Shape.of(5, 7), i -> i[0] + i[1]), ValueType.FLOAT32);
        succeed("compress @v.npy @v.mrtf --rank 2 --depth 0");
        assertThat(refuse(1, "add @a.mrtf @v.mrtf @c.mrtf"))
                .contains(a.shape().toString(), Shape.of(5, 7).toString());
    }
}
