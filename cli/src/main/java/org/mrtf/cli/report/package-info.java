/** The HTML report. */
@NullMarked
package org.mrtf.cli.report;

import org.jspecify.annotations.NullMarked;
