/** Reads MATLAB 4 and 5 files, and writes version 5. */
package org.mrtf.io.matlab;
