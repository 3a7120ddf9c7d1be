package org.mrtf.conformance.kit;

import java.io.IOException;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.mrtf.api.ArraySource;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.codec.Limits;
import org.mrtf.compressor.Calculator;
import org.mrtf.compressor.Compressor;
import org.mrtf.compressor.Encoding;
import org.mrtf.compressor.MrtfFile;
import org.mrtf.compressor.Target;
import org.mrtf.multires.MultiresTensor;

/** A format's tensors, through files and back. */
final class FileLaws {
    private FileLaws() {}

    static void check(Sample sample) throws IOException {
        BaseFormats formats = BaseFormats.of(List.of(sample.format()));
        Path path = Files.createTempFile("mrtf-kit", ".mrtf");
        try {
            MultiresTensor tensor = sample.multires(sample.grid());
            Calculator.exact().replacing(true).write(tensor, path);
            try (MrtfFile file = MrtfFile.open(Files.newByteChannel(path), Limits.defaults(), formats)) {
                new Law("float64 parts come back bit for bit")
                        .holds(values(file.tensor()).equals(values(tensor)), "they differ");
            }
            DenseTensor dense = tensor.toDense().add(sample.dense().scale(0.1));
            for (Encoding encoding : Encoding.values()) {
                Compressor.to(Target.error(0.1))
                        .withFormats(formats)
                        .withFormat(sample.format().id())
                        .withEncoding(encoding)
                        .replacing(true)
                        .compress(ArraySource.of(TypedArray.of(dense, ValueType.FLOAT64)), path);
                try (MrtfFile file = MrtfFile.open(Files.newByteChannel(path), Limits.defaults(), formats)) {
                    Law law = new Law("a file in the encoding " + encoding + " keeps its promise");
                    law.atMost(law.distance(file.readAll().toDense(), dense), 0.1 * dense.norm(), 0);
                    law.holds(
                            file.summary().format().equals(sample.format().id()),
                            "it is in the format " + file.summary().format());
                }
            }
        } finally {
            Files.delete(path);
        }
    }

    private static List<List<DoubleBuffer>> values(MultiresTensor tensor) {
        return tensor.levels().stream()
                .map(level -> level.map(BaseTensor::parts).orElse(List.of()).stream()
                        .map(part -> part.values().values())
                        .toList())
                .toList();
    }
}
