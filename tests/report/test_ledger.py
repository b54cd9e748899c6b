import csv
import io
import json
from collections import Counter
from datetime import date, datetime
from decimal import Decimal

import lxml.html
import openpyxl
import pytest

from gateway.cli.carences import app
from gateway.config import Config
from gateway.errors import GatewayError
from gateway.report.ledger_export import to_csv, to_xlsx
from gateway.report.page import disputes_to_html
from gateway.simulator import Simulation

CALL = (0, "call.received", {"place": "home", "complaints": ["malaise"], "note": "SECRET"})
TARIFF = Decimal("200.50")
DAY = 86_400


def request(seconds=100, nature="carence", **more):
    return seconds, "regulation.decided", {"decision": "send_sis", "nature": nature} | more


def answer(seconds, said, **more):
    return seconds, "request.answered", {"answer": said, "reason": "SECRET"} | more


def view(side, nature, seconds=5000):
    return seconds, "case.requalified", {"nature": nature, "source": side, "reason": "SECRET"}


def mission(at=200, unit="VSAV 1", statuses=("02", "07"), **more):
    steps = [(at, "departure.triggered", {"units": [unit]} | more)]
    moves = enumerate(statuses, 1)
    return steps + [(at + 600 * n, "unit.status", {"unit": unit, "status": s}) for n, s in moves]


def verdicts(ledger):
    return [(line.state, line.note, line.euros_agreed, line.euros_open) for line in ledger.lines]


PAID, FREE = ("agreed", None, TARIFF, 0), ("agreed", None, 0, 0)
DISPUTED, REPEATED = ("disputed", None, 0, TARIFF), ("agreed", "repeated", 0, 0)
REFUSED, NO_SIS = ("agreed", "refused", 0, 0), (150, "regulation.decided", {"decision": "no_sis"})
NO_ARRIVAL, NO_NATURE = (("incomplete", note, 0, TARIFF) for note in ("no_arrival", "no_nature"))
STORIES = {
    "served": ([request(), *mission()], [PAID]),
    "its own mission": ([request(nature="stroke"), *mission()], [FREE]),
    "no request": (mission(), []),
    "the SDIS objects": ([request(nature="sap"), *mission(), view("cta", "carence")], [DISPUTED]),
    "the SAMU objects": ([request(), *mission(), view("crra", "sap")], [DISPUTED]),
    "recognised weeks later": (
        [*mission(), view("cta", "carence", 9 * DAY), view("crra", "carence", 20 * DAY)],
        [PAID],
    ),
    "claimed with no answer": ([*mission(), view("cta", "carence")], [NO_NATURE]),
    "an objection taken back": (
        [request(), *mission(), view("crra", "sap"), view("crra", "carence", 6000)],
        [PAID],
    ),
    "two kinds of carence": ([request(), *mission(), view("cta", "carence_sdre_sdt")], [PAID]),
    "support to the SMUR": (
        [request(nature="sap"), *mission(), view("cta", "smur_support")],
        [("disputed", None, 0, 0)],
    ),
    "no nature": ([request(nature=None), *mission()], [("incomplete", "no_nature", 0, 0)]),
    "refused": ([request(), answer(110, "refused")], [REFUSED]),
    "refused, then served": ([request(), answer(110, "refused"), *mission()], [PAID]),
    "refused, asked again": (
        [request(), answer(110, "refused"), request(150), *mission()],
        [REFUSED, PAID],
    ),
    "cancelled": ([request(), NO_SIS], [("agreed", "cancelled", 0, 0)]),
    "turned back": ([request(), *mission(120, statuses=["07"]), NO_SIS], [NO_ARRIVAL]),
    "never served": ([request()], [NO_ARRIVAL]),
    "a skipped status": ([request(), *mission(statuses=["05"])], [PAID]),
    "asked twice": ([request(), request(150), *mission()], [REPEATED, PAID]),
    "a reminder": ([request(), *mission(), request(400)], [PAID, REPEATED]),
    "a reminder of another nature": (
        [request(), *mission(), request(400, "sap")],
        [DISPUTED, REPEATED],
    ),
    "a second ambulance": ([request(), *mission(), request(900), *mission(950, "B")], [PAID, PAID]),
    "a second job": (
        [request(), *mission(), request(3000), *mission(3100), view("crra", "sap")],
        [PAID, DISPUTED],
    ),
    "a second job, not served": ([request(), *mission(), request(3000)], [PAID, NO_ARRIVAL]),
    "a unit already out": ([*mission(50), request()], [PAID]),
    "a unit already gone": ([*mission(50), request(3000)], [NO_ARRIVAL]),
    "an exercise": ([(s, k, f | {"exercise": True}) for s, k, f in [request(), *mission()]], []),
}


@pytest.mark.parametrize(("steps", "expected"), STORIES.values(), ids=STORIES)
def test_who_pays(story, ledger_of, steps, expected):
    assert verdicts(ledger_of(story("1", CALL, *steps))) == expected


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        (mission(code="CAR1"), [NO_NATURE]),
        (mission(code="CAR0"), []),
        ([request(nature=None), *mission(code="car9"), view("crra", "carence")], [PAID]),
        ([request(nature="sap"), *mission(), (4000, "call.updated", {"code": "CAR5"})], [DISPUTED]),
        ([*mission(code="CAR1"), (4000, "call.updated", {"code": "CAL5"})], []),
    ],
)
def test_a_packs_codes_speak_for_their_sender(story, ledger_of, steps, expected):
    territory = {"pack": "sdis91", "carence_tariffs": {"2026-01-01": TARIFF}}
    ledger = ledger_of(story("1", CALL, *steps), Config(territories={"default": territory}))
    assert verdicts(ledger) == expected


def test_a_line_has_its_times_and_the_deferred_deadline(story, ledger_of):
    steps = request(arrive_within=1800), answer(160, "deferred", arrive_within=3600), *mission()
    (line,) = ledger_of(story("1", CALL, *steps)).lines
    times = line.requested, line.answered, line.deadline, line.departed, line.arrived, line.released
    assert [f"{time:%H:%M:%S}" for time in times] == [
        *("10:01:40", "10:02:40", "11:02:40", "10:03:20", "10:13:20", "10:23:20")
    ]


def test_a_late_word_finds_its_case_by_either_number(story, ledger_of):
    events = story("F", CALL, *mission())
    events += story("S", request(other_case_id="F"), view("crra", "sap", 9 * DAY))
    (line,) = ledger_of(events, last_day=date(2026, 3, 2)).lines
    assert (line.case_id, line.other_numbers, line.state) == ("F", ["S"], "disputed")


def test_closing_a_second_callers_number_cancels_no_request(story, ledger_of):
    events = story("1", CALL, request())
    events += story(
        "2",
        (120, "call.received", {"other_case_id": "1"}),
        (130, "case.closed", {"reason": "cancelled"}),
    )
    assert verdicts(ledger_of(events)) == [NO_ARRIVAL]


def test_the_tariff_is_that_of_the_requests_local_day_and_is_never_invented(story, ledger_of):
    tariffs = {"2026-04-01": "210.10", "2026-03-01": "200"}
    config, events = Config(territories={"default": {"carence_tariffs": tariffs}}), []
    for start in "02-10T10:00", "03-31T21:50", "03-31T21:59", "04-02T10:00":
        events += story(start, CALL, request(), *mission(), start=f"2026-{start}:00Z")
    ledger = ledger_of(events, config)
    assert [(row.month, row.agreed, row.euros_agreed) for row in ledger.totals] == [
        ("2026-02", 1, None),
        ("2026-03", 1, 200),
        ("2026-04", 2, Decimal("420.20")),
        (None, 4, None),
    ]
    assert ledger.lines[0].note == "no_tariff"


@pytest.fixture(scope="module")
def disputed(story, ledger_of):
    steps = request(nature="carence_sdre_sdt"), *mission(unit="<b>"), view("crra", "stroke")
    return ledger_of(story("=1+1,@A1", CALL, *steps) + story("007", CALL, request(), *mission()))


def test_a_case_number_stays_text(disputed):
    table = list(csv.DictReader(io.StringIO(to_csv(disputed)), delimiter=";"))
    assert [(row["case_id"], row["euros_agreed"]) for row in table] == [
        ("007", "200,50"),
        ("'=1+1,'@A1", "0,00"),
    ]
    totals, lines = openpyxl.load_workbook(io.BytesIO(to_xlsx(disputed)))
    assert [(cell.value, cell.data_type) for cell in lines["B"][1:]] == [
        ("007", "s"),
        ("=1+1,@A1", "s"),
    ]
    assert lines["E2"].value == datetime.fromisoformat("2026-03-02T10:01:40")
    assert [cell.value for cell in totals[3]][1:] == ["Total", 2, 1, 1, 0, 200.5, 200.5, 0]


def test_the_commissions_file_has_the_disputed_lines_and_their_timelines(disputed):
    (article,) = lxml.html.fromstring(disputes_to_html(disputed)).xpath("//article")
    assert "=1+1,@A1" in article.text_content() and "200,50\xa0€" in article.text_content()
    assert [[cell.text_content() for cell in row][1:] for row in article.xpath(".//tr")] == [
        ["", "Appel", ""],
        ["CRRA", "Demande", "Carence"],
        ["CTA", "Alerté", "<b>"],
        ["CTA", "Sur les lieux (02)", "<b>"],
        ["CTA", "Libéré", "<b>"],
        ["CRRA", "Requalification", "Mission propre du SDIS"],
    ]


def test_nothing_clinical(disputed):
    for output in disputed.model_dump_json(), to_csv(disputed), disputes_to_html(disputed):
        assert not [
            w for w in ("secret", "malaise", "sdre", '"stroke', ";stroke") if w in output.lower()
        ]


def test_a_simulated_quarter_to_the_euro(tmp_path, monkeypatch, capsys):
    tariffs = {"2026-01-01": Decimal("209.10"), "2026-02-15": Decimal("217.35")}
    start = datetime.fromisoformat("2026-01-01T00:30:00+01:00")
    stories = list(Simulation(cases=500, start=start, cases_per_hour=0.24).stories())
    expected = Counter()
    for asked in (story.request for story in stories if story.request and story.request.served):
        carence = [(said or asked.nature).startswith("carence") for said in (asked.cta, asked.crra)]
        tariff = tariffs["2026-02-15" if asked.time.date() >= date(2026, 2, 15) else "2026-01-01"]
        if any(carence):
            expected[f"{asked.time:%Y-%m}", "agreed" if all(carence) else "disputed"] += tariff

    monkeypatch.chdir(tmp_path)
    lines = (event.to_json() + "\n" for story in stories for event in story.events)
    (tmp_path / "quarter.jsonl").write_text("".join(lines))
    settings = "".join(f"{day} = {euros}\n" for day, euros in tariffs.items())
    (tmp_path / "gateway.toml").write_text(f"[territories.default.carence_tariffs]\n{settings}")
    app(["quarter.jsonl", "-o", "l.json", "-o", "l.xlsx", "-o", "l.html"], standalone_mode=False)
    ledger = json.loads((tmp_path / "l.json").read_text())
    found = Counter()
    for row in ledger["totals"][:-1]:
        found += {(row["month"], s): Decimal(row[f"euros_{s}"]) for s in ("agreed", "disputed")}
    assert found == expected and {state for _, state in found} == {"agreed", "disputed"}
    asking = [story.case_id for story in stories if story.request]
    assert sorted({line["case_id"] for line in ledger["lines"]}) == sorted(asking)
    assert "2026-02" in capsys.readouterr().out


def test_a_missing_tariff_and_a_short_history_are_told(tmp_path, monkeypatch, story, capsys):
    monkeypatch.chdir(tmp_path)
    events = story("1", CALL, request(), *mission())
    (tmp_path / "e.jsonl").write_text("".join(event.to_json() + "\n" for event in events))
    app(["e.jsonl", "--from", "2026-01-01", "--language", "en"], standalone_mode=False)
    printed = capsys.readouterr()
    assert "No tariff" in printed.out
    assert "territories.default.carence_tariffs" in printed.err
    assert "the first case that was read is of 2026-03-02" in printed.err


def test_a_history_that_cannot_hold_requests_says_so(tmp_path, monkeypatch, story, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "e.json").write_text(story("1", CALL)[0].to_json())
    app(["e.json", "--partial", "-o", "empty.xlsx", "-o", "empty.html"], standalone_mode=False)
    assert "requests are not measurable" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "message"), [("-o l.pdf", "name it .xlsx"), ("--format xlsx", "needs a file")]
)
def test_a_wrong_output_is_refused_before_the_reading(arguments, message):
    with pytest.raises(GatewayError, match=message):
        app(["absent.jsonl", *arguments.split()])
