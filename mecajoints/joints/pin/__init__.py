"""A pin: overhung from a support, across a shaft, along it, or through a clevis."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from mecajoints.checks.actions import Actions
from mecajoints.checks.findings import Findings
from mecajoints.checks.formula import Term, given, sqrt, step
from mecajoints.checks.shafts import pins
from mecajoints.checks.shafts.clevis import TABLE_3_10, Clevis, check_clevis, check_clevis_en1993
from mecajoints.checks.shafts.keys import LONGEST
from mecajoints.drawing.meshes import Drawn, revolved
from mecajoints.errors import NotCheckable
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.search import Search
from mecajoints.geometry.shafts.find_pins import find_pins
from mecajoints.geometry.shafts.pins import measure_pin
from mecajoints.geometry.shafts.sites import PinSite
from mecajoints.geometry.site import Proposal
from mecajoints.joints.base.kind import Component, Family, Kind, Size
from mecajoints.joints.base.materials import material_of, require_family
from mecajoints.joints.base.result import Result
from mecajoints.joints.base.values import Values
from mecajoints.joints.keyed.allowables import ON_THE_BORE, require_unbent_shaft
from mecajoints.joints.pin.inputs import INPUTS
from mecajoints.joints.pin.layout import PinLayout, by_eurocode, hole_of, lay_out_pin
from mecajoints.language import Text, number, tr
from mecajoints.standards.pins import STANDARDS, diameters
from mecajoints.vectors import Array

_THINNEST, _LOOSEST = 0.8, 1.2  # a pin's bore and its hole, in pin diameters
_STEELS = ("structural steel", "machine steel")
# What each arrangement carries, and what something else bears.
_CARRIED: Mapping[str, tuple[tuple[Component, ...], Mapping[Component, Text]]] = {
    "transverse": (("torque", "axial"), {name: ON_THE_BORE[name] for name in ("shear", "bending")}),
    "axial": (("torque",), ON_THE_BORE),
    "clevis": (("shear", "bending"), {"axial": tr("force along the pin, which presses the eye against a cheek")}),
    "cantilever": (("shear", "bending"), {}),
}


class PinKind(Kind[PinSite, PinLayout]):
    key = "pin"
    title = tr("Pin")
    description = tr("Check a cross pin, an axial pin, a clevis pin or an overhung pin.")
    family = Family.HUBS
    rank = 30
    find_rank = 35
    pick_hint = tr("Pick the pin, or the rim or the wall of its hole.")
    held_to_model = (
        "diameter",
        "shaft_diameter",
        "hub_diameter",
        "length",
        "embedded_length",
        "loaded_length",
        "eye_thickness",
        "fork_thickness",
        "eye_diameter",
        "fork_diameter",
    )
    shared_checks = ("pin.shaft_torsion",)
    scalars = ("torque", "shear", "power", "speed", "axial", "bending")
    inputs = INPUTS

    def measure(self, model: Model, picks: Sequence[Pick]) -> PinSite:
        return measure_pin(model, picks)

    def find(self, search: Search) -> Iterable[Proposal]:
        return find_pins(search)

    def prepare(self, values: Values, site: PinSite | None) -> PinLayout:
        layout = lay_out_pin(values, site)
        if values.applies("allowable_torsion"):
            layout.strengths.shear("allowable_torsion", "shaft_")
        return layout

    def carried(self, values: Values) -> tuple[Sequence[Component], Mapping[Component, Text]]:
        carries, elsewhere = _CARRIED[values["arrangement"]]
        return ("shear",) if by_eurocode(values) else carries, elsewhere

    def material_parts(self, site: PinSite) -> Mapping[str, Sequence[str]]:
        own = {"": site.hardware}
        if site.arrangement in ("transverse", "axial"):
            return own | {"shaft_": site.sides[0], "hub_": site.sides[1]}
        return own | {"part_": site.parts}

    def check(self, values: Values, layout: PinLayout, actions: Actions, findings: Findings) -> None:
        arrangement = values["arrangement"]
        findings.figure("designation", tr("Designation"), _designation(values, layout))
        if values["type"] != "spring" and float(layout.pin.bore) > _THINNEST * values["diameter"]:
            findings.unchecked(tr("so thin a hollow pin is squashed oval, which is not checked"))
        if arrangement == "clevis":
            if hole_of(values) > _LOOSEST * values["diameter"] + 1:
                findings.unchecked(tr("in so wide a hole the pin bears along a line, which is not checked"))
            _check_clevis(values, layout, actions, findings)
        elif arrangement == "cantilever":
            _check_cantilever(values, layout, actions, findings)
        else:
            _check_on_shaft(values, layout, actions, findings)
            require_unbent_shaft(values, actions, values["shaft_diameter"], "shaft_", findings)

    def overlay(self, result: Result[PinSite, PinLayout]) -> Iterator[Drawn]:
        """A little larger than the pin, so that it shows through a modelled one."""
        layout, radius = result.layout, 0.51 * result.values["diameter"]
        assert layout is not None
        low, high, edge = layout.extent[0] - radius / 4, layout.extent[1] + radius / 4, radius / 5
        profile = [(0, low), (radius - edge, low), (radius, low + edge), (radius, high - edge), (radius - edge, high)]
        yield revolved(layout.middle, layout.pin_axis, [*profile, (0, high)])

    def sizes(self, result: Result[PinSite, PinLayout]) -> Iterator[Size]:
        values = result.values
        listed = diameters(values["type"])
        exact = next((each.value for each in result.readings if each.key == "shear_pin_diameter"), None)
        if isinstance(exact, float):  # a shear pin is turned to size
            listed = [math.floor(10 * exact) / 10]
        for diameter in listed:
            moved = result.site is not None and abs(diameter - dict(result.site.sizes)["diameter"]) > 0.05
            inputs = {"diameter": diameter}
            if values.is_typed("hole_diameter"):  # with the same play
                inputs["hole_diameter"] = diameter + hole_of(values) - values["diameter"]
            yield Size(inputs, tr("holes for a pin of {diameter} mm", diameter=diameter) if moved else None)

    def stiffness(self, values: Values, layout: PinLayout) -> Array | None:
        """A clevis turns freely about its pin, and an overhung pin also slides along it."""
        if values["arrangement"] in ("transverse", "axial"):
            return None
        diameter, along = values["diameter"], np.outer(layout.axis, layout.axis)
        shear = 80_000 * math.pi * diameter / 4  # G A / d, of steel
        matrix = np.zeros((6, 6))
        matrix[:3, :3] = shear * (np.eye(3) - along * (values["arrangement"] == "cantilever"))
        matrix[3:, 3:] = shear * diameter**2 / 6 * (np.eye(3) - along)  # about E I / d
        return matrix


def _designation(values: Values, layout: PinLayout) -> str:
    diameter, type = values["diameter"], values["type"]
    standard = "ISO 2340" if values["arrangement"] == "clevis" and type == "cylindrical" else STANDARDS[type]
    sizes = f"{number(diameter)} × {number(round(layout.extent[1] - layout.extent[0], 1))}"
    return f"{sizes}, {standard}" if any(abs(diameter - listed) < 0.01 for listed in diameters(type)) else sizes


def _check_on_shaft(values: Values, layout: PinLayout, actions: Actions, findings: Findings) -> None:
    torque = given("T", abs(actions.torque), "N·mm", tr("Torque"))
    shaft = pins.Shaft(
        values.term("shaft_diameter", "D"),
        given("d_i", values.get("bore") or 0.0, "mm", tr("Bore of the shaft")),
        layout.strengths.shear("allowable_torsion", "shaft_"),
    )
    if values["arrangement"] == "axial":
        if values["type"] == "spring":
            raise NotCheckable(tr("a spring pin would be crushed along a shaft: use a solid pin"))
        length = values.term("length", "l")
        if float(length) > LONGEST * float(shaft.diameter):
            findings.warn(tr("only {ratio} shaft diameters of the bearing length are counted", ratio=LONGEST))
            length = step("l_c", LONGEST * shaft.diameter, "mm")
        pins.check_axial(findings, layout.pin, torque, shaft, length)
        return
    axial = given("F_a", abs(actions.axial), "N", tr("Axial force"))
    pins.check_transverse(findings, layout.pin, torque, axial, shaft, values.term("hub_diameter", "D_h"))
    if layout.breaking is not None and values.get("breaking_torque"):
        if values["type"] == "taper":
            raise NotCheckable(tr("a taper pin has two unlike sections, and makes no shear pin"))
        pins.check_breaking(
            findings, layout.pin, shaft.diameter, layout.breaking, values.term("breaking_torque", "T_max")
        )


def _check_cantilever(values: Values, layout: PinLayout, actions: Actions, findings: Findings) -> None:
    force, arm = given("F", actions.shear, "N", tr("Shear")), values.term("arm", "a")
    at_load = given("M_a", actions.bending, "N·mm", tr("Moment at the load"))
    at_face = step("M", force * arm, "N·mm")
    if pins.present(at_load):
        moment = (
            actions.moment - np.outer(actions.torque, actions.axis) + float(arm) * np.cross(actions.axis, actions.force)
        )
        worst = np.where(actions.undirected, at_face.value + at_load.value, np.linalg.norm(moment, axis=1))
        at_face = given("M", worst, "N·mm", tr("Moment at the support's face"))
    loaded = values.term("loaded_length", "t") if values.get("loaded_length") else None
    pins.check_cantilever(findings, layout.pin, force, (at_face, at_load), values.term("embedded_length", "e"), loaded)


def _check_clevis(values: Values, layout: PinLayout, actions: Actions, findings: Findings) -> None:
    force, pin, strengths = given("F", actions.shear, "N", tr("Shear")), layout.pin, layout.strengths
    if not by_eurocode(values):  # this much can be said before the thicknesses are known
        pins.check_shear(findings, pin, force / 2)

    def known(key: str, symbol: str) -> Term | None:
        return values.term(key, symbol) if values.get(key) else None

    clevis = Clevis(
        values.term("eye_thickness", "b"),
        values.term("fork_thickness", "t"),
        values.term("gap", "c"),
        given("d_0", hole_of(values), "mm", tr("Hole diameter")),
        known("eye_diameter", "D_e"),
        known("fork_diameter", "D_f"),
    )
    if not by_eurocode(values):
        tension = step("σ_adm", strengths.yield_of("part_") / strengths.factor, "MPa")
        tilt = given("M_t", actions.bending, "N·mm", tr("Moment that tilts the eye"))
        check_clevis(findings, pin, force, tilt, clevis, tension, step("τ_adm", tension / sqrt(3), "MPa"))
        return
    if values["type"] != "cylindrical" or float(pin.bore):
        raise NotCheckable(tr("{method} covers plain solid pins only", method=TABLE_3_10))
    own, plate = (material_of(values, strengths.thicknesses[prefix], prefix) for prefix in ("", "part_"))
    for material in (own, plate):
        require_family(material, _STEELS, TABLE_3_10)
    check_clevis_en1993(
        findings,
        pin,
        force,
        clevis,
        given("f_yp", own.yield_strength, "MPa", tr("Yield strength")),
        given("f_up", own.tensile_strength, "MPa", tr("Tensile strength")),
        given("f_y", plate.yield_strength, "MPa", tr("Yield strength of the weakest part")),
    )


KIND = PinKind()
