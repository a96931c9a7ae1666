"""Solid and hollow rivets by allowable stresses, and the proportions that the trade advises."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mecajoints.checks.bolts.allowable import SOURCE, PlateLimits, check_plate
from mecajoints.checks.bolts.plies import Ply
from mecajoints.checks.bolts.tally import Tally
from mecajoints.checks.formula import PI, Term, given, sqrt, step
from mecajoints.language import tr


@dataclass(frozen=True, kw_only=True)
class Rivet:
    diameter: Term
    bore: Term  # 0 for a solid rivet
    planes: Term
    hot: bool
    tension: Term  # allowable
    shear: Term

    @property
    def area(self) -> Term:
        square = self.diameter**2 - self.bore**2 if float(self.bore) else self.diameter**2
        return step("A", PI * square / 4, "mm²", tr("Section of the rivet"))


def advised_diameter(thickest: Term) -> Term:
    """
    >>> float(advised_diameter(given("e", 5.0)))
    11.25
    """
    return step("d_adv", 45 * thickest / (15 + thickest), "mm")


def length(grip: Term, diameter: Term, hollow: bool) -> Term:
    """With the metal that forms the second head."""
    return step("l", grip + (0.7 if hollow else 1.5) * diameter, "mm")


def check(
    rivet: Rivet, count: int, plies: Sequence[Ply], limits: Sequence[PlateLimits], fatigue: bool, tally: Tally
) -> None:
    forces, findings, area = tally.forces, tally.findings, rivet.area
    force = given("V", forces.shear, "N", tr("Shear force on this rivet"))
    shear = step("τ", force / (rivet.planes * area), "MPa", tr("Shear stress"))
    tally.check("rivet.shear", tr("Rivet shear"), shear, rivet.shear, SOURCE, fatigue=fatigue)
    if forces.pulled:
        tension = step(
            "σ", given("N", forces.tension, "N", tr("Tension in this rivet")) / area, "MPa", tr("Tensile stress")
        )
        both = step("σ_eq", sqrt(tension**2 + (rivet.tension / rivet.shear * shear) ** 2), "MPa")
        tally.check("rivet.tension", tr("Tension with shear"), both, rivet.tension, SOURCE, fatigue=fatigue)
        findings.not_covered(tr("a head that is pulled off, or through the sheet"))
        # The offset of a lap joint always pulls a little.
        if (not rivet.hot or float(rivet.bore)) and (forces.most_tension > 0.5 * forces.most_shear + 1e-6).any():
            findings.out_of_range(
                tr("hollow and cold-set rivets are for shear, and these are pulled: use hot-set rivets or bolts")
            )
    if forces.sheared:
        for ply in plies:
            if ply.share:
                check_plate("rivet", ply, rivet.diameter, limits[ply.side], tally, fatigue)
    if float(rivet.bore):
        findings.not_covered(tr("crushing of the wall of a hollow rivet"))
    capacity = step("F_adm", given("Z", count, "", tr("Number")) * rivet.planes * area * rivet.shear, "N")
    findings.figure("shear_capacity", tr("Shear capacity under a centred force"), capacity)
    if forces.sheared:
        worst = np.max(
            [findings.checks[id].utilisation for id in ("rivet.shear", "rivet.bearing") if id in findings.checks]
        )
        findings.figure("advised_count", tr("Advised number"), given("Z", max(math.ceil(count * worst - 1e-9), 1)))
