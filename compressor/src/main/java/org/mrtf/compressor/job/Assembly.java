package org.mrtf.compressor.job;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Progress;
import org.mrtf.codec.Header;
import org.mrtf.codec.MrtfWriter;
import org.mrtf.compressor.Target;
import org.mrtf.compressor.measure.Deviation;
import org.mrtf.compressor.measure.ErrorMetrics;
import org.mrtf.compressor.measure.RegionInfo;
import org.mrtf.compressor.measure.Statistics;
import org.mrtf.compressor.tile.CheckedTile;

/**
 * Appends checked tiles to a file, in order, and finishes it only if the whole keeps its promise. A failed write is an
 * {@link UncheckedIOException}.
 */
public final class Assembly {
    private final Header header;
    private final MrtfWriter writer;
    private Statistics original = Statistics.EMPTY;
    private Deviation deviation = Deviation.NONE;
    private FileOverview.Totals totals = FileOverview.Totals.NONE;

    public Assembly(Header header, OutputStream out) {
        this.header = header;
        try {
            this.writer = MrtfWriter.start(out, header);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Makes one tile of a file. */
    public interface TileMaker {
        CheckedTile make(int tile, Progress progress);
    }

    /** Writes a whole file, making several tiles at once. */
    public static FileOverview of(Header header, OutputStream out, int atOnce, Progress progress, TileMaker maker) {
        int count = (int) header.tiling().count();
        SharedProgress shared = new SharedProgress(progress, count);
        Assembly assembly = new Assembly(header, out);
        OrderedTasks.run(
                count,
                atOnce,
                tile -> {
                    Progress step = shared.step();
                    CheckedTile made = maker.make(tile, step);
                    step.report(1);
                    return made;
                },
                assembly::append);
        return assembly.finish();
    }

    public void append(CheckedTile checked) {
        try {
            writer.append(checked.tile());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        original = original.plus(checked.original());
        deviation = deviation.plus(checked.deviation());
        totals = totals.plus(checked.tile().describe());
    }

    public FileOverview finish() {
        ErrorMetrics figures = !original.isMeasured()
                ? ErrorMetrics.bounded(
                        original.norm(), deviation.norm(), header.info().logicalShape())
                : ErrorMetrics.measured(original, deviation, RegionInfo.of(header.info()));
        Target target = header.target().flatMap(TargetMessages::target).orElse(Target.error(Double.MAX_VALUE));
        if (deviation.wrongGaps() > 0) {
            throw new MrtfException(deviation.wrongGaps()
                    + " cells would come back as fill values; leave out --format, --encoding and --rank");
        }
        if (!figures.meet(target)) {
            throw new MrtfException("--" + target.kind() + " " + ErrorMetrics.brief(target.value())
                    + " cannot be reached with these options, only " + ErrorMetrics.brief(figures.in(target.kind()))
                    + "; loosen the target, or leave out --format and --encoding");
        }
        try {
            return new FileOverview(
                    header,
                    writer.finish(TargetMessages.of(figures, target.kind())),
                    figures,
                    totals,
                    Warnings.of(header.info(), target, original, figures));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
