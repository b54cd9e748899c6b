"""The board in a real Chromium."""

import re

from playwright.async_api import expect

from gateway import events as ev
from gateway.client.models import CaseState, Trouble
from gateway.engine.rules import RULES
from gateway.roles.web import access, role
from gateway.roles.web.access import board_link
from tests.roles.web.harness import make_site, on_port, serving
from tests.support.site import live
from tests.support.stories import ARREST
from tests.support.waiting import until

MARKUP = '<img src=x onerror="document.title=1"><script>document.title=1</script><b>gras</b>'
COUNT_TONES = """
window.tones = 0;
const start = OscillatorNode.prototype.start;
OscillatorNode.prototype.start = function (at) { tones++; start.call(this, at); };
"""


def button(page, name):
    return page.get_by_role("button", name=name).first


async def test_an_alert_appears_rings_and_is_acknowledged_by_keyboard(start, page):
    requested = []
    page.on("request", lambda request: requested.append(request.url))
    await page.add_init_script(COUNT_TONES)
    async with start() as web:
        link = await board_link(web.context, "cta")
        await page.goto(link)
        await expect(page.get_by_text("Aucune alerte ouverte")).to_be_visible()
        assert "token" not in page.url
        await button(page, "Son coupé").click()
        await expect(button(page, "Son actif")).to_be_visible()
        tones = await until(lambda: page.evaluate("tones"), "the test tone")

        await web.send(
            live("call.received", 61, **ARREST),
            live("call.received", 300, case_id="drill", exercise=True, **ARREST),
        )
        alert = page.locator(".alert")
        await expect(alert).to_contain_text(re.compile("Critique.*Engagez.*Chef de salle du CTA"))
        await until(lambda: page.evaluate(f"tones > {tones}"), "the alert's tone")
        row = page.locator(".cases tbody tr")
        await expect(row).to_contain_text([re.compile(r"Départ réflexe.*dans \d+ s"), "Exercice"])
        await expect(page.locator(".count")).to_have_text("1")
        countdown = row.locator(".countdown")
        await expect(countdown).not_to_have_text(await countdown.inner_text())

        await page.locator("main").focus()
        for key in "Tab", "Tab", "Enter":
            await page.keyboard.press(key)
        await expect(button(page, "Acquittée")).to_be_focused()
        [seen] = (await web.alerts("crra", 1))[0]["acknowledgements"]
        assert seen["partner"] == "cta"

        await button(page, "English").click()
        await expect(alert).to_contain_text(re.compile("Send a unit now.*CTA room chief"))
        await web.send(live("departure.triggered", units=["VSAV 1"]))
        await expect(page.get_by_text("No open alert")).to_be_visible()
        await expect(row.first).to_contain_text("VSAV 1 alerted")
    assert all(url.startswith(web.url) and link[-20:] not in url for url in requested)


async def test_the_banner_says_when_the_screen_cannot_be_trusted(tmp_path, page):
    config, banner = make_site(tmp_path).config, page.locator("#banner")
    async with serving(config) as web:
        await web.send(live("call.received", 61, **ARREST))
        await page.goto(web.url)
        await page.get_by_label("Jeton d’accès").fill(web.token("cta", "board"))
        await page.keyboard.press("Enter")
        await expect(page.locator(".alert")).to_be_visible()
        await expect(banner).to_be_empty()
    await expect(banner).to_contain_text(re.compile(r"Liaison coupée.*figées depuis \d\d:\d\d"))
    await button(page, "Acquitter").click()
    await expect(page.get_by_text("L’acquittement n’est pas parti")).to_be_visible()

    config, token = on_port(config, web.url), web.token("cta", "board")
    async with serving(config, [role.run]):
        await expect(banner).to_contain_text("Les délais ne sont plus surveillés")
    async with serving(config):
        await expect(banner).to_be_empty()
        with access.opened(config) as db:
            access.revoke(db, token.split("_")[1])
        await expect(banner).to_contain_text("Jeton refusé")
        await expect(page.locator(".alert")).to_have_count(0)


async def test_the_case_page_explains_and_markup_stays_text(start, page):
    name = {"case_id": "<i>a/b</i>"}
    async with start() as web:
        await web.send(
            live("call.received", 50, **name, **ARREST, note=MARKUP, location={"city": MARKUP}),
            live("departure.triggered", 30, **name, units=[MARKUP, "constructor"]),
            live("bilan.sent", **name, unit=MARKUP, colour="red", vitals={"pouls": 133}),
        )
        await page.goto(await board_link(web.context, "cta"))
        await expect(page.locator(".cases")).to_contain_text(MARKUP)
        await page.get_by_role("link", name=name["case_id"]).click()
        await expect(page.locator("td[data-lane=cta] blockquote")).to_have_text(MARKUP)
        assert await page.locator("main :is(img, script, i)").count() == 0
        verdict = page.locator('td[data-lane=gateway] [data-type="triage.assessed"]')
        await expect(verdict).to_contain_text(re.compile("respire . Non.*Instruction 2016/399"))
        await expect(page.locator(".deadline").first).to_contain_text("tenu en 20 s")
        await expect(page.locator("main")).to_contain_text("Partie clinique réservée")
        await expect(page.locator("main")).not_to_contain_text("pouls")

        address = page.url
        await page.goto(await board_link(web.context, "crra"))
        await expect(page.locator(".brand")).to_contain_text("CRRA 15")
        await page.goto(address)
        await expect(page.locator("main")).to_contain_text("pouls 133")
        await web.send(live("regulation.decided", **name, source="crra", decision="send_smur"))
        await expect(page.locator("td[data-lane=crra] article")).to_contain_text("Engager un SMUR")

        words = await page.evaluate("import('./static/words.js').then((m) => m.WORDS)")
    vocabulary = {
        "owed": RULES,
        "event": ev.EVENT_TYPES.keys() - {"unit.status", "deadline.updated", "event.rejected"},
        "trouble": Trouble,
        "state": CaseState,
        "cleared": ev.Clearance,
        "by": ev.Decider,
    }
    for kind in ev.Verdict, ev.Severity, ev.Status, ev.Colour, ev.Service, ev.Decision, ev.Outcome:
        vocabulary[kind.__name__.lower()] = kind
    assert {f"{kind}.{one}" for kind, names in vocabulary.items() for one in names} <= words.keys()
    assert all(len(pair) == 2 and all(pair) for pair in words.values())


async def test_a_long_list_is_paged_and_searched(start, page):
    async with start() as web:
        calls = [live("call.received", case_id=f"n{number:03}") for number in range(130)]
        await web.post("cta", "events", calls)
        await page.goto(await board_link(web.context, "cta"))
        await expect(page.locator("footer").last).to_contain_text("1 à 100 sur 130")
        await button(page, "Page suivante").click()
        await expect(page.locator(".cases tbody tr")).to_have_count(30)
        await page.get_by_role("searchbox").fill("N007")
        await expect(page.locator(".cases .case-id")).to_have_text(["n007"])


async def test_the_triage_page_walks_each_kind_of_pack(start, page):
    packs = "fr-national", "sdis91", "be-112"
    settings = "".join(
        f'territories.{pack}.pack = "{pack}"\n'
        f'partners.{pack} = {{side = "cta", territory = "{pack}"}}\n'
        for pack in packs
    )
    question, verdict = page.locator(".asking:not([inert]) h1"), page.locator(".result .verdict")

    async def open_as(partner):
        await page.goto(await board_link(web.context, partner))
        await expect(page.locator(".brand")).to_contain_text(partner)
        await page.get_by_role("link", name="Aide au tri").click()
        await expect(verdict).to_have_text("À compléter")

    async def pick(words, match):
        await page.get_by_role("searchbox").fill(words)
        await page.locator("[type=search] + .choices").get_by_role("button", name=match).click()

    async with start(settings) as web:
        await open_as("fr-national")
        await page.keyboard.press("n")
        await expect(question).to_contain_text("respire")
        await page.keyboard.press("n")
        await expect(verdict).to_have_text("Départ réflexe")
        await expect(page.locator(".result")).to_contain_text("massage cardiaque")
        await button(page, "Retirer").click()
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
