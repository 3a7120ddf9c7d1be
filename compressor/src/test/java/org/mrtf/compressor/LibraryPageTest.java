package org.mrtf.compressor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.io.ArrayFiles;

/** Compiles the Java examples of the manual's library page as one method, and runs them. */
class LibraryPageTest {
    @Test
    void theExamplesRun(@TempDir Path folder) throws Exception {
        String examples = Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Path.of("../docs/library.md")))
                .results()
                .map(block -> block.group(1).replace("Path.of(", "folder.resolve("))
                .collect(Collectors.joining());
        Path source = Files.writeString(folder.resolve("Page.java"), """
                import java.nio.file.*;
                import java.util.*;
                import org.mrtf.api.*;
                import org.mrtf.compressor.*;
                import org.mrtf.io.*;
                import org.mrtf.multires.*;
                public class Page { public static void run(Path folder) throws Exception { %s } }
                """.formatted(examples));
        ArrayFiles.write(
                Samples.source(Samples.waves(Shape.of(16, 32, 24), 0.01, 1), ValueType.FLOAT32),
                folder.resolve("cube.npy"));

        assertThat(ToolProvider.findFirst("javac")
                        .orElseThrow()
                        .run(System.out, System.err, "-proc:none", source.toString()))
                .isZero();
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            loader.loadClass("Page").getMethod("run", Path.class).invoke(null, folder);
        }
        try (MrtfFile cube = MrtfFile.open(folder.resolve("cube.mrtf"));
                MrtfFile twice = MrtfFile.open(folder.resolve("sum.mrtf"))) {
            assertThat(twice.norm()).isCloseTo(2 * cube.norm(), withinPercentage(1));
        }
    }
}
