/** Exchanges the cores and factors of a tensor with TensorLy and TT-Toolbox. */
package org.mrtf.io.cores;
