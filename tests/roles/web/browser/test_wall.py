"""The board's first page in a real Chromium."""

import re
from datetime import UTC, datetime

from playwright.async_api import expect

from gateway.events import EventRejected
from gateway.log.records import Rejected
from gateway.roles.push import role as push
from gateway.roles.rules import role as rules
from gateway.roles.web import role
from gateway.runtime.delivery import refusals
from tests.roles.push.receiver import Receiver
from tests.roles.web.browser.room import (
    ALERT_TONE,
    DESK,
    PHONE,
    QUEUE_TONE,
    SITE,
    WALL,
    act,
    button,
    is_accessible,
    open_case,
    says,
    tab_to,
)
from tests.roles.web.harness import ALL_ROLES, escalating_at_once, make_site, on_port, serving
from tests.support.site import live
from tests.support.stories import ARREST
from tests.support.waiting import until

OURS = ".own > .scroller .group"


def arrest(case_id, ago):
    """Passed to the CRRA, with no departure."""
    yield live("call.received", ago, case_id=case_id, **ARREST)
    yield live("transfer.started", ago, case_id=case_id, mode="information")


async def test_an_alert_rings_in_its_own_room_and_is_acknowledged_by_keyboard(start, screen):
    async with start() as web:
        cta, crra = await screen(web, "cta", "board"), await screen(web, "crra", "board")
        requested = []
        cta.on("request", lambda request: requested.append(request.url))
        await says(cta.locator("main"), "Aucune alerte pour nous")
        assert "token" not in cta.url
        await web.send(
            live("call.received", 61, **ARREST),
            live("call.received", 300, case_id="drill", exercise=True, **ARREST),
        )
        alert, rows = cta.locator(OURS), cta.locator(".cases tbody tr")
        await says(alert, "Critique", "Engagez", "Chef de salle du CTA")
        await until(lambda: cta.evaluate(f"tones.includes({ALERT_TONE})"), "the alert's tone")
        await says(rows.first, "Départ réflexe", "▲Départ dû", "retard", "Transfert")
        await says(rows.last, "Exercice")

        await says(crra.locator(".fold:visible summary"), "Alertes du CTA", "1", "Critique")
        await expect(crra.locator(OURS)).to_have_count(0)
        await crra.get_by_text("Alertes du CTA").click()
        await says(crra.locator(".fold .group"), "au CTA d’agir")
        await expect(crra.locator(".fold .group")).not_to_contain_text("Engagez")

        await tab_to(cta, button(cta, "Acquitter"))
        await cta.keyboard.press("Enter")
        await says(crra.locator(".fold .group"), "✓ CTA · board of cta")
        await button(cta, "English").click()
        await says(alert, "Send a unit", "CTA room chief")
        await web.send(live("departure.triggered", units=["VSAV 1"]))
        await says(cta.locator("main"), "No alert for us", "VSAV 1 alerted")
    assert all(url.startswith(web.url) and "gw_" not in url for url in requested)


async def test_a_new_critical_alert_is_in_sight_over_fifty_older_ones(start, screen):
    async with start(SITE) as web:
        old = [event for n in range(50) for event in arrest(f"old-{n}", 1500 - n)]
        await web.post("cta", "events", old)
        wall, desk = await screen(web, "cta", "wall", WALL), await screen(web, "cta", "operator")
        await expect(wall.locator(OURS)).to_have_count(50)
        await wall.locator(OURS).last.scroll_into_view_if_needed()
        await desk.get_by_role("link", name="Aide au tri").click()

        await web.send(*arrest("new", 1600))  # It reached the gateway late, and is news even so.
        await expect(wall.locator(OURS, has_text="new")).to_be_in_viewport(ratio=1)
        await says(wall.locator(".own > .footnote"), r"▼ \d\d de plus")
        await expect(desk.locator("#urgent .group", has_text="new")).to_be_in_viewport(ratio=1)


async def test_the_queue_puts_red_first_and_a_status_04_rings(start, screen):
    async with start(SITE) as web:
        for n, colour in enumerate(["yellow", "yellow", "red"]):
            await web.send(live("bilan.sent", 9 - n, case_id=f"b{n}", unit="VSAV 1", colour=colour))
        page = await screen(web, "crra", "regulator")
        await expect(page.locator(".waiting .case-id")).to_have_text(["b2", "b0", "b1"])
        await act(page, "Lire le bilan", "Engager un SMUR")
        await expect(page.locator(".waiting .case-id")).to_have_text(["b0", "b1"])
        await expect(page.locator("nav .pill", has_text="♪")).to_have_count(0)

        await page.evaluate("tones.length = 0")
        await web.send(live("unit.status", case_id="u", unit="VSAV 9", status="04"))
        await says(page.locator(".waiting").first, "Message urgent", "VSAV 9")
        await until(lambda: page.evaluate(f"tones.includes({QUEUE_TONE})"), "the ringing")
        await button(page, "Message pris").click()
        await expect(page.locator(".waiting .case-id")).to_have_text(["b0", "b1"])


async def test_a_shelved_alert_says_who_and_why_and_comes_back(start, screen):
    async with start(SITE) as web:
        await web.send(*arrest("c1", 61))
        page = await screen(web, "cta", "operator")
        await act(page, "Veille", "En cours de traitement", verb="Mettre en veille")
        await expect(page.locator(OURS)).to_have_count(0)
        await page.locator("summary", has_text="En veille").click()
        await says(page.locator(".fold .group"), "jusqu’à", "operator of cta", "de traitement")
        await button(page, "Réactiver").click()
        await expect(page.locator(OURS)).to_have_count(1)

        [alert] = await web.alerts("cta", 1)
        shelf = {"alert_id": alert["raised"]["alert_id"], "seconds": 15, "reason": "soon"}
        await web.send(live("alert.shelved", **shelf))
        await says(page.locator(".fold .group"), "soon")
        await expect(page.locator(OURS)).to_have_count(1)
        await expect(page.locator(".fold:visible")).to_have_count(0)


async def test_a_busy_board_is_accessible_at_three_widths(start, screen):
    async with start(SITE) as web:
        await web.post("cta", "events", {"type": "call.received"})
        await web.send(
            *arrest("fr.fire.sdis000.cga-000.2026-000000000001", 400),
            live("call.received", 200, **ARREST, location={"city": "Saint-Factice-les-Bains"}),
            live("transfer.started", 190),
            live("departure.triggered", 180, units=["VSAV 1", "VSR 2"]),
            live("unit.status", 100, unit="VSAV 1", status="02"),
            live("bilan.sent", 9, unit="VSAV 1", colour="red", triage="UA"),
        )
        for size, partner in (WALL, "cta"), (DESK, "crra"), (PHONE, "crra"):
            page = await screen(web, partner, "operator", size)
            await page.locator(".fold:visible summary").click()
            await expect(page.locator(OURS).first).to_be_visible()
            await is_accessible(page)
            await page.close()


async def test_a_refused_message_shows_in_both_rooms_without_its_content(start, screen):
    async with start(SITE) as web:
        cta, crra = await screen(web, "cta", "operator"), await screen(web, "crra", "wall")
        await web.post("cta", "events", live("bilan.sent", case_id="c9", note="diabète"))
        await says(cta.locator("#notices"), "le CRRA 15 ne l’a pas reçu", "affaire c9", "unit")
        await says(crra.locator("#notices"), "message du CTA n’a pas pu être lu", "affaire c9")
        await until(lambda: crra.evaluate("tones.length"), "a tone")
        for page in cta, crra:
            await expect(page.locator("body")).not_to_contain_text("diabète")
        await button(cta, "Vu").click()
        await expect(cta.locator("#notices")).to_be_empty()


async def test_a_hub_refusal_tells_its_author_to_phone(start, screen):
    async with start(SITE) as web:
        await web.send(live("call.received"))
        page = await screen(web, "cta", "operator")
        cause = {"reason": "hub_refused", "hub_code": 300, "detail": "RC-RI: invalid"}
        notice = EventRejected(id="r", case_id="c1", time=datetime.now(UTC), partner="cta", **cause)
        await web.context.log.append(list(refusals(web.context, Rejected(notice, None, b""))))
        await says(page.locator("#notices"), "ne l’a pas reçu", "c1", "code Hub 300", "RC-RI")
        await is_accessible(page)
        await open_case(page)
        await says(page.locator(".timeline"), "Message non transmis", "refusé par le Hub")


async def test_a_stalled_input_is_named(start, screen):
    async with start(SITE, roles=[rules.run, role.run]) as web:
        await web.post("cta", "events", live("call.received", **ARREST))
        page = await screen(web, "crra", "wall")
        await says(page.locator("#notices"), "« cta » sont bloqués")
        await says(page.locator("#banner"), "Des messages restent bloqués")


async def test_an_escalation_is_shown_on_its_alert(tmp_path, start, screen):
    async with start(escalating_at_once(tmp_path)) as web:
        await web.send(*arrest("c1", 61))
        page = await screen(web, "cta", "board")
        await says(page.locator(OURS), "Escaladée : Chef de salle du CTA")
        await open_case(page)
        await says(page.locator('[data-type="alert.escalated"]'), "palier 1 · Chef de salle")


async def test_a_dead_webhook_shows_until_it_answers(start, screen):
    receiver = Receiver()
    async with start(
        receiver.settings("cad", 'partner = "cta"'), roles=[*ALL_ROLES, push.run]
    ) as web:
        page = await screen(web, "cta", "wall")
        await web.send(live("call.received", **ARREST))
        await says(page.locator("#notices"), "« cad » ne reçoit plus", "Depuis")
        async with receiver.up():
            await expect(page.locator("#notices")).to_be_empty()


async def test_the_banner_says_when_the_screen_cannot_be_trusted(tmp_path, screen):
    config = make_site(tmp_path).config
    async with serving(config) as web:
        await web.send(*arrest("c1", 61))
        page = await screen(web, "cta", "board")
        banner = page.locator("#banner")
        await expect(page.locator(OURS)).to_be_visible()
        await expect(banner).to_be_empty()
    await expect(banner).to_contain_text(re.compile(r"Liaison coupée.*figées depuis \d\d:\d\d"))
    await button(page, "Acquitter").click()
    await says(page.locator(OURS), "Envoi non confirmé")
    await is_accessible(page)

    config = on_port(config, web.url)
    async with serving(config, [role.run]):
        await says(banner, "Les délais ne sont plus surveillés")
    async with serving(config):
        await expect(banner).to_be_empty()


async def test_a_long_list_is_paged_and_searched(start, screen):
    async with start() as web:
        calls = [live("call.received", case_id=f"n{number:03}") for number in range(130)]
        calls[7] |= {"location": "3 rue de l'Église", "caller": "06 39 98 00 01", **ARREST}
        await web.post("cta", "events", calls)
        page = await screen(web, "cta", "board")
        await says(page.locator(".live .footnote"), "1 à 100 sur 130")
        await button(page, "Page suivante").click()
        await expect(page.locator(".cases tbody tr")).to_have_count(30)
        for words in "N007", "rue eglise", "+33639980001", "arrêt cardiaque":
            await page.get_by_role("searchbox").fill("nowhere")
            await says(page.locator(".live"), "Aucune affaire ne correspond")
            await page.get_by_role("searchbox").fill(words)
            await expect(page.locator(".cases .case-id")).to_have_text(["n007"])
        await open_case(page, "n007")
