/** Datasets: named arrays with the groups, dimensions and typed attributes of a NetCDF or HDF5 file. */
package org.mrtf.api.dataset;
