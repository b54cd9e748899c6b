"""The wheel holds all that the commands need, wherever they run from."""

import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

from tests.support.command import gateway
from tests.support.stories import ARREST, document

ROOT = Path(__file__).parents[2]


def test_the_wheel_runs_from_any_folder(tmp_path):
    build = [
        sys.executable,
        "-m",
        "hatchling",
        "build",
        "--target=wheel",
        f"--directory={tmp_path}",
    ]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    [wheel] = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
        carried = {name.replace("gateway/_data/", "") for name in archive.namelist()}
    sources = (
        path
        for top in ("gateway", "protocols", "schemas", "examples/packs")
        for path in (ROOT / top).rglob("*")
    )
    needed = {str(p.relative_to(ROOT)) for p in sources if p.is_file() and p.suffix != ".pyc"}
    assert needed - carried == set()

    elsewhere = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(tmp_path / "site")}}
    where = [sys.executable, "-c", "from gateway import data; print(data.PROTOCOLS)"]
    assert subprocess.check_output(where, text=True, **elsewhere).startswith(str(tmp_path))
    call = json.dumps(document("call.received", **ARREST))
    assert "REFLEX" in gateway("replay", "-", input=call, **elsewhere).stdout
    assert gateway("schemas", "check", **elsewhere).returncode == 0
