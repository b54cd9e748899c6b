"""What each alert tells an operator: what happened, then what that room can do itself.

Both sides read them, so none may hint at the clinical part of a bilan.
"""

from typing import NamedTuple

from gateway.engine.messages import calls, sending, victims
from gateway.engine.messages.message import Message, Words
from gateway.engine.policy import Pack
from gateway.engine.policy.entries import Wording
from gateway.engine.policy.rule_settings import RuleSettings
from gateway.events import Owner

MESSAGES = sending.MESSAGES | calls.MESSAGES | victims.MESSAGES
TITLES = {name: Wording(fr=one.title[0], en=one.title[1]) for name, one in MESSAGES.items()}
_BOTH_ROOMS = ("{fact} CTA : {cta} CRRA : {crra}", "{fact} CTA: {cta} CRRA: {crra}")


class Told(NamedTuple):
    """Each by language."""

    for_all: dict[str, str]
    for_cta: dict[str, str]
    for_crra: dict[str, str]


def duration(seconds: float) -> str:
    return f"{seconds / 60:g} min" if seconds > 60 and seconds % 60 == 0 else f"{seconds:g} s"


def title(rule: str, settings: RuleSettings) -> Wording:
    return settings.label or TITLES.get(rule) or Wording(fr=rule, en=rule)


def wording(
    pack: Pack, rule: str, variant: str, owner: Owner, subject: str | None, delay: float
) -> Told:
    settings = pack.rules[rule]
    own = _words(settings.message)
    if texts := MESSAGES.get(rule):
        for_all, for_cta, for_crra = _usual(texts.variants.get(variant, texts.variants[""]), owner)
    else:
        for_all = for_cta = for_crra = own or (rule, rule)
    # On a shipped rule, a pack's `message` is taken to speak to the CTA.
    for_cta = _words(settings.for_cta) or own or for_cta
    for_crra = _words(settings.for_crra) or for_crra
    resource = pack.units.resources.get(subject or "")
    labels = _words(resource.label if resource else None) or calls.SERVICES.get(
        subject or "", ("", "")
    )

    def filled(templates: Words) -> dict[str, str]:
        # The subject is the partner's text, so it goes in last and is never read as a template.
        return {
            language: template.replace("{delay}", duration(delay))
            .replace("{label}", label)
            .replace("{service}", label)
            .replace("{subject}", subject or "")
            for language, template, label in zip(("fr", "en"), templates, labels, strict=True)
        }

    return Told(filled(own or for_all), filled(for_cta), filled(for_crra))


def _words(written: Wording | None) -> Words | None:
    return (written.fr, written.en) if written else None


def _usual(message: Message, owner: Owner) -> tuple[Words, Words, Words]:
    """For a reader of either side, for the CTA, and for the CRRA."""
    cta, crra = message.owner, message.other
    if owner is Owner.CRRA:
        cta, crra = crra, cta

    def told(forms: Words) -> Words:
        french, english = (
            forms[n].format(fact=message.fact[n], cta=cta[n], crra=crra[n]) for n in (0, 1)
        )
        return french, english

    for_cta = told(("{fact} {cta}",) * 2)
    for_all = for_cta if owner is Owner.CTA or cta == crra else told(_BOTH_ROOMS)
    return for_all, for_cta, told(("{fact} {crra}",) * 2)
