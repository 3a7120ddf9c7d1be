/** Reads and writes NumPy's .npy and .npz files. */
package org.mrtf.io.numpy;
