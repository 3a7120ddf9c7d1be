/** Puts the test vectors to an implementation of the file format over pipes, and answers for the Java one. */
package org.mrtf.conformance.runner;
