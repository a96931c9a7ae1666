"""One section of a bar or a shaft, under tension, shear, bending and torsion."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from mecajoints import units
from mecajoints.checks.actions import Actions
from mecajoints.checks.findings import Findings
from mecajoints.checks.formula import PI, Term, given, least, sqrt, step
from mecajoints.checks.members import sections, strength
from mecajoints.checks.members.stresses import Stresses, rankine, von_mises
from mecajoints.drawing.meshes import Drawn
from mecajoints.drawing.sketch import Sketch
from mecajoints.geometry.elements.sections import measure_section
from mecajoints.geometry.elements.sites import SectionSite
from mecajoints.geometry.model import Model, Pick
from mecajoints.joints.base.evaluate import NEGLIGIBLE
from mecajoints.joints.base.inputs import Choice, Number, Option, Section
from mecajoints.joints.base.kind import Family, Kind, Layout, Size
from mecajoints.joints.base.materials import is_stated, material_inputs, material_of, require_bearable
from mecajoints.joints.base.result import Result
from mecajoints.joints.base.values import Values
from mecajoints.joints.member import drawing, shapes
from mecajoints.language import Text, tr
from mecajoints.standards.materials import Material
from mecajoints.vectors import Array

_SOURCE = tr("nominal stresses of machine design")
_CASES = (
    Option("I", tr("I, steady"), ("1", "static")),
    Option("II", tr("II, repeated from zero"), ("2", "pulsating")),
    Option("III", tr("III, fully reversed"), ("3", "alternating")),
)
_BARS = (
    *(3, 4, 5, 6, 8, 10, 12, 14, 15, 16, 18, 20, 22, 25, 28, 30, 32, 35, 38, 40, 42, 45, 50, 52, 55, 60, 63),
    *range(65, 131, 5),
    *range(140, 251, 10),
)


@dataclass(frozen=True, kw_only=True, eq=False)
class MemberLayout(Layout):
    frame: Array  # rows: the section's x and y, then the axis
    section: sections.Section
    material: Material
    at_end: bool


class Member(Kind[SectionSite, MemberLayout]):
    key = "member"
    title = tr("Member")
    description = tr("Check a section of a bar or a shaft under tension, shear, bending and torsion.")
    family = Family.ELEMENTS
    rank = 20
    connects = False
    pick_hint = tr("Pick an end face or a shoulder. A round face, or an edge along the bar, is cut at its middle.")
    held_to_model = ("diameter", "width", "height")
    scalars = ("tension", "axial", "shear", "bending", "torque", "power", "speed")
    inputs = (
        *shapes.SIZES,
        Number(
            "buckling_length",
            tr("Buckling length"),
            tr("Length of the pin-ended strut that buckles alike. Zero for a member that is braced or only pulled."),
            least=0,
        ),
        *material_inputs(default="S235"),
        Choice(
            "load_case",
            tr("Type of loading"),
            tr("How the stresses vary; each load is the peak of its cycle. A turning shaft is bent in case III."),
            _CASES,
            section=Section.METHOD,
            default="I",
        ),
        Choice(
            "torsion_case",
            tr("Type of loading in torsion"),
            tr("How the shear stresses vary, if not like the normal ones."),
            _CASES,
            section=Section.METHOD,
        ),
        Number(
            "safety_factor",
            tr("Safety factor"),
            tr("Asked against yield, against fracture for grey iron, and against fatigue."),
            units.PLAIN,
            least=1,
            most=50,
            section=Section.METHOD,
        ),
        Number(
            "allowable_stress",
            tr("Allowable normal stress"),
            tr("Limit of the equivalent stress, in place of the strength over the safety factor."),
            units.STRESS,
            section=Section.METHOD,
            advanced=True,
        ),
        Number(
            "allowable_twist",
            tr("Allowable twist per metre"),
            tr("Often 0.25° for a transmission shaft."),
            units.ANGLE,
            section=Section.METHOD,
            advanced=True,
        ),
        Number(
            "notch_factor",
            tr("Fatigue notch factor"),
            tr(
                "Divides the endurance limit in cases II and III, for notch, finish and "
                "size. 1 for a small polished bar."
            ),
            units.PLAIN,
            least=1,
            most=20,
            section=Section.FATIGUE,
        ),
        Number(
            "endurance_limit",
            tr("Endurance limit"),
            tr("Of a polished test piece, under fully reversed normal stress."),
            units.STRESS,
            section=Section.FATIGUE,
            advanced=True,
        ),
    )

    def measure(self, model: Model, picks: Sequence[Pick]) -> SectionSite:
        return measure_section(picks)

    def prepare(self, values: Values, site: SectionSite | None) -> MemberLayout:
        section = shapes.section_of(values, site)
        material = material_of(values, section.thickness)
        values.assumed("safety_factor", 4.0 if material.brittle else 2.0)
        values.assumed("torsion_case", values["load_case"], tr("as the normal stresses"))
        if site is not None:
            values.assumed("buckling_length", round(2 * site.length, 3), tr("twice the part's length, as a cantilever"))
        axis, first = (site.axis, site.across) if site else ((0.0, 0.0, 1.0), (1.0, 0.0, 0.0))
        return MemberLayout(
            centre=site.position if site else (0.0, 0.0, 0.0),
            axis=axis,
            frame=np.array([first, np.cross(axis, first), axis]),
            section=section,
            material=material,
            at_end=site is None or site.at_end,
        )

    def material_parts(self, site: SectionSite) -> Mapping[str, Sequence[str]]:
        return {"": site.parts}

    def check(self, values: Values, layout: MemberLayout, actions: Actions, findings: Findings) -> None:
        section, brittle = layout.section, layout.material.brittle
        stresses = Stresses(
            section, actions.force @ layout.frame.T, actions.moment @ layout.frame.T, actions.undirected
        )
        criterion = rankine if brittle else von_mises
        peak = stresses.peak(criterion, "σ_eq")
        limit = values.term("tensile_strength", "R_m") if brittle else values.term("yield_strength", "R_e")
        allowable = step("σ_adm", limit / values.term("safety_factor", "S"), "MPa", tr("Allowable normal stress"))
        if values.is_typed("allowable_stress"):
            allowable = values.term("allowable_stress", "σ_adm")
            if is_stated(values):
                require_bearable(values, "allowable_stress", float(limit))
        findings.check("member.stress", tr("Stress in the section"), peak.stress, allowable, _SOURCE)
        findings.detail = drawing.Field(stresses, criterion, float(allowable))
        _report(findings, stresses, peak.bending, peak.stress)
        _check_twist(values, layout, stresses, findings)
        _state_limits(findings, section, stresses, actions)
        _require_stability(values, layout, actions, peak.stress, findings)
        margin = limit / peak.stress
        _turn_the_bending(values, actions, findings)
        if (values["load_case"], values["torsion_case"]) != ("I", "I"):
            margin = least(margin, _check_endurance(values, layout.material, stresses, findings))
        if not values.is_typed("allowable_stress"):  # the material may then be a mere default
            title = tr("Safety factor reached")
            findings.figure("safety_factor", title, step("S_r", margin, "", title))
        push = np.maximum(-actions.axial, 0) if layout.at_end else np.abs(actions.axial)
        pushed = push > NEGLIGIBLE * peak.stress.value * float(section.area)
        if pushed.any() and values["buckling_length"]:
            if not layout.at_end:
                findings.assume(tr("At a cut through the part, an axial force of either sign is taken to push."))
            bending = given("σ_f", np.where(pushed, peak.bending.value, 0.0), "MPa", tr("Bending stress"))
            material = given("E", layout.material.modulus, "MPa"), limit
            force, length = given("N_c", push, "N", tr("Axial force")), values.term("buckling_length", "L_k")
            strength.check_strut(findings, force, bending, section, length, material, allowable)

    def overlay(self, result: Result[SectionSite, MemberLayout]) -> Iterable[Drawn]:
        layout = result.layout
        assert layout is not None
        return drawing.collar(layout.section, np.array(layout.centre), layout.frame, _shades(result))

    def sketches(self, result: Result[SectionSite, MemberLayout]) -> Iterable[tuple[Text, Sketch]]:
        assert result.layout is not None
        yield tr("Section of the member"), drawing.section_sketch(result.layout.section, _shades(result))

    def sizes(self, result: Result[SectionSite, MemberLayout]) -> Iterable[Size]:
        """Stock diameters of a round bar, or heights of a flat one."""
        key = {"round": "diameter", "rectangle": "height"}.get(result.values["shape"])
        for size in map(float, _BARS):
            if key is not None:
                same = result.site is None or abs(float(result.site.sizes.get(key, 0)) - size) < 0.01
                label = result.values.declared[key].label
                yield Size({key: size}, None if same else tr("another bar ({label}: {size})", label=label, size=size))


def _shades(result: Result[SectionSite, MemberLayout]) -> tuple[Array, Array] | None:
    """None where the stresses round the outline would not tell the verdict's story."""
    if result.utilisation is None or result.governing is None or result.case is None:
        return None
    return result.detail.at(result.case) if result.governing.id in ("member.stress", "member.fatigue") else None


def _report(findings: Findings, stresses: Stresses, bending: Term, equivalent: Term) -> None:
    section = stresses.section
    findings.figure("area", sections.AREA, section.area)
    findings.figure("second_moment", sections.SECOND_MOMENT, section.least_moment)
    if not section.round:
        findings.figure("greatest_second_moment", sections.GREATEST_MOMENT, section.greatest_moment)
    findings.figure("section_modulus", sections.MODULUS, section.modulus)
    findings.figure("torsion_constant", sections.TORSION_CONSTANT, section.torsion_constant)
    findings.figure("torsion_modulus", sections.TORSION_MODULUS, section.torsion_modulus)
    for key, symbol, title, formula in (
        ("axial_stress", "σ_t", tr("Axial stress"), stresses.axial / section.area),
        ("shear_stress", "τ_c", tr("Mean shear stress"), stresses.shear / section.area),
        ("torsion_stress", "τ_t", tr("Torsional stress"), abs(stresses.torque) / section.torsion_modulus),
    ):
        findings.figure(key, title, step(symbol, formula, "MPa", title))
    findings.figure("bending_stress", tr("Bending stress"), bending)
    findings.figure("equivalent_stress", tr("Equivalent stress"), equivalent)


def _require_stability(
    values: Values, layout: MemberLayout, actions: Actions, stress: Term, findings: Findings
) -> None:
    """Lateral and local buckling are not checked, so a member that may come near either must not pass."""
    section, material, safety = layout.section, layout.material, values["safety_factor"]
    if section.round:
        # Real shells buckle at a fifth of the classical 0.605 E t / r.
        wall = (values["diameter"] - values["bore"]) / 2
        local = 0.242 * material.modulus * wall / values["diameter"]
    else:
        local = strength.local_buckling(section, material.modulus)
    pressing = stress.value - np.maximum(actions.axial, 0) / float(section.area)
    if safety * pressing.max() > local and local < material.yield_strength:
        findings.unchecked(tr("the walls are so thin that they may buckle, which is not checked"))
    if len(section.rings) > 1 or float(section.greatest_moment / section.least_moment) < 4:
        return
    length = values.get("buckling_length")
    if length is None:  # a force that gives the moment stands that far away
        length = np.where(actions.shear > 0, actions.bending / np.maximum(actions.shear, 1e-9), 0.0)
    strong = np.abs(actions.moment @ layout.frame[:2].T @ section.strong_axis)
    moment = np.where(actions.undirected, actions.bending, strong)
    if (safety * moment * length > strength.lateral_stiffness(section, material.modulus, material.poisson)).any():
        findings.unchecked(
            tr("the member may buckle sideways, which is not checked: brace it, and type buckling_length")
        )


def _turn_the_bending(values: Values, actions: Actions, findings: Findings) -> None:
    """A bending moment that stands still reverses at each turn of the shaft."""
    bent = actions.bending > NEGLIGIBLE * np.abs(actions.torque) + 1e-6
    if not (bent & (actions.speed > 0)).any():
        return
    if values.assumed("load_case", "III", tr("a turning shaft is bent")) != "III":
        findings.warn(tr("a turning shaft is bent in case III, unless the load turns with it"))


def _check_twist(values: Values, layout: MemberLayout, stresses: Stresses, findings: Findings) -> None:
    rigidity = given("G", layout.material.modulus / (2 + 2 * layout.material.poisson), "MPa", tr("Shear modulus"))
    title = tr("Twist per metre")
    twist = step("θ", 1000 * abs(stresses.torque) / (rigidity * layout.section.torsion_constant) * 180 / PI, "°", title)
    findings.figure("twist", title, twist)
    if values.get("allowable_twist"):
        findings.check("member.twist", title, twist, values.term("allowable_twist", "θ_adm"), tr("the typed limit"))


def _check_endurance(values: Values, material: Material, stresses: Stresses, findings: Findings) -> Term:
    """Gives the safety factor that is reached."""
    usual = strength.ENDURANCE[material.family] * material.tensile_strength
    values.assumed("endurance_limit", usual, tr("the usual share of the tensile strength"))
    tensile = values.term("tensile_strength", "R_m")
    notched = step(
        "σ_D", least(values.term("endurance_limit", "σ_W"), tensile) / values.term("notch_factor", "K_f"), "MPa"
    )
    normal = step("σ_E", strength.limit_of_case(values["load_case"], notched, tensile), "MPa", tr("Endurance limit"))
    shear = step("τ_E", strength.limit_of_case(values["torsion_case"], notched, tensile) / sqrt(3), "MPa")
    ratio = step("a", normal / shear)

    def criterion(sigma: Term, tau: Term) -> Term:
        return sqrt(sigma**2 + (ratio * tau) ** 2)

    stress, allowable = stresses.peak(criterion, "σ_i").stress, normal / values.term("safety_factor", "S")
    title, source = tr("Endurance of the section"), tr("nominal stresses, with Goodman's line")
    allowable = step("σ_E,adm", allowable, "MPa")
    found = findings.check("member.fatigue", title, stress, allowable, source, confirmed=False, fatigue=True)
    if found.utilisation > findings.checks["member.stress"].utilisation:
        findings.detail = drawing.Field(stresses, criterion, float(allowable))
    if material.family == "aluminium":
        findings.not_covered(tr("more than a million cycles, since aluminium has no endurance limit"))
    return normal / stress


def _state_limits(findings: Findings, section: sections.Section, stresses: Stresses, actions: Actions) -> None:
    findings.assume(tr("The stresses are elastic and nominal, and the loads are those that cross this section."))
    findings.not_covered(tr("the member's other sections, and its deflection"))
    if section.notched:
        findings.not_covered(tr("the peak of shear stress in the section's sharp inner corners"))
    if not section.round:
        if actions.undirected.any():
            findings.assume(tr("A shear or a bending moment given with no direction acts in the worst one."))
        if stresses.torque.value.any():
            findings.assume(tr("The section is free to warp."))
    if len(section.rings) > 1 or section.notched or float(section.greatest_moment / section.least_moment) > 4:
        findings.not_covered(tr("lateral, torsional and local buckling"))


KIND = Member()
