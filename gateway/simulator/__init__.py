"""Seeded traffic from both sides, with lapses and the alerts that they must cause.

The expected alerts come from the scripts alone. Nothing here imports the engine or reads a pack,
so that the simulator can judge them.
"""

from gateway.simulator.dispatch import SHAPES
from gateway.simulator.oracle import DELAYS, RULES, Alert, observed_alerts, write_pack
from gateway.simulator.script import Request, Story
from gateway.simulator.simulation import Simulation, merge

__all__ = [
    "DELAYS",
    "RULES",
    "SHAPES",
    "Alert",
    "Request",
    "Simulation",
    "Story",
    "merge",
    "observed_alerts",
    "write_pack",
]
