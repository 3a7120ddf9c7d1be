/** Groups of options that several commands share, and the parsing of their values. */
@NullMarked
package org.mrtf.cli.options;

import org.jspecify.annotations.NullMarked;
