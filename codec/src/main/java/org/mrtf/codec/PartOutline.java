package org.mrtf.codec;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.mrtf.api.Part;
import org.mrtf.api.Shape;

/** The axes of a part as it is once decoded. In a sum of tensors, that is the join of the terms' parts of one name. */
record PartOutline(String name, List<Integer> roles, Shape shape) {
    /** A part on a level of the given shape, which may be finer than its own. */
    PartOutline on(Shape level) {
        long[] sizes = IntStream.range(0, roles.size())
                .mapToLong(axis -> isRank(axis) ? shape.size(axis) : level.size(roles.get(axis)))
                .toArray();
        return new PartOutline(name, roles, Shape.of(sizes));
    }

    private boolean isRank(int axis) {
        return roles.get(axis) == Part.RANK;
    }

    /** Whether this is a core of a train or a ring. */
    boolean isLink() {
        return roles.size() == 3 && isRank(0) && !isRank(1) && isRank(2);
    }

    List<Long> rankSizes() {
        return IntStream.range(0, roles.size())
                .filter(this::isRank)
                .mapToObj(shape::size)
                .toList();
    }

    /** Whether both have one name and their rank axes in the same places, but follow different modes. */
    boolean followsOtherModesThan(PartOutline other) {
        return isNamesakeOf(other)
                && !roles.equals(other.roles)
                && IntStream.range(0, roles.size()).allMatch(axis -> isRank(axis) == other.isRank(axis));
    }

    private boolean isNamesakeOf(PartOutline other) {
        return name.equals(other.name) && roles.size() == other.roles.size();
    }

    /** The parts of the sum of two levels of one shape. If no part has a namesake, only the first level's are known. */
    static List<PartOutline> ofSum(List<PartOutline> first, List<PartOutline> second) {
        if (first.isEmpty() || second.isEmpty() || !first.get(0).isNamesakeOf(second.get(0))) {
            return first.isEmpty() ? second : first;
        }
        boolean train = first.stream().allMatch(PartOutline::isLink)
                && first.get(0).shape.size(0) == 1
                && second.get(0).shape.size(0) == 1;
        List<PartOutline> joined = new ArrayList<>();
        for (PartOutline part : first) {
            second.stream()
                    .filter(part::isNamesakeOf)
                    .findFirst()
                    .map(part::join)
                    .ifPresent(joined::add);
        }
        if (train) {
            int last = joined.size() - 1;
            joined.set(0, joined.get(0).withUnitAxis(0));
            joined.set(last, joined.get(last).withUnitAxis(2));
        }
        return joined;
    }

    /** Ranks add, and an axis that follows a mode in either part does so in the sum. */
    private PartOutline join(PartOutline other) {
        List<Integer> joinedRoles = new ArrayList<>();
        long[] sizes = new long[roles.size()];
        for (int axis = 0; axis < sizes.length; axis++) {
            PartOutline leading = isRank(axis) ? other : this;
            joinedRoles.add(leading.roles.get(axis));
            sizes[axis] = leading.shape.size(axis) + (leading.isRank(axis) ? shape.size(axis) : 0);
        }
        return new PartOutline(name, joinedRoles, Shape.of(sizes));
    }

    private PartOutline withUnitAxis(int axis) {
        return new PartOutline(name, roles, shape.withSize(axis, 1));
    }
}
