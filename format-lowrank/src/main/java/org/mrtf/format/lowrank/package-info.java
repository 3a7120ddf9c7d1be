/** The low-rank matrix format: the product of two thin factors. */
@NullMarked
package org.mrtf.format.lowrank;

import org.jspecify.annotations.NullMarked;
