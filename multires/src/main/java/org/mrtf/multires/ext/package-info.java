/** The kinds of ext, one mode and one level at a time. Nothing outside this package depends on the kind. */
@NullMarked
package org.mrtf.multires.ext;

import org.jspecify.annotations.NullMarked;
