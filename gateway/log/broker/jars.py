"""Kafka's jars: fetched once by Maven, and kept in the user's cache folder."""

import hashlib
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from filelock import FileLock
from platformdirs import user_cache_path

from gateway.errors import GatewayError

_POM = Path(__file__).with_name("pom.xml")
_FETCH_SECONDS = 900
# In full: given a prefix, Maven reports a repository that it cannot reach as a missing plugin.
_GOAL = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies"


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
        command = ["mvn", "--batch-mode", "--quiet", _GOAL]
        command += ["-DincludeScope=runtime", "-DoutputDirectory=jars"]
        try:
            done = subprocess.run(
                command, cwd=work, capture_output=True, text=True, timeout=_FETCH_SECONDS
            )
        except subprocess.TimeoutExpired:
            raise GatewayError(f"Maven did not fetch Kafka within {_FETCH_SECONDS} s") from None
        if done.returncode:
            raise GatewayError(f"Maven could not fetch Kafka: {_cause(done.stdout + done.stderr)}")
        Path(work, "jars").rename(folder)


def _cause(output: str) -> str:
    if found := re.search(r"Could not transfer .*? from/to (.*?)(?: -> |$)", output, re.MULTILINE):
        repository = re.sub(r"//[^/@ ]*@", "//", found[1])[:400]
        return f"it cannot reach the repository {repository}; check the network and settings.xml"
    return output.strip().partition("\n")[0][:500]
