"""The `gateway` command, run as a user runs it."""

import subprocess
import sys

GATEWAY = [sys.executable, "-m", "gateway"]


def gateway(*arguments, **options):
    options = {"capture_output": True, "text": True, "timeout": 200, "check": False} | options
    return subprocess.run([*GATEWAY, *map(str, arguments)], **options)
