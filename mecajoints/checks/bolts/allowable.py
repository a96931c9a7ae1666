"""Nominal stresses against allowable ones, as machine design courses teach it, for bolts and for their plates."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mecajoints.checks.bolts import plies as sections
from mecajoints.checks.bolts import stripping
from mecajoints.checks.bolts.bolt import Bolt
from mecajoints.checks.bolts.plies import Ply, Spacing
from mecajoints.checks.bolts.tally import Tally
from mecajoints.checks.formula import PI, Term, given, least, sqrt, step
from mecajoints.language import tr
from mecajoints.standards.materials import Material

SOURCE = tr("allowable stresses of machine design courses")
# Bach's rule for a steady, a repeated and a reversed load.
LOAD_CASES = {"I": 1.0, "II": 2 / 3, "III": 1 / 3}


def allowable_tension(material: Material, safety: Term, case: Term) -> Term:
    """A brittle metal has its safety doubled, and counted from its tensile strength."""
    if material.brittle:
        title = tr("Tensile strength of {material}", material=material.name)
        return case * given("R_m", material.tensile_strength, "MPa", title) / (2 * safety)
    title = tr("Yield strength of {material}", material=material.name)
    return case * given("R_e", material.yield_strength, "MPa", title) / safety


@dataclass(frozen=True)
class PlateLimits:
    tension: Term
    shear: Term
    pressure: Term


def check_plate(prefix: str, ply: Ply, diameter: Term, limits: PlateLimits, tally: Tally, fatigue: bool) -> None:
    """Bearing, tear-out, the strip beside each hole and the net section of each row."""
    forces, on = tally.forces, ply.fasteners
    t = ply.t
    if ply.countersink:
        t = step(
            "t′", t - given("h_c", min(ply.countersink, ply.thickness), "mm", tr("Depth of the countersink")) / 2, "mm"
        )
    shear = ply.of(forces.shear)
    force = given("F_b", ply.share * shear.max(1), "N", tr("Force of one fastener on {part}", part=ply.name))
    pressure = step("p", force / (diameter * t), "MPa")
    tally.check(f"{prefix}.bearing", tr("Bearing"), pressure, limits.pressure, SOURCE, by=shear, on=on, fatigue=fatigue)

    def torn(at: Spacing) -> Term:
        # A ductile plate shears along two lines, a brittle one along one.
        length = least(at.end - ply.d_0 / 2, at.pitch - ply.d_0)
        return step("A_v", (length if ply.material.brittle else 2 * length) * t, "mm²", tr("Sheared area"))

    def strip(at: Spacing) -> Term:
        return step("A_t", (least(2 * at.edge, at.gauge) - ply.d_0) * t, "mm²", tr("Area of the strip round the hole"))

    if np.isfinite(min(ply.least_edge, ply.least_pitch)):
        for id, title, area, symbol, limit in (
            ("tear_out", tr("Tear-out"), torn, "τ", limits.shear),
            ("ligament", tr("Strip beside the hole"), strip, "σ", limits.tension),
        ):
            found = sections.weakest(ply, forces, area)
            stress = _over(symbol, found.force, found.resistance)
            tally.check(f"{prefix}.{id}", title, stress, limit, SOURCE, by=found.ratios, on=on, fatigue=fatigue)
    if section := sections.net_section(ply.whole, forces):
        stress = _over("σ", section[0], step("A_net", section[1] * ply.whole.t, "mm²", tr("Net area")))
        tally.check(f"{prefix}.net_section", tr("Net section"), stress, limits.tension, SOURCE, on=on, fatigue=fatigue)


def _over(symbol: str, force: Term, area: Term) -> Term:
    """A hole that breaks out of the plate leaves no area, and no stress can be borne."""
    if np.all(area.value > 0):
        return step(symbol, force / area, "MPa")
    return step(symbol, force / given(area.symbol, np.maximum(area.value, 1e-6), "mm²"), "MPa")


@dataclass(frozen=True, kw_only=True)
class Limits:
    tension: Term
    shear: Term
    equivalent: Term
    flank_pressure: Term
    screw_threads: Term
    nut_threads: Term
    plates: Sequence[PlateLimits]  # by side
    fatigue: bool  # whether they are those of a repeated or a reversed load


def check(
    bolt: Bolt, plies: Sequence[Ply], limits: Limits, preload: Term | None, arm: Term, under_load: bool, tally: Tally
) -> None:
    """`arm` is the thread torque per unit of force. `under_load`: the screw is turned while it carries the load."""
    forces, findings, fatigue = tally.forces, tally.findings, limits.fatigue

    def pulling(tension: np.ndarray) -> Term:
        load = given("F_A", tension, "N", tr("Tension in this bolt"))
        return load if preload is None else step("F", preload + load, "N", tr("With the preload"))

    force = pulling(forces.tension)
    tension = step("σ", force / bolt.core_area, "MPa", tr("Tensile stress"))
    tally.check("bolt.tension", tr("Core tension"), tension, limits.tension, SOURCE, fatigue=fatigue)
    area = bolt.core_area if bolt.threads_in_shear else bolt.shank_area
    across = given("V", forces.shear, "N", tr("Shear force on this bolt"))
    shear = step("τ", across / (bolt.planes * area), "MPa", tr("Shear stress"))
    tally.check("bolt.shear", tr("Bolt shear"), shear, limits.shear, SOURCE, fatigue=fatigue)
    if (turned := force if under_load else preload) is not None:
        torsion = step("τ_t", 16 * turned * arm / (PI * bolt.d_3**3), "MPa", tr("Torsional stress"))
        if np.any(torsion.value):
            tally.check("bolt.torsion", tr("Core torsion"), torsion, limits.shear, SOURCE, fatigue=fatigue)
            shear = shear + torsion
    equivalent = step("σ_eq", sqrt(tension**2 + 3 * shear**2), "MPa")
    tally.check("bolt.equivalent", tr("Equivalent stress"), equivalent, limits.equivalent, SOURCE, fatigue=fatigue)

    if forces.pulled or preload is not None:
        _check_threads(bolt, force, pulling(forces.most_tension), limits, tally)
        core = sqrt(4 * pulling(forces.most_tension) / (PI * limits.tension))
        findings.figure("least_core_diameter", tr("Least core diameter in tension"), step("d_3,min", core, "mm"))
    if forces.sheared:
        most = given("V", forces.most_shear, "N", tr("Shear force on the most loaded fastener"))
        needed = step("d_min", sqrt(4 * most / (PI * bolt.planes * limits.shear)), "mm")
        findings.figure("least_diameter", tr("Least diameter in shear"), needed)
        for ply in plies:
            if ply.share:
                check_plate("bolt", ply, bolt.d, limits.plates[ply.side], tally, fatigue)
    for ply in plies:
        if ply.outer and forces.pulled:
            width = min(bolt.head.mean_diameter, np.inf if bolt.tapping else bolt.nut.mean_diameter)
            rim = PI * given("d_m", width, "mm", tr("Mean width of the head or the nut"))
            left = given(
                "t",
                ply.thickness - min(ply.countersink, ply.thickness) / 2,
                "mm",
                tr("Thickness of {part}", part=ply.name),
            )
            stress = step(
                "τ", given("F_A", ply.of(forces.tension), "N", tr("Tension in this bolt")) / (rim * left), "MPa"
            )
            limit = limits.plates[ply.side].shear
            tally.check("bolt.punching", tr("Punching"), stress, limit, SOURCE, on=ply.fasteners, fatigue=fatigue)


def _check_threads(bolt: Bolt, force: Term, most: Term, limits: Limits, tally: Tally) -> None:
    if bolt.tapping:
        length, idle = stripping.full_threads(bolt, bolt.tapping)
        if not float(length):
            tally.findings.check(
                "thread.engagement",
                tr("Engagement"),
                step("m_min", idle + bolt.pitch, "mm"),
                given("m", bolt.tapping.engagement, "mm", tr("Engagement")),
                SOURCE,
                rule=True,
            )
            return
    else:
        length, idle = given("m", bolt.nut.height, "mm", tr("Height of the nut")), None

    def stresses(pull: Term) -> tuple[tuple[Term, Term], ...]:
        return (
            (stripping.flank_pressure(bolt, pull, length), limits.flank_pressure),
            (step("τ_b", pull / stripping.screw_shear_area(bolt, length), "MPa"), limits.screw_threads),
            (step("τ_n", pull / stripping.nut_shear_area(bolt.d, length), "MPa"), limits.nut_threads),
        )

    names = (
        ("thread.pressure", tr("Flank pressure")),
        ("thread.screw_stripping", tr("Stripping of the screw's threads")),
        ("thread.nut_stripping", tr("Stripping of the tapped threads")),
    )
    for (id, title), (stress, limit) in zip(names, stresses(force), strict=True):
        tally.check(id, title, stress, limit, SOURCE, fatigue=limits.fatigue)
    needed = length / least(*(limit / stress for stress, limit in stresses(most)))
    tally.findings.figure(
        "least_engagement", tr("Least engagement"), step("m_req", needed if idle is None else needed + idle, "mm")
    )
