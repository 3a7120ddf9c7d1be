package org.mrtf.compressor.settings;

import java.io.Serializable;
import org.mrtf.compressor.Target;

/** The target of the variables that a shell pattern matches. */
public record VariableTarget(String pattern, Target target) implements Serializable {}
