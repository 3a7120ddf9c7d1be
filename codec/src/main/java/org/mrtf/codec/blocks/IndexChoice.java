package org.mrtf.codec.blocks;

import java.util.List;

/** How a writer turns values into indices. A reader need only know whether the trellis moves. */
public enum IndexChoice {
    /** The path through the trellis that costs least in error and bits. */
    TRELLIS(1, List.of(Tune.i("c1", 0), Tune.i("c2", 0), 0), Tune.get("noise", 1.4), Tune.get("price", 2.5)),
    /** Each value alone, rounded towards zero the more, the smaller its neighbours are. It is twice as fast. */
    DEAD_ZONE(Tune.get("sf", 0.85), List.of(0, Tune.i("d1", 0), 0), Tune.get("dznoise", 1.8), Tune.get("dzprice", 3)),
    /** The values are whole numbers, and are kept. */
    EXACT(1, List.of(), 0, 0);

    /** A group is coded if its squared values, in steps, exceed the noise by the price in all. */
    final double noise;

    final double price;

    private final double stepFactor;

    @SuppressWarnings("ImmutableEnumChecker") // List.of gives an immutable list.
    private final List<Integer> centroids;

    IndexChoice(double stepFactor, List<Integer> centroids, double noise, double price) {
        this.stepFactor = stepFactor;
        this.centroids = centroids;
        this.noise = noise;
        this.price = price;
    }

    /** The step that leaves about the error that the trellis leaves at a step of 1. */
    public double stepFactor() {
        return stepFactor;
    }

    /** Where the values of each magnitude lie on average, in 64ths of a step from it. */
    public List<Integer> centroids() {
        return centroids;
    }
}
