/** The HTML page of {@code mrtf report}, which shows what compression does to an array. */
@NullMarked
package org.mrtf.cli.report;

import org.jspecify.annotations.NullMarked;
