package org.mrtf.conformance.kit;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.Part;
import org.mrtf.api.Ranks;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;

/** The exact operations of a base tensor. */
final class TensorLaws {
    private TensorLaws() {}

    static void parts(Sample sample) {
        BaseFormat format = sample.format();
        Shape shape = sample.shape();
        new Law("a format has a valid id")
                .holds(BaseFormats.of(List.of(format)).find(format.id()).isPresent(), "it changes from call to call");
        new Law("zero is zero").same(format.zero(shape).toDense(), DenseTensor.zeros(shape));
        for (BaseTensor tensor : List.of(
                sample.tensor(),
                format.zero(shape),
                sample.variant()
                        .approximate(sample.dense(), Truncation.toRanks(Ranks.of(2)))
                        .tensor())) {
            BaseTensor rebuilt = format.fromParts(shape, tensor.parts());
            new Law("parts rebuild the tensor").same(rebuilt.toDense(), tensor.toDense());
            new Law("a tensor knows its shape and format")
                    .holds(
                            tensor.shape().equals(shape)
                                    && tensor.format().id().equals(format.id())
                                    && rebuilt.format().combinesWith(tensor.format()),
                            "it gave " + tensor.shape() + " and "
                                    + tensor.format().id());
            new Law("parts have distinct names")
                    .holds(
                            tensor.parts().stream().map(Part::name).distinct().count()
                                    == tensor.parts().size(),
                            "a name repeats");
            new Law("numbers are the entries of the parts")
                    .holds(
                            tensor.numbers()
                                    == tensor.parts().stream()
                                            .mapToLong(part -> part.shape().count())
                                            .sum(),
                            "it gave " + tensor.numbers());
            for (Part part : tensor.parts()) {
                for (int axis = 0; axis < part.roles().size(); axis++) {
                    int role = part.roles().get(axis);
                    new Law("an axis that follows a mode has its size")
                            .holds(
                                    role == Part.RANK
                                            || (role < shape.modes()
                                                    && part.shape().size(axis) == shape.size(role)),
                                    part.name() + " has shape " + part.shape());
                }
            }
        }
    }

    static void misfits(Sample sample) {
        BaseFormat format = sample.format();
        Shape shape = sample.shape();
        BaseTensor tensor = sample.tensor();
        List<Part> parts = tensor.parts();
        Law law = new Law("parts that do not fit are rejected");
        law.rejects(() -> format.fromParts(shape, parts.subList(1, parts.size())));
        law.rejects(() -> format.fromParts(
                shape, Stream.concat(parts.stream(), parts.stream().limit(1)).toList()));
        Shape longer = shape.withSize(0, shape.size(0) + 1);
        law.rejects(() -> format.fromParts(longer, parts));
        for (int i = 0; i < parts.size(); i++) {
            Part part = parts.get(i);
            for (int axis = 0; axis < part.shape().modes(); axis++) {
                List<Part> damaged = new ArrayList<>(parts);
                damaged.set(
                        i,
                        part.withValues(DenseTensor.zeros(
                                part.shape().withSize(axis, part.shape().size(axis) + 1))));
                law.rejects(() -> format.fromParts(shape, damaged));
            }
        }
        if (format.supports(longer)) {
            new Law("operands of different shapes are rejected").rejects(() -> tensor.add(sample.tensor(longer)));
        }
    }

    static void arithmetic(Sample sample) {
        arithmetic(sample.tensor(), sample.tensor());
        BaseFormat variant = sample.variant();
        Truncation two = Truncation.toRanks(Ranks.of(2));
        arithmetic(
                variant.approximate(sample.dense(), two).tensor(),
                variant.approximate(sample.dense(), two).tensor());
        BaseTensor other = sample.variant().approximate(sample.dense(), two).tensor();
        if (variant.combinesWith(other.format())) {
            arithmetic(variant.approximate(sample.dense(), two).tensor(), other);
        }
    }

    private static void arithmetic(BaseTensor a, BaseTensor b) {
        DenseTensor x = a.toDense();
        DenseTensor y = b.toDense();
        double size = (1 + x.norm()) * (1 + y.norm());
        new Law("add is the sum").same(a.add(b).toDense(), x.add(y), size);
        new Law("scale is the multiple").same(a.scale(-2.5).toDense(), x.scale(-2.5), size);
        new Law("hadamard is the entrywise product").same(a.hadamard(b).toDense(), x.hadamard(y), size);
        new Law("inner is the inner product").same(a.inner(b), x.inner(y), size);
        new Law("norm is the Frobenius norm").same(a.norm(), x.norm(), size);
        new Law("tensors are immutable").same(a.toDense(), x);
    }

    static void modeMaps(Sample sample) {
        Shape shape = sample.shape();
        for (BaseTensor tensor : List.of(
                sample.tensor(),
                sample.variant()
                        .approximate(sample.dense(), Truncation.toRanks(Ranks.of(2)))
                        .tensor())) {
            DenseTensor dense = tensor.toDense();
            int mode = sample.random().nextInt(shape.modes());
            DenseTensor matrix = DenseTensor.generate(
                    Shape.of(1 + sample.random().nextInt(9), shape.size(mode)),
                    index -> sample.random().nextGaussian());
            BaseTensor mapped = tensor.mapMode(mode, ModeMap.of(matrix));
            DenseTensor expected = Definitions.along(dense, mode, matrix);
            new Law("mapMode applies the map").same(mapped.toDense(), expected);
            new Law("a mapped tensor has the inner products of its values")
                    .same(mapped.inner(mapped), expected.inner(expected), expected.inner(expected));
            double[] vector = sample.vector(mode);
            new Law("contract sums a mode against a vector")
                    .same(tensor.contract(mode, vector).toDense(), Definitions.contract(dense, mode, vector));
            Region region = sample.region();
            new Law("slice is the region").same(tensor.slice(region).toDense(), dense.slice(region));
            new Law("entry is the value")
                    .same(
                            tensor.entry(IntStream.range(0, shape.modes())
                                    .mapToLong(region::start)
                                    .toArray()),
                            dense.slice(region).values().get(0),
                            dense.norm());
        }
    }
}
