package org.mrtf.multires;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mrtf.api.ModeMap;

/** The weighted ext and ave maps of a grid, each built once. */
final class Transfers {
    private final Grid grid;
    private final Map<Integer, List<ModeMap>> built = new HashMap<>();

    Transfers(Grid grid) {
        this.grid = grid;
    }

    List<ModeMap> between(int from, int to) {
        return built.computeIfAbsent(from * (Grid.MAX_DEPTH + 1) + to, key -> grid.weightedTransfer(from, to));
    }
}
