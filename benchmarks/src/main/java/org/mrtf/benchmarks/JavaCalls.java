package org.mrtf.benchmarks;

import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.mrtf.api.ArraySource;
import org.mrtf.compressor.Compressor;
import org.mrtf.compressor.Effort;
import org.mrtf.compressor.MrtfFile;
import org.mrtf.compressor.Target;
import org.mrtf.io.ArrayFiles;

/**
 * The baseline of {@code python_engine.py}. Each line of input has an array file, an effort, a relative error and a path
 * for the result, with tabs between them. The answer is the seconds that compressing and reading took.
 */
public final class JavaCalls {
    private JavaCalls() {}

    public static void main(String[] args) throws IOException {
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = input.readLine(); line != null; line = input.readLine()) {
            String[] words = line.split("\t", -1);
            Compressor compressor =
                    Compressor.to(Target.error(Double.parseDouble(words[2]))).withEffort(Effort.valueOf(words[1]));
            System.out.println(time(compressor, inMemory(Path.of(words[0])), Path.of(words[3])));
        }
    }

    private static ArraySource inMemory(Path path) {
        try (ArraySource file = ArrayFiles.open(path)) {
            return ArraySource.of(file.readAll());
        }
    }

    private static String time(Compressor compressor, ArraySource array, Path result) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        long start = System.nanoTime();
        var unused = compressor.compress(array, bytes);
        long compressing = System.nanoTime() - start;
        Files.write(result, bytes.toByteArray());
        start = System.nanoTime();
        try (MrtfFile file = MrtfFile.open(result)) {
            var unusedValues = file.view().readAll();
        }
        return compressing / 1e9 + " " + (System.nanoTime() - start) / 1e9;
    }
}
