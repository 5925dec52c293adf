import subprocess
import sys
from pathlib import Path

from tests.support import ROOT


def test_the_committed_stubs_are_those_of_the_proto_files(tmp_path):
    subprocess.run(
        ["make", "-s", "proto", f"STUBS={tmp_path}", f"BIN={Path(sys.executable).parent}"], cwd=ROOT, check=True
    )
    generated = {path.name: path.read_text() for path in (tmp_path / "livexva/v1").iterdir()}
    assert generated == {path.name: path.read_text() for path in (ROOT / "client/livexva/v1").glob("*_pb2*.py*")}
