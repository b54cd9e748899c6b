"""Ids derived from their cause, so that they are the same after a crash and in a replay."""

import hashlib


def derived_id(*cause: object) -> str:
    return hashlib.blake2b("\x00".join(map(str, cause)).encode(), digest_size=12).hexdigest()
