/** Multiresolution tensors and their arithmetic. {@link org.mrtf.multires.Solver} finds the levels for given ranks,
 * and {@link org.mrtf.multires.RankPlanner} chooses the ranks too. */
@NullMarked
package org.mrtf.multires;

import org.jspecify.annotations.NullMarked;
