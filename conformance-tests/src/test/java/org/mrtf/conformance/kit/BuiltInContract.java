package org.mrtf.conformance.kit;

import java.util.Random;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.Shape;

abstract class BuiltInContract extends BaseFormatContract {
    private final String id;

    BuiltInContract(String id) {
        this.id = id;
    }

    @Override
    protected BaseFormat format() {
        return BaseFormats.installed().get(id);
    }

    @Override
    protected BaseTensor generate(Shape shape, int rank, Random random) {
        return RandomParts.of(id, shape, rank, random);
    }
}
