package org.mrtf.cli;

import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.mrtf.api.ArraySource;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.cli.commands.DemoSample;
import org.mrtf.cli.output.Terminal;
import org.mrtf.io.ArrayFiles;
import org.mrtf.linalg.Engine;

/**
 * Runs the usual commands once on small arrays. The launcher records the classes that this loads and archives them,
 * so that no later start has to read and verify them.
 */
public final class TrainingRun {
    private static final List<String> COMMANDS = List.of(
            "--help",
            "formats",
            "compress --help",
            "compress",
            "info @cube.npy",
            "compress @cube.npy @a.mrtf --error 0.1",
            "compress @cube.npy @b.mrtf --error 0.2 --minimize numbers --json",
            "compress @cube.npy @c.mrtf --rank 3 --depth 2 --sweeps 3 --threads 2",
            "compress @cube.npy @d.mrtf --max-error 0.05 --tile 16,32,32",
            "compress @cube.npy @e.mrtf --max-error 0",
            "compress @noise.npy @i.mrtf --error 0.02",
            "compress @noise.npy @j.mrtf --max-error 0.05",
            "compress @noise.npy @k.mrtf --error 0.02 --effort fast",
            "compress @noise.npy @l.mrtf --max-error 0.05 --effort fast",
            "decompress @i.mrtf @i.npy",
            "decompress @i.mrtf @preview.npy --preview 4",
            "decompress @i.mrtf @region.npy --region 1:9,1:9",
            "decompress @j.mrtf @j.npy",
            "decompress @k.mrtf @k.npy",
            "decompress @l.mrtf @l.npy",
            "compress @plane.npy @f.mrtf --rank 4",
            "compress @plane.npy @g.mrtf --error 0.1",
            "compress @plane.npy @h.mrtf --error 0.1 --minimize numbers",
            "info @a.mrtf",
            "info @c.mrtf --json",
            "verify @a.mrtf --against @cube.npy",
            "decompress @a.mrtf @a.npy",
            "decompress @c.mrtf @c.npy",
            "decompress @d.mrtf @d.npy --region 1:9,:,::2 --downsample 2",
            "add @b.mrtf @c.mrtf @sum.mrtf --error 0.01",
            "multiply @c.mrtf @c.mrtf @product.mrtf --error 0.01",
            "subtract @a.mrtf @d.mrtf @change.mrtf",
            "mean @change.mrtf @mean.mrtf --mode 0",
            "dot @b.mrtf @c.mrtf",
            "export @c.mrtf @cores.npz",
            "import @cores.npz @cores.mrtf",
            "convert @cube.npy @cube.h5",
            "convert @cube.h5 @cube.nc",
            "convert @cube.nc @cube.mat",
            "compress @cube.nc @run.mrtf --nrmse 0.1",
            "info @run.mrtf",
            "verify @run.mrtf --against @cube.nc",
            "decompress @run.mrtf @run.nc --region 0",
            "convert @cube.mat @cube.tif",
            "info @cube.tif");

    private TrainingRun() {}

    /** Works in the folder that the one argument names. */
    public static void main(String[] args) {
        Engine.preload();
        Signals.endWithOneLine(silent());
        Path folder = Path.of(args[0]);
        TypedArray cube = DemoSample.of(32);
        ArrayFiles.write(ArraySource.of(cube), folder.resolve("cube.npy"));
        TypedArray plane = TypedArray.of(cube.toDense().scale(100).reshape(Shape.of(128, 256)), ValueType.UINT8);
        ArrayFiles.write(ArraySource.of(plane), folder.resolve("plane.npy"));
        // Only an array with many bytes takes the block coding.
        Random random = new Random(1);
        DenseTensor noise = DenseTensor.generate(Shape.of(256, 256), index -> index[0] / 64.0 + random.nextDouble());
        ArrayFiles.write(ArraySource.of(TypedArray.of(noise, ValueType.FLOAT32)), folder.resolve("noise.npy"));
        for (String command : COMMANDS) {
            String[] words = Arrays.stream(command.split(" ", -1))
                    .map(word -> word.startsWith("@")
                            ? folder.resolve(word.substring(1)).toString()
                            : word)
                    .toArray(String[]::new);
            Main.run(silent(), words);
        }
        System.exit(0);
    }

    private static Terminal silent() {
        return new Terminal(OutputStream.nullOutputStream(), System.err, false);
    }
}
