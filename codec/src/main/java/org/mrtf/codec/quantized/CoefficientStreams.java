package org.mrtf.codec.quantized;

import java.util.List;
import org.mrtf.codec.transform.WindowSynthesis;

/** The streams of a quantised part, in either coding. */
interface CoefficientStreams {
    AxisScales scales();

    /** Decodes all coefficients into a new array. */
    double[] decodeAll();

    /** Fills in some coefficients, and returns how many it had to decode for that. */
    long decode(List<WindowSynthesis.BandInput> inputs);
}
