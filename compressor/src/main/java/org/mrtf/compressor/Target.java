package org.mrtf.compressor;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Ranks;
import org.mrtf.multires.Grid;

/**
 * What a file must achieve. A target is a promise: it is checked on the values that a reader gets, in the source's
 * type, before the file is kept. Errors are in physical units, and gaps count in none. The error of a complex cell is
 * the modulus of its difference, and the peak of a complex array is the range of its moduli.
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
        RANK,
        NRMSE,
        MAX_RELATIVE_ERROR;

        /** The name of the option on the command line, such as {@code max-error}. */
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    private final Kind kind;
    private final double value;
    private final int[][] ranks;
    private final boolean keepsZeros;
    private final @Nullable String sliceMode;

    private Target(Kind kind, double value, List<Ranks> ranks, boolean keepsZeros, @Nullable String sliceMode) {
        this.keepsZeros = keepsZeros;
        this.sliceMode = sliceMode;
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
        return new Target(kind, value, List.of(), false, null);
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

    /** At most this root mean square error over the standard deviation of the valid cells. A constant array is kept exactly. */
    public static Target nrmse(double normalized) {
        return of(Kind.NRMSE, normalized);
    }

    /** At most this error in every cell, relative to the cell's own size. It is below 1, so zeros and signs are exact. */
    public static Target maxRelativeError(double relative) {
        if (!(relative >= 0 && relative < 1)) {
            throw new IllegalArgumentException("--" + Kind.MAX_RELATIVE_ERROR + " " + relative
                    + " is impossible; give a number from 0 to under 1, such as 0.01 for 1 %");
        }
        return of(Kind.MAX_RELATIVE_ERROR, relative);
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
        return new Target(Kind.RANK, Double.NaN, ranks, false, null);
    }

    /**
     * This target, and a cell that is physically 0 comes back as 0.
     *
     * @throws IllegalArgumentException for a ratio or ranks, which promise no error
     */
    public Target keepingZeros() {
        if (kind == Kind.RATIO || kind == Kind.RANK) {
            throw new IllegalArgumentException(
                    "--keep-zeros does not go with --" + kind + "; give a target on the error");
        }
        return new Target(kind, value, ranks(), true, sliceMode);
    }

    /**
     * This target in each slice along a mode, against that slice's own norm, standard deviation or range.
     *
     * @param mode counted from 0
     * @throws IllegalArgumentException unless this is an {@link #error}, {@link #nrmse}, {@link #rmse} or {@link #psnr}
     */
    public Target perSlice(int mode) {
        return perSlice(Integer.toString(mode));
    }

    /** As {@link #perSlice(int)}, with the mode given by its axis name or its number. */
    public Target perSlice(String mode) {
        if (kind != Kind.ERROR && kind != Kind.NRMSE && kind != Kind.RMSE && kind != Kind.PSNR) {
            throw new IllegalArgumentException(
                    "--per-slice does not go with --" + kind + "; give --error, --nrmse, --rmse or --psnr");
        }
        if (mode.isBlank() || mode.strip().matches("-\\d+")) {
            throw new IllegalArgumentException(
                    "--per-slice '" + mode + "' is impossible; give an axis name, or a mode counted from 0");
        }
        return new Target(kind, value, ranks(), keepsZeros, mode.strip());
    }

    /** This target without {@link #keepingZeros} and {@link #perSlice}. */
    public Target alone() {
        return new Target(kind, value, ranks(), false, null);
    }

    public boolean keepsZeros() {
        return keepsZeros;
    }

    /** The mode of {@link #perSlice}, as it was given. A target that is read from a file has its number. */
    public Optional<String> sliceMode() {
        return Optional.ofNullable(sliceMode);
    }

    /** The name of an option of this target that the first edition of the format cannot serve, if there is one. */
    Optional<String> optionOfSecondEdition() {
        return kind == Kind.MAX_RELATIVE_ERROR
                ? Optional.of(kind.toString())
                : keepsZeros ? Optional.of("keep-zeros") : sliceMode().map(mode -> "per-slice");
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

    /** The target as in {@code error 0.05}, {@code rank 8,8,4} or {@code nrmse 0.1, keep-zeros, per-slice 0}. */
    @Override
    public String toString() {
        return kind + " "
                + (kind == Kind.RANK
                        ? ranks().stream().map(Ranks::toString).collect(Collectors.joining(","))
                        : Double.toString(value))
                + (keepsZeros ? ", keep-zeros" : "") + (sliceMode == null ? "" : ", per-slice " + sliceMode);
    }
}
