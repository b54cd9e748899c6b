"""SIGHUP on a real process."""

import asyncio
import signal
import ssl

import httpx
import pytest
import trustme

from gateway.config import load_config
from gateway.roles.web.access import create_token
from tests.support.site import Site, live
from tests.support.stories import of_type
from tests.support.waiting import until

PARTNERS = """
partners.cta.side = "cta"
partners.crra.side = "crra"
territories.default.pack = "pack.yaml"
web.cert_file = "web.pem"
"""
PACK = 'format: 1\nname: local\nversion: "{}"\ntitle: Local\nextends: fr-national\n'


def certify(folder):
    """A new certificate, and a client's context that trusts it alone."""
    authority, trusting = trustme.CA(), ssl.create_default_context()
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(
        folder / "web.pem"
    )
    authority.configure_trust(trusting)
    return trusting


async def reload(served):
    """The line that tells how it went."""

    def outcomes():
        return [line for line in served.logs() if "reload" in line["event"]]

    await until(lambda: served.get("/readyz").status_code == 200, "the service to be ready")
    before = len(outcomes())
    served.process.send_signal(signal.SIGHUP)
    return (await until(lambda: outcomes()[before:], "the reload"))[0]


@pytest.fixture
def site(tmp_path, bootstrap):
    (tmp_path / "pack.yaml").write_text(PACK.format(1))
    return Site(tmp_path, bootstrap, PARTNERS)


async def test_a_reload_takes_packs_partners_mappings_and_certificates(site, tmp_path):
    sent = []

    async def keep_sending():
        while True:
            sent.append(live("unit.status", case_id=f"C{len(sent)}", unit="V", status="03"))
            await asyncio.shield(site.send(sent[-1]))
            await asyncio.sleep(0.02)

    certify(tmp_path)
    async with site.connected():
        with site.serving() as served:
            url = served.logged("the API and the board are served")["url"]
            sending = asyncio.create_task(keep_sending())
            await site.expect("crra", "unit.status")

            trusting = certify(tmp_path)
            (tmp_path / "pack.yaml").write_text(PACK.format(2))
            (tmp_path / "cad.toml").write_text('[columns]\ncase_id = "Dossier"')
            with site.file.open("a") as file:
                file.write('partners.new = { side = "cta", mapping = "cad.toml" }')
            assert (await reload(served))["event"] == "gateway reloaded"

            _, secret = create_token(load_config(site.file), "new", "partner", "CAD", None)
            closure = live("case.closed", source="new") | {"Dossier": "NEW"}
            del closure["case_id"]
            async with httpx.AsyncClient(verify=trusting, timeout=60) as http:
                headers = {"Authorization": f"Bearer {secret}"}
                answer = await http.post(f"{url}/v1/events", json=closure, headers=headers)
            assert answer.status_code == 202, answer.text
            assert [e.case_id for e in await site.expect("crra", "case.closed")] == ["NEW"]
            assert served.metric("gateway_pack_info", version="2") == 1

            sending.cancel()
            await site.expect("crra", "unit.status", len(sent))
            assert served.stop() == 0
        delivered = of_type(await site.received("crra"), "unit.status")
    assert [event.id for event in delivered] == [event["id"] for event in sent]


@pytest.mark.parametrize("bootstrap", [None])
async def test_a_bad_file_is_reported_and_changes_nothing(site, tmp_path):
    certify(tmp_path)
    settings = site.file.read_text()
    mistakes = [
        ("gateway.toml", settings + "[broken", "not valid TOML"),
        ("gateway.toml", settings + 'data_dir = "other"', "data_dir: a change needs a stop"),
        ("gateway.toml", settings + 'partners.cta.mapping = "absent.toml"', "absent.toml"),
        ("pack.yaml", "extends: [", "territories.default.pack"),
        ("web.pem", "half a certificate", "web.cert_file"),
    ]
    async with site.connected():
        with site.serving() as served:
            served.logged("gateway started")
            for name, content, cause in mistakes:
                right = (tmp_path / name).read_text()
                (tmp_path / name).write_text(content)
                refusal = await reload(served)
                assert (refusal["level"], cause in refusal["cause"]) == ("error", True)
                await until(lambda: served.metric("gateway_reload_failed"))
                (tmp_path / name).write_text(right)
            await site.send(live("case.closed"))
            await site.expect("crra", "case.closed")
            assert sum("partition restored" in line["event"] for line in served.logs()) == 1
            assert (await reload(served))["event"] == "gateway reloaded"
            assert served.metric("gateway_reload_failed") == 0
