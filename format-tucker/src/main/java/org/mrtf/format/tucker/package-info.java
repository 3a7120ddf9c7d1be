/** The Tucker format: a core with a factor on some of its modes. */
@NullMarked
package org.mrtf.format.tucker;

import org.jspecify.annotations.NullMarked;
