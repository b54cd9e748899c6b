"""What a person does at a screen."""

import re

from axe_playwright_python.async_playwright import Axe
from playwright.async_api import expect

SITE = 'territories.default.hospitals = ["CHU de Fictiville", "CH de Saint-Factice"]\n'
WALL, DESK, PHONE = (1920, 1080), (1366, 768), (375, 700)
ALERT_TONE, QUEUE_TONE = 880, 523
MARKUP = '<img src=x onerror="document.title=1"><script>document.title=1</script><b>gras</b>'


def button(within, name):
    return within.get_by_role("button", name=name, exact=True).first


def says(locator, *parts):
    """These, in this order."""
    return expect(locator).to_contain_text(re.compile(".*".join(parts), re.DOTALL))


async def act(page, opener, *choices, fields=None, verb="Valider"):
    """A click to open, one for each choice, and one to confirm."""
    assert len(choices) <= 1, "an act takes three clicks at most"
    await button(page, opener).click()
    dialog = page.get_by_role("dialog")
    for choice in choices:
        await dialog.get_by_label(choice, exact=True).check()
    for label, text in (fields or {}).items():
        await dialog.get_by_role("textbox", name=label).fill(text)
    await button(dialog, verb).click()
    await expect(dialog).to_have_count(0)


async def tab_to(page, target):
    await expect(target).to_be_visible()
    for _ in range(80):
        if await target.evaluate("node => node === document.activeElement"):
            return
        await page.keyboard.press("Tab")
    raise AssertionError(f"the keyboard does not reach {target}")


async def open_case(page, case_id="c1"):
    await page.locator(".cases").get_by_role("link", name=case_id, exact=True).click()
    await expect(page.locator(".timeline")).to_be_visible()


async def is_accessible(page):
    """axe-core, with all its rules, finds nothing; and nothing overflows sideways."""
    await expect(page.locator(".settling")).to_have_count(0)
    results = await Axe().run(page)
    assert not results.violations_count, results.generate_report()
    wide = "[document.body, ...document.querySelectorAll('main, dialog, .scroller')]"
    assert not await page.evaluate(f"{wide}.filter((n) => n.scrollWidth > n.clientWidth).length")


async def events_of(web, type, case_id="c1"):
    await web.settled()
    entries = (await web.get("crra", f"cases/{case_id}")).json()["entries"]
    return [entry["event"] for entry in entries if entry["event"]["type"] == type]
