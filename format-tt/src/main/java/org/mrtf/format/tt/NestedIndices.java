package org.mrtf.format.tt;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The index sets of a cross, seen from one end of the train. Set k holds indices of the k modes nearest that end, each
 * of which is a member of set k - 1 and one more index. Sets only grow, so a member keeps its position.
 */
final class NestedIndices {
    /** The member at the position {@code parent} of the set before, followed by an index of the next mode. */
    record Member(int parent, int index) {}

    private final int modes;
    private final boolean reversed;
    private final List<List<Member>> sets = new ArrayList<>();
    private final List<Map<Member, Integer>> positions = new ArrayList<>();

    NestedIndices(int modes, boolean reversed) {
        this.modes = modes;
        this.reversed = reversed;
        for (int k = 0; k < modes; k++) {
            sets.add(new ArrayList<>());
            positions.add(new HashMap<>());
        }
        add(0, new Member(0, 0)); // The index of no modes.
    }

    /** The modes, from this end to the other. */
    int[] order() {
        return IntStream.range(0, modes).map(this::mode).toArray();
    }

    private int mode(int k) {
        return reversed ? modes - 1 - k : k;
    }

    List<Member> set(int k) {
        return sets.get(k);
    }

    /** Adds a member to set k unless it is there, and gives its position. */
    int add(int k, Member member) {
        return positions.get(k).computeIfAbsent(member, added -> {
            sets.get(k).add(added);
            return sets.get(k).size() - 1;
        });
    }

    /** Adds to each set its part of a whole index, and tells whether any set grew. */
    boolean add(int[] index) {
        int before = sets.get(modes - 1).size();
        int position = 0;
        for (int k = 1; k < modes; k++) {
            position = add(k, new Member(position, index[mode(k - 1)]));
        }
        return sets.get(modes - 1).size() > before;
    }

    /** Writes a member of set k into its modes of a whole index. */
    void fill(int k, int position, int[] index) {
        int at = position;
        for (int set = k; set > 0; set--) {
            Member member = sets.get(set).get(at);
            index[mode(set - 1)] = member.index();
            at = member.parent();
        }
    }
}
