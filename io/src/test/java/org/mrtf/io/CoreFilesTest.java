package org.mrtf.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mrtf.api.ArraySource;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Part;
import org.mrtf.api.Ranks;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.io.core.Output;
import org.mrtf.io.numpy.NpzWriter;

class CoreFilesTest {
    private static final BaseFormats FORMATS = BaseFormats.installed();

    @TempDir
    Path folder;

    private static BaseTensor read(Path file, BaseFormats formats) {
        return CoreFiles.read(file, ReadOptions.defaults(), formats);
    }

    private Set<String> exported(BaseTensor tensor, BaseFormats formats) {
        Path file = folder.resolve("cores.npz");
        CoreFiles.write(tensor, file, WriteOptions.defaults().withReplace(true));
        BaseTensor back = read(file, formats);
        assertThat(back.format().id()).isEqualTo(tensor.format().id());
        assertThat(back.toDense().subtract(tensor.toDense()).norm()).isLessThan(1e-12 * tensor.norm());
        return ArrayFiles.describe(file, ReadOptions.defaults()).arrays().keySet();
    }

    @Test
    void everyVariantOfEveryFormatTravelsUnderItsCustomaryNames() {
        Set<Set<String>> layouts = new HashSet<>();
        for (BaseFormat format : FORMATS.all()) {
            Shape shape = format.supports(Shape.of(4, 5, 6)) ? Shape.of(4, 5, 6) : Shape.of(4, 5);
            DenseTensor dense = Samples.random(ValueType.FLOAT64, shape.sizes()).toDense();
            for (BaseFormat variant : format.variants(shape)) {
                layouts.add(Set.copyOf(exported(
                        variant.approximate(dense, Truncation.toRanks(Ranks.of(2)))
                                .tensor(),
                        FORMATS)));
            }
        }
        assertThat(layouts)
                .containsExactlyInAnyOrder(
                        Set.of("left", "right"),
                        Set.of("core_0", "core_1", "core_2"),
                        Set.of("core_0", "core_1", "core_2", "modes"),
                        Set.of("weights", "factor_0", "factor_1", "factor_2"),
                        Set.of("core", "factor_0", "factor_1", "factor_2"));
    }

    @Test
    void aStrangersFormatTravelsWithItsIdAndRoles() {
        DenseTensor dense = Samples.random(ValueType.FLOAT64, 3, 4).toDense();
        BaseFormat[] stranger = new BaseFormat[1];
        Function<List<Part>, BaseTensor> tensor = parts -> stub(
                BaseTensor.class,
                Map.of(
                        "format",
                        arguments -> stranger[0],
                        "parts",
                        arguments -> parts,
                        "shape",
                        arguments -> dense.shape(),
                        "norm",
                        arguments -> 1.0,
                        "toDense",
                        arguments -> parts.get(0).require("cells", dense.shape(), 0, 1)));
        stranger[0] = stub(
                BaseFormat.class,
                Map.of(
                        "id", arguments -> "whole",
                        "fromParts",
                                arguments -> tensor.apply(((List<?>) arguments[1])
                                        .stream().map(Part.class::cast).toList())));
        assertThat(exported(tensor.apply(List.of(Part.of("cells", dense, 0, 1))), BaseFormats.of(List.of(stranger[0]))))
                .contains("cells", "mrtf_format");
        assertThatThrownBy(() -> read(folder.resolve("cores.npz"), FORMATS))
                .hasMessageContaining("'whole' is not installed");
    }

    private static <T> T stub(Class<T> type, Map<String, Function<Object[], Object>> methods) {
        return type.cast(java.lang.reflect.Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (self, method, arguments) -> methods.get(method.getName()).apply(arguments)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "core_0:1x3x2 core_1:3x3x1 | tt: ",
                "core_0:1x3x2 core_2:2x3x1 | no core or factor for mode 1",
                "core_0:3x2 core_1:2x3x1 | (r, n, r')",
                "arr_0:3x2 | is no part of a tensor",
                "weights:2 factor_0:3x2 factor_1:3x4 | cp: "
            })
    void arraysThatMakeNoTensorAreRefused(String members, String message) {
        Map<String, ArraySource> arrays = new LinkedHashMap<>();
        for (String member : members.split(" ", -1)) {
            String[] words = member.split("[:x]", -1);
            arrays.put(
                    words[0],
                    ArraySource.of(Samples.random(
                            ValueType.FLOAT32,
                            Stream.of(words).skip(1).mapToLong(Long::parseLong).toArray())));
        }
        try (Output output = new Output(folder.resolve("a.npz"), WriteOptions.defaults())) {
            output.complete(() -> new NpzWriter().write(Dataset.of(arrays), output));
        }
        assertThatThrownBy(() -> read(folder.resolve("a.npz"), FORMATS))
                .isInstanceOf(MrtfException.class)
                .hasMessageContaining(message);
    }

    @Test
    void ttToolboxObjectsHaveTheirKnownValues() {
        Path file = Samples.sharedFiles().resolve("tt_toolbox_objects.mat");
        BaseTensor x = CoreFiles.read(file, ReadOptions.defaults().withVariable("x"), FORMATS);
        assertThat(x.norm()).isCloseTo(10.437633356981966, within(1e-12));
        assertThat(x.entry(new long[20])).isCloseTo(3.19395645e-06, within(1e-14));
        assertThat(CoreFiles.read(file, ReadOptions.defaults().withVariable("rhs"), FORMATS)
                        .norm())
                .isCloseTo(1024, within(1e-9));
        assertThatThrownBy(() -> read(file, FORMATS))
                .hasMessageContaining("--var: x (2x2x2")
                .hasMessageContaining("rhs (");
        assertThatThrownBy(() -> CoreFiles.read(file, ReadOptions.defaults().withVariable("A"), FORMATS))
                .hasMessageContaining("tt_matrix");
    }
}
