"""What any tightened bolt bears beyond the methods: lower bounds, for loads as slight as a part's own weight."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from mecajoints.checks.bolts.bolt import Bolt
from mecajoints.checks.bolts.plies import Ply

_SNUG = 0.1  # of the bolt's breaking force: half of what a spanner gives by hand
_FRICTION = 0.1
_BENT = 0.25  # of the moment at which the core yields


@dataclass(frozen=True)
class Spare:
    """Of one bolt, in N and mm."""

    grip: float  # a shear force, by friction
    torque: float  # about its axis, by friction under the head
    bending: float  # in its core, and in the plate round its head
    stiffness: float  # E I of the core

    def strut(self, length: float) -> float:
        """A fifth of Euler's load, with one end free."""
        return math.pi**2 * self.stiffness / (2 * length) ** 2 / 5


def spare_of(bolt: Bolt, plies: Sequence[Ply]) -> Spare:
    thread, core = bolt.thread, bolt.thread.root_diameter
    grip = _FRICTION * _SNUG * bolt.grade.tensile_strength * thread.stress_area
    in_plates = [ply.thickness**2 * ply.material.yield_strength * thread.diameter / 4 for ply in plies if ply.share]
    bending = min([_BENT * bolt.grade.yield_strength * math.pi * core**3 / 32, *in_plates])
    return Spare(grip, 0.6 * thread.diameter * grip, bending, bolt.grade.modulus * math.pi * core**4 / 64)
