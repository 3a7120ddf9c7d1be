/** The binary range coder and its adaptive probabilities. */
package org.mrtf.codec.entropy;
