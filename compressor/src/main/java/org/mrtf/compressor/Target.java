package org.mrtf.compressor;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Ranks;
import org.mrtf.multires.Grid;

/**
 * What a file must achieve. A target is a promise: it is checked on the values that a reader gets, in the source's
 * type, before the file is kept. Errors are in physical units, and gaps count in none.
 *
 * <p>The factories throw {@link IllegalArgumentException} for a value that no array could meet.
 */
public final class Target implements Serializable {
    private static final long serialVersionUID = 1L;

    /** The kinds of target. More may be added. */
    public enum Kind {
        ERROR,
        PSNR,
        RMSE,
        MAX_ERROR,
        RATIO,
        RANK;

        /** The name of the option on the command line, such as {@code max-error}. */
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    private final Kind kind;
    private final double value;
    private final int[][] ranks;

    private Target(Kind kind, double value, List<Ranks> ranks) {
        this.kind = kind;
        this.value = value;
        this.ranks = ranks.stream().map(Ranks::toArray).toArray(int[][]::new);
    }

    static Target of(Kind kind, double value) {
        boolean zeroIsPossible = kind != Kind.RATIO && kind != Kind.PSNR;
        if (!Double.isFinite(value) || value < 0 || (value == 0 && !zeroIsPossible)) {
            throw new IllegalArgumentException("--" + kind + " " + value + " is impossible; give a finite number "
                    + (zeroIsPossible ? "of at least 0" : "above 0"));
        }
        return new Target(kind, value, List.of());
    }

    /** At most this error in the Frobenius norm, relative to the array's norm. */
    public static Target error(double relative) {
        return of(Kind.ERROR, relative);
    }

    /** At least this peak signal-to-noise ratio, where the peak is the array's largest value less its smallest. */
    public static Target psnr(double decibels) {
        return of(Kind.PSNR, decibels);
    }

    /** At most this root mean square error. */
    public static Target rmse(double absolute) {
        return of(Kind.RMSE, absolute);
    }

    /** At most this error in every cell; 0 is lossless. */
    public static Target maxError(double absolute) {
        return of(Kind.MAX_ERROR, absolute);
    }

    /** A file at least this many times smaller than the array in its own type, with as little error as that allows. */
    public static Target ratio(double ratio) {
        return of(Kind.RATIO, ratio);
    }

    /** One rank for all levels, or one for each, coarse to fine. Nothing is planned. */
    public static Target rank(int... ranks) {
        return rank(Arrays.stream(ranks).mapToObj(Ranks::of).toList());
    }

    /** As {@link #rank(int...)}, where a level may have a rank for each bond. */
    public static Target rank(List<Ranks> ranks) {
        if (ranks.isEmpty() || ranks.size() > Grid.MAX_DEPTH + 1) {
            throw new IllegalArgumentException(
                    "--rank needs one rank, or one for each of up to " + (Grid.MAX_DEPTH + 1) + " levels");
        }
        return new Target(Kind.RANK, Double.NaN, ranks);
    }

    public Kind kind() {
        return kind;
    }

    /** The number that was asked for; NaN for ranks. */
    public double value() {
        return value;
    }

    /** The ranks that were asked for; none for any other kind. */
    public List<Ranks> ranks() {
        return Arrays.stream(ranks).map(Ranks::of).toList();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Target target && toString().equals(target.toString());
    }

    @Override
    public int hashCode() {
        return toString().hashCode();
    }

    /** The target as in {@code error 0.05} or {@code rank 8,8,4}. */
    @Override
    public String toString() {
        return kind + " "
                + (kind == Kind.RANK
                        ? ranks().stream().map(Ranks::toString).collect(Collectors.joining(","))
                        : Double.toString(value));
    }
}
