package org.mrtf.multires.rank;

/**
 * A layout and how it did on the sample.
 *
 * @param score lower is better, in proportion to the numbers needed
 * @param levelsPay whether most of what it stores lies below the finest level
 */
public record ScoredLayout(LevelLayout layout, double score, boolean levelsPay) {}
