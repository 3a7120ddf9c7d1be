/** Reads tables of numbers as people save them, and writes plain ones. */
package org.mrtf.io.csv;
