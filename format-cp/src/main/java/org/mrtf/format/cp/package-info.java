/** The canonical polyadic format: a sum of weighted outer products. */
@NullMarked
package org.mrtf.format.cp;

import org.jspecify.annotations.NullMarked;
