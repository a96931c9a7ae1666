"""Bending of the plates is not checked. These guards keep a plate that would plainly yield from passing."""

import math
from collections.abc import Sequence

import numpy as np

from mecajoints.checks.bolts.pattern import Forces
from mecajoints.checks.bolts.plies import Ply, plastic_moments
from mecajoints.checks.findings import Findings
from mecajoints.language import tr


def require_stiff_plates(plies: Sequence[Ply], forces: Forces, modelled: bool, findings: Findings) -> None:
    for ply in plies:
        # The circular yield lines of EN 1993-1-8, table 6.4: no flange bears more, however near its web.
        folding = math.pi * ply.thickness**2 * ply.material.yield_strength
        if ply.outer and forces.pulled and ply.of(forces.tension).max() > folding:
            findings.unchecked(
                tr(
                    "{part} folds under {force} kN on a fastener: thicken it, or say that it is backed (stiff_plates)",
                    part=ply.name,
                    force=float(f"{folding / 1000:.2g}"),
                )
            )
        if forces.sheared and ply.share and _bent_at_its_holes(ply.whole, forces, modelled):
            text = tr(
                "as a strip, {part} yields in bending at its holes: widen it, or type stiff_plates", part=ply.name
            )
            # Typed, the plate may as well be held along its side.
            (findings.unchecked if modelled else findings.warn)(text)


def _bent_at_its_holes(ply: Ply, forces: Forces, modelled: bool) -> bool:
    """By the moment in the plate's plane, at the last row before a strip runs on."""
    pattern = ply.pattern
    if ply.tapped or not (ply.bounded and pattern.located and pattern.parallel):
        return False
    if not 1 < len(ply.fasteners) == len(pattern.points):
        return False
    for way, ahead, runs_on, resistance in plastic_moments(ply):
        if runs_on if modelled else ply.lengthwise and way % 2 == 0:
            across = forces.resultant[:, 1 - way % 2] * (1 if way in (0, 3) else -1)
            moment = np.abs(forces.torque - ahead * across * (modelled & ~forces.undirected))
            if ply.share * moment.max() > resistance:
                return True
    return False
