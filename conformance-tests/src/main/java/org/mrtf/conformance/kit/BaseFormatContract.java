package org.mrtf.conformance.kit;

import java.io.IOException;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.Shape;
import org.mrtf.multires.ExtKind;

/**
 * The laws of a base format, as jqwik properties. Extend this class in your tests and supply the format and a generator.
 * Every operation is compared with the dense computation, and a failure starts with the name of the law that broke.
 */
@PropertyDefaults(tries = 40, shrinking = ShrinkingMode.OFF)
public abstract class BaseFormatContract {
    private static final String SEED = "20190829";

    /** The format under test. */
    protected abstract BaseFormat format();

    /**
     * A tensor with random entries in its parts. Build it with {@link BaseFormat#fromParts}.
     *
     * @param shape one that the format supports, of up to four modes with sizes from 1 to 7
     * @param rank the rank of every bond, from 1 to 3; it may be more than the shape needs
     */
    protected abstract BaseTensor generate(Shape shape, int rank, Random random);

    @Provide
    protected final Arbitrary<Shape> shapes() {
        return Arbitraries.longs()
                .between(1, 7)
                .array(long[].class)
                .ofMinSize(1)
                .ofMaxSize(4)
                .map(Shape::of)
                .filter(shape -> shape.count() <= 300 && format().supports(shape))
                .edgeCases(config -> config.none());
    }

    private Sample sample(Shape shape, long seed) {
        return new Sample(format(), this::generate, shape, new Random(seed));
    }

    @Property(seed = SEED)
    public final void partsRebuildTheTensor(@ForAll("shapes") Shape shape, @ForAll long seed) {
        TensorLaws.parts(sample(shape, seed));
    }

    @Property(seed = SEED)
    public final void partsThatDoNotFitAreRejected(@ForAll("shapes") Shape shape, @ForAll long seed) {
        TensorLaws.misfits(sample(shape, seed));
    }

    @Property(seed = SEED)
    public final void arithmeticMatchesDense(@ForAll("shapes") Shape shape, @ForAll long seed) {
        TensorLaws.arithmetic(sample(shape, seed));
    }

    @Property(seed = SEED)
    public final void modeMapsMatchDense(@ForAll("shapes") Shape shape, @ForAll long seed) {
        TensorLaws.modeMaps(sample(shape, seed));
    }

    @Property(seed = SEED)
    public final void approximationKeepsItsBounds(@ForAll("shapes") Shape shape, @ForAll long seed) {
        TruncationLaws.approximate(sample(shape, seed));
    }

    @Property(seed = SEED)
    public final void roundingKeepsItsBounds(@ForAll("shapes") Shape shape, @ForAll long seed) {
        TruncationLaws.round(sample(shape, seed));
    }

    @Property(seed = SEED)
    public final void refinersNeverMakeThingsWorse(@ForAll("shapes") Shape shape, @ForAll long seed) {
        TruncationLaws.refine(sample(shape, seed));
    }

    @Property(seed = SEED)
    public final void extAndAveKeepTheirIdentities(@ForAll("shapes") Shape shape, @ForAll long seed) {
        GridLaws.check(sample(shape, seed), ExtKind.BLOCK);
    }

    @Property(seed = SEED)
    public final void extAndAveKeepTheirIdentitiesWithCosines(@ForAll("shapes") Shape shape, @ForAll long seed) {
        GridLaws.check(sample(shape, seed), ExtKind.COSINE);
    }

    @Property(seed = SEED, tries = 25)
    public final void multiresolutionArithmeticMatchesDense(@ForAll("shapes") Shape shape, @ForAll long seed) {
        MultiresLaws.arithmetic(sample(shape, seed));
    }

    @Property(seed = SEED, tries = 20)
    public final void multiresolutionRoundingKeepsItsBound(@ForAll("shapes") Shape shape, @ForAll long seed) {
        MultiresLaws.rounding(sample(shape, seed));
    }

    @Property(seed = SEED, tries = 15)
    public final void solversTellTheirError(@ForAll("shapes") Shape shape, @ForAll long seed) {
        MultiresLaws.solvers(sample(shape, seed));
    }

    @Property(seed = SEED, tries = 6)
    public final void thePlannerMeetsItsGoal(@ForAll("shapes") Shape shape, @ForAll long seed) {
        MultiresLaws.planner(sample(shape, seed));
    }

    @Property(seed = SEED, tries = 8)
    public final void filesComeBack(@ForAll("shapes") Shape shape, @ForAll long seed) throws IOException {
        FileLaws.check(sample(shape, seed));
    }
}
