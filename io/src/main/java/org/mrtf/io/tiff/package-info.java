/** Reads and writes TIFF and BigTIFF, with the conventions of GeoTIFF, GDAL, ImageJ, OME and tifffile. */
package org.mrtf.io.tiff;
