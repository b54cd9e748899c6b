"""Messages of every type with a few fields replaced by junk."""

from hypothesis import strategies as st

from tests.formats.hubsante import samples as s
from tests.formats.hubsante.samples import CASE, FIRE, SAMU, at, wrap


def seeds():
    alert = {"reception": at("10:01"), "caller": {"callerContact": {"detail": "+33199000000"}}}
    request = {"datetime": at("10:01"), "purpose": "SAP"}
    pulse = {"type": "GLASGOW", "value": "15"}
    return [
        s.case(where="L01.01.01", count="1", risks=["R05"], initialAlert=alert, newAlert=[alert]),
        s.health_case(decision=[s.decision("ORIENT", patientId=s.PATIENT)], initialAlert=alert),
        s.snapshot(s.vehicle("BILAN", "10:09"), s.vehicle("RETOUR", "10:30", availability=True)),
        {"resourcesStatus": {"caseId": CASE} | s.vehicle("DEPART", "10:02")},
        {"resourcesRequest": {"caseId": CASE, "request": request}},
        {"resourcesResponse": {"caseId": CASE, "response": request}},
        {"interventionReport": {"caseId": CASE, "evaluation": {"parameter": [pulse]}}},
        s.reference(f"{FIRE}_gw.case.1772442000.{'0' * 24}.{CASE}", refused=False),
        s.error(f"{FIRE}_gw.case.1772442000.{'0' * 24}.{CASE}"),
    ]


def slots(value):
    keys = (
        value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    )
    for key in keys:
        yield value, key
        yield from slots(value[key])


AWKWARD = st.sampled_from(
    ["0001-01-01T00:00:00+14:00", "2026-03-02T10:00:00+23:59:59", "\ud800", "\x00", "1e999", 10**40]
)
JUNK = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=8) | AWKWARD,
    lambda inside: (
        st.lists(inside, max_size=3) | st.dictionaries(st.text(max_size=3), inside, max_size=2)
    ),
    max_leaves=4,
)


@st.composite
def damaged(draw):
    message = wrap(draw(st.sampled_from(seeds())), draw(st.sampled_from([FIRE, SAMU])))
    for _ in range(draw(st.integers(1, 3))):
        places = list(slots(message))
        holder, key = places[draw(st.integers(0, len(places) - 1))]
        holder[key] = draw(JUNK)
    return message
