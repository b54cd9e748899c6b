"""What a test needs from the machine: a user may lack it, CI may not."""

import os
import shutil

import pytest


def missing(reason):
    if os.environ.get("CI"):
        pytest.fail(f"{reason} (nothing skips in CI)")
    pytest.skip(reason)


def program(name):
    return shutil.which(name) or missing(f"{name} is not installed")
