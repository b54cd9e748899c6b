"""How the board behaves with many open cases: python -m tests.roles.web.measure_board [CASES]"""

import asyncio
import random
import statistics
import sys
import tempfile
import time
from pathlib import Path

from playwright.async_api import async_playwright

from gateway.client import Client
from gateway.roles.web import access
from tests.support.needs import program
from tests.support.site import Site, live
from tests.support.stories import ARREST
from tests.support.waiting import until

SECONDS = 20
EVENTS_PER_SECOND = 50
FRAMES = """async (seconds) => {
  const gaps = [], end = performance.now() + 1000 * seconds;
  for (let last = performance.now(); last < end; ) {
    const at = await new Promise(requestAnimationFrame);
    gaps.push(at - last);
    last = at;
  }
  return gaps;
}"""


def open_case(number):
    """One in ten is not transferred, and so has an alert."""
    case = {"case_id": f"M-{number:05}"}
    yield live("call.received", 200, **case, **ARREST, location={"city": "Fictiville"})
    yield live("departure.triggered", 190, **case, units=[f"VSAV {number}"])
    yield live("unit.status", 100, **case, unit=f"VSAV {number}", status="01")
    if number % 10:
        yield live("transfer.started", 180, **case, mode="information")


async def traffic(cta, cases):
    while True:
        numbers = random.sample(range(cases), EVENTS_PER_SECOND // 5)
        arrivals = (
            live("unit.status", case_id=f"M-{n:05}", unit=f"VSAV {n}", status="02") for n in numbers
        )
        await asyncio.gather(cta.publish(*arrivals), asyncio.sleep(0.2))


async def timed(what, *steps):
    began = time.monotonic()
    for step in steps:
        await step
    print(f"{what}: {1000 * (time.monotonic() - began):.0f} ms")


async def measure(url, secret, cases):
    async def loaded():
        counts = (await cta.status()).counts
        return (counts.cases, counts.alerts["critical"]) == (cases, len(range(0, cases, 10)))

    async with Client(url, secret) as cta, async_playwright() as playwright:
        for first in range(0, cases, 100):
            numbers = range(first, min(cases, first + 100))
            await cta.publish(*(event for number in numbers for event in open_case(number)))
        await until(loaded, "the cases and their alerts")
        browser = await playwright.chromium.launch(executable_path=program("chromium"))
        page = await browser.new_page(viewport={"width": 1920, "height": 1080})

        def shown(text, within="main"):
            holds = f"text => document.querySelector('{within}')?.textContent.includes(text)"
            return page.wait_for_function(holds, arg=text)

        await timed("first display", page.goto(access.sign_in_link(url, secret)), shown("VSAV"))
        busy = asyncio.create_task(traffic(cta, cases))
        devtools = await page.context.new_cdp_session(page)
        await devtools.send("Performance.enable", {"timeDomain": "threadTicks"})
        gaps = await page.evaluate(FRAMES, SECONDS)
        metrics = (await devtools.send("Performance.getMetrics"))["metrics"]
        used = next(one["value"] for one in metrics if one["name"] == "TaskDuration")
        print(f"processor time of the page's main thread: {used / SECONDS:.0%} of a core")
        slow = statistics.quantiles(gaps, n=100)[98]
        print(f"frames a second: {len(gaps) / SECONDS:.0f}")
        print(f"between frames, 99th centile: {slow:.0f} ms; longest: {max(gaps):.0f} ms")
        late = live("call.received", 3600, case_id="M-late", **ARREST)
        await timed("an alert, from POST to screen", cta.publish(late), shown("M-late", ".own"))
        await timed(
            "a search", page.get_by_role("searchbox").fill("nowhere"), shown("ne correspond")
        )
        busy.cancel()
        await browser.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        site = Site(Path(folder), settings="timers.grace_seconds = 0")
        with site.serving() as served:
            address = served.logged("the board are served")["url"]
            token = access.create_token(site.config, "cta", "partner")[1]
            asyncio.run(measure(address, token, int(sys.argv[1]) if sys.argv[1:] else 2000))
