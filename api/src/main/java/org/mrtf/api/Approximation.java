package org.mrtf.api;

/**
 * A result and how far it is from the exact one.
 *
 * @param tensor the result
 * @param error an upper bound on the absolute error in the Frobenius norm, floating-point noise apart
 * @param <T> the kind of tensor
 */
public record Approximation<T>(T tensor, double error) {}
