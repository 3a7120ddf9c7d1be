package org.mrtf.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;

/** Arrays and checks that the tests share. */
final class Samples {
    private Samples() {}

    static Path sharedFiles() {
        String folder = System.getProperty("mrtf.shared", "");
        assumeTrue(
                !folder.isEmpty() && Files.isDirectory(Path.of(folder, "files")),
                "set -Dmrtf.shared to the folder that holds files/");
        return Path.of(folder, "files");
    }

    /** Values over the whole range of a type. */
    static TypedArray random(ValueType type, long... sizes) {
        TypedArray array = TypedArray.zeros(Shape.of(sizes), type);
        SplittableRandom random = new SplittableRandom(7);
        for (int i = 0; i < array.count(); i++) {
            if (type.isFloat()) {
                array.set(i, 100 * random.nextGaussian());
            } else {
                array.setBits(i, type == ValueType.BOOL ? random.nextInt(2) : random.nextLong());
            }
        }
        return array;
    }

    static TypedArray read(Path file) {
        try (ArraySource source = ArrayFiles.open(file)) {
            return source.readAll();
        }
    }

    /** Reads random regions, several at once. */
    static void assertRegionsAgree(ArraySource source, TypedArray whole) {
        IntStream.range(0, 6).parallel().forEach(seed -> {
            SplittableRandom random = new SplittableRandom(seed);
            Region region = Region.all(whole.shape());
            for (int mode = 0; mode < whole.shape().modes(); mode++) {
                long from = random.nextLong(whole.shape().size(mode));
                region = random.nextInt(4) == 0
                        ? region
                        : region.withRange(
                                mode,
                                from,
                                1 + random.nextLong(from, whole.shape().size(mode)));
            }
            assertThat(source.read(region).bytes())
                    .as("region %s", region)
                    .isEqualTo(whole.slice(region).bytes());
        });
    }
}
