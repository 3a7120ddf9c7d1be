/**
 * The process that stays warm behind the Python package, and runs the commands on arrays and files that Python holds.
 * {@link org.mrtf.cli.worker.Worker} describes what the two say to each other.
 */
@NullMarked
package org.mrtf.cli.worker;

import org.jspecify.annotations.NullMarked;
