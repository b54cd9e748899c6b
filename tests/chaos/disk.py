"""A disk that fills: a small tmpfs where the harness may mount one, else a limit on file size."""

import os
import resource
import subprocess
import sys
from contextlib import contextmanager, suppress

_PRIVATE = "GATEWAY_TEST_PRIVATE_MOUNTS"
_UNSHARE = ["unshare", "--map-root-user", "--mount"]


def restart_with_private_mounts():
    """Returns if that is done already, or is not allowed."""
    if os.environ.get(_PRIVATE):
        return
    trial = [*_UNSHARE, "mount", "-t", "tmpfs", "tmpfs", "/mnt"]
    try:
        subprocess.run(trial, capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return
    command = [*_UNSHARE, sys.executable, *sys.orig_argv[1:]]
    os.execvpe(command[0], command, os.environ | {_PRIVATE: "1"})


class Disk:
    def __init__(self, folder):
        self._folder = folder
        self.real = bool(os.environ.get(_PRIVATE))

    @contextmanager
    def mounted(self):
        if not self.real:
            yield
            return
        self._folder.mkdir(exist_ok=True)
        self._mount("-t", "tmpfs", "-o", "size=1g", "tmpfs")
        try:
            yield
        finally:
            subprocess.run(["umount", "--lazy", self._folder], check=True)

    def _mount(self, *options):
        subprocess.run(["mount", *options, self._folder], check=True)

    @contextmanager
    def full(self, workers):
        """Yields the words in which SQLite will complain."""
        if self.real:
            usage = os.statvfs(self._folder)
            used = (usage.f_blocks - usage.f_bfree) * usage.f_frsize
            self._mount("-o", f"remount,size={used + 2**24}")
            ballast = self._folder / "ballast"
            with suppress(OSError):
                ballast.write_bytes(bytes(2**25))
            yield "disk is full"
            ballast.unlink()
            self._mount("-o", "remount,size=1g")
        else:
            limit = resource.getrlimit(resource.RLIMIT_FSIZE)
            for worker in workers:
                resource.prlimit(worker.process.pid, resource.RLIMIT_FSIZE, (0, limit[1]))
            yield "disk I/O error"
            for worker in workers:
                resource.prlimit(worker.process.pid, resource.RLIMIT_FSIZE, limit)
