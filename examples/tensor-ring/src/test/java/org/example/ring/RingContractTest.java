package org.example.ring;

import java.util.Random;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.Shape;
import org.mrtf.conformance.kit.BaseFormatContract;

/** Two methods get every law of the kit checked. */
class RingContractTest extends BaseFormatContract {
    @Override
    protected BaseFormat format() {
        return new RingFormat();
    }

    @Override
    protected BaseTensor generate(Shape shape, int rank, Random random) {
        return RingTest.randomRing(shape, rank, random);
    }
}
