"""Kafka's jars: fetched once by Maven, and kept in the user's cache folder."""

import hashlib
import shutil
import subprocess
import tempfile
from pathlib import Path

from filelock import FileLock
from platformdirs import user_cache_path

from gateway.errors import GatewayError

_POM = Path(__file__).with_name("pom.xml")
_FETCH_SECONDS = 900


def _folder() -> Path:
    digest = hashlib.sha256(_POM.read_bytes()).hexdigest()[:12]
    return user_cache_path("cta-crra-gateway") / f"kafka-{digest}"


def cached() -> bool:
    return _folder().is_dir()


def missing_tool() -> str | None:
    """Why no local broker can run here, if so."""
    if not shutil.which("java"):
        return "a local Kafka needs Java 17 or later, and `java` is not installed"
    if not cached() and not shutil.which("mvn"):
        return "a local Kafka needs Maven to fetch it once, and `mvn` is not installed"
    return None


def classpath() -> str:
    if problem := missing_tool():
        raise GatewayError(problem)
    folder = _folder()
    try:
        if not cached():
            folder.parent.mkdir(parents=True, exist_ok=True)
            with FileLock(f"{folder}.lock"):
                if not cached():
                    _fetch(folder)
    except OSError as error:
        raise GatewayError(f"{folder.parent}: {error.strerror}") from None
    return str(folder / "*")


def _fetch(folder: Path) -> None:
    """The folder appears whole or not at all."""
    with tempfile.TemporaryDirectory(dir=folder.parent) as work:
        shutil.copy(_POM, work)
        command = ["mvn", "--batch-mode", "--quiet", "dependency:copy-dependencies"]
        command += ["-DincludeScope=runtime", "-DoutputDirectory=jars"]
        try:
            done = subprocess.run(
                command, cwd=work, capture_output=True, text=True, timeout=_FETCH_SECONDS
            )
        except subprocess.TimeoutExpired:
            raise GatewayError(f"Maven did not fetch Kafka within {_FETCH_SECONDS} s") from None
        if done.returncode:
            said = (done.stdout + done.stderr).strip().partition("\n")[0]
            raise GatewayError(f"Maven could not fetch Kafka: {said[:500]}")
        Path(work, "jars").rename(folder)
