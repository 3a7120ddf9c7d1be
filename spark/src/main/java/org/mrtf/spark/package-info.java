/** Compression on Apache Spark, and files as Datasets of tiles. */
@NullMarked
package org.mrtf.spark;

import org.jspecify.annotations.NullMarked;
