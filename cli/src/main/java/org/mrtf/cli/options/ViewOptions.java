package org.mrtf.cli.options;

import org.jspecify.annotations.Nullable;
import org.mrtf.compressor.View;
import picocli.CommandLine.Option;

/** The options that choose which values of a file are read, such as {@code --region}. */
public final class ViewOptions {
    @Option(names = "--region", paramLabel = "SLICES", order = 1, description = "NumPy slices, such as 0:10,:,5.")
    private @Nullable String region;

    @Option(
            names = "--downsample",
            paramLabel = "F[,F...]",
            order = 2,
            description = "Means of blocks of this length, in all modes or in each.")
    private @Nullable String downsample;

    @Option(
            names = "--preview",
            paramLabel = "F[,F...]",
            order = 2,
            description = "Nearly the same, from the coarse bands alone, which is far quicker.")
    private @Nullable String preview;

    @Option(names = "--up-to-level", paramLabel = "K", order = 3, description = "Only levels 0 (the coarsest) to K.")
    private @Nullable Integer lastLevel;

    @Option(
            names = "--dtype",
            paramLabel = "float64",
            order = 4,
            description = "Physical values, before they are rounded to the source's type.")
    private @Nullable Precision precision;

    enum Precision {
        FLOAT64
    }

    /** Refuses what is wrong whatever the file holds. */
    public void check() {
        UsageException.require(
                downsample == null || preview == null,
                "--downsample and --preview exclude each other; give one of them");
        var unused = factors();
        UsageException.require(
                lastLevel == null || lastLevel >= 0, "--up-to-level " + lastLevel + " is impossible; give 0 or more");
    }

    /** Whether all values are asked for as they are stored. */
    public boolean isWhole() {
        return region == null && downsample == null && preview == null && lastLevel == null && precision == null;
    }

    public View applyTo(View whole) {
        try {
            View view = region == null ? whole : whole.select(region);
            view = downsample == null ? view : view.downsample(factors());
            view = preview == null ? view : view.preview(factors());
            view = lastLevel == null ? view : view.upToLevel(lastLevel);
            return precision == null ? view : view.asFloat64();
        } catch (IllegalArgumentException e) {
            throw new UsageException(String.valueOf(e.getMessage()));
        }
    }

    private int[] factors() {
        if (preview != null) {
            return OptionValues.factors("--preview", preview);
        }
        return downsample == null ? new int[0] : OptionValues.factors("--downsample", downsample);
    }
}
