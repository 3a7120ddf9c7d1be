package org.mrtf.benchmarks;

import java.io.IOException;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.mrtf.api.Part;
import org.mrtf.api.Shape;
import org.mrtf.format.tt.TtCross;

/** The Java side of cross.py: approximates one of its functions, and leaves the train and its cost in a JSON file. */
public final class CrossBenchmark {
    private static final int RUNS = 4;

    private static final Map<String, ToDoubleFunction<double[]>> FUNCTIONS = Map.of(
            "hilbert", x -> 1 / (1 + Arrays.stream(x).sum()),
            "sine", x -> Math.sin(Arrays.stream(x).sum()),
            "distance", x -> Math.sqrt(Arrays.stream(x).map(v -> v * v).sum()),
            "ackley", CrossBenchmark::ackley,
            "ends", x -> 1 / (0.1 + x[0] + x[x.length - 1]));

    private CrossBenchmark() {}

    /** Ackley's function on the cube from -4 to 4. */
    private static double ackley(double[] x) {
        double squares = 0;
        double cosines = 0;
        for (double unit : x) {
            double v = 8 * unit - 4;
            squares += v * v / x.length;
            cosines += Math.cos(2 * Math.PI * v) / x.length;
        }
        return 20 + Math.E - 20 * Math.exp(-0.2 * Math.sqrt(squares)) - Math.exp(cosines);
    }

    /** Takes the function's name, the number of modes, their size, the error and the file to write. */
    public static void main(String[] args) throws IOException {
        ToDoubleFunction<double[]> function = Objects.requireNonNull(FUNCTIONS.get(args[0]));
        int size = Integer.parseInt(args[2]);
        Shape shape = Shape.of(
                IntStream.range(0, Integer.parseInt(args[1])).map(mode -> size).toArray());
        ToDoubleFunction<int[]> entry = at -> function.applyAsDouble(
                Arrays.stream(at).mapToDouble(i -> i / (size - 1.0)).toArray());
        TtCross cross = TtCross.to(Double.parseDouble(args[3]));
        TtCross.Result result = cross.approximate(shape, entry);
        long fastest = Long.MAX_VALUE;
        for (int run = 1; run < RUNS; run++) {
            long start = System.nanoTime();
            result = cross.approximate(shape, entry);
            fastest = Math.min(fastest, System.nanoTime() - start);
        }
        List<String> cores =
                result.tensor().parts().stream().map(CrossBenchmark::json).toList();
        Files.writeString(
                Path.of(args[4]),
                String.format(
                        Locale.ROOT,
                        "{\"evaluations\": %d, \"estimate\": %s, \"seconds\": %s, \"cores\": %s}",
                        result.evaluations(),
                        result.estimatedError(),
                        fastest / 1e9,
                        cores));
    }

    private static String json(Part core) {
        DoubleBuffer buffer = core.values().values();
        double[] values = new double[buffer.remaining()];
        buffer.get(values);
        return "[" + Arrays.toString(core.shape().sizes()) + ", " + Arrays.toString(values) + "]";
    }
}
