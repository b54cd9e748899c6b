import re

import pytest
from playwright.async_api import async_playwright, expect

from tests.support.needs import program
from tests.support.waiting import PATIENCE

COUNT_TONES = """
window.tones = [];
const start = OscillatorNode.prototype.start;
OscillatorNode.prototype.start = function (at) {
  tones.push(this.frequency.value);
  start.call(this, at);
};
"""


@pytest.fixture
async def screen():
    """`await screen(web, partner, role)`: a browser of its own, signed in unless there is no role.

    Fails on any script error or breach of the Content-Security-Policy.
    """
    expect.set_options(timeout=PATIENCE * 1000)
    executable, faults = program("chromium"), []

    def hear(message):
        if re.search(
            r"Security Policy|^(Type|Reference|Range)Error(?!: Failed to fetch)", message.text
        ):
            faults.append(message.text)

    async def open_screen(web, partner=None, role=None, size=(1366, 768)):
        page = await browser.new_page(viewport=dict(zip(("width", "height"), size, strict=True)))
        page.set_default_timeout(PATIENCE * 1000)
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("console", hear)
        await page.add_init_script(COUNT_TONES)
        await page.goto(f"{web.url}/#token={web.token(partner, role)}" if role else web.url)
        await expect(page.locator("main h1")).to_be_attached()
        return page

    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(
            executable_path=executable, args=["--autoplay-policy=no-user-gesture-required"]
        )
        yield open_screen
        await browser.close()
    assert not faults
