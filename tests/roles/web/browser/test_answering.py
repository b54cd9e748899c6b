"""Rooms that act from the board, in a real Chromium."""

from playwright.async_api import expect

from tests.roles.web.browser.room import (
    QUEUE_TONE,
    SITE,
    act,
    button,
    events_of,
    is_accessible,
    open_case,
    says,
    tab_to,
)
from tests.support.site import live
from tests.support.stories import ARREST
from tests.support.waiting import until

AT_HOME = {"address": "3 rue des Essais", "city": "Fictiville"}


async def test_two_rooms_carry_an_intervention_with_no_other_software(start, screen):
    async with start(SITE) as web:
        cta, crra = await screen(web, "cta", "operator"), await screen(web, "crra", "regulator")
        header, waiting = cta.locator(".case > header"), crra.locator(".waiting")

        await cta.get_by_role("link", name="Aide au tri").click()
        for question in "parle", "respire":
            await says(cta.locator(".asking:not([inert]) h1"), question)
            await cta.keyboard.press("n")
        await says(cta.locator(".result"), "Départ réflexe")
        call = {"Adresse": "3 rue des Essais", "Commune": "Fictiville", "Téléphone": "0639980001"}
        await act(cta, "Envoyer l’appel", fields=call, verb="Envoyer")
        await says(header, "Départ réflexe", "3 rue des Essais, Fictiville", "0639980001")
        number = await header.locator("h1").inner_text()
        await act(cta, "Engager", fields={"Engins": "VSAV 1"})
        await act(cta, "Transférer", "En conférence")

        await says(waiting, "Conférence", number, "Fictiville")
        await until(lambda: crra.evaluate(f"tones.includes({QUEUE_TONE})"), "the ringing")
        await button(crra, "Prendre la conférence").click()
        await expect(waiting).to_have_count(0)

        for status in "parti", "sur les lieux":
            await act(cta, "Statut")
            await says(header, f"VSAV 1 {status}")
        vitals = {"Fréquence cardiaque": "133", "Température": "35,5", "Observations": "RCP"}
        await act(cta, "Saisir un bilan", "rouge", fields=vitals)

        await says(waiting, "Bilan rouge", "VSAV 1")
        await button(crra, "Lire le bilan").click()
        dialog = crra.get_by_role("dialog")
        await says(dialog, "3 rue des Essais", "Fréquence cardiaque 133", r"35,5\s°C", "RCP")
        await is_accessible(crra)
        await dialog.get_by_label("CHU de Fictiville").check()
        await button(dialog, "Valider").click()
        await expect(waiting).to_have_count(0)

        await says(header, "Transport · CHU de Fictiville")
        await expect(cta.locator("main")).not_to_contain_text("RCP")
        await act(cta, "Devenir de la victime")
        for status in "transport", "à l’hôpital", "disponible":
            await act(cta, "Statut")
            await says(header, f"VSAV 1 {status}")
        await act(cta, "Clore", "Terminée")
        await says(header, "Close", "transportée · CHU de Fictiville")

        [decision] = await events_of(web, "regulation.decided", number)
        [outcome] = await events_of(web, "victim.outcome", number)
        assert (decision["source"], decision["operator"]) == ("crra", "regulator of crra")
        assert decision["destination"] == outcome["destination"] == "CHU de Fictiville"
        assert not await web.alerts("cta", 0)


async def test_a_carence_is_asked_for_and_deferred_by_keyboard_alone(start, screen):
    async def choose(page, opener, first, steps):
        await tab_to(page, button(page, opener))
        await page.keyboard.press("Enter")
        await tab_to(page, page.get_by_role("dialog").get_by_label(first, exact=True))
        for key in *["ArrowRight"] * steps, "Enter":
            await page.keyboard.press(key)
        await expect(page.get_by_role("dialog")).to_have_count(0)

    async with start(SITE) as web:
        await web.send(live("call.received", location=AT_HOME), live("transfer.started"))
        crra, cta = await screen(web, "crra", "regulator"), await screen(web, "cta", "operator")
        await tab_to(crra, button(crra, "Prendre la conférence"))
        await crra.keyboard.press("Enter")
        await choose(crra, "Décider", "CHU de Fictiville", 10)
        await says(cta.locator(".waiting"), "Demande du 15", "carence · sous 2 h")
        await choose(cta, "Répondre à la demande", "Accepter", 3)
        await expect(cta.locator(".waiting")).to_have_count(0)

        [request] = await events_of(web, "regulation.decided")
        [answer] = await events_of(web, "request.answered")
    assert (request["decision"], request["arrive_within"]) == ("send_sis", 7200)
    assert (answer["answer"], answer["arrive_within"]) == ("deferred", 3600)


async def test_an_act_whose_answer_was_lost_is_safe_to_repeat(start, screen):
    async def lose_the_answer(route):
        await route.fetch()
        await route.abort()

    async with start(SITE) as web:
        await web.send(live("call.received", **ARREST))
        cta = await screen(web, "cta", "operator")
        await open_case(cta)
        await cta.route("**/v1/acts*", lose_the_answer, times=1)
        await button(cta, "Engager").click()
        await cta.get_by_label("Engins").fill("VSAV 1, VLM 2")
        await cta.keyboard.press("Enter")
        await says(cta.get_by_role("dialog"), "Envoi non confirmé")
        await says(cta.locator(".case > header"), "VSAV 1 alerté")
        await expect(cta.get_by_label("Engins")).to_have_value("VSAV 1, VLM 2")
        await button(cta, "Valider").click()
        await expect(cta.get_by_role("dialog")).to_have_count(0)
        [departure] = await events_of(web, "departure.triggered")
        assert departure["units"] == ["VSAV 1", "VLM 2"]
        assert not await events_of(web, "event.rejected")


async def test_each_role_is_offered_only_what_it_may_do(start, screen):
    async with start(SITE) as web:
        await web.send(
            live("call.received", **ARREST, location=AT_HOME),
            live("bilan.sent", 9, unit="VSAV 1", colour="red", victim="V 01", note="the first"),
            live("bilan.sent", unit="VSAV 1", victim="v1", note="the second"),
        )
        wall = await screen(web, "crra", "wall")
        await says(wall.locator(".waiting"), "Bilan rouge")
        await expect(wall.locator("main :is(a, button, input)")).to_have_count(0)
        await expect(wall.locator("main")).not_to_contain_text("rue des Essais")

        released = await screen(web, "crra", "board")
        await open_case(released)
        await expect(released.locator(".case > header button")).to_have_count(0)

        operator = await screen(web, "crra", "operator")
        await button(operator, "Lire le bilan").click()
        await says(operator.get_by_role("dialog"), "the second", "the first")
        await expect(operator.get_by_role("radio")).to_have_count(0)
        await button(operator, "Bilan reçu").click()
        await says(operator.locator(".waiting"), "À décider")
        await expect(operator.locator(".waiting button")).to_have_count(0)


async def test_a_call_is_completed_from_the_triage_page(start, screen):
    async with start(SITE) as web:
        await web.send(live("call.received", findings={"speaks": False}, location=AT_HOME))
        cta = await screen(web, "cta", "operator")
        await open_case(cta)
        await cta.get_by_role("link", name="Compléter l’appel").click()
        await says(cta.locator(".asking:not([inert]) h1"), "respire")
        await cta.keyboard.press("n")
        await says(cta.locator(".result"), "Arrêt cardiaque")
        await act(cta, "Compléter c1", fields={"Accès": "code 1234"}, verb="Envoyer")
        await says(cta.locator(".case > header"), "Arrêt cardiaque", "rue des Essais", "code 1234")
        [update] = await events_of(web, "call.updated")
    assert update["findings"] == {"breathes": False}
    assert "caller" not in update


async def test_the_rarer_acts_say_what_was_chosen(start, screen):
    async def last(type):
        return (await events_of(web, type))[-1]

    async with start(SITE) as web:
        await web.send(
            live("call.received", 9, **ARREST),
            live("departure.triggered", 5, units=["VSAV 1"]),
            live("call.received", case_id="c2", source="crra"),
        )
        cta, crra = await screen(web, "cta", "operator"), await screen(web, "crra", "regulator")
        for page in cta, crra:
            await open_case(page)
        await act(cta, "Engager", "VSAV 1", fields={"Engins": "VSAV 2"})
        await says(cta.locator(".case > header"), "VSAV 1 remplacé", "VSAV 2 alerté")
        await act(cta, "Transférer", "Forces de l’ordre")
        assert (await last("transfer.started"))["to"] == "police"
        await act(crra, "Statut d’un engin", "01 parti", fields={"Engin": "SMUR 1"})
        assert (await last("unit.status"))["source"] == "crra"
        await act(crra, "Décider", "Autre destination", fields={"Destination": "Hôpital voisin"})
        assert (await last("regulation.decided"))["destination"] == "Hôpital voisin"
        await act(cta, "Devenir de la victime", "refus de transport")
        outcome = await last("victim.outcome")
        assert (outcome["unit"], outcome["outcome"]) == ("VSAV 2", "refused_transport")
        assert not outcome.keys() & {"destination", "legally_protected"}
        await act(cta, "Requalifier", "carence", fields={"Motif": "pas d’urgence"})
        assert (await last("case.requalified"))["nature"] == "carence"

        await button(cta, "Lier à une affaire").click()
        for number in "unknown", "c2":
            await cta.get_by_label("Numéro").fill(number)
            await cta.keyboard.press("Enter")
            await says(cta.locator("body"), "aussi.*c2" if number == "c2" else "rien n’est parti")
        for which, closed in ("c2 seul", 1), ("Toute l’affaire", 3):
            await button(cta, "Clore").click()
            for choice in "Annulée", which:
                await cta.get_by_label(choice).check()
            await button(cta, "Valider").click()
            await expect(cta.locator('[data-type="case.closed"]')).to_have_count(closed)
            case = (await web.get("cta", "cases/c1")).json()["case"]
            assert ("closure" in case) == (closed == 3)
