package org.mrtf.compressor.plan;

import java.util.Optional;
import org.mrtf.compressor.measure.Deviation;

/**
 * The error of a trial.
 *
 * @param error the Frobenius error, in the unit of the planner's values
 * @param deviation all that was found on the way, for a caller who would otherwise measure the result again
 */
public record Measurement(double error, Optional<Deviation> deviation) {
    static Measurement of(double error) {
        return new Measurement(error, Optional.empty());
    }
}
