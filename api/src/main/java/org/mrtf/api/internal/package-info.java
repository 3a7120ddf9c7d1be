/** Loops, memory and file handling that the modules of MRTF share. It is not part of the API. */
@NullMarked
package org.mrtf.api.internal;

import org.jspecify.annotations.NullMarked;
