/** Reads and writes ENVI cubes: a text header beside a file of bare values. */
package org.mrtf.io.envi;
