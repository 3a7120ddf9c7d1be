"""Compiles the .proto files of the specification into src/mrtf/schema.binpb. Run it after they change.

Usage: python python/compile_schema.py [OUTPUT]
"""

import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
PROTO = HERE.parent / "spec" / "src" / "main" / "proto"

if __name__ == "__main__":
    output = sys.argv[1] if len(sys.argv) > 1 else HERE / "src" / "mrtf" / "schema.binpb"
    options = [f"--proto_path={PROTO}", "--include_imports", f"--descriptor_set_out={output}"]
    subprocess.run(
        [sys.executable, "-m", "grpc_tools.protoc", *options, "conformance.proto", "dataset.proto"], check=True
    )
