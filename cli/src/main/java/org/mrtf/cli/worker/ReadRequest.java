package org.mrtf.cli.worker;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.IntStream;
import org.mrtf.api.ArraySource;
import org.mrtf.cli.options.ThreadOptions;
import org.mrtf.cli.options.ViewOptions;
import org.mrtf.compressor.MrtfFile;
import org.mrtf.compressor.View;
import org.mrtf.io.ArrayFiles;
import org.mrtf.io.core.Blocks;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code mrtf decompress} into the caller's memory. One instance serves all calls with the same options. */
@Command
final class ReadRequest {
    @Mixin
    private final ViewOptions selection = new ViewOptions();

    @Mixin
    private final ThreadOptions threads = new ThreadOptions();

    @Option(names = "--stored", description = "Stored values, where a .npy file would get physical ones.")
    private boolean stored;

    /** Sends the type and the shape of the values, and then the values in blocks of bounded size. */
    void run(Call call, MrtfFile file, String region) {
        selection.check();
        View view =
                selection.applyTo(region.isEmpty() ? file.view() : file.view().select(region));
        ArraySource values = stored ? view : ArrayFiles.physical(view);
        call.tell(
                "array",
                values.info().type().toString(),
                Call.word(values.info().shape().sizes()));
        threads.run(() -> send(call, values));
    }

    private static void send(Call call, ArraySource values) {
        int[] rowMajor = IntStream.range(0, values.info().shape().modes()).toArray();
        try {
            Blocks.forEach(
                    values,
                    rowMajor,
                    call,
                    (region, block) -> call.tell(
                            List.of(
                                    "block",
                                    Call.startOf(region),
                                    Call.word(region.shape().sizes())),
                            block.bytes()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
