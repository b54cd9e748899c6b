import io
import json
import sys

import pytest

from gateway.engine.triage import Answers
from gateway.packs import load_pack
from gateway.packs.questions import next_question
from gateway.packs.search import obvious, search
from tests.support.command import gateway


@pytest.fixture
def ask(run, monkeypatch):
    """Gives the dialogue, and the verdict as JSON."""

    def converse(replies, *arguments):
        typed = "".join(f"{reply}\n" for reply in replies).encode()
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(typed), encoding="utf-8"))
        done = run("triage", "--ask", "--json", *arguments)
        return done.err, json.loads(done.out)

    return converse


@pytest.mark.parametrize(
    ("name", "words", "meant"),
    [
        ("fr-national", "BRULURE", "burn"),
        ("fr-national", "hémorragies", "bleeding"),
        ("fr-national", "electrocution", "electrical_injury"),
        ("fr-national", "acouchement", "childbirth"),
        ("fr-national", "elle ne respire plus", "cardiac_arrest"),
        ("fr-national", "pendu", "hanging"),
        ("fr-national", "noyé", "drowning"),
        ("fr-national", "AVC", "malaise"),
        ("fr-national", "douleur thoracique", "malaise"),
        ("sdis63", "overdose", "intoxication"),
        ("sdis91", "AVC", "ABE0"),
        ("sdis91", "douleur thoracique", "AAD0"),
        ("sdis91", "overdose", "AAG0"),
        ("be-112", "noyé", "028"),
        ("sdis91", "Noyade", "ABD0"),
        ("sdis91", "aad0", "AAD0"),
        ("sdis91", "convuls", "AAF0"),
        ("be-112", "DOULEUR THORACIQUE", "011"),
        ("be-112", "11", "011"),
        ("be-112", "maladie du coeur", "011"),
    ],
)
def test_a_keyword_is_found_however_it_is_typed(name, words, meant):
    assert obvious(search(load_pack(name), words)).name == meant


@pytest.mark.parametrize(
    ("name", "words"), [("sdis91", "ascenseur"), ("sdis43", "accident de ski")]
)
def test_a_doubtful_match_is_left_to_a_person(name, words):
    matches = search(load_pack(name), words)
    assert matches
    assert obvious(matches) is None


@pytest.mark.parametrize("words", ["", " de la ", "xylophone", "(.*"])
def test_some_words_match_nothing(words):
    assert search(load_pack("be-112"), words) == []


def test_each_belgian_protocol_is_found_by_each_of_its_keywords():
    pack = load_pack("be-112")
    for number, protocol in pack.protocols.items():
        for keyword in (protocol.label, *protocol.keywords):
            assert number in [match.name for match in search(pack, keyword.upper())], keyword


@pytest.mark.parametrize(
    ("name", "then"), [("fr-national", ["complaints", "place"]), ("be-112", ["code"])]
)
def test_vital_questions_come_first(name, then):
    asked = []
    while len(asked) < 4 + len(then):
        asked.append(next_question(load_pack(name), Answers(), asked).name)
    assert asked == ["speaks", "breathes", "obeys_commands", "reacts_to_pain", *then]


def test_a_verdict_explains_itself_in_french(run):
    out = run("triage", "--place", "HOME", "--no", "speaks,breathes").out
    assert out.startswith("DÉPART RÉFLEXE [reflex]\n")
    for words in ("défibrillateur", "speaks=false", "Instruction 2016/399, III, Arrêt cardiaque"):
        assert words in out


def test_what_was_assumed_is_not_shown_as_an_answer(run):
    out = run("triage", "--place", "Lieu public", "--yes", "parle").out
    answered, assumed = out.split("Faits :")[1].split("Présumé")
    assert "place=public_place" in answered and "protected_zone" not in answered
    assert "→ non [protected_zone]" in " ".join(assumed.split())
    assert "→ oui [breathes]" in assumed


def test_an_impossible_measure_is_refused(run):
    done = run("triage", "--protocol", "be-112", "--measure", "glasgow=0")
    assert (done.status, "0 is not a possible glasgow" in done.err) == (2, True)


def test_the_dialogue_finds_gasping_and_changes_its_advice(ask):
    dialogue, result = ask(["n", "o", "n", "n", "o", "o"], "--place", "home")
    assert "cardiac_arrest" in result["grounds"]
    before, after = dialogue.split("hoquets")[0], " ".join(result["advice"])
    assert "PLS" in before and "massage" not in before
    assert "massage" in after and "PLS" not in after


def test_json_has_the_open_questions(run):
    result = json.loads(run("triage", "coincé", "--yes", "speaks", "--json").out)
    assert (result["verdict"], result["ask"]) == ("undetermined", ["place", "can_free_self"])
    assert result["questions"]["can_free_self"] == "Arrive-t-elle à se libérer sans aide ?"
    assert result["call"] == {"complaints": ["crush"], "findings": {"speaks": True}}


def test_a_belgian_verdict_has_a_level(run):
    out = run("triage", "--protocol", "be-112", "--code", "11", "--yes", "palpitations").out
    assert "niveau 1" in out
    assert "Ambulance, SMUR" in out
    assert "Niveau 1 : A-t-elle des palpitations ? → oui [011.palpitations]" in out


def test_search_lists_the_flags_to_use(run):
    out = run("triage", "--protocol", "sdis91", "--search", "ascenseur").out
    assert [line.split()[1] for line in out.splitlines()] == ["AAJ0", "DAD0", "DBB0"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("--no breaths", "--no: unknown name 'breaths'; did you mean 'breathes'?"),
        ("--yes speaks --no speaks", "both --yes and --no"),
        ("--age 200", "age: Input should be less than or equal to 150"),
        ("--protocol sdis91 --code AAD", "did you mean 'AAD0'?"),
        ("--protocol sdis91 ascenseur", "choose among"),
        ("--protocol sdis91 --code CAA0 noyade", "means --code ABD0"),
        ("--protocol be-112 --measure pain", "write NAME=NUMBER"),
        ("--protocol be-112 --measure pain=bad", "measures.pain"),
        ("xylophone", "nothing in fr-national matches"),
    ],
)
def test_a_wrong_call_is_refused_rather_than_ignored(arguments, words, run):
    done = run("triage", *arguments.split())
    assert (done.status, done.out) == (2, "")
    assert words in done.err


def test_nothing_more_is_asked_in_a_cardiac_arrest(ask):
    dialogue, result = ask(["NON", "what", "n", "o", "o"])
    assert "cardiac_arrest" in result["grounds"]
    assert result["call"] == {"findings": {"speaks": False, "breathes": False}}
    assert "Répondez o ou n" in dialogue


def test_a_reflex_verdict_is_given_before_the_next_question(ask):
    dialogue, result = ask(["n", "n"], "--place", "public_road")
    assert dialogue.index(">>> DÉPART RÉFLEXE") < dialogue.index("vous parle ?")
    assert "cardiac_arrest" in result["grounds"]


def test_a_dialogue_follows_the_tree_of_the_complaint(ask):
    _, result = ask(["o", "brulé", "domicile", "n", "n", "n", ""])
    assert (result["verdict"], result["call"]["complaints"]) == ("regulate", ["burn"])


@pytest.mark.parametrize("replies", [["o", "4", "1", "n", "", "n", ""], ["o", "q"], []])
def test_not_knowing_or_stopping_never_reassures(replies, ask):
    assert ask(replies)[1]["verdict"] == "undetermined"


def test_what_is_never_asked_is_offered_before_sending_nobody(ask):
    call = "--protocol", "sdis63", "--place", "home", "--yes", "speaks", "chute"
    dialogue, _ = ask([""], *call)
    number = next(line for line in dialogue.splitlines() if "ouverte" in line).split(".")[0]
    assert ask([number], *call)[1]["grounds"] == ["open_fracture"]


def test_a_belgian_dialogue_sends_help_then_raises_the_level(ask):
    known = "--protocol", "be-112", "--code", "011", "--yes", "anxiety"
    dialogue, result = ask(["o", "r", "x", "2"], *known)
    assert dialogue.index("niveau 5") < dialogue.index("vous parle ?")
    assert result["call"]["findings"]["no_other_sign"] is True
    assert "Répondez par un nombre" in dialogue
    assert result["level"] < 5


def test_the_dialogue_in_a_process_of_its_own():
    done = gateway("triage", "--ask", input="n\nn\n")
    assert (done.returncode, done.stderr) == (0, "")
    assert "massage cardiaque" in done.stdout
