package org.mrtf.cli.worker;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import org.mrtf.api.ArraySource;
import org.mrtf.cli.Main;
import org.mrtf.cli.options.CompressOptions;
import org.mrtf.cli.options.ThreadOptions;
import org.mrtf.cli.output.Terminal;
import org.mrtf.compressor.Compressor;
import org.mrtf.compressor.Summary;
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

    /** Writes to a path, or to the caller if the destination is empty. */
    void run(Call call, Terminal terminal, String destination, List<String> array) {
        threads.run(() -> {
            Compressor compressor = options.compressor().withProgress(call);
            ArraySource source = options.reading().options().declareFillValues(CallerArray.of(call, array));
            Summary summary = destination.isEmpty()
                    ? toCaller(call, compressor, source)
                    : compressor.compress(source, Path.of(destination));
            options.summary().print(terminal, destination, summary);
        });
        Main.remarkOnSlowEngine(terminal);
    }

    private static Summary toCaller(Call call, Compressor compressor, ArraySource source) {
        try (OutputStream out = new BufferedOutputStream(new CallerStream(call), BUFFER_BYTES)) {
            return compressor.compress(source, out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
