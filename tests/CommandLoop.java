package org.mrtf.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import org.mrtf.cli.output.Terminal;

/** Runs one command for each line of tab-separated words, and answers with its status and its two outputs. */
final class CommandLoop {
    public static void main(String[] args) throws IOException {
        BufferedReader lines = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            ByteArrayOutputStream err = new ByteArrayOutputStream();
            int status = Main.run(new Terminal(out, err, false), line.split("\t", -1));
            System.out.println(status + " " + out.size() + " " + err.size());
            out.writeTo(System.out);
            err.writeTo(System.out);
            System.out.flush();
        }
    }
}
