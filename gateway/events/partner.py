"""What the CTA and the CRRA tell each other."""

from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field, field_validator, model_validator

from gateway import limits
from gateway.events.base import (
    NUMBER,
    Age,
    Event,
    Findings,
    Model,
    Name,
    Seconds,
    Side,
    Term,
    Terms,
    Text,
    UnitName,
    Word,
    YesNo,
)


class Mode(Word):
    CONFERENCE = "conference"
    INFORMATION = "information"


class Service(Word):
    CRRA = "crra"
    CTA = "cta"
    POLICE = "police"
    SKI_PATROL = "ski_patrol"
    MOUNTAIN_RESCUE = "mountain_rescue"
    CONTROL_TOWER = "control_tower"
    GENERAL_PRACTITIONER = "general_practitioner"


class Decision(Word):
    SEND_SIS = "send_sis"
    NO_SIS = "no_sis"
    TRANSPORT = "transport"
    LEAVE_ON_SCENE = "leave_on_scene"
    SEND_SMUR = "send_smur"
    ADVICE = "advice"

    @property
    def on_the_call(self) -> bool:
        """The other decisions are about one victim."""
        return self in (Decision.SEND_SIS, Decision.NO_SIS)


class Nature(Word):
    CARENCE = "carence"
    CARENCE_SDRE_SDT = "carence_sdre_sdt"
    SMUR_SUPPORT = "smur_support"
    STROKE = "stroke"
    SAP = "sap"


class Decider(Word):
    REGULATOR = "regulator"
    HEALTH_OFFICER = "health_officer"
    ON_CALL_DOCTOR = "on_call_doctor"


class Status(Word):
    """ANTARES statuses. 03 and 04 are requests to speak and do not move a unit."""

    DEPARTED = "01"
    ON_SCENE = "02"
    MESSAGE = "03"
    URGENT_MESSAGE = "04"
    TRANSPORTING = "05"
    AT_HOSPITAL = "06"
    AVAILABLE = "07"
    UNAVAILABLE = "08"

    @classmethod
    def _missing_(cls, value: object) -> Any:
        return super()._missing_(str(value).strip().zfill(2))


class Colour(Word):
    RED = "red"
    YELLOW = "yellow"
    WHITE = "white"
    BLUE = "blue"
    GREEN = "green"


class Channel(Word):
    RADIO = "radio"
    PHONE = "phone"
    DATA = "data"


class Urgency(Word):
    ABSOLUTE = "UA"
    RELATIVE = "UR"


class Outcome(Word):
    TRANSPORTED = "transported"
    LEFT_ON_SCENE = "left_on_scene"
    REFUSED_TRANSPORT = "refused_transport"
    HANDED_TO_POLICE = "handed_to_police"
    HANDED_TO_THIRD_PARTY = "handed_to_third_party"
    DECEASED = "deceased"
    NO_VICTIM = "no_victim"


class Closure(Word):
    COMPLETED = "completed"
    CANCELLED = "cancelled"


class Answer(Word):
    ACCEPTED = "accepted"
    DEFERRED = "deferred"
    REFUSED = "refused"


class Location(Model):
    """Where the victim is. Plain text stands for the address."""

    address: Text | None = None
    city: Text | None = None
    postcode: Text | None = None
    insee_code: Text | None = None
    access: Text | None = None
    latitude: Annotated[float, Field(ge=-90, le=90)] | None = None
    longitude: Annotated[float, Field(ge=-180, le=180)] | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_text(cls, value: Any) -> Any:
        return {"address": value} if isinstance(value, str) else value


class Caller(Model):
    """Who called. Plain text stands for the phone number, or for the name if it has letters."""

    name: Text | None = None
    phone: Text | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_text(cls, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        return {"name" if any(letter.isalpha() for letter in value) else "phone": value}


class PartnerEvent(Event):
    SENT_BY: ClassVar[Side | None] = None
    """The only side that may send this type, if there is one."""

    exercise: YesNo | None = Field(
        None, description="Exercise traffic is delivered, but gets no verdict and no alert."
    )
    operator: Name | None = Field(None, description="Who did it. Over HTTP, the signed-in name.")
    other_case_id: Name | None = Field(None, description="That case is the same emergency.")
    other_partner: Name | None = Field(
        None, description="Whose number `other_case_id` is, where partners have their own."
    )
    original_case_id: Name | None = Field(
        None,
        description="Set by the gateway on delivery: the number that it came under, if not "
        "`case_id`. Its `id` is scoped to that one.",
    )
    unread: Annotated[dict[Text, Text], Field(max_length=limits.ITEMS)] | None = Field(
        None, description="Set by the gateway: the text of each value it could not read, by path."
    )


class Call(PartnerEvent):
    place: Term | None = Field(None, description="home, workplace, public_road, erp…")
    complaints: Terms | None = None
    findings: Findings | None = Field(None, description="Answers. null takes an answer back.")
    measures: (
        Annotated[dict[Term, Annotated[float, NUMBER] | None], Field(max_length=limits.ITEMS)]
        | None
    ) = Field(None, description="Numeric answers that a pack asks for, such as a grade of pain.")
    grounds: Terms | None = Field(None, description="Grounds that the caller's system states.")
    code: Name | None = Field(None, description="The pack's own code or protocol number.")
    age: Age | None = Field(None, description="In years.")
    victims: Annotated[int, Field(ge=0, le=1_000_000), NUMBER] | None = None
    dialled: Text | None = Field(None, description="15, 18, 112…")
    location: Location | None = None
    caller: Caller | None = None
    note: Text | None = None
    medical_note: Text | None = Field(None, description="Never reaches the CTA side.")
    rescue: YesNo | None = Field(None, description="false: nobody to rescue, as for a bin fire.")
    urgent: YesNo | None = Field(
        None, description="The sender marked the call as urgent. It changes no verdict."
    )


class CallReceived(Call):
    """A call centre took a call."""

    type: Literal["call.received"] = "call.received"


class CallUpdated(Call):
    """A later value replaces an earlier one; `findings` and `measures` key by key."""

    type: Literal["call.updated"] = "call.updated"


class DepartureTriggered(PartnerEvent):
    """The CTA engaged units."""

    SENT_BY = Side.CTA
    type: Literal["departure.triggered"] = "departure.triggered"
    units: Annotated[tuple[UnitName, ...], Field(min_length=1, max_length=limits.ITEMS)]
    code: Name | None = None
    replaces: Annotated[tuple[UnitName, ...], Field(max_length=limits.ITEMS)] | None = Field(
        None, description="Units engaged earlier, which this departure releases."
    )


class TransferStarted(PartnerEvent):
    """The call is passed to another service, with the caller or for information."""

    type: Literal["transfer.started"] = "transfer.started"
    mode: Mode = Mode.CONFERENCE
    to: Service | None = Field(None, description="By default, the other side.")
    partner: Name | None = Field(
        None, description="A partner of a neighbouring territory, which then shares the case."
    )


class TransferAccepted(PartnerEvent):
    """The side called picked up the conference."""

    type: Literal["transfer.accepted"] = "transfer.accepted"


class RegulationDecided(PartnerEvent):
    """A medical decision, on the call (send_sis, no_sis) or on a victim."""

    type: Literal["regulation.decided"] = "regulation.decided"
    decision: Decision
    nature: Nature | None = None
    victim: Name = "1"
    destination: Text | None = None
    by: Decider = Decider.REGULATOR
    arrive_within: Seconds | None = Field(
        None, description="With send_sis: the seconds within which a unit is wanted on scene."
    )


class RequestAnswered(PartnerEvent):
    """The CTA's answer to the regulator's send_sis."""

    SENT_BY = Side.CTA
    type: Literal["request.answered"] = "request.answered"
    answer: Answer
    arrive_within: Seconds | None = Field(
        None, description="Of a deferral: the new deadline, in seconds from this answer."
    )
    reason: Text | None = None


class UnitStatus(PartnerEvent):
    """A unit's radio status. The CRRA sends those of its own units."""

    type: Literal["unit.status"] = "unit.status"
    unit: UnitName
    status: Status


class BilanSent(PartnerEvent):
    """A crew's first-aid report. `findings`, `vitals` and `note` reach the CRRA only."""

    SENT_BY = Side.CTA
    type: Literal["bilan.sent"] = "bilan.sent"
    unit: UnitName
    victim: Name = "1"
    colour: Colour | None = None
    channel: Channel | None = None
    remote: YesNo | None = Field(None, description="Bilan à distance: made without examination.")
    age: Age | None = Field(None, description="In years.")
    sex: Name | None = None
    triage: Urgency | None = None
    findings: Findings | None = None
    vitals: Annotated[dict[Name, int | float | Text], Field(max_length=limits.ITEMS)] | None = None
    reinforcement_requested: YesNo | None = None
    note: Text | None = None

    @field_validator("vitals", mode="before")
    @classmethod
    def _taken(cls, vitals: Any) -> Any:
        """null is a vital that was not taken, and true or false is kept as that word."""
        if not isinstance(vitals, dict):
            return vitals
        return {
            name: str(value).lower() if isinstance(value, bool) else value
            for name, value in vitals.items()
            if value is not None
        }


class BilanAcknowledged(PartnerEvent):
    """The bilan was heard."""

    type: Literal["bilan.acknowledged"] = "bilan.acknowledged"
    victim: Name = "1"
    by: Decider = Decider.REGULATOR


class VictimOutcome(PartnerEvent):
    """What became of a victim."""

    SENT_BY = Side.CTA
    type: Literal["victim.outcome"] = "victim.outcome"
    unit: UnitName
    outcome: Outcome
    victim: Name = "1"
    destination: Text | None = None
    legally_protected: YesNo | None = None
    medicalised: YesNo | None = Field(None, description="A doctor goes with the victim.")
    paramedicalised: YesNo | None = Field(None, description="A nurse goes with the victim.")


class AlertAcknowledged(PartnerEvent):
    """Somebody has seen the alert. It stays open until its cause is gone."""

    type: Literal["alert.acknowledged"] = "alert.acknowledged"
    alert_id: Name


class AlertShelved(PartnerEvent):
    """A room puts an alert aside on its board for a while. It stays open, and still escalates."""

    type: Literal["alert.shelved"] = "alert.shelved"
    alert_id: Name
    seconds: Annotated[float, Field(ge=0, le=limits.SHELVE_SECONDS), NUMBER] = Field(
        description="From `time`. 0 brings it back."
    )
    reason: Text | None = None


class CaseClosed(PartnerEvent):
    """The intervention is over, or was called off."""

    type: Literal["case.closed"] = "case.closed"
    reason: Closure = Closure.COMPLETED


class CaseLinked(PartnerEvent):
    """This case and the other are the same emergency."""

    type: Literal["case.linked"] = "case.linked"
    other_case_id: Name


class CaseUnlinked(PartnerEvent):
    """This case and the other are not the same emergency: undoes a link, or a suggestion."""

    type: Literal["case.unlinked"] = "case.unlinked"
    other_case_id: Name


class CaseRequalified(PartnerEvent):
    """What the job was, as the sender's side sees it afterwards."""

    type: Literal["case.requalified"] = "case.requalified"
    nature: Nature
    reason: Text | None = None


class MessageRelayed(PartnerEvent):
    """A Hub Santé message as it came, so that a Hub partner on the other side loses no field."""

    type: Literal["message.relayed"] = "message.relayed"
    kind: Name = Field(description="RC-EDA, RS-SR…")
    content: Annotated[str, Field(max_length=limits.MESSAGE_BYTES)]
    clinical: YesNo = Field(True, description="A clinical message never reaches the CTA side.")
    events: Annotated[tuple[Name, ...], Field(max_length=limits.ITEMS)] = Field(
        (), description="The ids of the events that were read from it."
    )
