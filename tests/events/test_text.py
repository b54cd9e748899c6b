import pytest

from gateway import text


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_decode_finds_the_encoding(encoding):
    assert text.decode("Arrêt du cœur".encode(encoding)) == "Arrêt du cœur"


def test_fold_drops_case_accents_and_ligatures():
    assert text.fold("L’ŒDÈME") == "l'oedeme"


def test_printable_spells_out_what_could_drive_a_terminal():
    assert text.printable("é\x1b[2J\n\x9b\u202e") == r"é\x1b[2J\n\x9b\u202e"


def test_a_suggestion_is_the_nearest_name_or_a_short_list():
    assert text.suggestion("cra", ["crra", "hub"]) == "did you mean 'crra'?"
    assert text.suggestion("x", ["hub", "crra"]) == "known: crra, hub"
    assert text.suggestion("x", []) == "known: none"
    assert text.suggestion("?", "abcdefghijklmnop").endswith("l, …")
