package org.mrtf.compressor;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Shape;
import org.mrtf.codec.Edition;
import org.mrtf.codec.Header;
import org.mrtf.compressor.job.FileOverview;
import org.mrtf.compressor.job.TargetMessages;
import org.mrtf.compressor.read.Selection;
import org.mrtf.multires.MultiresTensor;

/** What a file holds and what it achieved. Nothing is decoded to make it. */
public final class Summary {
    private final FileOverview contents;

    Summary(FileOverview contents) {
        this.contents = contents;
    }

    /** The array that a reader gets: its shape without contracted modes, its type and its metadata. */
    public ArrayInfo info() {
        return Selection.all(contents.header()).info();
    }

    /** The size of the file; for a variable of a dataset, of its share alone. */
    public long bytes() {
        return contents.bytes();
    }

    /** The size of the array in its own type, over that of the file. */
    public double ratio() {
        ArrayInfo info = contents.header().info();
        return info.shape().exactCount().doubleValue() * info.type().bytes() / (double) bytes();
    }

    /** The number of stored numbers; a direct tile counts its values. */
    public long numbers() {
        return contents.tiles().numbers();
    }

    /** The id of the base format, or {@code direct}; where tiles differ, their ids joined by commas. */
    public String format() {
        return String.join(",", contents.tiles().formats());
    }

    /** The greatest depth of any tile. */
    public int depth() {
        return contents.tiles().depth();
    }

    /** The first {@link Edition} of the format whose readers can open the file. */
    public int edition() {
        return Math.max(contents.header().edition(), contents.tiles().edition());
    }

    /** The shape of a whole tile, without the components of complex values. */
    public Shape tileShape() {
        Header header = contents.header();
        return Shape.of(Arrays.copyOf(
                header.tiling().tileShape().sizes(),
                header.info().logicalShape().modes()));
    }

    public int tileCount() {
        return (int) contents.header().tiling().count();
    }

    /** What was asked for, if the file says. Of several ranks it keeps the largest. */
    public Optional<Target> target() {
        return contents.header().target().flatMap(TargetMessages::target);
    }

    /** What was reached, if the file says; it always does when it was just written. */
    public Optional<Accuracy> accuracy() {
        return Optional.of(contents.figures())
                .filter(figures -> !Double.isNaN(figures.error()))
                .map(Accuracy::new);
    }

    /** The worst {@link MultiresTensor#stability} of any tile, if the file says. */
    public OptionalDouble stability() {
        double stability = contents.tiles().stability();
        return Double.isNaN(stability) ? OptionalDouble.empty() : OptionalDouble.of(stability);
    }

    /**
     * What the user should know although the file keeps its promise, such as that an undeclared fill value used up the
     * target. Each is one line with a cause and a cure. Only the summary of a file that was just written has any.
     */
    public List<String> warnings() {
        return List.copyOf(contents.warnings());
    }

    @Override
    public String toString() {
        return info() + " as " + format() + " in " + bytes() + " bytes"
                + accuracy().map(accuracy -> ", " + accuracy).orElse("");
    }
}
