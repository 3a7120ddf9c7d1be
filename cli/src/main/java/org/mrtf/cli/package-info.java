/** The mrtf command: arguments in, library calls, results and one-line messages out. */
@NullMarked
package org.mrtf.cli;

import org.jspecify.annotations.NullMarked;
