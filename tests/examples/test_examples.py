"""Each example, run as its first lines say."""

import asyncio
import json
import os
import sys
from contextlib import asynccontextmanager
from pathlib import Path
from subprocess import PIPE

from tests.roles.web.harness import make_site, serving
from tests.support.needs import program
from tests.support.waiting import until

EXAMPLES = Path(__file__).parents[2] / "examples"
STORY = [
    "call.received from cta",
    "triage.assessed reflex",
    "departure.triggered from cta",
    "transfer.started from cta",
]


@asynccontextmanager
async def example(name, *arguments, cwd=None, token="", **variables):
    command = [EXAMPLES / name] if name.endswith(".sh") else [sys.executable, EXAMPLES / name]
    process = await asyncio.create_subprocess_exec(
        *command, *arguments, cwd=cwd, env=os.environ | {"TOKEN": token} | variables, stdout=PIPE
    )
    try:
        yield process
    finally:
        if process.returncode is None:
            process.kill()
        await process.communicate()


async def output(name, *arguments, **options):
    async with example(name, *arguments, **options) as process:
        printed, _ = await process.communicate()
    assert process.returncode == 0
    return printed.decode().splitlines()


async def story(process, case_id):
    lines = [(await process.stdout.readline()).decode().strip() for _ in STORY]
    return [line.removeprefix(f"{case_id} ") for line in lines]


async def test_over_http_and_again_from_the_saved_cursor(tmp_path):
    async def saved():
        cursor = tmp_path / "inbox.cursor"
        page = cursor.exists() and await web.get("crra", "inbox", cursor=cursor.read_text())
        return page and not page.json()["deliveries"]

    async with serving(make_site(tmp_path).config) as web:
        for _ in range(2):
            asked, verdict, *sent = await output("cad_http.py", web.url, token=web.token("cta"))
            assert "respire" in asked
            assert verdict.startswith("Verdict: reflex cardiac_arrest")
            assert [line.split()[-1] for line in sent] == ["accepted"] * 3
            async with example(
                "samu_http.py", web.url, cwd=tmp_path, token=web.token("crra")
            ) as it:
                assert await story(it, sent[0].split()[0]) == STORY
                await until(saved, "the cursor to be saved")


async def test_with_curl(tmp_path):
    program("curl")
    async with serving(make_site(tmp_path).config) as web:
        await web.settled()
        receipt, page = map(json.loads, await output("curl.sh", web.url, token=web.token("cta")))
    assert receipt["accepted"] == 1
    assert page["deliveries"][0]["event"]["verdict"] == "reflex"


async def test_over_kafka(tmp_path, kafka):
    site = make_site(tmp_path, bootstrap=kafka)
    async with (
        serving(site.config),
        example("samu_kafka.py", kafka, site.topics.output("crra")) as it,
    ):
        sent = await output("cad_kafka.py", kafka, site.topics.input("cta"))
        assert await story(it, sent[0].split()[0]) == STORY


async def test_the_partner_comes_from_a_variable(tmp_path):
    async with serving(make_site(tmp_path).config) as web:
        await web.settled()
        as_samu = {"token": web.token("crra"), "PARTNER": "crra"}
        receipt, _ = map(json.loads, await output("curl.sh", web.url, **as_samu))
        _, _, call, *_ = await output("cad_http.py", web.url, **as_samu)
    assert receipt["accepted"] == 1
    assert call.endswith("accepted")
