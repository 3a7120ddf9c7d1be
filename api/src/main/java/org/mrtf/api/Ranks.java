package org.mrtf.api;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Ranks, or caps on them: one number for every bond, or one for each. Rank 0 stands for an empty level. */
public final class Ranks {
    /** Caps that never bind. */
    public static final Ranks UNLIMITED = of(Integer.MAX_VALUE);

    private final int[] values;

    private Ranks(int[] values) {
        if (values.length == 0 || Arrays.stream(values).anyMatch(rank -> rank < 0)) {
            throw new IllegalArgumentException(Arrays.toString(values) + " are not ranks");
        }
        this.values = values;
    }

    /** One rank for all bonds, or one for each. A bond is a place where a format has a rank, such as between two cores. */
    public static Ranks of(int... values) {
        return new Ranks(values.clone());
    }

    /** How many numbers were given. */
    public int size() {
        return values.length;
    }

    /** The rank of a bond; a single number holds for all. */
    public int get(int bond) {
        if (values.length > 1 && bond >= values.length) {
            throw new IllegalArgumentException(
                    "ranks " + this + " have none for bond " + bond + "; give one rank, or one for each bond");
        }
        return values[values.length == 1 ? 0 : bond];
    }

    /** The largest rank. */
    public int max() {
        return Arrays.stream(values).max().orElseThrow();
    }

    /** Whether some rank is 0, which leaves only the zero tensor. */
    public boolean isZero() {
        return Arrays.stream(values).anyMatch(rank -> rank == 0);
    }

    public int[] toArray() {
        return values.clone();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Ranks ranks && Arrays.equals(values, ranks.values);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(values);
    }

    /** The ranks as in {@code 36x60}. */
    @Override
    public String toString() {
        return Arrays.stream(values).mapToObj(Integer::toString).collect(Collectors.joining("x"));
    }
}
