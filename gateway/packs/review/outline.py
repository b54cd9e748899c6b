"""Every entry of a pack as a row to review. The three drawings are made from these rows."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from gateway import text
from gateway.engine.messages import duration
from gateway.engine.messages import title as rule_title
from gateway.engine.policy import Pack
from gateway.engine.policy.conditions import Condition
from gateway.engine.policy.entries import Cited
from gateway.engine.policy.grading import Row as Graded
from gateway.engine.policy.pack import Ground
from gateway.engine.policy.rule_patterns import Pattern
from gateway.engine.policy.rule_settings import Roles, RuleSettings
from gateway.engine.vitals import VITALS
from gateway.packs.review import french
from gateway.packs.review.tree import Leaf, Tree, label, tree
from gateway.packs.search import search

_STATED = Leaf("Motif annoncé par l'opérateur", "oui")


@dataclass(frozen=True, slots=True)
class Row:
    name: str
    title: str
    entry: Cited | None
    lines: tuple[str, ...] = ()
    trees: tuple[tuple[str, Tree], ...] = ()
    """Each with the words that lead into it."""
    outcome: str | None = None
    """What its trees lead to, when they decide something."""
    about: tuple[str | None, ...] = ()
    """Other names that a search may find it by."""
    inherited: bool = False


@dataclass(frozen=True, slots=True)
class Section:
    title: str
    rows: tuple[Row, ...]
    name: str = ""


def outline(pack: Pack, parent: Pack | None = None) -> list[Section]:
    """The rows that are the same in `parent` are marked as inherited."""
    theirs = (
        [row for section in _Layout(parent).sections() for row in section.rows] if parent else []
    )
    return [
        replace(section, rows=tuple(replace(r, inherited=r in theirs) for r in section.rows))
        for section in _Layout(pack).sections()
        if section.rows
    ]


def narrowed(pack: Pack, sections: list[Section], topic: str | None, own: bool) -> list[Section]:
    """Only the rows on a topic, or only those that the pack does not inherit."""
    names = {match.name for match in search(pack, topic)} if topic else set()

    def is_kept(section: Section, row: Row) -> bool:
        found = not topic or not names.isdisjoint((section.name, row.name, *row.about))
        found = found or text.fold(topic or "") in text.fold(f"{row.name} {row.title}")
        return found and not (own and row.inherited)

    kept = (replace(s, rows=tuple(row for row in s.rows if is_kept(s, row))) for s in sections)
    return [section for section in kept if section.rows]


def _named(when: Condition | None) -> Iterator[str]:
    """The complaints, codes and grounds that a condition names."""
    atoms = when.atoms() if when else ()
    return (name for atom in atoms for name in getattr(atom, "options", ()))


def _events(patterns: Iterable[Pattern]) -> str:
    def words(pattern: Pattern) -> str:
        values = (f"{name}={'|'.join(options)}" for name, options in pattern.values.items())
        return " ".join((pattern.type, *values, *([f"({pattern.side})"] if pattern.side else [])))

    return " ou ".join(map(words, patterns))


def _bounds(name: str, bounds: dict[str, float]) -> str:
    limits = " et ".join(f"{french.BOUNDS[word]} {to:g}" for word, to in bounds.items())
    return f"{VITALS[name].fr} : {limits} {VITALS[name].unit}".strip()


class _Layout:
    def __init__(self, pack: Pack) -> None:
        self.pack = pack

    def sections(self) -> Iterator[Section]:
        pack = self.pack
        for kind, words in french.KINDS.items():
            grounds = (self._ground(n, g) for n, g in pack.grounds.items() if g.kind == kind)
            yield Section(f"Départ réflexe : {words}", tuple(grounds))
        for name, listed in pack.lists.items():
            yield Section(f"Liste {name} : {listed.label}", tuple(self._codes(name)))
        yield Section("Niveaux", tuple(self._levels()))
        for table in pack.general.values():
            rows = (row for row in pack.rows.values() if row.table is table)
            yield Section(table.label or "Tout appel", tuple(self._criteria(rows)))
        for number in sorted(pack.protocols):
            title = f"Protocole {label(pack, 'code', number)}"
            yield Section(title, tuple(self._protocol(number)), number)
        yield Section("Autres services", tuple(self._referrals()))
        yield Section("Sans motif de départ", tuple(self._verdicts()))
        yield Section(french.ADVICE, tuple(self._advice()))
        yield Section("Situations qui écartent un conseil", tuple(self._situations()))
        yield Section("Consignes", tuple(self._instructions()))
        yield Section("Engins et bilans", tuple(self._bilans()))
        yield Section("Alertes", tuple(self._rule(*item) for item in pack.rules.items()))
        yield Section("Escalade", tuple(self._escalation()))
        yield Section("Questions", tuple(self._questions()))

    def _trees(self, *led: tuple[str, Condition | None]) -> tuple[tuple[str, Tree], ...]:
        return tuple((words, tree(self.pack, when)) for words, when in led if when)

    def _ground(self, name: str, ground: Ground) -> Row:
        lines = []
        if ground.vital:
            lines.append("Questions posées à chaque appel.")
        elif ground.complaint:
            lines.append(f"Questions posées pour : {self.pack.complaints[ground.complaint].label}.")
        if ground.units:
            lines.append(f"Engins : {', '.join(ground.units)}")
        trees = self._trees(("Si", ground.when)) or (("Si", _STATED),)
        trees += self._trees(("Ou si", ground.also_when))
        outcome = f"{french.VERDICTS['reflex']} : {ground.label}"
        return Row(name, ground.label, ground, tuple(lines), trees, outcome, (ground.complaint,))

    def _codes(self, name: str) -> Iterator[Row]:
        listed = self.pack.lists[name]
        lines = (
            *(["Le lieu ne suffit pas à faire partir."] if listed.sets_aside_place else []),
            *([] if listed.owes_transfer else ["Sans motif de départ, aucun transfert n'est dû."]),
        )
        yield Row(name, f"Verdict : {french.VERDICTS[listed.verdict]}", listed, lines)
        for key, code in self.pack.codes.items():
            if code.list == name:
                also = (f"Vaut aussi : {self.pack.grounds[g].label}" for g in code.grounds)
                units = [f"Engins : {', '.join(code.units)}"] if code.units else []
                yield Row(key, code.label, code, (*units, *also), about=code.grounds)

    def _levels(self) -> Iterator[Row]:
        pack = self.pack
        for rank, level in pack.levels.items():
            sent = french.sent(pack, level.resources)
            yield Row(str(rank), f"Niveau {rank} : {level.label}", level, (sent,))
        if fallback := pack.fallback:
            lines = french.sent(pack, fallback.resources), fallback.text
            yield Row("fallback", french.UNGRADED, fallback, lines)

    def _protocol(self, number: str) -> Iterator[Row]:
        pack, protocol = self.pack, self.pack.protocols[number]
        lines = [f"Mots-clés : {', '.join(protocol.keywords)}"] if protocol.keywords else []
        if not protocol.tables:
            lines.append(
                "Son tableau de gravité manque : seuls les tableaux généraux s'appliquent."
            )
        if protocol.borrows and not protocol.tables:
            lines.append(f"S'y ajoutent les tableaux de : {', '.join(protocol.borrows)}")
        for name in protocol.premises:
            lines.append(f"Un oui n'empêche pas le niveau 6 : {pack.findings[name].question}")
        if protocol.see_also:
            lines.append(f"Voir aussi : {', '.join(protocol.see_also)}")
        yield Row(number, protocol.label, protocol, tuple(lines))
        yield from self._criteria(row for row in pack.rows.values() if row.protocol == number)
        for name, support in protocol.support.items():
            levels = ", ".join(map(str, support.levels))
            said = filter(None, (levels and f"Aux niveaux {levels}.", support.note))
            title = f"En plus : {french.sent(pack, [name])}"
            yield Row(name, title, None, tuple(said), self._trees(("Si", support.when)), title)

    def _criteria(self, rows: Iterable[Graded]) -> Iterator[Row]:
        table = None
        for row in rows:
            begins, table = row.table is not table, row.table
            if begins and (table.when or table.note):
                title = f"Tableau : {table.label}" if table.label else "Tableau"
                yield Row("", title, table, trees=self._trees(("S'applique si", table.when)))
            criterion = row.criterion
            sent = french.sent(self.pack, self.pack.resources_of(criterion))
            title = f"Niveau {criterion.level} : {sent}"
            outcome = f"{title} ({table.label})" if table.when and table.label else title
            yield Row(row.name, title, criterion, (), self._trees(("Si", criterion.when)), outcome)

    def _referrals(self) -> Iterator[Row]:
        for name, referral in self.pack.referrals.items():
            outcome = f"Prévenir {french.SERVICES[referral.notify]}"
            outcome += ", qui prend l'appel s'il n'y a pas de motif de départ" * referral.refer
            trees = self._trees(("Si", referral.when))
            yield Row(name, referral.label, referral, (f"{outcome}.",), trees, outcome)

    def _verdicts(self) -> Iterator[Row]:
        for verdict, entry in self.pack.verdicts.items():
            yield Row(verdict, french.VERDICTS[verdict], entry)

    def _advice(self) -> Iterator[Row]:
        """In the order in which it is read aloud."""
        pack = self.pack
        for name in sorted(pack.advice, key=pack.advice_ranks.__getitem__):
            entry = pack.advice[name]
            given = {key: ground for key, ground in pack.grounds.items() if name in ground.advice}
            lines = [f"Étape : {french.STEPS[entry.step]}."] if entry.step else []
            if given:
                lines.append(f"Donné avec : {' ; '.join(g.label for g in given.values())}.")
            if entry.last_resort:
                lines.append("Donné seulement à défaut de tout autre conseil.")
            lead = "Ou si" if given else "Si"
            trees = self._trees((lead, entry.when))
            if entry.except_when:
                trees += (("Sauf si", tree(pack, entry.except_when, folded=True)),)
            about = (*given, *_named(entry.when))
            yield Row(name, entry.text, entry, tuple(lines), trees, about=about)

    def _situations(self) -> Iterator[Row]:
        """Drawn once, as the same few set most advice aside."""
        exceptions = (entry.except_when for entry in self.pack.advice.values() if entry.except_when)
        used = {atom.name for when in exceptions for atom in when.atoms()}
        for name, when in self.pack.conditions.items():
            if name in used:
                yield Row(name, french.SITUATION, None, trees=self._trees(("Si", when)))

    def _instructions(self) -> Iterator[Row]:
        for name, entry in self.pack.instructions.items():
            trees = self._trees(("Si", entry.when))
            yield Row(name, entry.text, entry, trees=trees, about=tuple(_named(entry.when)))

    def _bilans(self) -> Iterator[Row]:
        units = self.pack.units
        kinds = {
            "Proposés par défaut": units.default,
            "Ne doivent pas de bilan": units.without_bilan,
            "Médicalisés": units.medical,
            **{f"Valent {one.label.fr}": one.kinds for one in units.resources.values()},
        }
        listed = (f"{words} : {', '.join(names)}" for words, names in kinds.items() if names)
        yield Row("units", "Engins", units, tuple(listed))
        for name, colour in self.pack.bilans.colours.items():
            lines = [words for key, words in french.COLOUR_SWITCHES.items() if getattr(colour, key)]
            lines += (f"Jamais par {french.CHANNELS[c]}." for c in colour.wrong_channels)
            title = f"Bilan {colour.label.lower()}"
            trees = self._trees(("Recevable si", colour.valid_when))
            yield Row(name, title, colour, tuple(lines), trees, f"{title} recevable")
            if colour.vitals:
                bounds = (_bounds(*item) for item in colour.vitals.bounds.items())
                yield Row(name, f"{title} : constantes admises", colour.vitals, tuple(bounds))
        if officer := self.pack.bilans.health_officer:
            yield Row("health_officer", "Les réponses de l'officier santé comptent", officer)

    def _rule(self, name: str, rule: RuleSettings) -> Row:
        title = rule_title(name, rule).fr
        if not rule.enabled:
            return Row(name, title, rule, ("Désactivée.",))
        delay = f"après {duration(rule.delay)}" if rule.delay else "immédiate"
        lines = [f"Alerte {delay} ; gravité : {french.SEVERITIES[rule.severity]}."]
        if rule.minor_severity:
            lines.append(f"Dans le cas le moins grave : {french.SEVERITIES[rule.minor_severity]}.")
        if rule.after:
            lines.append(f"Par {french.SCOPES[rule.per]}, après : {_events(rule.after)}.")
            lines.append(f"Attendu : {_events(rule.expect)}.")
        lines += (f"Remontée à : {role}." for role in self._roles(rule.escalate_to))
        if rule.no_deadline_for:
            lines.append(f"Sans délai pour la nature : {', '.join(rule.no_deadline_for)}.")
        if rule.under_age:
            lines.append(f"Aucun refus avant {rule.under_age:g} ans.")
        trees = self._trees(("Si", rule.when), ("Conférence exigée si", rule.conference_when))
        trees += self._trees(("Pour un appel pris par le CRRA, si", rule.crra_when))
        return Row(name, title, rule, tuple(lines), trees)

    def _roles(self, roles: Roles) -> Iterator[str]:
        for role in roles:
            hours = f", de {role.since:%H:%M} à {role.until:%H:%M}" * (role.since != role.until)
            yield f"{self.pack.roles[role.to].fr}{hours}"

    def _escalation(self) -> Iterator[Row]:
        if ladder := self.pack.escalation:
            steps = ((duration(s.after), " ; ".join(self._roles(s.to))) for s in ladder.steps)
            lines = ["La première étape va au rôle que la règle nomme, s'il y en a un."]
            lines += (f"Après {delay} : {roles}" for delay, roles in steps)
            yield Row("escalation", "Alerte critique non acquittée", ladder, tuple(lines))

    def _questions(self) -> Iterator[Row]:
        """Those that the trees do not say all about."""
        findings = self.pack.findings
        for name, finding in findings.items():
            lines = ["Posée à chaque appel."] * finding.vital
            lines += ["Jamais posée : sans réponse, vaut non."] * finding.volunteered
            if finding.implied_by:
                lines.append(f"Vaut oui après un oui à : {findings[finding.implied_by].question}")
            trees = self._trees(("Posée si", finding.asked_when))
            if lines or trees or finding.note:
                yield Row(name, finding.question, finding, tuple(lines), trees)
        for name, measure in self.pack.measures.items():
            bounds = {"Écartée sous": measure.min, "Écartée au-dessus de": measure.max}
            said = (f"{words} {to:g}." for words, to in bounds.items() if to is not None)
            yield Row(name, measure.question, measure, tuple(said))
