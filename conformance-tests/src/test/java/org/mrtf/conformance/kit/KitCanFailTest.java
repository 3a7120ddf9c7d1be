package org.mrtf.conformance.kit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.Shape;
import org.mrtf.conformance.kit.FaultyFormat.Fault;

/** Runs the kit on formats that are wrong on purpose, and on one that has only the required methods. */
class KitCanFailTest {
    /** The kit on the format that the test below has set. */
    static class Contract extends BaseFormatContract {
        static FaultyFormat format = new FaultyFormat(Fault.NONE);

        @Override
        protected BaseFormat format() {
            return format;
        }

        @Override
        protected BaseTensor generate(Shape shape, int rank, Random random) {
            return format.wrap(RandomParts.of("tt", shape, rank, random));
        }
    }

    private static List<String> failures(Fault fault) {
        Contract.format = new FaultyFormat(fault);
        SummaryGeneratingListener listener = new SummaryGeneratingListener();
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(DiscoverySelectors.selectClass(Contract.class))
                                .build(),
                        listener);
        assertThat(listener.getSummary().getTestsStartedCount()).isGreaterThan(10);
        return listener.getSummary().getFailures().stream()
                .map(failure -> failure.getException().toString())
                .toList();
    }

    @Test
    void aFormatWithOnlyTheRequiredMethodsPasses() {
        assertThat(failures(Fault.NONE)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "AVE_SUMS, ave is the mean over the finest entries of a cell",
        "RAGGED_CELL, ave is the mean over the finest entries of a cell on a ragged grid",
        "IGNORES_TOLERANCE, round stays within its tolerance"
    })
    void aFaultIsCaughtByTheNameOfItsLaw(Fault fault, String law) {
        assertThat(failures(fault)).anyMatch(message -> message.contains("Law broken: " + law));
    }
}
