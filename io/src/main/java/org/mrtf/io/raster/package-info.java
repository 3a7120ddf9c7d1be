/** What TIFF and ENVI files have in common: a no-data value, lists with an entry for each band, and a grid on a map. */
package org.mrtf.io.raster;
