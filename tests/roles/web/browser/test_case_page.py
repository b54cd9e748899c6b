"""A case's page, and its links, in a real Chromium."""

import pytest
from playwright.async_api import expect

from gateway import events as ev
from gateway.client.models import CaseState, Trouble
from gateway.events.partner import Answer
from tests.roles.web.browser.room import (
    DESK,
    MARKUP,
    PHONE,
    SITE,
    button,
    is_accessible,
    open_case,
    says,
)
from tests.support.site import live
from tests.support.stories import ARREST

CALLER = {"caller": {"phone": "06 39 98 00 01"}}


async def test_the_page_explains_and_markup_stays_text(start, screen):
    name = {"case_id": "<i>a/b</i>"}
    async with start() as web:
        await web.send(
            live("call.received", 50, **name, **ARREST, note=MARKUP, location={"city": MARKUP}),
            live("departure.triggered", 30, **name, units=[MARKUP, "constructor"]),
            live("bilan.sent", **name, unit=MARKUP, colour="red", vitals={"FC": 133, MARKUP: 1}),
        )
        cta, crra = await screen(web, "cta", "board"), await screen(web, "crra", "board")
        await expect(cta.locator(".cases")).to_contain_text(MARKUP)
        await open_case(cta, name["case_id"])
        await expect(cta.locator("td[data-lane=cta] blockquote")).to_have_text(MARKUP)
        verdict = cta.locator('[data-type="triage.assessed"]').first
        await says(verdict, "respire . Non", "Instruction 2016/399")
        await says(cta.locator(".timeline"), "tenu en 20 s", "réservée au CRRA")
        await expect(cta.locator(".vitals")).to_have_count(0)

        await open_case(crra, name["case_id"])
        await says(crra.locator(".vitals"), r"Fréquence cardiaque 133\s/min")
        assert await crra.locator("main :is(img, script, i)").count() == 0
        await web.send(live("regulation.decided", **name, source="crra", decision="send_smur"))
        await says(crra.locator("td[data-lane=crra] article"), "Engager un SMUR")


@pytest.mark.parametrize("size", [DESK, PHONE])
async def test_the_page_drops_nothing_that_the_api_gives(start, screen, size):
    number = "fr.fire.sdis000.cga-000." + "0" * 30 + "FIN-42"
    where = {"address": "3 rue des Essais", "postcode": "00100", "city": "Fictiville"}
    where |= {"latitude": 45.77, "longitude": 3.08, "insee_code": "00113", "étage": "douzième"}
    extra = {"digicode": "A1234", "units": {"nested": ["shape"]}, "status": "propre au SDIS"}
    async with start(SITE) as web:
        await web.send(
            live("call.received", 70, case_id=number, **ARREST, **extra, location=where, age="âgé"),
            live("message.relayed", case_id=number, kind="RC-EDA", content="<relayed/>"),
        )
        page = await screen(web, "crra", "regulator", size)
        end = page.locator(".cases .case-id span").last
        await says(end, "FIN-42")
        assert await end.evaluate(
            "n => n.getBoundingClientRect().right <= n.closest('th').getBoundingClientRect().right"
        )
        await open_case(page, number)
        await says(page.locator(".case > header"), "3 rue des Essais, 00100 Fictiville")
        call = page.locator('[data-type="call.received"]')
        for text in "45.77, 3.08", "00113", "douzième", "A1234", "shape", "propre au SDIS":
            await says(call, text)
        await says(call.locator(".unread"), "non compris", "age : âgé")
        await page.get_by_text("Contenu du message").click()
        await expect(page.get_by_text("<relayed/>")).to_be_visible()
        await is_accessible(page)


async def test_an_assumed_finding_is_not_shown_as_an_answer(start, screen):
    async with start(SITE) as web:
        await web.send(live("call.received", place="home", findings={"speaks": True}))
        page = await screen(web, "cta", "board")
        await open_case(page)
        facts = page.locator('[data-type="triage.assessed"] .answers li')
        await says(facts.filter(has_text="respire"), "présumé")
        await expect(facts.filter(has_text="parle")).not_to_contain_text("présumé")


async def test_a_suggestion_is_compared_linked_undone_and_dismissed(start, screen):
    async with start(SITE) as web:
        await web.send(
            live("call.received", 9, case_id="SP-1", **ARREST, **CALLER, location="3 rue A"),
            live("call.received", 5, case_id="SAMU-7", source="crra", **CALLER, location="rue B"),
        )
        page = await screen(web, "cta", "operator")
        await button(page, "Comparer").click()
        dialog, header = page.get_by_role("dialog"), page.locator(".case > header")
        await says(dialog, "même téléphone", "SAMU-7", "SP-1", "rue B", "3 rue A")
        await is_accessible(page)
        await button(dialog, "Lier").click()
        await expect(page.locator(".cases tbody tr")).to_have_count(1)
        await page.get_by_role("searchbox").fill("samu-7")
        await says(page.locator(".cases tbody tr"), "SP-1", "= SAMU-7", "rue")
        await open_case(page, "SP-1")
        await says(header, "SP-1", "aussi", "SAMU-7")
        await says(page.locator('[data-type="case.linked"]'), "operator of cta", "SP-1 et SAMU-7")

        await button(page, "Délier").click()
        await expect(header).not_to_contain_text("SAMU-7")
        await says(page.locator('[data-type="case.unlinked"]'), "operator of cta")

        await web.send(live("call.received", case_id="SP-2", location="3 RUE A"))
        await says(page.locator(".suggestion"), "même adresse", "SP-2")
        await button(page, "Écarter").click()
        await expect(page.locator(".suggestion")).to_have_count(0)
        await expect(header).not_to_contain_text("SP-2")


async def test_equal_numbers_of_two_partners_open_two_patients(start, screen):
    own = "partners = {cta = {side = 'cta', own_numbers = true}, "
    async with start(own + "crra = {side = 'crra', own_numbers = true}}") as web:
        await web.send(
            live("call.received", case_id="1", location={"address": "rue A", "city": "Aville"}),
            live("call.received", case_id="1", source="crra", location={"address": "rue B"}),
            live("transfer.started", case_id="1"),
        )
        page = await screen(web, "crra", "operator")
        await page.locator(".waiting").get_by_role("link").click()
        await says(page.locator(".case > header"), "rue A")
        await button(page, "Prendre la conférence").click()
        await says(page.locator(".timeline"), "rue A", "Conférence décrochée")


async def test_every_rule_and_event_has_its_words_in_both_languages(start, screen):
    async with start(SITE) as web:
        page = await screen(web)
        words = await page.evaluate("import('./static/words.js').then((m) => m.WORDS)")
    vocabulary = {
        "owed": web.context.policies["default"].pack.rules,
        "event": ev.EVENT_TYPES.keys() - {"unit.status", "deadline.updated"},
        "trouble": Trouble,
        "state": CaseState,
        "cleared": ev.Clearance,
        "by": ev.Decider,
        "up_to": ev.Owner,
    }
    kinds = ev.Verdict, ev.Severity, ev.Status, ev.Colour, ev.Service, ev.Decision, ev.Outcome
    vocabulary |= {kind.__name__.lower(): kind for kind in (*kinds, ev.Nature, Answer)}
    wanted = {f"{kind}.{one}" for kind, names in vocabulary.items() for one in names}
    assert wanted - words.keys() == set()
    assert all(len(pair) == 2 and all(pair) for pair in words.values())
