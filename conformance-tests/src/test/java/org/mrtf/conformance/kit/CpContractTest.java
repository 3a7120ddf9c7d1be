package org.mrtf.conformance.kit;

class CpContractTest extends BuiltInContract {
    CpContractTest() {
        super("cp");
    }
}
