/** Reads and writes NIfTI-1 and NIfTI-2 images. */
package org.mrtf.io.nifti;
