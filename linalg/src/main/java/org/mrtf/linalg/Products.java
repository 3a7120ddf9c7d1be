package org.mrtf.linalg;

import org.mrtf.api.internal.DenseKernels;
import org.mrtf.api.internal.Parallel;

/** Cuts products into blocks for the threads. The cuts depend on sizes alone, so results do not depend on threads. */
final class Products {
    /** Up to this many multiplications a plain loop beats a call to an engine. */
    private static final long TINY = 256;

    /** The multiplications that repay handing a block to another thread. */
    private static final long WORTH_A_TASK = 1 << 20;

    private static final int TASKS = 4;
    private static final int LONGEST_SIDE = 2048;

    private Products() {}

    static void multiply(double alpha, Matrix a, Matrix b, double beta, Matrix c) {
        int m = a.rows();
        int n = b.columns();
        int k = a.columns();
        if (b.rows() != k || c.rows() != m || c.columns() != n || c.isReadOnly()) {
            throw new IllegalArgumentException(
                    "cannot write a " + a + " times a " + b + " into a " + (c.isReadOnly() ? "read-only " : "") + c);
        }
        long work = (long) m * n * k;
        if (work <= TINY) {
            multiplyPlainly(alpha, a, b, beta, c);
        } else if (work >= TASKS * WORTH_A_TASK && k > 8L * Math.max(m, n) && (long) m * n < Kernels.STAGE / 2) {
            Matrix sum = sumOverRanges(k, (from, to) -> {
                Matrix part = Matrix.zeros(m, n);
                Engine.kernels().multiply(alpha, a.columnRange(from, to), b.rowRange(from, to), 0, part);
                return part;
            });
            c.set(
                    beta == 0
                            ? sum
                            : Matrix.of(sum.toTensor(m, n).add(c.toTensor(m, n).scale(beta)), 1));
        } else {
            multiplyByBlocks(alpha, a, b, beta, c);
        }
    }

    private static void multiplyPlainly(double alpha, Matrix a, Matrix b, double beta, Matrix c) {
        for (int i = 0; i < c.rows(); i++) {
            for (int j = 0; j < c.columns(); j++) {
                double sum = 0;
                for (int l = 0; l < a.columns(); l++) {
                    sum += a.get(i, l) * b.get(l, j);
                }
                c.set(i, j, alpha * sum + (beta == 0 ? 0 : beta * c.get(i, j)));
            }
        }
    }

    private static void multiplyByBlocks(double alpha, Matrix a, Matrix b, double beta, Matrix c) {
        int down = 1;
        int across = 1;
        while (true) {
            long height = ceilDiv(c.rows(), down);
            long width = ceilDiv(c.columns(), across);
            long side = Math.max(height, width);
            boolean tooLarge = height * width > Kernels.STAGE / 2 || side > LONGEST_SIDE;
            boolean tooFew = down * across < TASKS && side >= 32 && height * width * a.columns() >= 2 * WORTH_A_TASK;
            if (!tooLarge && !tooFew) {
                break;
            } else if (height >= width) {
                down *= 2;
            } else {
                across *= 2;
            }
        }
        int height = ceilDiv(c.rows(), down);
        int width = ceilDiv(c.columns(), across);
        int perRow = ceilDiv(c.columns(), width);
        Parallel.forEach(ceilDiv(c.rows(), height) * perRow, block -> {
            int top = block / perRow * height;
            int left = block % perRow * width;
            int bottom = Math.min(c.rows(), top + height);
            int right = Math.min(c.columns(), left + width);
            Engine.kernels()
                    .multiply(
                            alpha,
                            a.rowRange(top, bottom),
                            b.columnRange(left, right),
                            beta,
                            c.rowRange(top, bottom).columnRange(left, right));
        });
    }

    static Matrix gram(Matrix a) {
        long work = (long) a.rows() * a.columns() * a.columns();
        if (work <= TINY || a.rows() < 4L * a.columns()) {
            return a.transpose().times(a);
        }
        return work < TASKS * WORTH_A_TASK
                ? Engine.kernels().gram(a)
                : sumOverRanges(a.rows(), (from, to) -> Engine.kernels().gram(a.rowRange(from, to)));
    }

    private interface RangeProduct {
        Matrix of(int from, int to);
    }

    private static Matrix sumOverRanges(int length, RangeProduct product) {
        int step = ceilDiv(length, TASKS);
        Matrix[] parts = new Matrix[ceilDiv(length, step)];
        Parallel.forRanges(length, step, (from, to) -> parts[from / step] = product.of(from, to));
        double[] sum = parts[0].toArray();
        for (int i = 1; i < parts.length; i++) {
            DenseKernels.addScaled(1, parts[i].fromStart(), sum);
        }
        return Matrix.wrap(sum, parts[0].rows(), parts[0].columns());
    }

    private static int ceilDiv(int dividend, int divisor) {
        return (dividend - 1) / divisor + 1;
    }
}
