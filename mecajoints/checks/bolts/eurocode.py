"""Bolted connections by EN 1993-1-8, section 3."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mecajoints.checks.bolts import plies as sections
from mecajoints.checks.bolts.bolt import Bolt
from mecajoints.checks.bolts.pattern import Pattern, Worst
from mecajoints.checks.bolts.plies import Ply, Spacing
from mecajoints.checks.bolts.stripping import check_threads, flank_pressure, full_threads
from mecajoints.checks.bolts.tally import Tally, tabled
from mecajoints.checks.formula import PI, Term, given, greatest, least, sqrt, step
from mecajoints.errors import NotCheckable
from mecajoints.language import tr
from mecajoints.standards.threads import structural_hole

METHOD = "EN 1993-1-8"
THINNEST = 1.25  # mm of sheet
TABLE = "EN 1993-1-8, table 3.4"
# Table 3.1: the nominal tensile strength; table 3.4: the shear factor through the threads.
CLASSES = {
    "4.6": (400, 0.6),
    "4.8": (400, 0.5),
    "5.6": (500, 0.6),
    "5.8": (500, 0.5),
    "6.8": (600, 0.5),
    "8.8": (800, 0.6),
    "10.9": (1000, 0.5),
}
# The factors on bearing and on slip. A slot has the slip factor of a force along it, which is the lower.
HOLES = {"normal": (1.0, 1.0), "oversize": (0.8, 0.85), "short slot": (0.6, 0.76), "long slot": (0.6, 0.63)}


@dataclass(frozen=True, kw_only=True)
class Design:
    gamma_m2: Term
    category: str = "A"  # A bears; B does not slip in service; C does not slip at the ultimate state
    slip_factor: Term | None = None
    gamma_m3: Term | None = None
    hole_type: str | None = None  # for every ply, in place of what its hole gives
    packing: float = 0.0
    single_lap: bool = False


def hole_type(diameter: float, hole: float, slot_length: float = 0.0) -> str | None:
    """By the clearances of EN 1090-2, table 11. None for a hole that is wider still.

    M12 and M14 count as normal up to a clearance of 2 mm (3.6.1(5)).
    """
    play = hole - diameter - 0.02
    oversize = 2 if diameter < 12 else 3 if diameter < 14 else 4 if diameter < 24 else 6 if diameter < 27 else 8
    if play > oversize:
        return None
    if slot_length:
        return "short slot" if slot_length - diameter <= oversize + (1 if diameter < 16 else 2) else "long slot"
    return "normal" if play <= (2 if 12 <= diameter <= 14 else structural_hole(diameter) - diameter) else "oversize"


def ultimate_strength(bolt: Bolt) -> Term:
    if bolt.grade.name not in CLASSES:
        raise NotCheckable(
            tr(
                '{method} does not cover bolts of class {grade}: use the method "preloaded" or "allowable"',
                method=METHOD,
                grade=bolt.grade.name,
            )
        )
    return given(
        "f_ub", CLASSES[bolt.grade.name][0], "MPa", tr("Tensile strength of class {grade}", grade=bolt.grade.name)
    )


def shear_resistance(bolt: Bolt, gamma: Term, reductions: Sequence[Term] = ()) -> Term:
    """Per shear plane."""
    strength = ultimate_strength(bolt)
    factor = given("α_v", CLASSES[bolt.grade.name][1] if bolt.threads_in_shear else 0.6, "", tr("Shear factor"))
    resistance = factor * strength * (bolt.stress_area if bolt.threads_in_shear else bolt.shank_area) / gamma
    for reduction in reductions:
        resistance = reduction * resistance
    return step("F_v,Rd", resistance, "N", tr("Shear resistance per plane"))


def tension_resistance(bolt: Bolt, gamma: Term) -> Term:
    factor = given("k_2", 0.63 if bolt.countersunk else 0.9, "", tr("Factor for the head"))
    return step("F_t,Rd", factor * ultimate_strength(bolt) * bolt.stress_area / gamma, "N", tr("Tension resistance"))


def preload(bolt: Bolt) -> Term:
    return step("F_p,C", 0.7 * ultimate_strength(bolt) * bolt.stress_area, "N", tr("Preload"))


def _f_u(ply: Ply) -> Term:
    return given(
        "f_u", ply.material.tensile_strength, "MPa", tr("Tensile strength of {material}", material=ply.material.name)
    )


def _f_y(ply: Ply) -> Term:
    return given(
        "f_y", ply.material.yield_strength, "MPa", tr("Yield strength of {material}", material=ply.material.name)
    )


def bearing_thickness(ply: Ply) -> Term:
    if not ply.countersink:
        return ply.t
    depth = given("h_c", min(ply.countersink, ply.thickness), "mm", tr("Depth of the countersink"))
    return step("t′", ply.t - depth / 2, "mm")


def bearing_resistance(bolt: Bolt, ply: Ply, at: Spacing, design: Design) -> Term:
    f_u, d_0, t = _f_u(ply), ply.d_0, bearing_thickness(ply)
    along = least(at.end / (3 * d_0), at.pitch / (3 * d_0) - 0.25, ultimate_strength(bolt) / f_u, 1)
    across = least(2.8 * at.edge / d_0 - 1.7, 1.4 * at.gauge / d_0 - 1.7, 2.5)
    # Two negative factors must not make a resistance.
    along, across = (factor if np.all(factor.value >= 0) else greatest(factor, 0) for factor in (along, across))
    factor = step("k_1", across) * step("α_b", along)
    if (reduction := HOLES[_hole_of(bolt, ply, design) or "oversize"][0]) < 1:
        factor = given("k_h", reduction, "", tr("Factor for an oversize or slotted hole")) * factor
    if design.single_lap and (square := _square_to_the_row(ply, at)) is not None:
        title = tr("Share of the force that is square to the only row of a single lap")
        factor = least(factor, 1.5 / given("c", square, "", title))
    return step("F_b,Rd", factor * f_u * bolt.d * t / design.gamma_m2, "N", tr("Bearing resistance"))


def _square_to_the_row(ply: Ply, at: Spacing) -> np.ndarray | float | None:
    """For the limit of 3.6.1(10). Under a half it limits nothing. None where there are several rows both ways."""
    spread = np.ptp(ply.pattern.whole.local[:, :2], axis=0) > 0
    if spread.all() or (not ply.pattern.located and ply.abreast < ply.pattern.count and not ply.views):
        return None
    return np.maximum(np.abs(np.sin(at.angle) if spread[0] else np.cos(at.angle)), 0.5) if spread.any() else 1.0


def _hole_of(bolt: Bolt, ply: Ply, design: Design) -> str | None:
    return "normal" if ply.tapped else design.hole_type or hole_type(bolt.thread.diameter, ply.hole, ply.slot_length)


def check(bolt: Bolt, pattern: Pattern, plies: Sequence[Ply], design: Design, tally: Tally) -> None:
    forces, findings = tally.forces, tally.findings
    pull = given("F_t,Ed", forces.most_tension, "N", tr("Tension in the most loaded bolt"))
    f_v = shear_resistance(bolt, design.gamma_m2, _shear_reductions(bolt, pattern, design, tally))
    f_t = tension_resistance(bolt, design.gamma_m2)
    shear = _per_plane(bolt, forces.most_shear)
    tally.check("bolt.shear", tr("Bolt shear"), shear, f_v, TABLE, by=forces.shear)
    tally.check("bolt.tension", tr("Bolt tension"), pull, f_t, TABLE, by=forces.tension)
    if forces.sheared and forces.pulled:
        _check_interaction(bolt, f_v, f_t, tally)
    if design.category != "A":
        _check_slip(bolt, plies, design, tally)
    if forces.pulled:
        check_threads(bolt, pull, design.gamma_m2, tally, forces.tension)
        if bolt.tapping and float(length := full_threads(bolt, bolt.tapping)[0]) > 0:
            findings.figure("flank_pressure", tr("Flank pressure"), flank_pressure(bolt, pull, length))
    for ply in plies:
        _check_spacing(ply, tally)
        if forces.pulled and ply.outer:
            check_punching(bolt, ply, design.gamma_m2, tally)
        if forces.sheared and ply.share:
            _check_bearing(bolt, ply, design, tally)
            _check_net_section(ply, design, tally)
            _check_block_tearing(ply, design, tally)


def _check_interaction(bolt: Bolt, f_v: Term, f_t: Term, tally: Tally) -> None:
    shear, tension = tally.forces.shear, tally.forces.tension
    weight = np.broadcast_to(bolt.shear_planes * f_v.value / (1.4 * f_t.value), len(shear))
    sums = tension * weight[:, None]
    worst = Worst(np.add(sums, shear, out=sums))
    pull = given("F_t,Ed", worst.of(tension), "N", tr("Tension in the most loaded bolt"))
    both = step("η", _per_plane(bolt, worst.of(shear)) / f_v + pull / (1.4 * f_t))
    title, one = tr("Shear with tension"), given("η_max", 1.0)
    tally.check("bolt.interaction", title, both, one, TABLE, by=lambda case: shear[case] + weight[case] * tension[case])


def _per_plane(bolt: Bolt, shear: np.ndarray) -> Term:
    whole = given("V", shear, "N", tr("Shear force on the most loaded fastener"))
    return step("F_v,Ed", whole / bolt.planes, "N", tr("Per shear plane"))


def _shear_reductions(bolt: Bolt, pattern: Pattern, design: Design, tally: Tally) -> list[Term]:
    found, forces, d = [], tally.forces, bolt.d
    if pattern.line_lengths.max() > 15 * float(d):
        size = np.linalg.norm(forces.resultant, axis=1, keepdims=True)
        lengths = (np.abs(forces.resultant) / np.maximum(size, 1e-9) * pattern.line_lengths).max(1)
        length = given(
            "L_j", np.where(forces.undirected, pattern.line_lengths.max(), lengths), "mm", tr("Length of the joint")
        )
        factor = greatest(least(1 - (length - 15 * d) / (200 * d), 1), 0.75)
        found.append(step("β_Lf", factor, "", tr("Factor for a long joint (3.8)")))
    if design.packing > float(d) / 3:
        packing = given("t_p", design.packing, "mm", tr("Packing"))
        found.append(step("β_p", 9 * d / (8 * d + 3 * packing), "", tr("Factor for packing (3.6.1(12))")))
    # Up to 1.5 mm is the normal hole of these sizes at its tolerance, and their medium hole in ISO 273.
    if 12 <= float(d) <= 14 and bolt.hole - float(d) > 1.52 and bolt.grade.name not in ("4.6", "5.6"):
        found.append(given("β_h", 0.85, "", tr("Factor for M12 and M14 in holes 2 mm wider (3.6.1(5))")))
    return found


def _check_slip(bolt: Bolt, plies: Sequence[Ply], design: Design, tally: Tally) -> None:
    assert design.slip_factor is not None and design.gamma_m3 is not None
    if bolt.grade.name not in ("8.8", "10.9"):
        raise NotCheckable(tr("a slip-resistant joint needs bolts of class 8.8 or 10.9"))
    holes = [_hole_of(bolt, ply, design) for ply in plies] or [design.hole_type or hole_type(float(bolt.d), bolt.hole)]
    k_s = given("k_s", min(HOLES[hole or "long slot"][1] for hole in holes), "", tr("Factor for the holes"))
    forces, clamp = tally.forces, preload(bolt)
    left = greatest(clamp - 0.8 * given("F_t,Ed", forces.tension, "N", tr("Tension in this bolt")), 0)
    resistance = step(
        "F_s,Rd", k_s * bolt.planes * design.slip_factor * left / design.gamma_m3, "N", tr("Slip resistance")
    )
    shear = given("V", forces.shear, "N", tr("Shear force on this bolt"))
    tally.check("bolt.slip", tr("Slip"), shear, resistance, "EN 1993-1-8, 3.9")
    tally.findings.figure("preload", tr("Preload"), clamp)
    tally.findings.assume(tr("The bolts are preloadable assemblies, tightened as EN 1090-2 requires."))
    if design.category == "B":
        tally.findings.assume(tr("Slip in service and strength are both checked under the loads as typed."))
    if bolt.tapping:
        check_threads(bolt, clamp, design.gamma_m2, tally)


def _check_spacing(ply: Ply, tally: Tally) -> None:
    findings, source = tally.findings, "EN 1993-1-8, table 3.3"
    if ply.bounded and np.isfinite(ply.least_edge):
        needed = step("e_min", (1.5 if ply.slot_length else 1.2) * ply.d_0, "mm")
        edge = given("e", round(ply.least_edge, 4), "mm", tr("Least distance to an edge of {part}", part=ply.name))
        findings.check("bolt.edge_distance", tr("Distance to the edge"), needed, edge, source, rule=True)
    if ply.pattern.located and np.isfinite(ply.least_pitch):
        pitch = given("p", round(ply.least_pitch, 4), "mm", tr("Least distance between holes of {part}", part=ply.name))
        findings.check("bolt.spacing", tr("Spacing"), step("p_min", 2.2 * ply.d_0, "mm"), pitch, source, rule=True)
    if not ply.tapped and ply.thickness < THINNEST:
        findings.unchecked(tr('{method} does not cover sheet under 1.25 mm: use the method "allowable"', method=METHOD))
    elif not ply.tapped and ply.thickness < 3:
        findings.warn(tr("{part} is under 3 mm thick, where EN 1993-1-3 has further rules", part=ply.name))


def check_punching(bolt: Bolt, ply: Ply, factor: Term, tally: Tally) -> None:
    width = min(bolt.head.mean_diameter, np.inf if bolt.tapping else bolt.nut.mean_diameter)
    d_m = given("d_m", width, "mm", tr("Mean width of the head or the nut"))
    strength = 0.6 * PI * d_m * bearing_thickness(ply) * _f_u(ply) / factor
    if ply.slot_length:  # the head bears beside the slot only
        borne = 1 - 2 / np.pi * np.arcsin(min(ply.hole / width, 1))
        strength = given("k_h", borne, "", tr("Share of the head's rim that is not over the slot")) * strength
    tension = ply.of(tally.forces.tension)
    most = tally.forces.most_tension if tension is tally.forces.tension else tension.max(1)
    pull = given("F_t,Ed", most, "N", tr("Tension in the most loaded bolt"))
    tally.check(
        "bolt.punching", tr("Punching"), pull, step("B_p,Rd", strength, "N"), TABLE, by=tension, on=ply.fasteners
    )


def _breaks_a_rule(tally: Tally) -> bool:
    return any(check.rule and check.utilisation > 1 for check in tally.findings.checks.values())


def _check_bearing(bolt: Bolt, ply: Ply, design: Design, tally: Tally) -> None:
    findings = tally.findings
    if _hole_of(bolt, ply, design) is None:
        findings.out_of_range(
            tr(
                "the Ø{hole} hole in {part} is too wide for {size} to bear on",
                hole=ply.hole,
                part=ply.name,
                size=bolt.thread.name,
            )
        )
    found = sections.weakest(ply, tally.forces, lambda at: bearing_resistance(bolt, ply, at, design))
    if np.all(found.resistance.value > 0) or not _breaks_a_rule(tally):
        tally.check(
            "bolt.bearing", tr("Bearing"), found.force, found.resistance, TABLE, by=found.ratios, on=ply.fasteners
        )
    else:
        findings.not_covered(tr("bearing, whose formula does not hold so near an edge or another hole"))
    if ply.pattern.located and found.least_gauge < 2.4 * ply.hole - 1e-4:
        gauge = given("p_2", found.least_gauge, "mm", tr("To the next hole, across the force"))
        needed = step("p_min", 2.4 * ply.d_0, "mm")
        findings.check("bolt.spacing", tr("Spacing"), needed, gauge, "EN 1993-1-8, table 3.3", rule=True)


def _check_net_section(ply: Ply, design: Design, tally: Tally) -> None:
    own, ply = ply.fasteners, ply.whole
    if (section := sections.net_section(ply, tally.forces)) is None:
        return
    force, width = section
    area = step("A_net", width * ply.t, "mm²", tr("Net area"))
    rupture = 0.9 * area * _f_u(ply) / design.gamma_m2
    resistance = step("N_Rd", least(rupture, area * _f_y(ply)) if design.category == "C" else rupture, "N")
    tally.check("bolt.net_section", tr("Net section"), force, resistance, "EN 1993-1-1, 6.2.3", on=own)


def _check_block_tearing(ply: Ply, design: Design, tally: Tally) -> None:
    own, ply = ply.fasteners, ply.whole
    if (lengths := sections.blocks(ply)) is None:
        return

    def resistance(factor: np.ndarray, pulled: np.ndarray, sheared: np.ndarray) -> Term:
        tension = step("A_nt", given("l_nt", pulled, "mm", tr("Net length in tension")) * ply.t, "mm²")
        shear = step("A_nv", given("l_nv", sheared, "mm", tr("Net length in shear")) * ply.t, "mm²")
        k = given("k", factor, "", tr("1 for a concentric load, 0.5 for an eccentric one"))
        return step("V_eff,Rd", _f_u(ply) / design.gamma_m2 * k * tension + _f_y(ply) / sqrt(3) * shear, "N")

    forces = tally.forces
    factors = np.array([[[1, 0.5, 0.5]], [[0.5, 0.5, 0.5]]])  # by eccentricity, way and block
    table = np.broadcast_arrays(factors, lengths[..., 0], lengths[..., 1])
    block = resistance(*table).value.argmin(2)[..., None]
    weakest = [np.take_along_axis(column, block, 2) for column in table]
    eccentric = forces.torque**2 > (ply.hole / 2) ** 2 * (forces.resultant[:, 0] ** 2 + forces.resultant[:, 1] ** 2)
    strengths = resistance(*weakest).value
    place, force = sections.governing_way(ply, forces, strengths, eccentric.astype(np.intp))
    demand = given("V_Ed", force, "N", tr("Force of the group on {part}", part=ply.name))
    capacity = tabled(demand, strengths.take(place), lambda case: resistance(*(c.take(place[case]) for c in weakest)))
    title, source = tr("Block tearing"), "EN 1993-1-8, 3.10.2"
    tally.check("bolt.block_tearing", title, demand, capacity, source, on=own, confirmed=False)
