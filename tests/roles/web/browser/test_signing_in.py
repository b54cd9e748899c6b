"""Names at the door, and the auditor's page, in a real Chromium."""

from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from playwright.async_api import expect

from tests.roles.web.browser.room import PHONE, SITE, button, is_accessible, open_case, says
from tests.support.site import live
from tests.support.stories import ARREST


async def sign_in(page, token):
    await page.get_by_label("Jeton d’accès").fill(token)
    await page.keyboard.press("Enter")


async def test_a_named_token_signs_in_is_not_kept_and_signs_out(start, screen):
    async with start(SITE) as web:
        page, token = await screen(web, size=PHONE), web.token("crra", "regulator")
        await sign_in(page, "not a token é")
        await says(page.locator("main"), "Jeton refusé")
        await is_accessible(page)
        await sign_in(page, f" {token} ")
        await says(page.locator(".brand"), "CRRA 15", "regulator of crra · médecin régulateur")
        kept = await page.evaluate("localStorage.token")
        assert kept != token

        await button(page, "Quitter").click()
        await expect(page.get_by_label("Jeton d’accès")).to_be_visible()
        await expect(page.locator("#banner")).to_be_empty()
        answer = await web.http.get("/v1/status", headers={"Authorization": f"Bearer {kept}"})
        assert answer.status_code == 401


async def test_a_sign_in_that_ends_warns_then_rings_and_a_wall_stays(start, screen):
    async with start(SITE + "web.session_hours = 0.2") as web:
        await web.send(live("call.received", case_id="seen"))
        wall, desk = await screen(web, "cta", "wall"), await screen(web, "cta", "operator")
        await says(desk.locator("#notices"), "Votre session expire")
        kept = await desk.evaluate("sessionStorage.token")
        await web.http.delete("/v1/session", headers={"Authorization": f"Bearer {kept}"})
        await says(desk.locator("#banner"), "Session terminée")
        await expect(desk.locator("body")).not_to_contain_text("seen")
        assert await desk.evaluate("tones.length")
        await wall.reload()
        await says(wall.locator(".cases"), "seen")


async def test_the_auditor_sees_who_read_what_and_no_case(start, screen):
    today = datetime.now(ZoneInfo("Europe/Paris")).date()
    async with start(SITE) as web:
        await web.send(
            live("call.received", **ARREST, location="3 rue des Essais"),
            live("bilan.sent", unit="VSAV 1", note="diabète"),
        )
        await open_case(await screen(web, "crra", "regulator"))
        page = await screen(web, "crra", "auditor")
        rows = page.locator(".audit tbody tr")
        await says(rows.filter(has_text="Données cliniques"), "regulator of crra", "c1")
        await says(rows.filter(has_text="adresse").first, "regulator of crra", "c1")
        await expect(page.locator("nav")).to_have_count(0)
        await is_accessible(page)

        await page.get_by_label("Du", exact=True).fill(str(today + timedelta(2)))
        await button(page, "Chercher").click()
        await says(page.locator("main"), "Aucun accès")
        await page.get_by_label("Du", exact=True).fill(str(today))
        await page.get_by_label("Affaire").fill("c1")
        await button(page, "Chercher").click()
        await says(rows.first, "regulator of crra")
