"""Compressed files, read within the stated limits."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from gateway.errors import GatewayError

MEBIBYTE = 1 << 20
UNPACKED_BYTES = 1024 * MEBIBYTE
RATIO = 200
MEMBERS = 100_000
GZIP, ZIP = b"\x1f\x8b", b"PK\x03\x04"
LIMITS = f"the limits are {UNPACKED_BYTES // MEBIBYTE} MiB and {RATIO} times the file's size"
_BLOCK = 1 << 18


def fits(unpacked: int, packed: int) -> bool:
    return unpacked <= min(UNPACKED_BYTES, MEBIBYTE + RATIO * packed)


def blocks_of(stream: io.BufferedIOBase) -> Iterator[bytes]:
    """read1 returns what has come so far, so that a live pipe is read as it flows."""
    while block := stream.read1(_BLOCK):
        yield block


@contextmanager
def _damage() -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, UnicodeDecodeError):
        raise GatewayError("the archive or workbook is damaged or cut short") from None
    except (NotImplementedError, RuntimeError):
        raise GatewayError("password-protected, or compressed in a way that is not read") from None


class _Joined(io.RawIOBase):
    def __init__(self, blocks: Iterator[bytes]) -> None:
        self.given = 0
        self._blocks = blocks
        self._rest = io.BytesIO()

    def read(self, size: int = -1) -> bytes:
        if not (data := self._rest.read(size)):
            self._rest = io.BytesIO(next(self._blocks, b""))
            data = self._rest.read(size)
        self.given += len(data)
        return data


def gunzipped(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """A gzip file does not declare its size, so it is measured on the way."""
    packed, unpacked = _Joined(blocks), 0
    with _damage(), gzip.GzipFile(fileobj=packed, mode="rb") as stream:
        for block in blocks_of(stream):
            unpacked += len(block)
            if not fits(unpacked, packed.given):
                raise GatewayError(f"too large once unpacked; {LIMITS}. Unpack it first")
            yield block


@contextmanager
def opened(stream: IO[bytes]) -> Iterator[zipfile.ZipFile]:
    """The declared sizes are enough: zipfile never unpacks more than a member declares."""
    with _damage():
        archive = zipfile.ZipFile(stream)
    with archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        if not fits(unpacked, stream.seek(0, 2)):
            raise GatewayError(f"too large once unpacked ({unpacked // MEBIBYTE} MiB); {LIMITS}")
        if len(archive.infolist()) > MEMBERS:
            raise GatewayError(f"an archive of over {MEMBERS} files")
        yield archive


def member(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    with _damage(), archive.open(name) as stream:
        while block := stream.read(_BLOCK):
            yield block
