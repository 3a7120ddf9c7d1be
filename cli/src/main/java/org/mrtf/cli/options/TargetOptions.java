package org.mrtf.cli.options;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mrtf.compressor.Target;
import picocli.CommandLine.Option;

/** The targets of {@code compress}, of which exactly one is given. */
public final class TargetOptions {
    @Option(names = "--error", paramLabel = "REL", order = 1, description = "Target: relative Frobenius error.")
    private @Nullable Double error;

    @Option(names = "--psnr", paramLabel = "DB", order = 2, description = "Target: peak signal-to-noise ratio.")
    private @Nullable Double psnr;

    @Option(names = "--rmse", paramLabel = "X", order = 3, description = "Target: root mean square error.")
    private @Nullable Double rmse;

    @Option(
            names = "--max-error",
            paramLabel = "ABS",
            order = 4,
            description = "Target: error in any cell; 0 is lossless.")
    private @Nullable Double maxError;

    @Option(
            names = "--nrmse",
            paramLabel = "X",
            order = 3,
            description = "Target: the rmse over the standard deviation.")
    private @Nullable Double nrmse;

    @Option(
            names = "--max-relative-error",
            paramLabel = "REL",
            order = 4,
            description = "Target: error in any cell, over that cell's size. Zeros and signs stay.")
    private @Nullable Double maxRelativeError;

    @Option(names = "--ratio", paramLabel = "X", order = 5, description = "Target: the array's size over the file's.")
    private @Nullable Double ratio;

    @Option(
            names = "--rank",
            paramLabel = "R[,R...]",
            order = 6,
            description = "Target: one rank, or one per level, coarse to fine. Nothing is planned.")
    private @Nullable String rank;

    @Option(names = "--keep-zeros", order = 7, description = "A cell that is 0 comes back as 0.")
    private boolean keepZeros;

    @Option(
            names = "--per-slice",
            paramLabel = "MODE",
            order = 8,
            description = "Meet --error, --nrmse, --rmse or --psnr in each slice along this mode or named axis.")
    private @Nullable String perSlice;

    Target target() {
        return optional()
                .orElseThrow(() -> new UsageException(
                        "no target was given; add one of --error, --nrmse, --rmse, --psnr, --max-error, --max-relative-error,"
                                + " --ratio or --rank, as in --error 0.01"));
    }

    public Optional<Target> optional() {
        List<Target> given = Stream.of(
                        Optional.ofNullable(error).map(Target::error),
                        Optional.ofNullable(psnr).map(Target::psnr),
                        Optional.ofNullable(rmse).map(Target::rmse),
                        Optional.ofNullable(maxError).map(Target::maxError),
                        Optional.ofNullable(nrmse).map(Target::nrmse),
                        Optional.ofNullable(maxRelativeError).map(Target::maxRelativeError),
                        Optional.ofNullable(ratio).map(Target::ratio),
                        Optional.ofNullable(rank).map(OptionValues::ranks).map(Target::rank))
                .flatMap(Optional::stream)
                .toList();

        if (given.size() > 1) {
            throw new UsageException(
                    "--" + given.get(0).kind() + " and --" + given.get(1).kind() + " are both targets; give only one");
        }
        UsageException.require(
                !given.isEmpty() || (!keepZeros && perSlice == null),
                (keepZeros ? "--keep-zeros" : "--per-slice") + " is no target by itself; add one, as in --nrmse 0.01");
        String mode = perSlice;
        return given.stream()
                .findFirst()
                .map(target -> keepZeros ? target.keepingZeros() : target)
                .map(target -> mode == null ? target : target.perSlice(mode));
    }
}
