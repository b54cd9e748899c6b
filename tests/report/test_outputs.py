import csv
import io

import lxml.html
import pytest

from gateway.config import Config
from gateway.events import Nature, Verdict
from gateway.report.export import to_csv
from gateway.report.model import Suggestions
from gateway.report.page import to_html
from gateway.report.spans import Delay
from gateway.report.wording import Wording


def rows(page, section):
    found = lxml.html.fromstring(page).xpath(f"//section[@id='{section}']//tbody/tr")
    return [[" ".join(cell.text_content().split()) for cell in row] for row in found]


def test_the_page_shows_the_figures(month, journal_of, figures):
    page = to_html(figures(journal_of(month), language="en"))
    assert ["Severe bleeding", "", "6", "100.0%"] in rows(page, "grounds")
    reflex = ["Call → reflex departure", "6", "–", "–", "15 s", "35 s", "1 min 15", ""]
    assert reflex in rows(page, "delays")
    assert ["Departure owed and not triggered", "", "2", "1", "16.7%"] in rows(page, "breaches")
    bleeding = ["Severe bleeding", "2 / 5", "40%", "12–77%", "", "1 / 4", "25%", "5–70%", ""]
    assert bleeding in rows(page, "triage")
    assert "not a clinical rule" in page


def test_a_plot_puts_its_points_on_its_own_axis(month, journal_of, figures):
    page = lxml.html.fromstring(to_html(figures(journal_of(month))))
    plot = page.xpath("//figure[contains(figcaption, 'départ réflexe')]/svg")[0]
    ticks = {text.text.replace("\xa0", " "): text for text in plot.xpath("text")}
    (median,) = plot.xpath("g[@class='median']/circle")
    zero, minute = (float(ticks[label].get("y")) for label in ("0", "1 min"))
    six, noon = (float(ticks[label].get("x")) for label in ("6 h", "12 h"))
    assert 60 * (float(median.get("cy")) - zero) / (minute - zero) == pytest.approx(35, abs=0.2)
    assert 6 + 6 * (float(median.get("cx")) - six) / (noon - six) == pytest.approx(10, abs=0.1)


@pytest.mark.parametrize("min_count", [1, 5, 100])
@pytest.mark.parametrize("language", ["fr", "en"])
def test_no_output_holds_a_case_id_or_free_text(month, journal_of, figures, language, min_count):
    report = figures(journal_of(month), language=language, min_count=min_count)
    for output in (to_html(report), to_csv(report), report.model_dump_json()):
        assert "secret" not in output.lower()


@pytest.mark.parametrize("label", ["=1+1", "+1", "-1", "@A1", "\t=1", "<script src=x></script>"])
def test_a_packs_label_stays_text(month, journal_of, figures, label):
    report = figures(journal_of(month))
    report.grounds[0].label = label
    table = csv.DictReader(io.StringIO(to_csv(report)), delimiter=";")
    cell = next(row["label"] for row in table if row["section"] == "ground")
    assert cell == (label if label.startswith("<") else f"'{label}")
    page = to_html(report)
    assert label.strip() in [row[0] for row in rows(page, "grounds")]
    assert not lxml.html.fromstring(page).xpath("//script | //link | //*[@src or @href]")


@pytest.mark.parametrize(
    ("language", "separator", "share"), [("fr", ";", "0,4"), ("en", ",", "0.4")]
)
def test_the_table_suits_its_languages_spreadsheet(
    month, journal_of, figures, language, separator, share
):
    content = to_csv(figures(journal_of(month), language=language))
    table = list(csv.DictReader(io.StringIO(content), delimiter=separator))
    over = next(row for row in table if row["section"] == "over_triage")
    assert (over["name"], over["count"], over["total"], over["share"]) == ("all", "2", "5", share)
    delay = next(row for row in table if row["section"] == "delay")
    assert (delay["median_seconds"], delay["p90_seconds"]) == ("35", "75")


@pytest.mark.parametrize("language", ["fr", "en"])
def test_several_territories_and_what_their_partners_typed(story, journal_of, figures, language):
    config = Config(
        territories={"63": {}, "43": {}},
        partners={f"cta{name}": {"side": "cta", "territory": name} for name in ("63", "43")},
    )
    typed = "=<img src=x>{0}\x1b"
    call = {"location": {"city": typed}, "grounds": ["hanging"], "complaints": [typed[:-1]]}
    steps = (0, "call.received", call), (90, "departure.triggered", {"units": ["A"]})
    events = story("1", *steps, suffix="63") + story("1", *steps, suffix="43")
    report = figures(journal_of(events, config), config, language=language)
    report.suggestions = Suggestions(linked=777, ambiguous=0, alone=0)
    page, table = to_html(report), to_csv(report)
    assert len(report.summary) == len(lxml.html.fromstring(page).xpath("//main/ul/li")) == 5
    assert "=<img src=x>{0}\\x1b (43)" in [row[0] for row in rows(page, "delays")]
    assert ["1", "0 (0%)", "0 (0%)", "0 (0%)", "–", "–"] in [
        [cell.replace(" %", "%") for cell in row[1:]] for row in rows(page, "alarms")
    ]
    assert "777" in page and not lxml.html.fromstring(page).xpath("//img")
    cells = [cell for row in csv.reader(io.StringIO(table), delimiter=table[7]) for cell in row]
    assert "'=<img src=x>{0}\\x1b" in cells and not [c for c in cells if c.startswith("=")]


def test_an_empty_report_says_so(figures):
    assert "Aucune affaire" in to_html(figures([]))


def test_both_languages_word_everything():
    french, english = (Wording(language).words for language in ("fr", "en"))
    assert french.keys() == english.keys()
    for section, words in french.items():
        assert not isinstance(words, dict) or words.keys() == english[section].keys()
    for section, names in {
        "nature": Nature,
        "verdict": Verdict,
        "delay": Delay,
    }.items():
        assert set(french[section]) == set(names)
