package org.mrtf.api;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A way to store one level: the plug-in of MRTF. Implement this and {@link BaseTensor}, give the class a public
 * constructor without arguments, and list it as a service. Implementations are immutable, and seed any random step.
 *
 * <p>Every rank of a base tensor is at least 1; empty levels are not the format's concern. A format must not keep a
 * reference to a dense tensor that it is asked to approximate, since that may be scratch memory.
 */
public interface BaseFormat {
    /** The name in files and on the command line: lower-case letters, digits, hyphens and dots. */
    String id();

    /** The zero tensor. */
    BaseTensor zero(Shape shape);

    /** Approximates a dense tensor. The result stays within the tolerance unless a rank cap forbids it. */
    Approximation<BaseTensor> approximate(DenseTensor dense, Truncation truncation);

    /**
     * Rebuilds a tensor from what {@link BaseTensor#parts} gave, for any variant. The parts may come from a damaged file.
     *
     * @throws IllegalArgumentException if they do not make a tensor of this shape
     */
    BaseTensor fromParts(Shape shape, List<Part> parts);

    /** One line for {@code mrtf formats}. */
    default String description() {
        return "";
    }

    /** Whether tensors of this shape can be stored. */
    default boolean supports(Shape shape) {
        return shape.modes() >= 1;
    }

    /**
     * The layouts that a planner may choose from, such as the mode orders of a tensor train; the usual one comes first.
     * All have this format's id.
     */
    default List<BaseFormat> variants(Shape shape) {
        return List.of(this);
    }

    /**
     * For a format with a core: the variant that reduces the given modes to ranks and keeps the others in the core. With
     * no modes given, its only part must be the dense tensor itself. It lets the planner for bytes choose, mode by mode,
     * between a learned basis and a fixed transform.
     */
    default Optional<BaseFormat> withFactorsOn(Shape shape, Set<Integer> modes) {
        return Optional.empty();
    }

    /** What sets this variant apart, for people to read; empty for the usual one. */
    default String variant() {
        return "";
    }

    /** Whether this format's tensors can be added to and multiplied by those of another without conversion. */
    default boolean combinesWith(BaseFormat other) {
        return id().equals(other.id()) && variant().equals(other.variant());
    }

    /** How good {@link BaseTensor#round} is. */
    default Optimality optimality() {
        return Optimality.HEURISTIC;
    }

    /** Whether a limit of tensors of bounded rank has that bounded rank too. */
    default boolean isClosed() {
        return false;
    }

    /**
     * Starts a run of cheap improvements towards a dense tensor, which stays valid until the refiner is closed. Without
     * one, solvers form each residual and call {@link #approximate}.
     *
     * @param target the dense tensor, or null for zero, as when the input is itself compressed
     * @param start where to begin, if anywhere; its ranks may be above or below the caps
     */
    default Optional<Refiner> refiner(
            Shape shape, @Nullable DenseTensor target, Ranks ranks, @Nullable BaseTensor start) {
        return Optional.empty();
    }

    /** How close rounding comes to the best tensor of the given ranks. */
    enum Optimality {
        OPTIMAL,
        /** Within a factor that depends only on the number of modes. */
        QUASI_OPTIMAL,
        HEURISTIC
    }
}
