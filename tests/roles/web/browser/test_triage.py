"""The triage page in a real Chromium."""

from playwright.async_api import expect

from tests.roles.web.browser.room import PHONE, button, is_accessible


async def test_the_triage_page_walks_each_kind_of_pack(start, screen):
    packs = "fr-national", "sdis91", "be-112"
    settings = "".join(
        f'territories.{pack}.pack = "{pack}"\n'
        f'partners.{pack} = {{side = "cta", territory = "{pack}"}}\n'
        for pack in packs
    )

    async def open_as(partner):
        await page.goto(f"{web.url}/#token={web.token(partner, 'board')}")
        await expect(page.locator(".brand")).to_contain_text(partner)
        await page.get_by_role("link", name="Aide au tri").click()
        await expect(verdict).to_have_text("À compléter")

    async def pick(words, match):
        await page.get_by_role("searchbox").fill(words)
        await page.locator("[type=search] + .choices").get_by_role("button", name=match).click()

    async with start(settings) as web:
        page = await screen(web)
        question = page.locator(".asking:not([inert]) h1")
        verdict = page.locator(".result .verdict")
        await open_as("fr-national")
        await page.keyboard.press("n")
        await expect(question).to_contain_text("respire")
        await page.keyboard.press("n")
        await expect(verdict).to_have_text("Départ réflexe")
        await expect(page.locator(".result ol")).to_contain_text("massage cardiaque")
        await is_accessible(page)
        await page.set_viewport_size(dict(zip(("width", "height"), PHONE, strict=True)))
        await is_accessible(page)
        await page.get_by_role("button", name="Retirer").first.click()
        await expect(verdict).to_have_text("À compléter")
        await button(page, "Ne sait pas").click()
        await expect(question).to_contain_text("ce que vous lui demandez")
        await expect(verdict).to_have_text("À compléter")

        await open_as("sdis91")
        await pick("aaa0", "AAA0")
        await expect(verdict).to_have_text("Départ réflexe")

        await open_as("be-112")
        await pick("11", "011")
        for _ in range(2):
            asked = await question.inner_text()
            await page.locator(".asking").get_by_role("button", name="Non", exact=True).click()
            await expect(question).not_to_have_text(asked)
        await expect(verdict).to_have_text("Niveau 1")
        await expect(page.locator(".result")).to_contain_text("SMUR")

    await button(page, "Nouvel appel").click()
    await expect(page.locator(".result")).to_contain_text("Pas de verdict")
