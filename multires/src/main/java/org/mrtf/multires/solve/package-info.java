/** Finds the levels for given ranks: the target as each level sees it, the state of a solver, and the sweeps. */
@NullMarked
package org.mrtf.multires.solve;

import org.jspecify.annotations.NullMarked;
