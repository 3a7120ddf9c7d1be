/** Reads and writes the array files and datasets that users have. */
package org.mrtf.io;
