"""People and places that cannot be taken for real ones."""

from random import Random

from gateway.events import Caller, Location

# ARCEP keeps these blocks for fiction, and never assigns them.
_PHONE_BLOCKS = ("063998", "063998", "063998", "046571", "019900")
_FIRST_NAMES = ("Alix", "Camille", "Claude", "Dominique", "Lou", "Maxime", "Morgan", "Sacha")
_SURNAMES = ("Exemple", "Fictif", "Imaginaire", "Untel", "Spécimen", "Factice")
_STREETS = (
    "rue de l'Exemple",
    "avenue de la Simulation",
    "impasse Imaginaire",
    "boulevard du Brouillon",
    "chemin de Nulle-Part",
    "place de la Maquette",
)
_TOWNS = ("Fictiville", "Exemple-sur-Essai", "Saint-Factice", "Simulac-les-Bains")
HOSPITALS = ("CHU de Fictiville", "CH de Saint-Factice", "Clinique de l'Exemple")


def caller(random: Random) -> Caller:
    return Caller(
        name=f"{random.choice(_FIRST_NAMES)} {random.choice(_SURNAMES)}",
        phone=f"{random.choice(_PHONE_BLOCKS)}{random.randrange(10_000):04}",
    )


def location(random: Random) -> Location:
    address = f"{random.randint(1, 120)} {random.choice(_STREETS)}"
    return Location(address=address, city=random.choice(_TOWNS))


def hospital(random: Random, *, severe: bool) -> str:
    return HOSPITALS[0] if severe else random.choice(HOSPITALS)
