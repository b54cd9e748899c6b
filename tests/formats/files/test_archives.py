import gzip
import io
import zipfile

import pytest

from gateway.errors import GatewayError
from tests.formats.files.test_workbook import HEADER, STATUS, workbook

CSV = "type;case_id;source;time\ncase.closed;É1;cta;02/03/2026 10:00\n".encode("cp1252")


def zipped(members):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return saved.getvalue()


def test_a_gzip_file_is_read_by_the_mapping_of_its_name(read):
    mapping = 'files = "*.csv"\ndefaults.operator = "Poste 1"'
    result = read(gzip.compress(CSV), "in.csv.gz", mapping)
    assert (result.column("case_id"), result.column("operator")) == (["É1"], ["Poste 1"])


def test_a_zip_is_read_as_a_folder_is(read):
    members = {"mars/a.csv": CSV + b"x\n", "b.xlsx": workbook(Mars=[HEADER, STATUS])}
    result = read(zipped(members | {"notice.pdf": "%PDF", "__MACOSX/._a.csv": "\1"}), "in.zip")
    assert result.column("case_id") == ["63", "É1"]
    assert [problem.partition(" not ")[0] for problem in result.problems] == [
        "in.zip/mars/a.csv:3:",
        "in.zip/notice.pdf: note:",
    ]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: gzip.compress(b"{" + b" " * 30_000_000), "too large once unpacked"),
        (lambda: zipped({"a.csv": b" " * 30_000_000}), "too large once unpacked"),
        (lambda: gzip.compress(CSV)[:-12], "damaged or cut short"),
        (lambda: zipped({"a.csv": CSV})[:-12], "damaged or cut short"),
        (lambda: gzip.compress(gzip.compress(CSV)), "unpack it first"),
        (lambda: zipped({"a.csv": zipped({"b.csv": CSV})}), "unpack it"),
        (lambda: zipped({"mimetype": "ods", "content.xml": "<a/>"}), "save it as xlsx or CSV"),
        (lambda: b"<html><table>", "save as xlsx or CSV"),
    ],
    ids=range(8),
)
def test_what_cannot_be_unpacked_is_explained(read, content, cause):
    with pytest.raises(GatewayError, match=f"in.bin.*{cause}"):
        read(content(), "in.bin")
