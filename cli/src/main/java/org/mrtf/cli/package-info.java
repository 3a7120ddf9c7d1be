/** The entry points of the mrtf command, and the turning of a failure into one line and an exit status. */
@NullMarked
package org.mrtf.cli;

import org.jspecify.annotations.NullMarked;
