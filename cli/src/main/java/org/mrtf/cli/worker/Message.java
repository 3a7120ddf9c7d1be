package org.mrtf.cli.worker;

import java.nio.ByteBuffer;
import java.util.List;

/** One message of a call: some words, of which the first says what it is, and bytes that may be none. */
record Message(int call, List<String> words, ByteBuffer payload) {
    String kind() {
        return words.get(0);
    }

    List<String> wordsFrom(int first) {
        return words.subList(first, words.size());
    }
}
