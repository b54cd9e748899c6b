"""Which files a command reads, and with which mapping."""

import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from gateway.config import Config, Partner
from gateway.errors import GatewayError
from gateway.formats.files.archives import blocks_of
from gateway.formats.files.content import SUFFIXES, File, files_in, is_hidden, is_read
from gateway.formats.tables.mapping import Mapping, load_mapping

STANDARD_INPUT = "<stdin>"


class Sources:
    def __init__(
        self, paths: Sequence[Path], also: Callable[[str], bool] = lambda _: False
    ) -> None:
        """`also` chooses, in a folder or an archive, files with other names than the usual.

        Raises GatewayError for a missing file, before anything is read.
        """
        self._wanted: Callable[[str], bool] = lambda name: is_read(name) or also(name)
        self.passed_over: list[str] = []
        """What a folder or an archive holds besides. It is whole once the files are read."""
        self.named = {str(path) for path in paths} | {STANDARD_INPUT}
        self._paths = [file for path in paths for file in self._listed(Path(path))]

    def _listed(self, path: Path) -> list[Path]:
        if path == Path("-"):
            return [path]
        try:
            path.stat()
        except OSError as error:
            raise GatewayError(f"{path}: {error.strerror}") from None
        if not path.is_dir():
            return [path]
        found = []
        for file in sorted(path.rglob("*")):
            if is_hidden(file.relative_to(path).parts) or (file.is_dir() and not file.is_symlink()):
                continue
            if file.is_file() and (self._wanted(str(file)) or file.suffix.lower() == ".zip"):
                found.append(file)
            else:
                self.passed_over.append(str(file))
        if not found:
            kinds = ", *".join((*SUFFIXES, ".zip"))
            others = f"; name one to read it: {', '.join(self.passed_over[:5])}"
            raise GatewayError(
                f"{path}: this folder has no file named *{kinds}" + others * bool(self.passed_over)
            )
        return found

    def files(self) -> Iterator[File]:
        """Raises GatewayError."""
        for path in self._paths:
            piped = path == Path("-")
            name = STANDARD_INPUT if piped else str(path)
            try:
                with open(sys.stdin.fileno() if piped else path, "rb", closefd=not piped) as stream:
                    whole = stream if stream.seekable() else None
                    for found in files_in(name, blocks_of(stream), whole, self._wanted):
                        if isinstance(found, File):
                            yield found
                        elif found not in self.passed_over:
                            self.passed_over.append(found)
            except OSError as error:
                raise GatewayError(f"{name}: {error.strerror}") from None
            except GatewayError as error:
                raise GatewayError(f"{name}: {error}") from None


class Mappings:
    def __init__(self, paths: Sequence[Path], config: Config, sender: Partner | None) -> None:
        """With no `paths`, those of the partners serve: the sender's, and any that names files."""
        self._all = {path: load_mapping(path, config) for path in paths}
        for partner in () if paths else config.partners.values():
            if partner.mapping and sender in (None, partner):
                path = config.path(partner.mapping)
                if (mapping := load_mapping(path, config)).files or sender:
                    self._all[path] = mapping.sent_by(partner)
        self._sender, self._were_given = sender, bool(paths)
        self._for_all = [path for path, mapping in self._all.items() if not mapping.files]
        if len(self._for_all) > 1:
            raise GatewayError(
                f"{' and '.join(map(str, self._for_all))} would each read every file: "
                'say in each which it reads, as files = "incidents*.csv"'
            )
        self.unused = list(paths)

    @property
    def choose_files(self) -> bool:
        return len(self._for_all) < len(self._all)

    @property
    def skip_cases(self) -> bool:
        return any(m.skip_cases or (m.skip and m.milestones) for m in self._all.values())

    def name_file(self, name: str) -> bool:
        return any(mapping.reads(name) for mapping in self._all.values())

    def of(self, file: File) -> Mapping:
        found = [path for path, mapping in self._all.items() if mapping.reads(file.name)]
        if len(found) > 1:
            raise GatewayError(f"the `files` of {' and '.join(map(str, found))} both match it")
        # A pipe has no name, and a sample of live JSON is not named as an export is.
        piped = file.name == STANDARD_INPUT and self._were_given
        if not found and len(self._all) == 1 and (piped or file.is_json):
            found = list(self._all)
        chosen = next(iter(found or self._for_all), None)
        self.unused = [path for path in self.unused if path != chosen]
        mapping = self._all[chosen] if chosen else Mapping()
        return mapping.sent_by(self._sender) if self._sender else mapping
