package org.mrtf.cli.worker;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.function.BiFunction;
import org.mrtf.api.ArraySource;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.cli.Main;
import org.mrtf.cli.options.CompressOptions;
import org.mrtf.cli.options.ThreadOptions;
import org.mrtf.cli.options.UsageException;
import org.mrtf.cli.output.Terminal;
import org.mrtf.codec.container.CatalogueMessage;
import org.mrtf.codec.container.LimitCheck;
import org.mrtf.compressor.Compressor;
import org.mrtf.compressor.DatasetSummary;
import org.mrtf.compressor.Summary;
import org.mrtf.io.DatasetFiles;
import org.mrtf.io.ReadOptions;
import org.mrtf.spec.proto.DatasetSchema;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code mrtf compress} for values that the caller holds. One instance serves all calls with the same options. */
@Command
final class CompressRequest {
    private static final int BUFFER_BYTES = 1 << 18;

    @Mixin
    private final CompressOptions options = new CompressOptions();

    @Mixin
    private final ThreadOptions threads = new ThreadOptions();

    /** Refuses the options that are wrong whatever the values. */
    void check() {
        var unused = options.compressor();
    }

    /**
     * Writes to a path, or to the caller if the destination is empty.
     *
     * @param catalogue that of a dataset, whose variables the caller knows by path; empty for a lone array
     */
    void run(Call call, Terminal terminal, String destination, ByteBuffer catalogue) {
        threads.run(() -> {
            Compressor compressor = options.compressor().withProgress(call);
            ReadOptions reading = options.reading().options();
            if (catalogue.hasRemaining()) {
                Dataset dataset = reading.applyTo(datasetOf(call, catalogue));
                DatasetSummary summary = write(call, destination, dataset, compressor::compress, compressor::compress);
                options.summary().print(terminal, destination, summary);
            } else {
                ArraySource array = reading.declareFillValues(CallerArray.of(call, ""));
                Summary summary = write(call, destination, array, compressor::compress, compressor::compress);
                options.summary().print(terminal, destination, summary);
            }
        });
        Main.remarkOnSlowEngine(terminal);
    }

    private static Dataset datasetOf(Call call, ByteBuffer catalogue) {
        try {
            Dataset described = CatalogueMessage.parse(DatasetSchema.Catalogue.parseFrom(catalogue), LimitCheck.NONE);
            return DatasetFiles.withConventions(
                    described.map(variable -> variable.withValues(() -> CallerArray.of(call, variable.path()))));
        } catch (IOException | IllegalArgumentException e) {
            throw new UsageException("the dataset cannot be stored: " + e.getMessage());
        }
    }

    private static <T, S> S write(
            Call call,
            String destination,
            T source,
            BiFunction<T, Path, S> toPath,
            BiFunction<T, OutputStream, S> toStream) {
        if (!destination.isEmpty()) {
            return toPath.apply(source, Path.of(destination));
        }
        try (OutputStream out = new BufferedOutputStream(new CallerStream(call), BUFFER_BYTES)) {
            return toStream.apply(source, out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
