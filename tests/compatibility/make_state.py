"""Prints this release's sample of case state: python -m tests.compatibility.make_state"""

import json
from base64 import b64encode

from tests.cases.harness import open_cases, receive
from tests.support.stories import ARREST, advance

SETTINGS = {
    "partners": {"cta": {"side": "cta", "own_numbers": True}, "crra": {"side": "crra"}},
}


def main():
    cases, call = open_cases(**SETTINGS), {"caller": "0639980001", **ARREST}
    receive(cases, "call.received", case_id="a", **call)
    receive(cases, "call.received", 10, case_id="b", source="crra", other_case_id="a", **call)
    receive(cases, "call.received", 20, case_id="c", **call)
    receive(cases, "case.unlinked", 25, case_id="c", other_case_id="a")
    advance(cases, 70)
    state = {key.decode(): b64encode(value).decode() for key, value in cases.writes()}
    print(json.dumps({"state": state}, indent=1))


if __name__ == "__main__":
    main()
