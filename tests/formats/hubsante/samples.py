"""Hub messages written for these tests. Every name and number in them is fictional."""

from xml.sax.saxutils import escape

from hypothesis import Phase, settings

from gateway.config import Config, Format
from gateway.events import parse_event
from gateway.formats.hubsante import envelope
from gateway.formats.hubsante.convert import Converter
from gateway.packs import load_pack

FIRE, SAMU = "fr.fire.sis099", "fr.health.samu990"
CASE = f"{FIRE}.2026-0001"
VSAV = f"{FIRE}.resource.VSAV1"
PATIENT = f"{SAMU}.patient.0001.1"

# No shrinking: with a schema validation in each step it would take minutes.
SEEDED = settings(derandomize=True, deadline=None, database=None, phases=[Phase.generate])

PACKS = {"default": load_pack("fr-national")}
PLAIN = Config()
HUB_ONLY = Config.model_validate(
    {
        "partners": {
            "cta": {"side": "cta", "format": "hub-xml", "hub_id": FIRE},
            "crra": {"side": "crra", "format": "hub-json", "hub_id": SAMU},
        }
    }
)


def at(clock):
    return f"2026-03-02T{clock if len(clock) > 5 else clock + ':00'}+01:00"


def event(kind, clock="10:00", source="cta", case_id="99-0001", **fields):
    base = {"id": f"{kind} {clock}", "case_id": case_id, "source": source, "time": at(clock)}
    return parse_event(base | {"type": kind} | fields)


def converted(events, form=Format.HUB_JSON, config=PLAIN):
    converter = Converter(config, form, PACKS)
    return [message for one in events for message in converter.write(one) or ()]


def coded(code):
    return {"code": code, "label": "?"}


def case(what="C02.05.01", where=None, motive=None, count=None, risks=(), **more):
    qualification = {"whatsHappen": coded(what)}
    qualification |= {"locationKind": coded(where)} if where else {}
    qualification |= {"healthMotive": coded(motive)} if motive else {}
    qualification |= {"victims": {"count": count}} if count else {}
    qualification |= {"riskThreat": [coded(risk) for risk in risks]} if risks else {}
    location = {
        "locID": "1",
        "detailedAddress": {"complete": "1 allée de l'Été"},
        "city": {"name": "Exempleville", "inseeCode": "09999"},
        "geometry": {
            "datetime": at("10:00"),
            "point": {"coord": {"lat": 45.5, "lon": 3, "precision": "RUE"}},
        },
        "country": "FR",
    }
    payload = {"caseId": CASE, "creation": at("10:00"), "referenceVersion": "2.0"}
    return {"createCase": payload | {"qualification": qualification, "location": location} | more}


def health_case(**more):
    payload = {
        "caseId": CASE,
        "creation": at("10:00"),
        "qualification": {"origin": "15", "healthMotive": coded("M03.06")},
        "location": {"city": {"name": "Exempleville"}},
        "owner": SAMU,
        "patient": [
            {
                "patientId": PATIENT,
                "identity": {"strictFeatures": {"birthName": "SECRET-NAME"}},
                "detail": {"age": "P18M", "medicalHistory": "SECRET-HISTORY"},
            }
        ],
        "medicalNote": [
            {
                "operator": {"role": "MEDECIN"},
                "medicalNoteId": f"{SAMU}.medicalNote.1",
                "freetext": "SECRET-NOTE",
            }
        ],
    }
    return {"createCaseHealth": payload | more}


def decision(kind, **more):
    operator = {"role": "MEDECIN"}
    return {"creation": at("10:02"), "operator": operator, "decisionType": kind} | more


def vehicle(status, clock, unit=VSAV, kind="SIS", **state):
    return {
        "datetime": at("10:00:30"),
        "resourceId": unit,
        "vehicleType": kind,
        "state": {"datetime": at(clock), "status": status} | state,
    }


def snapshot(*vehicles):
    return {"resourcesInfoCisu": {"caseId": CASE, "resource": list(vehicles)}}


def reference(distribution, **more):
    return {"reference": {"distributionID": distribution} | more}


def error(distribution, code=500, name="DEAD_LETTER_QUEUED"):
    return {
        "error": {
            "errorCode": {"statusCode": code, "statusString": name},
            "errorCause": "no consumer",
            "referencedDistributionID": distribution,
        }
    }


def wrap(payload, sender=FIRE, sent="10:00:05", number=1, kind="Report", status="Actual"):
    recipient = SAMU if sender == FIRE else FIRE
    sent = sent if "T" in sent else at(sent)
    header = {
        "messageId": f"{sender}_{number}",
        "sender": {"name": "test", "URI": f"hubex:{sender}"},
        "sentAt": sent,
        "kind": kind,
        "status": status,
        "recipient": [{"name": "test", "URI": f"hubex:{recipient}"}],
    }
    message = payload if "error" in payload else header | payload
    address = {"explicitAddressScheme": "hubex", "explicitAddressValue": recipient}
    return {
        "distributionID": f"{sender}_{number}",
        "senderID": sender,
        "dateTimeSent": sent,
        "dateTimeExpires": "2099-01-01T00:00:00+01:00",
        "distributionStatus": status,
        "distributionKind": kind,
        "descriptor": {"language": "fr-FR", "explicitAddress": address},
        "content": [{"jsonContent": {"embeddedJsonContent": {"message": message}}}],
    }


def inner(document):
    return document["content"][0]["jsonContent"]["embeddedJsonContent"]["message"]


def xml(document):
    """The XML form, written without the bridge's own serialiser."""
    if "content" in document:
        content = {"contentXML": {"embeddedXMLContent": {"message": inner(document)}}}
        document = {"edxlDistribution": document | {"content": {"contentObject": content}}}
    return _elements(document)


def _elements(value):
    if not isinstance(value, dict):
        return str(value).lower() if isinstance(value, bool) else escape(str(value))
    return "".join(
        f"<{name}>{_elements(item)}</{name}>"
        for name, items in value.items()
        for item in (items if isinstance(items, list) else [items])
    )


def opened(body):
    """The one payload of a message that the bridge wrote."""
    (message,) = envelope.unpack(envelope.load(body))
    return message
