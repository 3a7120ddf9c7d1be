/** The kinds of ext, one mode and one level at a time. Elsewhere, only the planner's choice names a kind. */
@NullMarked
package org.mrtf.multires.ext;

import org.jspecify.annotations.NullMarked;
