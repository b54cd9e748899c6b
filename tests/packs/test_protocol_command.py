import json
import re
from pathlib import Path

import pytest
from lxml import html

from gateway.packs import load_pack, shipped_packs

EXAMPLES = Path(__file__).parents[2] / "examples" / "packs"
COLD = """
findings:
  cold: {question: "A-t-elle froid ?", volunteered: yes, basis: local_default}
  wet: {question: "Est-elle mouillée ?", volunteered: yes, basis: local_default}
grounds:
  exposure: {label: Froid, when: {any: [cold, wet]}, basis: local_default}
examples:
"""


@pytest.fixture
def history(tmp_path):
    def event(case, minute, kind, **fields):
        time = f"2026-03-02T10:{minute:02}:00+01:00"
        header = {"id": f"{kind}{minute}", "case_id": case, "source": "cta", "time": time}
        return json.dumps(header | {"type": kind} | fields)

    calm = {"place": "home", "complaints": ["malaise"], "findings": {"speaks": True}}
    lines = [
        event("infant", 0, "call.received", age=0.5, **calm),
        event("adult", 0, "call.received", age=40, **calm),
        event("slow", 0, "call.received", source="crra", **calm),
        event("slow", 1, "unit.status", unit="VSAV1", status="01"),
        event("slow", 10, "unit.status", unit="VSAV1", status="02"),
    ]
    path = tmp_path / "history.jsonl"
    path.write_text("\n".join(lines) + "\n")
    return path


@pytest.mark.parametrize("name", [*shipped_packs(), EXAMPLES / "sdis00-full"], ids=str)
def test_every_example_passes_and_every_entry_has_one(name, run):
    done = run("protocol", "check", "--strict", name)
    assert re.fullmatch(
        r".*: loads. Examples: ([1-9]\d*) of \1 pass. Entries with no example: 0.\n", done.out
    )
    assert done.status == 0


def test_check_counts_what_fires_not_what_is_mentioned(run, write_pack):
    body = COLD + "  - {name: cold, call: {findings: {cold: yes, wet: no}}, verdict: reflex}"
    path = write_pack(body)
    done = run("protocol", "check", path)
    assert done.out.splitlines()[:-1] == [
        f"{path}:8: findings.wet: no example exercises this entry"
    ]
    assert (done.status, run("protocol", "check", "--strict", path).status) == (0, 1)


def test_check_finds_an_idle_criterion_of_a_graded_pack(run, write_pack):
    body = "protocols: {'011': {tables: {main: {criteria: {anxiety: 4}}}}}"
    out = run("protocol", "check", write_pack(body, "be-112")).out
    assert "mine.yaml:6: protocols.011.tables.main.criteria.anxiety: no example" in out


@pytest.mark.parametrize(
    ("expects", "words"),
    [
        ("verdict: regulate", "verdict is reflex, expected regulate"),
        ("grounds: [drowning]", "grounds is ['exposure'], expected ['drowning']"),
        ("says: [couverture]", "nothing says 'couverture'"),
        ("requests_departure: no", "a departure was requested 1 times"),
        ("alerts: []", "unexpected alert: rule departure_missing"),
        ("alerts: [{rule: bilan_late}]", "missing alert: rule bilan_late"),
    ],
)
def test_a_failed_example_is_named_and_exercises_nothing(expects, words, run, write_pack):
    body = COLD + f"  - {{name: cold, call: {{findings: {{cold: yes}}}}, {expects}}}"
    done = run("protocol", "check", write_pack(body))
    assert f"mine.yaml:12: examples.0: cold: {words}" in done.out
    assert "grounds.exposure: no example" in done.out
    assert done.status == 1


def test_a_misspelt_name_fails_the_example_that_it_would_let_pass(run, write_pack):
    call = "{place: home, findings: {speaks: yes, colt: yes}}"
    path = write_pack(COLD + f"  - {{name: typo, call: {call}, verdict: regulate}}")
    done = run("protocol", "check", path)
    assert "ignored is ['colt'], expected []" in done.out
    assert done.status == 1


def test_check_goes_on_after_a_pack_with_a_mistake(run, write_pack):
    path = write_pack("examples:\n  - {name: a, call: {}, verdikt: reflex}")
    done = run("protocol", "check", path, "sdis43")
    assert "mine.yaml:7: examples.0.verdikt: unknown key; did you mean 'verdict'?" in done.out
    assert "sdis43 2022.2: loads." in done.out
    assert (done.status, run("protocol", "check", "sdis44").status) == (1, 2)


def test_list_includes_the_configured_packs(run, write_pack, tmp_path):
    write_pack()
    (tmp_path / "gateway.toml").write_text('[territories.default]\npack = "mine.yaml"\n')
    rows = map(json.loads, run("protocol", "list", "--json").out.splitlines())
    used = {row["name"]: row["territories"] for row in rows}
    assert used == {name: [] for name in shipped_packs()} | {"mine": ["default"]}
    assert re.search(r"\nsdis91 +2023.2 +fr-national +SDIS 91", run("protocol", "list").out)


def test_diff_lists_what_the_ten_line_pack_changes_in_a_history(run, history):
    done = run("protocol", "diff", "fr-national", EXAMPLES / "sdis00.yaml", history)
    assert done.out.splitlines()[:10] == [
        "infant",
        "  - verdict regulate",
        "  + verdict reflex (infant_malaise)",
        "  + alert departure_missing at 2026-03-02 10:01:00 (critical, to room_chief)",
        "  + alert help_not_arrived at 2026-03-02 10:30:00 (critical, to room_chief)",
        "slow",
        "  - alert bilan_late VSAV1 at 2026-03-02 10:25:00 (warning, to room_chief)",
        "  + alert bilan_late VSAV1 at 2026-03-02 10:30:00 (warning, to room_chief)",
        "",
        "Cases that would change: 2 of 3.",
    ]
    assert done.status == 0


def test_diff_as_json_reports_a_bad_line_once_and_goes_on(run, history):
    lines = history.read_text().splitlines()
    history.write_text("\n".join([*lines, lines[0].replace("home", "erp")]))
    done = run("protocol", "diff", "fr-national", "be-112", history, "--json")
    cases = {row["case_id"]: row for row in map(json.loads, done.out.splitlines())}
    assert cases["adult"]["new"]["verdicts"] == [{"verdict": "undetermined", "level": None}]
    assert [alert["rule"] for alert in cases["adult"]["alerts_removed"]] == ["transfer_missing"]
    assert (done.status, done.err.count("already used")) == (1, 1)


def test_diff_with_no_history_lists_the_entries(run):
    assert run("protocol", "diff", "fr-national", EXAMPLES / "sdis00.yaml").out.splitlines() == [
        "+ grounds.infant_malaise",
        "~ rules.bilan_late.delay: 900.0 -> 1200.0",
        "Entries that differ: 2.",
    ]


def test_show_draws_a_tree_with_its_source(run):
    assert (
        "  Si : l'un de ces cas\n"
        "  ├─ tout à la fois\n"
        "  │  ├─ L'appelant dit-il de lui-même que le saignement est grave ? → oui\n"
        "  │  └─ Le saignement vient-il d'une blessure ou d'un accident ? → oui\n"
        "  └─ Le saignement s'arrête-t-il quand vous appuyez dessus avec la main ? → non\n"
        "  Source : Instruction 2016/399, III, Hémorragie sévère\n"
    ) in run("protocol", "show", "fr-national", "HEMORRAGIE").out


def test_show_says_where_a_missing_answer_will_do(run):
    out = run("protocol", "show", "sdis91", "bilan bleu").out
    assert "en années ? → au moins 10 et au plus 75\n" in out
    assert "toutes bénignes ? → oui, ou sans réponse\n" in out
    assert "intoxiquée ? → non, ou sans réponse\n" in out


def test_show_narrows(run):
    own = run("protocol", "show", "sdis43", "--own").out
    assert "[green]" in own
    assert "[cardiac_arrest" not in own
    assert run("protocol", "show", "sdis43", "zzzzzz").status == 2


@pytest.mark.parametrize("name", shipped_packs())
def test_the_page_has_every_entry_and_loads_nothing(name, run, tmp_path):
    assert run("protocol", "show", name, "-o", "pack.html").status == 0
    page, pack = html.parse(tmp_path / "pack.html"), load_pack(name)
    sections = "grounds", "codes", "referrals", "advice", "instructions", "rules", "rows"
    names = {key for section in (*sections, "protocols") for key in getattr(pack, section)}
    assert names <= set(page.xpath("//article//code/text()"))
    assert page.xpath("//script | //link | //*[@src] | //a[not(starts-with(@href, '#'))]") == []


def test_a_packs_words_stay_words_in_each_drawing(run, write_pack):
    label = r'"<script>\"]) \e[31m"'
    path = write_pack(f"grounds: {{odd: {{label: {label}, when: choking, basis: local_default}}}}")
    text, page, chart = (
        run("protocol", "show", path, "--own", "--format", form).out
        for form in ("text", "html", "mermaid")
    )
    assert r'<script>"]) \x1b[31m' in text
    assert "&lt;script&gt;" in page
    assert 'n1(["Départ réflexe : #60;script#62;#34;]) #92;x1b[31m"])' in chart
    assert 'n2["Est-elle en train de s\'étouffer ?"] -->|"oui"| n1' in chart


def test_the_sample_is_a_pack_that_loads(run, tmp_path):
    (tmp_path / "mine.yaml").write_text(run("protocol", "sample").out, encoding="utf-8")
    assert "sdis00 2026.1: loads" in run("protocol", "check", "mine.yaml").out


def test_show_draws_a_rule_written_as_data_the_vitals_and_the_escalation(run):
    out = " ".join(run("protocol", "show", "sdis91").out.split())
    for words in ("Attendu : unit.released", "oxygène : au moins 94 %", "Après 10 min : Cadres"):
        assert words in out
