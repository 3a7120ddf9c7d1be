/** Reads and writes HDF5, as the HDF5 File Format Specification lays it out, and MATLAB 7.3, which is built on it. */
package org.mrtf.io.hdf5;
