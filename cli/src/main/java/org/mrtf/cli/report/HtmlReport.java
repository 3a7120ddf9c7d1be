package org.mrtf.cli.report;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArraySource;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Progress;
import org.mrtf.api.internal.OutputFile;
import org.mrtf.cli.output.Formatting;
import org.mrtf.compressor.Compressor;
import org.mrtf.compressor.Encoding;
import org.mrtf.compressor.MrtfFile;
import org.mrtf.compressor.Target;
import org.mrtf.io.ArrayFiles;

/** Writes one self-contained page that shows what compression does to an array. */
public final class HtmlReport {
    /** A larger array is represented by its middle, since it would be compressed several times over. */
    private static final long MOST_VALUES = 1 << 25;

    /** The errors that are tried, as shares of the array's standard deviation, and the one that is shown in full. */
    private static final List<Double> SHARES = List.of(0.4, 0.2, 0.1, 0.03);

    private static final int FEATURED = 2;
    private static final int ILLUSTRATIVE_DEPTH = 3;
    private static final int ILLUSTRATIVE_SWEEPS = 10;
    private static final int MOST_ILLUSTRATIVE_RANK = 32;

    private final String name;
    private final @Nullable Integer mode;
    private final Path path;
    private final boolean replace;

    /** The slider runs over the given mode. If that is null, a likely one is chosen. */
    public HtmlReport(String name, @Nullable Integer mode, Path path, boolean replace) {
        this.name = name;
        this.mode = mode;
        this.path = path;
        this.replace = replace;
    }

    /** Compresses an array to a few targets, among them the given one, which is shown in full. */
    public void ofArray(ArraySource whole, @Nullable Target target, Progress progress) {
        write(page -> {
            ArraySource original = CentralExcerpt.middle(whole, MOST_VALUES);
            ShownSlices slices = ShownSlices.of(original.info(), mode);
            List<Target> ladder = new ArrayList<>(ladder(original, slices));
            if (target != null && !ladder.contains(target)) {
                ladder.add(target);
            }
            List<ComparedFile> trials = trials(original, ladder, progress.between(0, 0.75));
            ComparedFile featured =
                    trials.get(target == null ? Math.min(FEATURED, trials.size() - 1) : ladder.indexOf(target));
            ComparedFile layered = featured;
            if (featured.summary().depth() == 0 && slices.hasRoomForLevels() && featured.error() > 0) {
                layered = ComparedFile.of(original, illustration(slices).withProgress(progress.between(0.75, 0.9)));
            }
            page.header(name, whole.info(), original.info().logicalShape(), featured, original);
            page.viewer(slices, original, featured, progress.between(0.9, 0.95));
            page.previews(slices, featured, progress.between(0.95, 1));
            page.levels(slices, layered, !layered.equals(featured));
            page.choices(slices, trials, featured);
        });
    }

    /**
     * Shows an existing file, and with its original also its error and what other targets would give.
     *
     * @param source where the file was opened from
     * @param variable the variable that was asked for then, if any
     */
    public void ofFile(
            MrtfFile file, Path source, @Nullable String variable, @Nullable ArraySource original, Progress progress) {
        try (SeekableByteChannel channel = Files.newByteChannel(source)) {
            show(new ComparedFile(file, file.summary(), new PreviewReader(channel, variable)), original, progress);
        } catch (IOException e) {
            throw new MrtfException("cannot read " + source + " again; leave it in place while the report is made", e);
        }
    }

    private void show(ComparedFile featured, @Nullable ArraySource original, Progress progress) {
        MrtfFile file = featured.file();
        if (original != null
                && !(original.info().shape().equals(file.info().shape())
                        && original.info().isComplex() == file.info().isComplex())) {
            throw new MrtfException(name + " has shape " + file.info() + " and the original " + original.info()
                    + "; name the array that it was made from");
        }
        write(page -> {
            ShownSlices slices = ShownSlices.of(file.info(), mode);
            page.header(name, file.info(), file.info().logicalShape(), featured, original);
            page.viewer(slices, original, featured, progress.between(0, 0.1));
            page.previews(slices, featured, progress.between(0.1, 0.2));
            page.levels(slices, featured, false);
            if (original != null && original.info().shape().count() <= MOST_VALUES) {
                List<ComparedFile> trials =
                        new ArrayList<>(trials(original, ladder(original, slices), progress.between(0.2, 1)));
                trials.add(featured);
                page.choices(slices, trials, featured);
            }
        });
    }

    /** The paper's decomposition: one rank on every level, and grids that are coarser in the picture's modes alone. */
    private static Compressor illustration(ShownSlices slices) {
        return Compressor.to(Target.rank(Math.max(2, Math.min(MOST_ILLUSTRATIVE_RANK, slices.shorterSide() / 16))))
                .withDepth(ILLUSTRATIVE_DEPTH)
                .withBatch(slices.batches())
                .withSweeps(ILLUSTRATIVE_SWEEPS)
                .withEncoding(Encoding.QUANTIZED);
    }

    /** Errors that suit the data: 1 % of a temperature in kelvin would erase it. */
    private static List<Target> ladder(ArraySource original, ShownSlices slices) {
        double contrast = SliceValues.contrast(slices.read(ArrayFiles.physical(original)));
        return SHARES.stream()
                .map(share -> Target.error(
                        Double.parseDouble(Formatting.significant(share * (contrast > 0 ? contrast : 1), 1))))
                .distinct()
                .toList();
    }

    private static List<ComparedFile> trials(ArraySource original, List<Target> targets, Progress progress) {
        List<ComparedFile> trials = new ArrayList<>();
        for (Target target : targets) {
            Progress share =
                    progress.between((double) trials.size() / targets.size(), (trials.size() + 1.0) / targets.size());
            trials.add(ComparedFile.of(original, Compressor.to(target).withProgress(share)));
        }
        return trials;
    }

    private void write(Consumer<ReportPage> sections) {
        try (OutputFile file = OutputFile.create(path, replace)) {
            ReportPage page = new ReportPage();
            sections.accept(page);
            try {
                Files.write(file.temporary(), page.toHtml().getBytes(StandardCharsets.UTF_8));
            } catch (IOException e) {
                throw file.failure(e);
            }
            file.commit();
        }
    }
}
