package org.mrtf.api;

import java.util.Arrays;
import java.util.List;

/**
 * One of the dense arrays that a base format stores.
 *
 * @param name its name in files, such as {@code core_0}
 * @param roles for each axis, the mode of the grid that it follows, or {@link #RANK}
 * @param values its entries
 */
public record Part(String name, List<Integer> roles, DenseTensor values) {
    /** The role of an axis that runs over a rank. */
    public static final int RANK = -1;

    public Part {
        roles = List.copyOf(roles);
        if (roles.size() != values.shape().modes() || roles.stream().anyMatch(role -> role < RANK)) {
            throw new IllegalArgumentException(
                    "roles " + roles + " do not fit part " + name + " of shape " + values.shape());
        }
    }

    /** A part with one role for each axis of its values. */
    public static Part of(String name, DenseTensor values, int... roles) {
        return new Part(name, Arrays.stream(roles).boxed().toList(), values);
    }

    public Shape shape() {
        return values.shape();
    }

    /** The part with the same name and roles, and other values. */
    public Part withValues(DenseTensor other) {
        return new Part(name, roles, other);
    }

    /**
     * Checks a part for {@link BaseFormat#fromParts}: its name, its roles, and that each axis that follows a mode has
     * that mode's size in the tensor's shape.
     *
     * @return the values
     * @throws IllegalArgumentException if anything differs
     */
    public DenseTensor require(String expectedName, Shape tensor, int... expectedRoles) {
        List<Integer> expected = Arrays.stream(expectedRoles).boxed().toList();
        if (!name.equals(expectedName) || !roles.equals(expected)) {
            throw new IllegalArgumentException(
                    "expected part " + expectedName + " with roles " + expected + ", found " + name + " with " + roles);
        }
        for (int axis = 0; axis < expectedRoles.length; axis++) {
            int mode = expectedRoles[axis];
            if (mode != RANK && (mode >= tensor.modes() || shape().size(axis) != tensor.size(mode))) {
                throw new IllegalArgumentException(
                        "part " + name + " of shape " + shape() + " does not fit mode " + mode + " of shape " + tensor);
            }
        }
        return values;
    }
}
