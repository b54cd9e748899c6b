import asyncio
import json

from gateway.roles.web import index
from tests.roles.web.harness import kinds
from tests.support.command import gateway
from tests.support.site import live
from tests.support.stories import ARREST

SECRET = "SENTINELLE"
MARKUP = "<script>alert(1)</script>"


async def test_a_case_is_exported_whole_as_a_side_may_see_it_and_that_is_audited(start, tmp_path):
    def export(*arguments):
        return gateway("case", "export", *arguments, cwd=tmp_path)

    async with start() as web:
        await web.send(
            live("call.received", exercise=True, note="NAMESAKE"),
            live("call.received", 70, location=MARKUP, etage=3, **ARREST),
            live("bilan.sent", unit="VSAV 1", vitals={"FC": 150}, note=SECRET),
            live("call.received", case_id="twin"),
            live("call.received", case_id="twin", source="cta-south"),
        )
        [alert] = await web.alerts("cta", 1)
        await web.post("cta:operator", f"alerts/{alert['raised']['alert_id']}/acknowledge", {})
        await web.get("crra:regulator", "cases/c1")
        await web.settled()
        done = await asyncio.to_thread(export, "c1", "--by", "Délégué")
        whole = json.loads(done.stdout)
        assert SECRET in done.stdout
        assert "NAMESAKE" not in done.stdout
        assert kinds(whole["entries"]).count("call.received") == 1
        assert whole["alerts"][0]["acknowledgements"][0]["operator"] == "operator of cta"
        readers = [(one["name"], one["route"]) for one in whole["readers"]]
        assert [*dict.fromkeys(readers)] == [
            ("regulator of crra", "timeline"),
            ("Délégué", "export"),
        ]

    web.config.data_file(index.FILE).unlink()  # As on a host with no web role.
    assert export("c1", "--partner", "cta", "-o", "case.html").returncode == 0
    page = (tmp_path / "case.html").read_text()
    for words in "Bilan transmis", "&lt;script&gt;", "etage", "operator of cta", "Délégué":
        assert words in page
    assert not any(words in page for words in (SECRET, MARKUP, "Fréquence cardiaque"))
    assert (tmp_path / "case.html").stat().st_mode & 0o077 == 0
    assert not web.config.data_file(index.FILE).exists()

    for arguments, message in [
        (["c1", "--partner", "crra-south"], "no case 'c1' that crra-south may see"),
        (["twin"], "give one of twin@north, twin@south"),
    ]:
        refused = export(*arguments)
        assert (refused.returncode, refused.stdout) == (2, "")
        assert message in refused.stderr
