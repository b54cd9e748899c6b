"""In French, for the operator at the other end: all that no field carries across the Hub."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime, tzinfo

from gateway import events as ev
from gateway.engine.policy import Pack
from gateway.engine.vitals import known_vital
from gateway.formats.hubsante import codes
from gateway.formats.hubsante.shapes import Json, texts

_VERDICTS = {
    ev.Verdict.REFLEX: "départ réflexe",
    ev.Verdict.REFER: "à transmettre à un autre service",
    ev.Verdict.UNDETERMINED: "questions encore ouvertes",
    ev.Verdict.REGULATE: "régulation médicale avant tout départ",
}
_DECISIONS = {
    ev.Decision.SEND_SIS: "engager les moyens du SIS",
    ev.Decision.NO_SIS: "ne pas engager les moyens du SIS",
    ev.Decision.TRANSPORT: "transport",
    ev.Decision.LEAVE_ON_SCENE: "laisser sur place",
    ev.Decision.SEND_SMUR: "envoi d'un SMUR",
    ev.Decision.ADVICE: "conseil médical",
}
_DECIDERS = {
    ev.Decider.REGULATOR: "de régulation",
    ev.Decider.HEALTH_OFFICER: "de l'officier santé",
    ev.Decider.ON_CALL_DOCTOR: "du médecin d'astreinte",
}
_NATURES: dict[ev.Nature | None, str] = {
    ev.Nature.CARENCE: "carence",
    ev.Nature.CARENCE_SDRE_SDT: "carence SDRE ou SDT",
    ev.Nature.SMUR_SUPPORT: "appui au SMUR",
    ev.Nature.STROKE: "AVC",
    ev.Nature.SAP: "secours à personne",
}
_ANSWERS = {
    ev.Answer.ACCEPTED: "acceptée",
    ev.Answer.DEFERRED: "différée",
    ev.Answer.REFUSED: "REFUSÉE",
}
_STATUSES = {
    ev.Status.DEPARTED: "parti",
    ev.Status.ON_SCENE: "sur les lieux",
    ev.Status.MESSAGE: "message",
    ev.Status.URGENT_MESSAGE: "Message urgent",
    ev.Status.TRANSPORTING: "transport vers l'hôpital",
    ev.Status.AT_HOSPITAL: "arrivé à l'hôpital",
    ev.Status.AVAILABLE: "disponible",
    ev.Status.UNAVAILABLE: "indisponible",
}
_COLOURS: dict[ev.Colour | None, str] = {
    ev.Colour.RED: "rouge",
    ev.Colour.YELLOW: "jaune",
    ev.Colour.WHITE: "blanc",
    ev.Colour.BLUE: "bleu",
    ev.Colour.GREEN: "vert",
}
_OUTCOMES = {
    ev.Outcome.TRANSPORTED: "transportée",
    ev.Outcome.LEFT_ON_SCENE: "laissée sur place",
    ev.Outcome.REFUSED_TRANSPORT: "refuse le transport",
    ev.Outcome.HANDED_TO_POLICE: "confiée aux forces de l'ordre",
    ev.Outcome.HANDED_TO_THIRD_PARTY: "confiée à un tiers",
    ev.Outcome.DECEASED: "décédée",
    ev.Outcome.NO_VICTIM: "pas de victime",
}


@dataclass(frozen=True, slots=True)
class French:
    pack: Pack
    zone: tzinfo

    def clock(self, time: datetime) -> str:
        return f"{time.astimezone(self.zone):%H:%M:%S}"

    def event(self, event: ev.PartnerEvent) -> str:
        title, *facts = self._facts(event)
        said = _listed([*facts, _unread(event.unread or {})])
        return f"{self.clock(event.time)} {title}{' : ' * bool(said)}{said}"

    def _facts(self, event: ev.PartnerEvent) -> tuple[object, ...]:
        """A title, then what there is to say."""
        match event:
            case ev.CallReceived():
                return ("Nouvel appel",)
            case ev.CallUpdated():
                given = event.model_dump(mode="json", exclude={"unread"}, exclude_none=True)
                place = _listed(
                    texts(given, "location.address", "location.city", "location.access")
                )
                said = self.call(given, event.grounds or (), None)
                return "Mise à jour", place and f"Adresse : {place}", *said
            case ev.TransferStarted():
                return ("Conférence demandée",)
            case ev.UnitStatus():
                return event.unit, _STATUSES[event.status]
            case ev.BilanSent():
                return self._bilan(event)
            case ev.BilanAcknowledged():
                return (f"Bilan entendu, victime {event.victim}",)
            case ev.VictimOutcome():
                return (
                    f"{event.unit}, victime {event.victim}",
                    _OUTCOMES[event.outcome],
                    event.destination,
                    event.medicalised and "médicalisé",
                    event.paramedicalised and "paramédicalisé",
                    event.legally_protected and "personne protégée",
                )
            case ev.RegulationDecided():
                victim = "" if event.decision.on_the_call else f", victime {event.victim}"
                return (
                    f"Décision {_DECIDERS[event.by]}{victim}",
                    _DECISIONS[event.decision],
                    _NATURES.get(event.nature),
                    event.destination,
                    _delay(event.arrive_within),
                )
            case ev.RequestAnswered():
                answer = _ANSWERS[event.answer]
                return f"Demande de moyens {answer}", _delay(event.arrive_within), event.reason
            case ev.CaseRequalified():
                return "Requalification", _NATURES[event.nature], event.reason
            case ev.CaseClosed():
                return (f"Dossier {event.original_case_id or event.case_id} annulé",)
        raise NotImplementedError(event.type)

    def _bilan(self, bilan: ev.BilanSent) -> tuple[object, ...]:
        return (
            f"{bilan.unit}, Bilan{' à distance' * bool(bilan.remote)}, victime {bilan.victim}",
            _COLOURS.get(bilan.colour),
            bilan.triage,
            bilan.reinforcement_requested and "renfort demandé",
            bilan.sex,
            bilan.age is not None and f"{bilan.age:g} ans",
            self._answers(bilan.findings or {}),
            *(_vital(name, value) for name, value in (bilan.vitals or {}).items()),
            bilan.note,
        )

    def call(self, call: Json, grounds: Iterable[str], verdict: ev.Verdict | None) -> Iterator[str]:
        """`call` is a dossier's."""
        measures = (f"{k} {v:g}" for k, v in call.get("measures", {}).items() if v is not None)
        code = self.pack.codes.get(self.pack.spell_code(call.get("code", "")) or "")
        facts = {
            "Avis de la passerelle": verdict and _VERDICTS[verdict],
            "Signalement": call.get("urgent") and "urgent",
            "Motifs de départ": self._names("grounds", grounds),
            "Plaintes": self._names("complaints", call.get("complaints", ())),
            "Lieu": self._names("places", texts(call, "place")),
            "Réponses": self._answers(call.get("findings", {})),
            "Mesures": _listed(measures),
            "Code": _listed([call.get("code"), code and code.label]),
            "Âge": "age" in call and f"{call['age']:g} ans",
            "Victimes": str(call.get("victims", "")),
            "Personne à secourir": call.get("rescue") is False and "non",
            "Numéro composé": call.get("dialled"),
            "Requérant": _listed(texts(call, "caller.name", "caller.phone")),
            "Note": call.get("note"),
        }
        yield from (f"{title} : {fact}" for title, fact in facts.items() if fact)
        yield from filter(None, [_unread(call.get("unread", {}))])

    def _names(self, table: codes.Table, names: Iterable[str]) -> str:
        return _listed(self._name(table, name) for name in names)

    def _name(self, table: codes.Table, name: str) -> str:
        entry = getattr(self.pack, table).get(name)
        own: str = getattr(entry, "label", None) or getattr(entry, "question", name)
        return codes.in_french(table, name) or own

    def _answers(self, findings: Mapping[str, bool | None]) -> str:
        return _listed(
            f"{self._name('findings', name)} : {'oui' if answer else 'non'}"
            for name, answer in findings.items()
            if answer is not None
        )


def _listed(facts: Iterable[object]) -> str:
    return ", ".join(str(fact) for fact in facts if fact)


def _vital(name: str, value: object) -> str:
    """The crew's own name for it stays, for whoever calls them back."""
    vital = known_vital(name)
    said = f"{name} {value}"
    return f"{said} {vital.unit_of(value)}".rstrip() + f" ({vital.fr.lower()})" if vital else said


def _delay(seconds: float | None) -> str | None:
    return f"sur les lieux sous {round(seconds / 60, 1):g} min" if seconds else None


def _unread(values: Mapping[str, str]) -> str:
    return _listed(f"non lu, {path} : {text}" for path, text in values.items() if text)
