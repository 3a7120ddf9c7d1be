package org.mrtf.conformance.kit;

class LowRankContractTest extends BuiltInContract {
    LowRankContractTest() {
        super("lowrank");
    }
}
