package org.mrtf.conformance.kit;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Part;
import org.mrtf.api.Shape;

/** Generators for the four formats, written from the documented layout of their parts. */
final class RandomParts {
    private RandomParts() {}

    static BaseTensor of(String id, Shape shape, int rank, Random random) {
        int modes = shape.modes();
        List<Part> parts = new ArrayList<>();
        if (id.equals("cp")) {
            parts.add(part("weights", Shape.of(rank), random, Part.RANK));
        } else if (id.equals("tucker")) {
            parts.add(part(
                    "core",
                    Shape.of(IntStream.range(0, modes).map(mode -> rank).toArray()),
                    random,
                    IntStream.range(0, modes).map(mode -> Part.RANK).toArray()));
        }
        for (int mode = 0; mode < modes; mode++) {
            if (id.equals("tt")) {
                parts.add(part(
                        "core_" + mode,
                        Shape.of(mode == 0 ? 1 : rank, shape.size(mode), mode == modes - 1 ? 1 : rank),
                        random,
                        Part.RANK,
                        mode,
                        Part.RANK));
            } else {
                String name = id.equals("lowrank") ? List.of("left", "right").get(mode) : "factor_" + mode;
                parts.add(part(name, Shape.of(shape.size(mode), rank), random, mode, Part.RANK));
            }
        }
        return BaseFormats.installed().get(id).fromParts(shape, parts);
    }

    private static Part part(String name, Shape shape, Random random, int... roles) {
        return Part.of(name, DenseTensor.generate(shape, index -> random.nextGaussian()), roles);
    }
}
