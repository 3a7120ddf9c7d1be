package org.mrtf.conformance.kit;

class TuckerContractTest extends BuiltInContract {
    TuckerContractTest() {
        super("tucker");
    }
}
