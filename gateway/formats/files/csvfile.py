"""The rows of a delimited text file, each with the line where it starts."""

import csv
import re
from collections import deque
from collections.abc import Callable, Iterator

from gateway import limits
from gateway.errors import Refusal
from gateway.formats.tables.header import Row

SEPARATORS = ";,\t|"
_TIME = re.compile(r"\d[:h]\d\d")


def lines(pieces: Iterator[str]) -> Iterator[str]:
    """Of a line past the size limit, only enough is kept to see that it is."""
    rest = ""
    for piece in pieces:
        *whole, rest = (rest + piece).split("\n")
        yield from whole
        rest = rest[: limits.MESSAGE_BYTES + 1]
    if rest:
        yield rest


def csv_rows(
    source: Iterator[str],
    separator: str,
    width: int = 0,
    warn: Callable[[int, str], None] = lambda line, warning: None,
) -> Iterator[Row]:
    """A stray quote costs at most its row: the lines that it swallowed are read again.

    With the table's `width`, a line that is a whole row as it stands is read as one.
    """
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

    def is_whole(line: str) -> bool:
        return len(_despite_its_quote(line, separator)) == width and bool(_TIME.search(line))

    def quoted(taken: list[str]) -> list[str] | Refusal:
        try:
            cells = _cells(following(taken), separator, strict=True)
        except csv.Error:
            cells = None
        if cells is not None and not (taken[1:] and all(map(is_whole, taken))):
            if any("\n" in cell and _holds_a_row(cell, separator, width) for cell in cells):
                last = number + len(taken) - 1
                warn(number, f"a quoted cell runs to line {last} and seems to swallow rows")
            return cells
        again.extendleft(reversed(taken[1:]))
        del taken[1:]
        if taken[0].count('"') % 2 and is_whole(taken[0]):
            warn(number, 'a quote (") is not closed on its line, and is read as text')
            return _despite_its_quote(taken[0], separator)
        return _alone(taken[0], separator)

    number = 1
    while (line := take()) is not None:
        taken = [line]
        if len(line) > limits.MESSAGE_BYTES:
            yield number, Refusal("too_large", f"a row of over {limits.MESSAGE_BYTES} characters")
        else:
            yield number, quoted(taken) if '"' in line else line.split(separator)
        number += len(taken)


def _cells(source: Iterator[str], separator: str, strict: bool) -> list[str]:
    return next(csv.reader(source, delimiter=separator, skipinitialspace=True, strict=strict))


def _holds_a_row(cell: str, separator: str, width: int) -> bool:
    below = cell.partition("\n")[2]
    return cell.count(separator) >= width - 1 > 0 and bool(_TIME.search(below))


def _despite_its_quote(line: str, separator: str) -> list[str]:
    """Only a quote that closes at the end of a cell opens one."""
    mark = re.escape(separator)
    cell = rf'{mark}(?:"((?:[^"]|"")*+)"(?={mark}|$)|([^{mark}]*))'
    return [
        inside.replace('""', '"') or plain for inside, plain in re.findall(cell, separator + line)
    ]


def _alone(line: str, separator: str) -> list[str] | Refusal:
    if line.count('"') % 2:
        return Refusal("unreadable", 'a quote (") is not closed')
    try:
        return _cells(iter([line]), separator, strict=False)
    except csv.Error as error:
        return Refusal("too_large", str(error))
