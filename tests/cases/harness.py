"""Open cases on a virtual clock."""

from gateway.cases import OpenCases
from gateway.config import Config
from gateway.events import name_key
from gateway.packs.territories import load_policies
from tests.support.stories import event, instant, of_type

DAY = 24 * 3600
TWO = {
    "territories": {"63": {}, "974": {"timezone": "Indian/Reunion", "language": "en"}},
    "partners": {
        "cta": {"side": "cta", "territory": "63"},
        "crra": {"side": "crra", "territory": "63"},
        "cta-974": {"side": "cta", "territory": "974"},
        "crra-974": {"side": "crra", "territory": "974"},
    },
}


def open_cases(state=None, **settings):
    config = Config(**settings)
    cases = OpenCases(config, load_policies(config), stored=True)
    cases.restore(state or {})
    return cases


def receive(cases, type, at=0, arrives=None, **fields):
    return cases.receive(event(type, at, **fields), instant(at if arrives is None else arrives))


def raised(entries):
    return [alert.rule for alert in of_type(entries, "alert.raised")]


def standing(entries):
    """The alerts open in the end. None is raised while it stands, nor cleared unless it does."""
    alerts = {}
    for said in (entry.event for entry in entries if not entry.repeat):
        if said.type == "alert.raised":
            assert said.alert_id not in alerts
            alerts[said.alert_id] = said.rule, said.subject and name_key(said.subject), said.time
        elif said.type == "alert.cleared":
            del alerts[said.alert_id]
    return sorted(alerts.values(), key=str)


def delivered(entries, partner, **settings):
    config = Config(**settings)
    theirs = (entry for entry in entries if partner in entry.recipients)
    return [entry.seen_by(config.partners[partner], config) for entry in theirs]
