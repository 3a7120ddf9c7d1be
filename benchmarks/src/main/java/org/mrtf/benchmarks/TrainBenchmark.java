package org.mrtf.benchmarks;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Part;
import org.mrtf.api.Ranks;
import org.mrtf.api.Shape;
import org.mrtf.multires.MultiresTensor;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Operations on the trains that trains.py leaves in the working folder. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 2, time = 1)
public class TrainBenchmark {
    private static final int MODES = 20;
    private static final int SIZE = 32;
    private static final double TOLERANCE = 1e-6;

    @State(Scope.Benchmark)
    @SuppressWarnings("NullAway.Init") // JMH calls the set-up.
    public static class TrainPair {
        @Param({"10", "100"})
        public int rank;

        MultiresTensor a;
        MultiresTensor b;
        MultiresTensor doubled;

        @Setup
        public void read() throws IOException {
            a = train(rank, 1);
            b = train(rank, 2);
            doubled = a.add(a);
        }
    }

    @State(Scope.Benchmark)
    @SuppressWarnings("NullAway.Init") // JMH calls the set-up.
    public static class SmallTrainPair {
        @Param("10")
        public int rank;

        MultiresTensor a;
        MultiresTensor b;

        @Setup
        public void read() throws IOException {
            a = train(rank, 1);
            b = train(rank, 2);
        }
    }

    private static MultiresTensor train(int rank, int seed) throws IOException {
        DoubleBuffer values = ByteBuffer.wrap(Files.readAllBytes(Path.of(rank + "-" + seed + ".f64")))
                .order(ByteOrder.LITTLE_ENDIAN)
                .asDoubleBuffer();
        List<Part> cores = new ArrayList<>();
        for (int k = 0; k < MODES; k++) {
            Shape shape = Shape.of(k == 0 ? 1 : rank, SIZE, k == MODES - 1 ? 1 : rank);
            double[] core = new double[DenseTensor.countOf(shape)];
            values.get(core);
            cores.add(Part.of("core_" + k, DenseTensor.wrap(shape, core), Part.RANK, k, Part.RANK));
        }
        return MultiresTensor.of(BaseFormats.installed()
                .get("tt")
                .fromParts(Shape.of(LongStream.generate(() -> SIZE).limit(MODES).toArray()), cores));
    }

    @Benchmark
    public Object roundToHalfTheRank(TrainPair trains) {
        return trains.a.round(List.of(Ranks.of(trains.rank / 2)));
    }

    @Benchmark
    public Object roundASum(TrainPair trains) {
        return trains.doubled.round(TOLERANCE);
    }

    @Benchmark
    public double inner(TrainPair trains) {
        return trains.a.inner(trains.b);
    }

    @Benchmark
    public Object hadamardRounded(SmallTrainPair trains) {
        return trains.a.hadamard(trains.b, TOLERANCE);
    }
}
