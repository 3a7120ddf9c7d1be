package org.mrtf.compressor;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;

/** Compiles the Java examples of a page of the manual as one method, and runs them. */
final class ManualPage {
    private ManualPage() {}

    /** Runs the examples on the files of a folder, and gives the value of an expression in their variables. */
    static Object run(String page, Path folder, String expression) throws Exception {
        String examples = Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Path.of("../docs", page)))
                .results()
                .map(block -> block.group(1).replace("Path.of(", "folder.resolve("))
                .collect(Collectors.joining());
        Path source = Files.writeString(folder.resolve("Page.java"), """
                import java.nio.file.*;
                import java.util.*;
                import org.mrtf.api.*;
                import org.mrtf.api.dataset.*;
                import org.mrtf.compressor.*;
                import org.mrtf.format.tt.*;
                import org.mrtf.io.*;
                import org.mrtf.multires.*;
                public class Page { public static Object run(Path folder) throws Exception { %s return %s; } }
                """.formatted(examples, expression));
        assertThat(ToolProvider.findFirst("javac")
                        .orElseThrow()
                        .run(System.out, System.err, "-proc:none", source.toString()))
                .isZero();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {folder.toUri().toURL()}, ManualPage.class.getClassLoader())) {
            return loader.loadClass("Page").getMethod("run", Path.class).invoke(null, folder);
        }
    }
}
