package org.mrtf.conformance.kit;

class TtContractTest extends BuiltInContract {
    TtContractTest() {
        super("tt");
    }
}
