package org.mrtf.multires;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Shape;

/** How ext, the map from a level to a finer one, fills in a mode. Each mode has its own kind. */
public enum ExtKind {
    /** The value of a cell is copied to its children, as in the paper. */
    BLOCK,

    /**
     * The m values of a level are samples of a sum of m cosines, which a finer level samples more densely. A level then
     * has no edges, which suits smooth data.
     */
    COSINE,

    /** Asks for the one of the other two that suits the values. No {@link Grid} has this kind. */
    AUTO;

    /** The kind of each mode, from one kind for all modes or one for each. */
    static List<ExtKind> perMode(Shape shape, List<ExtKind> kinds) {
        if (kinds.size() != 1 && kinds.size() != shape.modes()) {
            throw new MrtfException(
                    kinds.size() + " kinds of ext do not fit shape " + shape + "; give one kind, or one for each mode");
        }
        return kinds.size() == 1 ? Collections.nCopies(shape.modes(), kinds.get(0)) : kinds;
    }

    /** The name in lower case, as the command line has it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
