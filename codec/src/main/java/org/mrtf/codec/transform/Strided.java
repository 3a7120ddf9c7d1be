package org.mrtf.codec.transform;

/** Copies and tests values that lie at equal distances in an array. */
final class Strided {
    private Strided() {}

    static void copy(double[] source, int from, int fromStride, double[] target, int to, int toStride, int count) {
        if (fromStride == 1 && toStride == 1) {
            System.arraycopy(source, from, target, to, count);
        } else if (fromStride == 1 && toStride == 2) {
            // Strides that the JIT can see let it drop the checks of the bounds.
            for (int i = 0; i < count; i++) {
                target[to + 2 * i] = source[from + i];
            }
        } else if (fromStride == 2 && toStride == 1) {
            for (int i = 0; i < count; i++) {
                target[to + i] = source[from + 2 * i];
            }
        } else {
            for (int i = 0; i < count; i++) {
                target[to + i * toStride] = source[from + i * fromStride];
            }
        }
    }

    static boolean isZero(double[] values, int from, int stride, int count) {
        if (stride == 1) {
            for (int i = from; i < from + count; i++) {
                if (values[i] != 0) {
                    return false;
                }
            }
            return true;
        }
        for (int i = 0; i < count; i++) {
            if (values[from + i * stride] != 0) {
                return false;
            }
        }
        return true;
    }
}
