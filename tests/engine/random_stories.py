"""Stories that make no sense, to try the engine on every tie and every order."""

from gateway.events import Answer, Colour, Decider, Decision, Outcome, Status
from tests.support.stories import event

# Few instants, spaced like the delays, so that ties and exact deadlines are common.
TIMES = [0, 0, 30, 60, 61, 120, 180, 600, 660, 900, 960, 1500, 1800, 1860, 3600]
FINDINGS = ["speaks", "breathes", "choking", "weapon_present", "staggering_incoherent"]
UNITS = ["VSAV1", "vsav 01", "VSAV2", "FPT1", "VLSM1", "SMUR1"]


def random_story(rng, numbers=("c1",)):
    pick = rng.choice
    units = rng.sample(UNITS, rng.randint(1, 4))
    unit, victim = (lambda: pick(units)), (lambda: pick(["1", "1", "01", "2", "3"]))

    def call():
        return {
            "source": pick(["cta", "cta", "crra"]),
            "place": pick([None, "home", "public_road", "ski_area"]),
            "complaints": pick([None, ["drunkenness"], ["breathing"]]),
            "findings": {name: pick([True, False, None]) for name in rng.sample(FINDINGS, 2)},
            "code": pick([None, None, None, "AAA0", "CAA0", "DAA0", "011", "020"]),
            "rescue": pick([None] * 8 + [False, True]),
            "age": pick([None, 5, 30]),
            "victims": pick([None, 1, 2, 11]),
        }

    def reply():
        by = pick([Decider.REGULATOR, *Decider])
        return {"victim": victim(), "by": by, "source": "crra" if by == "regulator" else "cta"}

    kinds = {
        "call.received": call,
        "call.updated": call,
        "departure.triggered": lambda: {
            "units": [unit(), unit()],
            "replaces": pick([None, None, [unit()]]),
        },
        "transfer.started": lambda: {
            "source": pick(["cta", "crra"]),
            "mode": pick(["conference", "information"]),
            "to": pick([None, None, "police", "ski_patrol"]),
        },
        "transfer.accepted": lambda: {"source": pick(["cta", "crra"])},
        "regulation.decided": lambda: (
            reply()
            | {
                "decision": pick(["send_sis", "transport", *Decision]),
                "nature": pick([None, "carence", "carence_sdre_sdt"]),
                "arrive_within": pick([None, None, 600]),
            }
        ),
        "request.answered": lambda: {
            "answer": pick(list(Answer)),
            "arrive_within": pick([None, 900]),
        },
        "bilan.acknowledged": reply,
        "unit.status": lambda: {
            "unit": unit(),
            "status": pick(["02", "05", "07", *Status]),
            "source": pick(["cta"] * 5 + ["crra"]),
        },
        "bilan.sent": lambda: {
            "unit": unit(),
            "victim": victim(),
            "colour": pick([None, *Colour]),
            "channel": pick(["radio", "phone"]),
            "age": pick([None, 5, 30]),
            "findings": pick([None, {"oriented": False}, {"doubt": True}]),
            "reinforcement_requested": pick([None, None, True]),
            "remote": pick([None, None, True]),
        },
        "victim.outcome": lambda: {
            "unit": unit(),
            "victim": victim(),
            "outcome": pick(list(Outcome)),
        },
        "case.closed": lambda: {
            "reason": pick(["completed", "cancelled"]),
            "source": pick(["cta", "cta", "crra"]),
        },
    }
    names = [*kinds, "unit.status", "unit.status", "bilan.sent", "departure.triggered"]
    names = [*rng.sample(names, rng.randint(6, len(names))), "call.received"]
    return [
        event(name, pick(TIMES), case_id=pick(numbers), **kinds[name]())
        for name in rng.choices(names, k=rng.randint(1, 25))
    ]
