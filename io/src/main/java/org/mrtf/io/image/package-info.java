/** Reads PNG and JPEG pictures and folders of frames, and writes PNG, through ImageIO. */
package org.mrtf.io.image;
