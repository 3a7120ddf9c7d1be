"""Times `mrtf info` against a bare JVM that only parses its arguments with picocli.

Usage: python benchmarks/startup.py [RUNS]
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MRTF = str(ROOT / "mrtf")

BARE = """
import picocli.CommandLine;

@CommandLine.Command(name = "bare")
public class Bare implements Runnable {
    @CommandLine.Parameters String file;

    public void run() { System.out.println(file); }

    public static void main(String[] args) { System.exit(new CommandLine(new Bare()).execute(args)); }
}
"""


def seconds(command: list[str], folder: str) -> float:
    start = time.perf_counter()
    subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def main(runs: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        seconds([MRTF, "demo", "."], folder)
        (picocli,) = ROOT.glob("build/app/lib/picocli-*.jar")
        Path(folder, "Bare.java").write_text(BARE)
        seconds(["javac", "-cp", str(picocli), "Bare.java"], folder)
        commands = {
            "bare JVM with picocli": ["java", "-cp", f"{picocli}:.", "Bare", "file"],
            "mrtf info sample.mrtf": [MRTF, "info", "sample.mrtf"],
            "mrtf info sample.npy": [MRTF, "info", "sample.npy"],
            "mrtf --help": [MRTF, "--help"],
        }
        # Taking turns spreads any drift of the machine over all commands.
        rounds = [[seconds(command, folder) for command in commands.values()] for _ in range(runs)]
    medians = [statistics.median(times) for times in zip(*rounds, strict=True)]
    for name, median in zip(commands, medians, strict=True):
        print(f"{name:24}{1000 * median:6.0f} ms{median / medians[0]:6.2f} x")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 15)
