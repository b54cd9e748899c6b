"""The rows of a delimited text file, each with the line where it starts."""

import csv
from collections import deque
from collections.abc import Iterator

from gateway import limits
from gateway.errors import Refusal

SEPARATORS = ";,\t|"

Row = tuple[int, list[str] | Refusal]


def lines(pieces: Iterator[str]) -> Iterator[str]:
    """Of a line past the size limit, only enough is kept to see that it is."""
    rest = ""
    for piece in pieces:
        *whole, rest = (rest + piece).split("\n")
        yield from whole
        rest = rest[: limits.MESSAGE_BYTES + 1]
    if rest:
        yield rest


def csv_rows(source: Iterator[str], separator: str) -> Iterator[Row]:
    """A quote that is never closed costs one row: the lines that it swallowed are read again."""
    again: deque[str] = deque()

    def take() -> str | None:
        return again.popleft() if again else next(source, None)

    def following(taken: list[str]) -> Iterator[str]:
        size = len(taken[0])
        yield taken[0] + "\n"
        while size <= limits.MESSAGE_BYTES and (line := take()) is not None:
            taken.append(line)
            size += len(line) + 1
            yield line + "\n"

    number = 1
    while (line := take()) is not None:
        taken = [line]
        if len(line) > limits.MESSAGE_BYTES:
            yield number, Refusal("too_large", f"a row of over {limits.MESSAGE_BYTES} characters")
        elif '"' not in line:
            yield number, line.split(separator)
        else:
            try:
                yield number, _cells(following(taken), separator, strict=True)
            except csv.Error:
                again.extendleft(reversed(taken[1:]))
                del taken[1:]
                yield number, _alone(line, separator)
        number += len(taken)


def _cells(source: Iterator[str], separator: str, strict: bool) -> list[str]:
    return next(csv.reader(source, delimiter=separator, skipinitialspace=True, strict=strict))


def _alone(line: str, separator: str) -> list[str] | Refusal:
    if line.count('"') % 2:
        return Refusal("unreadable", 'a quote (") is not closed')
    try:
        return _cells(iter([line]), separator, strict=False)
    except csv.Error as error:
        return Refusal("too_large", str(error))
