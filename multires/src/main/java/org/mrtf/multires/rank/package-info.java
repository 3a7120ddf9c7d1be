/** Chooses a layout and the ranks that meet a goal with the fewest numbers, within a counted budget of work. */
@NullMarked
package org.mrtf.multires.rank;

import org.jspecify.annotations.NullMarked;
