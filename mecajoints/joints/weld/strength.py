"""The static checks of a weld, its detailing rules and its quality class."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from mecajoints.checks.actions import Actions
from mecajoints.checks.findings import Check, Findings
from mecajoints.checks.formula import Term, given
from mecajoints.checks.welds import parent, patches, quality, throat
from mecajoints.checks.welds.beads import Bead, WeldType
from mecajoints.checks.welds.field import Field, Loading, Peak
from mecajoints.geometry.seams import Arrangement
from mecajoints.joints.base.values import Values
from mecajoints.joints.weld import sections
from mecajoints.joints.weld.endurance import Endurance, check_fatigue
from mecajoints.joints.weld.figures import report_group, report_worst_point
from mecajoints.joints.weld.inputs import ALONG_SEAMS, DRAWN_ONLY
from mecajoints.joints.weld.lapped import check_lapped_part
from mecajoints.joints.weld.layout import WeldLayout
from mecajoints.joints.weld.rules import check_rules
from mecajoints.joints.weld.steel import Metals
from mecajoints.joints.weld.wall import check_wall, require_lasting_wall
from mecajoints.language import tr
from mecajoints.standards.tables import table
from mecajoints.vectors import Array


@dataclass(frozen=True, eq=False)
class Scale:
    """How one check of the weld metal turns the stresses at some stations into a utilisation."""

    check: Check
    covers: Callable[[Bead], bool]
    weights: Callable[[Array], Array]  # from the throats; `Field.squares` with them grows as the utilisation squared


@dataclass(eq=False)
class WeldDetail:
    """What checking hands to the drawings."""

    scales: list[Scale]
    case: Loading  # the load that comes nearest the weld metal's limit
    case_number: int
    worst: Array  # the point where it does
    stresses: tuple[float, float, float]  # σ⊥, τ⊥ and τ∥ there
    endurance: Endurance | None = None


_Measured = list[tuple[Scale, Field, Peak]]


def check_weld(values: Values, layout: WeldLayout, actions: Actions, findings: Findings) -> None:
    findings.warnings += layout.remarks.warnings
    findings.assumptions += layout.remarks.assumptions
    findings.reasons += layout.remarks.reasons
    findings.provisos += layout.remarks.provisos
    if values["type"] in DRAWN_ONLY:
        return
    report_group(findings, layout)
    metals, loading = Metals.of(values, layout), Loading.of(actions)
    findings.assume(tr("The parts are rigid, and the weld carries the whole load: their contact bears nothing"))
    along_seams, loaded = values["type"] in ALONG_SEAMS, bool(loading.force.any() or loading.moment.any())
    measured: _Measured = []
    if not along_seams:
        measured = [_check_patches(findings, values, layout, metals, actions, loading)]
    elif loaded or not findings.reasons:  # a joint that awaits its load has no worst point to look for
        measured = _check_metal(findings, values, layout, metals, loading)
        _check_parents(findings, layout, metals, loading)
    else:
        metals.criterion()  # offers the factors, for the panel to show
    if along_seams:
        if loaded and not any(weld.stands for weld in layout.welds):
            check_lapped_part(findings, values, layout, metals, actions)
        check_wall(findings, values, layout, metals, actions)
        check_rules(findings, values, layout)
    stress = endurance = None
    if loaded:
        detail = findings.detail = _worst_of(measured, loading)
        report_worst_point(findings, detail.worst, detail.stresses)
        stress = max(float(scale.check.terms[0].value.max()) for scale, _, _ in measured)
        if actions.cyclic.any() and along_seams:
            endurance = detail.endurance = check_fatigue(findings, values, layout, metals, loading, actions.cycles)
            require_lasting_wall(findings, values, metals, actions.cycles)
    if values.applies("risk"):
        _classify(findings, values, layout, metals, stress, endurance)
    findings.not_covered(tr("the parts themselves away from the weld: bending, torsion, buckling, net section"))
    findings.not_covered(tr("brittle fracture, and flaws beyond the quality level"))


def _worst_of(measured: _Measured, loading: Loading) -> WeldDetail:
    scale, field, peak = max(measured, key=lambda found: found[0].check.utilisation)
    case = scale.check.index[0]
    return WeldDetail(
        scales=[found[0] for found in measured],
        case=loading[np.array([case])],
        case_number=case,
        worst=field.points[peak.station[case]],
        stresses=(float(peak.normal[case]), float(peak.across[case]), float(peak.along[case])),
    )


def _check_metal(findings: Findings, values: Values, layout: WeldLayout, metals: Metals, loading: Loading) -> _Measured:
    measured, limit = [], metals.elastic_limit(metals.softer)

    def part(covers: Callable[[Bead], bool]) -> Field | None:
        chosen = sections.stations(layout.field, layout.beads, covers)
        return layout.field.only(chosen) if chosen.any() else None

    if field := part(_has_root):
        criterion = metals.criterion()
        if (length := _lap_length(layout)) > throat.LONG_LAP * field.widths.min():
            criterion = throat.in_long_lap(criterion, given("L_j", length, "mm", tr("Length of the lap")))
        if length > throat.LONGEST_LAP * field.widths.min():
            findings.out_of_range(tr("the lap is over 450 throats long, beyond the rule for long joints"))
        peaks = throat.check_throat(findings, field, loading, criterion, limit)
        for id, weights in (("weld.throat", criterion.weights), ("weld.normal", criterion.normal_weights)):
            if id in peaks:
                measured.append((Scale(findings.checks[id], _has_root, weights), field, peaks[id]))
    if field := part(_is_full):
        peak = parent.check_butt(findings, field, loading, limit, _joint_coefficient(values))
        measured.append((Scale(findings.checks["weld.butt"], _is_full, lambda throats: parent.VON_MISES), field, peak))
    return measured


def _has_root(bead: Bead) -> bool:
    return bead.type.has_root


def _is_full(bead: Bead) -> bool:
    return bead.type is WeldType.BUTT


def _joint_coefficient(values: Values) -> Term | None:
    if not values.is_typed("codap_category"):
        return None
    coefficient = table("welds")["joint_coefficient"]["categories"][values["codap_category"]]
    return given("z", coefficient, "", tr("Joint coefficient"))


def _lap_length(layout: WeldLayout) -> float:
    """The load may run any way, so the longest reach of the lap counts."""
    laps = [weld.path.points for weld in layout.welds if weld.seam.arrangement is Arrangement.LAP]
    if not laps:
        return 0.0
    points = np.concatenate(laps)
    points = points - points.mean(0)
    return float(np.ptp(points @ np.linalg.eigh(points.T @ points)[1], axis=0).max())


def _check_parents(findings: Findings, layout: WeldLayout, metals: Metals, loading: Loading) -> None:
    butted = [weld.butted for weld in layout.welds]
    if not all(map(_is_full, layout.beads)):
        if field := sections.first_part(layout, plastic=True):
            limit = metals.elastic_limit(metals.softer if any(butted) else metals.parts[0])
            parent.check_parent(findings, "weld.parent", tr("Attached part, beside the weld"), field, loading, limit)
        else:
            findings.not_covered(tr("the attached part beside the weld, whose thickness is not given"))
    if field := sections.second_part(layout, plastic=True):
        limit = metals.elastic_limit(metals.parts[1])
        parent.check_parent(findings, "weld.other_parent", tr("Other part, beside the weld"), field, loading, limit)
    elif not all(butted):
        findings.not_covered(tr("the other part beside the weld, whose thickness is not given"))
    if any(weld.seam.arrangement in (Arrangement.TEE, Arrangement.CORNER) for weld in layout.welds):
        findings.not_covered(tr("lamellar tearing of the part that is pulled through its thickness"))
    if any(None in (weld.thinner, weld.wall) for weld in layout.welds):
        findings.assume(tr("A part of unknown thickness has the strengths of its grade up to 16 mm"))


def _check_patches(
    findings: Findings, values: Values, layout: WeldLayout, metals: Metals, actions: Actions, loading: Loading
) -> tuple[Scale, Field, Peak]:
    field, partial, first = layout.field, metals.partial_factor(), values["thickness"]
    thin, thick = sorted((first, values.get("other_thickness") or first))
    patches.require_shear_only(findings, field, actions, thin + thick)
    tensile = metals.tensile_strength(min(metals.parts, key=lambda part: part.tensile_strength))
    sheet = given("t", thin, "mm", tr("Thinner part"))
    if values["type"] == "spot":
        peak = patches.check_spots(
            findings,
            field,
            loading,
            values.term("nugget", "d_s"),
            (sheet, given("t_1", thick, "mm")),
            values.term("edge_distance", "e_1"),
            values.term("pitch", "p_1") if values["count"] > 1 else None,
            tensile,
            partial,
        )
    elif values["type"] == "seam":
        peak = patches.check_seam(findings, field, loading, values.term("nugget", "c"), sheet, tensile, partial)
    else:
        strength = throat.design_shear_strength(metals.tensile_strength(metals.weaker), metals.correlation(), partial)
        peak = patches.check_plugs(
            findings, field, loading, strength, values.term("hole_width", "d"), values.term("thickness", "t")
        )
        findings.assume(tr("The holes are filled to the top"))
        rims = given("u", sum(bead.path.length for bead in layout.beads), "mm", tr("Length of the holes' rims"))
        patches.check_tearing(findings, field, peak, rims, sheet, tensile, partial)
    worst = max((check for check in findings.checks.values() if not check.rule), key=lambda check: check.utilisation)
    return Scale(worst, lambda bead: True, lambda throats: patches.SHEAR_ONLY), field, peak


def _classify(
    findings: Findings,
    values: Values,
    layout: WeldLayout,
    metals: Metals,
    stress: float | None,
    endurance: Endurance | None,
) -> None:
    if stress is not None and values["type"] not in ALONG_SEAMS:
        stress *= 3**0.5  # of pure shear
    severity = None if stress is None else stress / metals.softer.yield_strength
    letter = quality.quality_class(values["risk"], severity, endurance.severity if endurance else None)
    size = max(weld.wall or weld.size if weld.type is WeldType.BUTT else weld.size for weld in layout.welds)
    # The grade counts, not what is left of its yield strength in a thick plate.
    strongest = max(355.0 if part.name == "S355" else part.yield_strength for part in metals.parts)
    if severity is not None:
        findings.figure("severity", tr("Severity of the static stress, σc / σe"), given("σ_c/σ_e", severity))
    findings.figure("quality_class", tr("Quality class (NF E 83-100)"), letter)
    findings.figure("welder_grade", tr("Welder's grade"), quality.welder_grade(letter))
    findings.figure("inspection", tr("Extent of inspection"), quality.inspection(letter, strongest, size))
