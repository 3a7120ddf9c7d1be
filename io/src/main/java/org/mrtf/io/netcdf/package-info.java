/** Reads and writes NetCDF-3, maps NetCDF-4 to and from HDF5, and applies the CF conventions that they share. */
package org.mrtf.io.netcdf;
