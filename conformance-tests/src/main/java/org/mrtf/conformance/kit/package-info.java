/** The laws that a base format must keep, as tests that its author inherits from {@link org.mrtf.conformance.kit.BaseFormatContract}. */
package org.mrtf.conformance.kit;
