/** Builds a tensor train from a function, with {@link org.mrtf.format.tt.TtCross}. */
@NullMarked
package org.mrtf.format.tt;

import org.jspecify.annotations.NullMarked;
