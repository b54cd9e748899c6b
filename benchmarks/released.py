"""Release 0.1.0, taken from git: its workload, and a version to run side by side with this one."""

import atexit
import compileall
import io
import shutil
import subprocess
import sys
import tarfile
import tempfile
from functools import cache
from pathlib import Path

COMMIT = "6f60cf1"
ROOT = Path(__file__).parents[1]


@cache
def tree() -> Path:
    """Run from this folder, `python -m gateway` is the released one."""
    folder = Path(tempfile.mkdtemp(prefix="gateway-released-"))
    atexit.register(shutil.rmtree, folder)
    command = ["git", "archive", COMMIT, "gateway", "protocols", "schemas"]
    archive = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    compileall.compile_dir(folder, quiet=1)
    compileall.compile_dir(ROOT / "gateway", quiet=1)
    return folder


def simulated(*options: object) -> bytes:
    """JSON Lines from the released simulator, so that figures compare between releases."""
    command = [sys.executable, "-m", "gateway", "simulate", *map(str, options)]
    return subprocess.run(command, cwd=tree(), capture_output=True, check=True).stdout
