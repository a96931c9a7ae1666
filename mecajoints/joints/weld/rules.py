"""Holding each seam to the detailing rules."""

import math
from collections.abc import Sequence

from mecajoints.checks.findings import Findings
from mecajoints.checks.formula import given, step
from mecajoints.checks.welds import detailing
from mecajoints.checks.welds.beads import WeldType
from mecajoints.geometry.seams import Arrangement
from mecajoints.joints.base.values import Values
from mecajoints.joints.weld.layout import Weld, WeldLayout, known
from mecajoints.joints.weld.sizing import cramped, gap_loss, room_of
from mecajoints.language import tr


def check_rules(findings: Findings, values: Values, layout: WeldLayout) -> None:
    carrying = [layout.welds[number] for number in sorted({bead.seam for bead in layout.beads})]
    carrying = [weld for weld in carrying if weld in layout.own]
    fillets = [weld for weld in carrying if weld.type is WeldType.FILLET]
    left_out = cramped(layout.welds)
    rooms = {w: room_of(w) for w in layout.welds if w.type is WeldType.FILLET and w not in left_out}
    for weld in {(weld.size, weld.seam.thicknesses, rooms[weld]): weld for weld in fillets}.values():
        lowest = detailing.least_throat(weld.thinner, min(rooms.values()))
        detailing.check_least_throat(findings, round(values.get("deep_throat") or weld.size, 3), lowest)
        _check_greatest(findings, weld, rooms[weld])
    _advise_on_throat(findings, fillets)
    for weld in carrying:
        if weld.type is WeldType.PARTIAL_BUTT and weld.size < min(detailing.LEAST_THROAT, (weld.thinner or 0) / 3):
            findings.warn(tr("A penetration under 3 mm is hard to be sure of on so thick a wall"))
    if layout.shortest_run:
        length, throat = layout.shortest_run
        detailing.check_length(findings, length, throat)
        slenderness = step("l/a", given("l_eff", length, "mm") / given("a", throat, "mm"))
        findings.figure("slenderness", tr("Length over throat of the shortest run"), slenderness)
        if all(w.seam.arrangement is Arrangement.LAP and all(w.seam.free_ends) and not w.runs for w in fillets):
            detailing.advise_on_slenderness(findings, length, throat)
    for weld in carrying:
        if weld.runs and weld.runs.gap and (weld.runs.count > 1 or weld.seam.closed):
            detailing.check_unwelded(findings, _unwelded(values, weld), weld.thinner)
        if weld.runs and weld.type is not WeldType.FILLET:
            findings.unchecked(tr("only fillets may be intermittent where they carry load (EN 1993-1-8, 4.3.4)"))
    _check_step(findings, values, carrying)
    if any(weld.seam.tubes[0] and weld.stands and any(weld.seam.free_ends) for weld in carrying):
        findings.warn(tr("The end of a hollow section is best welded all round (EN 1993-1-8, 7.3.1)"))
    if any(weld.thinner and weld.thinner < detailing.THINNEST_TUBE - 1e-6 for weld in carrying):
        findings.not_covered(tr("burn-through, and tearing of thin sheet at the weld's ends (EN 1993-1-3)"))


def _check_greatest(findings: Findings, weld: Weld, fits: float) -> None:
    if fits < 4 * weld.size:
        detailing.check_room(findings, weld.size, round(fits, 3))
        if detailing.throat_of_leg(min(weld.seam.leg_room), float(weld.path.angles.min())) + 0.01 < weld.size <= fits:
            findings.warn(tr("One face is too narrow for equal legs: the fillet must spread along the other"))


def _advise_on_throat(findings: Findings, fillets: Sequence[Weld]) -> None:
    """For the longest seam of each size. Metal that only makes up for a gap is not too much."""
    for weld in {weld.size: weld for weld in sorted(fillets, key=lambda weld: weld.path.length)}.values():
        if weld.thinner:
            thicker = known(max(weld.seam.thicknesses)) or weld.thinner
            allowance = math.ceil(2 * max(map(gap_loss, fillets))) / 2
            detailing.advise_on_throat(findings, round(weld.size, 2), weld.thinner, thicker, allowance)


def _check_step(findings: Findings, values: Values, welds: Sequence[Weld]) -> None:
    pairs = [sorted(weld.seam.thicknesses) for weld in welds if weld.butted and known(max(weld.seam.thicknesses))]
    thinner, thicker = max(pairs, key=lambda pair: pair[1] - pair[0], default=(0.0, 0.0))
    if thicker > thinner + 0.01:
        taper = values.term("taper_length", "L") if values.is_typed("taper_length") else None
        detailing.check_taper(findings, thinner, thicker, taper)
        findings.not_covered(tr("bending from the offset between two thicknesses"))


def _unwelded(values: Values, weld: Weld) -> float:
    """Between staggered runs, the gap is from a run on one face to the next on the other."""
    assert weld.runs and weld.runs.gap and weld.runs.length
    if values["pattern"] == "staggered" and weld.twin is not None:
        return max(0.0, (weld.runs.gap - weld.runs.length) / 2)
    if weld.seam.closed:
        return max(weld.runs.gap, weld.path.length - weld.runs.span)
    return weld.runs.gap
