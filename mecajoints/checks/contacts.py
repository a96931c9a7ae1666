"""A part that only rests on another: it must not lift, tip over or slide, nor crush its seat."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mecajoints.checks.findings import Findings
from mecajoints.checks.formula import Term, given, step
from mecajoints.language import tr
from mecajoints.vectors import Array

STATICS = tr("Statics of a resting body, with Coulomb's friction")


@dataclass(frozen=True, eq=False)
class Hold:
    """How a contact holds, one entry per load case. Lifting and tipping concern all that its body stands on."""

    push: Array  # N
    sliding: Array  # the friction coefficient that it needs
    pull: Array  # N that it lacks to stay down
    # On a level base: how far from the base's middle the load bears, and how far its edge is that way. Else 0 and 1.
    offset: Array
    reach: Array

    @classmethod
    def of_rows(cls, rows: Sequence[tuple[float, ...]]) -> "Hold":
        return cls(*np.array(rows, dtype=float).reshape(-1, 5).T)

    @property
    def rows(self) -> list[tuple[float, ...]]:
        return list(zip(self.push, self.sliding, self.pull, self.offset, self.reach, strict=True))


def check_contact(findings: Findings, hold: Hold, friction: Term, area: Term | None, strength: Term | None) -> None:
    push = given("N", hold.push, "N", tr("Force across the contact"))
    findings.figure("normal_force", tr("Force across the contact"), push)
    tips = hold.offset > hold.reach
    findings.check(
        "contact.lifting",
        tr("Lifting off"),
        given("F_t", np.where(tips, 0.0, hold.pull), "N", tr("Pull that would hold it down")),
        given("F_t,R", 0.0, "N", tr("Pull that a contact bears")),
        STATICS,
    )
    if hold.offset.any():
        offset = given("e", hold.offset, "mm", tr("Offset of the load from the middle of the base"))
        reach = given("e_max", hold.reach, "mm", tr("Distance to the edge of the base, that way"))
        findings.check("contact.tipping", tr("Tipping over"), offset, reach, STATICS)
    needed = given("μ_req", hold.sliding, "", tr("Sideways force over the force across the contact"))
    findings.check("contact.sliding", tr("Sliding"), needed, friction, STATICS)
    if area is not None and strength is not None:
        pressure = step("p", push / area, "MPa", tr("Mean bearing pressure"))
        findings.check(
            "contact.pressure", tr("Bearing pressure"), pressure, strength, tr("Mean pressure against yield")
        )
    else:
        findings.not_covered(tr("crushing of the seat"))
