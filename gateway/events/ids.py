"""Ids derived from their cause, and what makes two names the same."""

import hashlib
import re
from functools import lru_cache

from gateway import text

_PARTS = re.compile(r"\d+|[^\W\d_]+")


def derived_id(*cause: object) -> str:
    """The same after a crash and in a replay."""
    return hashlib.blake2b("\x00".join(map(str, cause)).encode(), digest_size=12).hexdigest()


@lru_cache(maxsize=4096)
def name_key(name: str) -> str:
    """Equal for two spellings of one unit or victim: `VSAV 1`, `vsav-01`. `1-1` is not `11`."""
    key = ""
    for part in _PARTS.findall(text.fold(name).removesuffix(".0")):
        if part.isdecimal():
            key += "-" * key[-1:].isdecimal() + (part.lstrip("0") or "0")
        else:
            key += part
    return key or name
