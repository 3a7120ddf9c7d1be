package org.mrtf.io.nifti;

import java.util.Arrays;
import java.util.List;
import org.mrtf.api.internal.SourceIndices;
import org.mrtf.io.nifti.NiftiHeader.Field;

/** The placing of voxels by a rotation, their sizes and an origin, which is method 2 of the NIfTI standard. */
final class Qform {
    private Qform() {}

    /** The first three rows of the header's affine; without {@code rotated}, by the sizes alone, which is method 1. */
    static double[] matrix(NiftiHeader header, boolean rotated) {
        double[] steps = header.get(Field.PIXDIM);
        double[] q = rotated ? header.get(Field.QUATERNION_AND_ORIGIN) : new double[6];
        double b = q[0];
        double c = q[1];
        double d = q[2];
        double a = realPart(q);
        double x = steps[1];
        double y = steps[2];
        double z = rotated && steps[0] < 0 ? -steps[3] : steps[3];
        return new double[] {
            (a * a + b * b - c * c - d * d) * x, 2 * (b * c - a * d) * y, 2 * (b * d + a * c) * z, q[3],
            2 * (b * c + a * d) * x, (a * a + c * c - b * b - d * d) * y, 2 * (c * d - a * b) * z, q[4],
            2 * (b * d - a * c) * x, 2 * (c * d + a * b) * y, (a * a + d * d - b * b - c * c) * z, q[5]
        };
    }

    /** A square that rounding to float32 could have left counts as 0, as in the standard's own library. */
    private static double realPart(double[] q) {
        double square = 1 - q[0] * q[0] - q[1] * q[1] - q[2] * q[2];
        return square < 1e-7 ? 0 : Math.sqrt(square);
    }

    /** Moves the header's qform and voxel sizes to the cells that are left of the three modes of space. */
    static void move(NiftiHeader header, List<SourceIndices> space) {
        double[] matrix = matrix(header, true);
        double[] q = header.get(Field.QUATERNION_AND_ORIGIN);
        double[] steps = header.get(Field.PIXDIM);
        for (int mode = 0; mode < 3; mode++) {
            steps[mode + 1] *= Math.abs(space.get(mode).step());
            for (int row = 0; row < 3; row++) {
                q[3 + row] += matrix[4 * row + mode] * space.get(mode).first();
            }
        }
        // Mirroring i or j is half a turn that mirrors k as well, and the sign in pixdim[0] sets k right again.
        boolean i = space.get(0).step() < 0;
        boolean j = space.get(1).step() < 0;
        if (i || j) {
            double a = realPart(q);
            double[] turned = !i
                    ? new double[] {-q[0], a, q[2], -q[1]}
                    : !j ? new double[] {-q[1], -q[2], a, q[0]} : new double[] {-q[2], q[1], -q[0], a};
            Arrays.setAll(q, n -> n < 3 ? (turned[0] < 0 ? -turned[n + 1] : turned[n + 1]) : q[n]);
        }
        if (i ^ j ^ (space.get(2).step() < 0)) {
            steps[0] = steps[0] < 0 ? 1 : -1;
        }
        header.set(Field.QUATERNION_AND_ORIGIN, q);
        header.set(Field.PIXDIM, steps);
    }
}
