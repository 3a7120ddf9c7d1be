/** What commands print: tables, JSON, messages and the progress bar. */
@NullMarked
package org.mrtf.cli.output;

import org.jspecify.annotations.NullMarked;
