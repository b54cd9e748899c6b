"""One emergency under two numbers, as each partner sees it over HTTP."""

from gateway.roles.web import index
from tests.roles.web.harness import NEIGHBOURS, kinds, problem, serving
from tests.support.site import live
from tests.support.stories import ARREST
from tests.support.waiting import until

OWN = """
partners.cta = {side = "cta", own_numbers = true}
partners.crra = {side = "crra", own_numbers = true}
"""
SECRET = "SENTINELLE"


async def cases(web, who, **filters):
    return (await web.get(who, "cases", **filters)).json()["cases"]


async def numbers(web, who, **filters):
    return sorted([case["case_id"], *case["aliases"]] for case in await cases(web, who, **filters))


def two_calls(fire="F", samu="S"):
    same = {"location": "12 rue des Lilas, Riom", "caller": "0639981234"} | ARREST
    return (
        live("call.received", 80, case_id=fire, **same),
        live("departure.triggered", 70, case_id=fire, units=["VSAV 1"]),
        live("call.received", 65, case_id=samu, source="crra", medical_note=SECRET, **same),
    )


async def test_a_suggestion_is_linked_found_by_either_number_and_undone(start):
    async def missing_departures():
        alerts = (await web.get("cta", "alerts")).json()["alerts"]
        return [one["case_id"] for one in alerts if one["raised"]["rule"] == "departure_missing"]

    async with start() as web:
        await web.send(*two_calls())
        assert await until(missing_departures) == ["S"]
        suggested = {c["case_id"]: c["suggestions"] for c in await cases(web, "cta:wall")}
        assert [suggested[name][0]["other_case_id"] for name in "FS"] == ["S", "F"]
        [item] = [one for one in await web.queue("cta") if one["kind"] == "link"]
        assert (item["case_id"], item["other_case_id"]) == ("S", "F")
        assert "phone" in item["reasons"]

        await web.act("crra:operator", "case.linked", "S", other_case_id="F")
        assert await numbers(web, "cta") == await numbers(web, "cta", q="s") == [["F", "S"]]
        assert await numbers(web, "crra", case_id="F") == [["S", "F"]]
        assert await missing_departures() == []
        assert "link" not in [one["kind"] for one in await web.queue("cta")]
        by_own, by_other = [(await web.get("cta", f"cases/{name}")) for name in "FS"]
        assert by_own.json() == by_other.json()
        assert kinds(by_own.json()["entries"]).count("call.received") == 2
        assert SECRET not in by_own.text
        [linked] = await web.inbox("cta", "case.linked")
        assert (linked["case_id"], linked["operator"]) == ("F", "operator of crra")

        await web.act("cta:operator", "case.closed", "S", reason="cancelled")
        assert "closure" not in (await cases(web, "cta"))[0]
        await web.act("cta:operator", "case.unlinked", "F", other_case_id="S")
        apart = await cases(web, "cta", state="all")
        assert {c["case_id"]: (len(c["units"]), c.get("closure")) for c in apart} == {
            "F": (1, None),
            "S": (0, "cancelled"),
        }
        assert not any(case["suggestions"] or case["aliases"] for case in apart)
    web.config.data_file(index.FILE).unlink()
    async with serving(web.config) as web:  # In one batch this time.
        await web.settled()
        assert await cases(web, "cta", state="all") == apart


async def test_a_suggestion_is_dismissed(start):
    async with start() as web:
        await web.send(*two_calls())
        link = {"id": "1", "type": "case.linked", "case_id": "F"}
        problem(await web.post("cta:operator", "acts", link | {"other_case_id": "X"}), 404)
        problem(await web.post("cta:operator", "acts", link | {"other_case_id": "F"}), 422)
        await web.act("cta:operator", "case.unlinked", "F", other_case_id="S")
        assert [case["suggestions"] for case in await cases(web, "crra")] == [[], []]


async def test_equal_own_numbers_are_two_patients_and_an_act_reaches_the_right_one(start):
    async with start(OWN) as web:
        await web.send(
            live("call.received", 9, case_id="0001", location={"city": "Riom"}),
            live("transfer.started", 8, case_id="0001"),
            live("call.received", 7, case_id="0001", source="crra", location={"city": "Thiers"}),
        )
        crra = await web.client("crra", "regulator")
        listed = (await crra.cases()).cases
        assert {(case.partner, case.city) for case in listed} == {
            ("cta", "Riom"),
            ("crra", "Thiers"),
        }
        for case in listed:
            shown = await crra.timeline(case.case_id, case.territory, case.partner)
            assert shown.case.city == case.city
        assert (await crra.timeline("0001")).case.city == "Thiers"

        await crra.act("transfer.accepted", (await crra.queue()).items[0])
        await web.settled()
        assert kinds((await web.get("cta", "cases/0001")).json()["entries"]).count(
            "transfer.accepted"
        )
        assert (await crra.cases()).total == 2

        await crra.act("case.linked", "0001", other_case_id="0001", other_partner="cta")
        await web.settled()
        [case] = (await crra.cases()).cases
        assert [number.partner for number in case.numbers] == ["cta", "crra"]
        assert (case.case_id, case.partner, case.city) == ("0001", "crra", "Riom")


async def test_a_link_widens_nobodys_reading(start):
    async def all_of(partner):
        paths = (
            "inbox",
            "cases?state=all",
            "cases?q=rue",
            "cases/N",
            "cases/S",
            "cases/T",
            "alerts",
            "queue",
        )
        headers = web.headers(partner)
        return "".join([(await web.http.get(f"/v1/{p}", headers=headers)).text for p in paths])

    async with start(NEIGHBOURS) as web:
        await web.send(
            live("call.received", 70, case_id="N", location=f"rue {SECRET}", **ARREST),
            live("call.received", case_id="S", source="cta-south", location="rue du Sud"),
            live("call.received", case_id="X", location=f"rue {SECRET}"),
            live("case.linked", case_id="T", source="cta-south", other_case_id="X@north"),
        )
        link = {"id": "1", "type": "case.linked", "case_id": "S", "other_case_id": "N"}
        problem(await web.post("cta-south:operator", "acts", link), 404)
        assert SECRET not in await all_of("cta-south")
        assert "du Sud" not in await all_of("cta")

        await web.send(live("transfer.started", case_id="N", partner="cta-south"))
        await web.act("cta-south:operator", "case.linked", "S", other_case_id="N")
        await web.send(live("call.updated", case_id="S", source="crra-south", note="RESTE"))
        assert SECRET in (await web.get("cta-south", "cases/S")).text
        assert "RESTE" in (await web.get("crra-south", "cases/S")).text
        assert await numbers(web, "cta") == [["N", "S"], ["X"]]
        assert await numbers(web, "cta-south", q="rue") == [["S", "N"]]
        fellow = await all_of("crra-south")
        assert "du Sud" in fellow
        assert SECRET not in fellow
        assert "departure_missing" not in fellow
        assert "RESTE" not in await all_of("crra")
