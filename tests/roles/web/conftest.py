import pytest
from playwright.async_api import async_playwright, expect

from tests.roles.web.harness import NEIGHBOURS, make_site, serving
from tests.support.needs import program
from tests.support.waiting import PATIENCE


@pytest.fixture
def start(tmp_path):
    """`async with start(settings) as web`: two territories, unless the settings say otherwise."""
    return lambda settings=NEIGHBOURS, **more: serving(make_site(tmp_path, settings).config, **more)


@pytest.fixture(params=["embedded", "kafka"])
def on_both_logs(request, tmp_path):
    bootstrap = request.getfixturevalue("kafka") if request.param == "kafka" else None
    return make_site(tmp_path, bootstrap=bootstrap)


@pytest.fixture
async def page():
    """Fails on any script error or breach of the Content-Security-Policy."""
    expect.set_options(timeout=PATIENCE * 1000)
    executable, faults = program("chromium"), []
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=executable)
        page = await browser.new_page(viewport={"width": 1366, "height": 768})
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda m: "Security Policy" in m.text and faults.append(m.text))
        yield page
        await browser.close()
    assert not faults
