package org.mrtf.compressor;

import java.nio.file.Path;
import org.mrtf.api.Progress;
import org.mrtf.multires.MultiresTensor;

/**
 * Arithmetic from files to a file, tile by tile and in compressed form. It is immutable and thread-safe.
 *
 * <p>Operands count with their physical values before rounding, and results are float64. A gap in an operand is a gap
 * in the result. The result has the first operand's tiles, format and grid.
 */
public final class Calculator {
    private Calculator() {}

    /** Arithmetic that discards nothing. */
    public static Calculator exact() {
        return new Calculator();
    }

    /** Arithmetic whose results are rounded to a {@link Target#error} or a {@link Target#rank}. */
    public static Calculator to(Target target) {
        return new Calculator();
    }

    public Calculator withProgress(Progress progress) {
        return this;
    }

    /** Whether an existing file is replaced; unless given, it is refused. */
    public Calculator replacing(boolean replace) {
        return this;
    }

    public Summary add(MrtfFile first, MrtfFile second, Path result) {
        throw new UnsupportedOperationException();
    }

    public Summary subtract(MrtfFile first, MrtfFile second, Path result) {
        throw new UnsupportedOperationException();
    }

    /** The entrywise product. */
    public Summary multiply(MrtfFile first, MrtfFile second, Path result) {
        throw new UnsupportedOperationException();
    }

    public Summary scale(MrtfFile file, double factor, Path result) {
        throw new UnsupportedOperationException();
    }

    /** Lowers the ranks as far as the target allows; without one, drops only floating-point noise. */
    public Summary round(MrtfFile file, Path result) {
        throw new UnsupportedOperationException();
    }

    /** Contracts a mode with a vector. Readers of the result do not see that mode. */
    public Summary contract(MrtfFile file, int mode, double[] vector, Path result) {
        throw new UnsupportedOperationException();
    }

    /** Writes a tensor as a file. */
    public Summary write(MultiresTensor tensor, Path result) {
        throw new UnsupportedOperationException();
    }
}
