/** The Java halves of the benchmarks, which the Python scripts of this module start and time. */
package org.mrtf.benchmarks;
