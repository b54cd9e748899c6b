"""Why people call. The weights and shares are plausible guesses, not statistics."""

from collections.abc import Mapping
from dataclasses import dataclass, field

_HOME = ("home",)
_INDOORS = ("home", "home", "home", "workplace")


@dataclass(frozen=True)
class Motive:
    note: str
    weight: float
    reflex: bool
    """Once the questions are answered the verdict is `reflex`; otherwise it is `regulate`."""
    severe: float
    """The share of victims whose bilan is red."""
    complaint: str | None = None
    findings: Mapping[str, bool] = field(default_factory=dict)
    """`speaks` is true unless said here."""
    ground: str | None = None
    places: tuple[str, ...] = _HOME
    ages: tuple[int, int, int] = (18, 98, 75)
    """The lowest, the highest and the commonest."""
    victims: tuple[int, ...] = (1,)
    support: str | None = None
    """A kind of unit that goes too, and owes no bilan."""
    fatal: float = 0
    """The share of victims with a red bilan who die on scene."""

    @property
    def outdoors(self) -> bool:
        """The place alone may decide, before any question."""
        return not set(self.places) <= set(_INDOORS)

    @property
    def police(self) -> bool:
        return any(self.findings.get(name) for name in ("weapon_present", "danger_to_others"))


def _no(*names: str) -> dict[str, bool]:
    return dict.fromkeys(names, False)


_YOUNG = (16, 75, 28)
_ANY_AGE = (2, 90, 35)
_MOTHER = (18, 44, 30)
_ROAD = ("public_road",)
_BREATHING = _no("breathless_speech", "choking", "noisy_breathing", "sweating", "drowsy")
_BURN = _no("burn_face_or_neck", "burn_trunk", "burn_several_limbs")
_BIRTH = _no(
    "baby_visible", "urge_to_push", "contractions_painful_or_close", "heavy_bleeding_in_labour"
)
_SUICIDE = _no("violent_means", "isolated_with_lethal_means", "overdose_with_distress")

# fmt: off
MOTIVES = (
    # Regulated first: each tree is ruled out by its answers.
    Motive("Malaise à domicile", 24, False, 0.06, "malaise"),
    Motive("Chute, la personne s'est relevée", 6, False, 0.03, "fall"),
    Motive("Traumatisme d'un membre", 5, False, 0.02, "trauma", places=_INDOORS, ages=_ANY_AGE),
    Motive("Médicaments pris par erreur", 1.5, False, 0.05, "intoxication", ages=_ANY_AGE),
    Motive("Gêne respiratoire modérée", 4, False, 0.12, "breathing", _BREATHING),
    Motive("Saignement qui cède à la compression", 2, False, 0.03, "bleeding",
           {"bleeding_described_severe": False, "bleeding_stops_with_pressure": True}),
    Motive("Main coincée, dégagée", 0.4, False, 0.03, "crush", {"can_free_self": True},
           places=_INDOORS, ages=_YOUNG),
    Motive("Brûlure de la main", 1, False, 0.02, "burn", _BURN, ages=_ANY_AGE),
    Motive("Premières contractions", 0.8, False, 0.05, "childbirth", _BIRTH, ages=_MOTHER),
    Motive("Idées suicidaires, entourage présent", 1.2, False, 0.06, "suicide_attempt", _SUICIDE,
           ages=_YOUNG),
    Motive("Personne ivre qui répond", 2, False, 0.03, "drunkenness", places=_ROAD, ages=_YOUNG),
    Motive("Malaise, infirmerie sur place", 1, False, 0.05, "malaise", {"protected_zone": True},
           places=("erp",), ages=_ANY_AGE),
    # The eight national trees.
    Motive("Ne répond pas, ne respire pas", 2, True, 0.88, None, _no("speaks", "breathes"),
           fatal=0.6),
    Motive("Ne répond pas, respire", 4, True, 0.4, "malaise",
           _no("speaks", "obeys_commands", "reacts_to_pain") | {"breathes": True}),
    Motive("Ne finit pas ses phrases", 5, True, 0.4, "breathing", {"breathless_speech": True}),
    Motive("Plaie qui saigne malgré la compression", 2, True, 0.25, "bleeding",
           _no("bleeding_stops_with_pressure"), places=_INDOORS, ages=_ANY_AGE),
    Motive("Jambe coincée sous une charge", 0.6, True, 0.45, "crush", _no("can_free_self"),
           places=("workplace",), ages=(18, 64, 40), support="VSR"),
    Motive("Brûlure du visage", 0.8, True, 0.3, "burn", {"burn_face_or_neck": True},
           places=_INDOORS, ages=_YOUNG),
    Motive("Envie de pousser", 0.8, True, 0.25, "childbirth", {"urge_to_push": True}, ages=_MOTHER),
    Motive("Médicaments avalés, personne seule", 1.5, True, 0.25, "suicide_attempt",
           {"isolated_with_lethal_means": True}, ages=_YOUNG),
    Motive("Menace de se tuer avec une arme", 0.4, True, 0.3, "suicide_attempt",
           {"violent_means": True, "weapon_present": True}, ages=_YOUNG),
    # Circumstances and places.
    Motive("Restée à terre après une chute", 8, True, 0.04, "fall", ground="on_ground_after_fall",
           ages=(65, 101, 86)),
    Motive("Malaise dans la rue", 8, True, 0.07, "malaise", places=_ROAD, ages=(12, 95, 55)),
    Motive("Chute dans un lieu public", 6, True, 0.04, "fall", places=("public_place", "erp"),
           ages=_ANY_AGE),
    Motive("Accident de la circulation", 8, True, 0.13, "trauma", ground="road_accident",
           places=_ROAD, ages=_YOUNG, victims=(1, 1, 1, 2, 2, 3), support="VSR", fatal=0.08),
    Motive("Rixe, plaie par arme blanche", 0.8, True, 0.35, "trauma", {"weapon_present": True},
           "weapon_wound", _ROAD, _YOUNG, (1, 1, 2)),
    Motive("Feu d'appartement", 0.7, True, 0.2, ground="fire_or_explosion", ages=_ANY_AGE,
           victims=(1, 2, 3), support="FPT"),
    Motive("Appel confus, doute", 1, True, 0.1, "other", {"operator_doubt": True}),
)
# fmt: on
