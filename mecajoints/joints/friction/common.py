"""The inputs, the layout and the overlay that press fits, cones and clamps share."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from mecajoints import units
from mecajoints.checks.actions import Actions
from mecajoints.checks.findings import Findings
from mecajoints.checks.formula import Term, given, step
from mecajoints.checks.friction.rings import Metal, Rings
from mecajoints.drawing.meshes import Mesh, revolved
from mecajoints.errors import InputError
from mecajoints.geometry.friction.sites import SeatSite
from mecajoints.joints.base.inputs import Input, Number, Section
from mecajoints.joints.base.kind import Layout
from mecajoints.joints.base.materials import material_inputs, material_of, names_material
from mecajoints.joints.base.values import Values
from mecajoints.language import Text, tr
from mecajoints.standards.materials import Material

SCALARS = ("torque", "power", "speed", "axial", "shear", "bending")
HUB, SHAFT = "", "shaft_"  # the prefixes of each part's inputs


def factor(
    key: str, label: Text, help: Text, default: float | None, limits: tuple[float, float], advanced: bool = False
) -> Number:
    least, most = limits
    return Number(
        key,
        label,
        help,
        units.PLAIN,
        least=least,
        most=most,
        default=default,
        section=Section.METHOD,
        advanced=advanced,
    )


def size(key: str, label: Text, help: Text) -> Number:
    return Number(key, label, help, least=0.01, most=1e5)


DIAMETER = size("diameter", tr("Diameter"), tr("Nominal diameter of the seat."))
LENGTH = size("length", tr("Length"), tr("Over which the hub bears, without grooves and chamfers."))
HUB_DIAMETER = size("hub_diameter", tr("Hub diameter"), tr("Outside the hub, where its wall is thinnest."))
BORE = Number("bore", tr("Bore of the shaft"), tr("Inside diameter of a hollow shaft."), least=0, most=1e5, default=0.0)
MATERIALS = (*material_inputs(HUB, tr("hub"), "S235"), *material_inputs(SHAFT, tr("shaft")))
SLIP_SAFETY = factor(
    "slip_safety", tr("Safety against slip"), tr("1.5 under a steady load, 2 or more with shocks."), 1.5, (1, 20)
)
SAFETY_FACTOR = factor(
    "safety_factor",
    tr("Safety factor"),
    tr("On the yield strength of the hub and of the shaft; usually from 1.1 to 1.3."),
    1.2,
    (1, 20),
    advanced=True,
)


def friction_input(default: float | None) -> Number:
    help = tr("The lowest to be expected in the seat: for steel, 0.07 oiled and 0.12 dry.")
    return factor("friction", tr("Friction in the seat"), help, default, (0.01, 0.6))


def elastic_inputs(thermal: bool) -> Iterable[Input]:
    constants = (
        ("modulus", tr("Young's modulus"), units.STRESS, 100, 1.2e6),
        ("poisson", tr("Poisson's ratio"), units.PLAIN, 0, 0.5),
        ("expansion", tr("Thermal expansion"), units.EXPANSION, 1e-7, 1e-3),
    )
    for prefix, part in ((HUB, tr("hub")), (SHAFT, tr("shaft"))):
        for key, name, dimension, least, most in constants[: 3 if thermal else 2]:
            yield Number(
                prefix + key,
                tr("{name}, {part}", name=name, part=part),
                tr("By default that of the material's family."),
                dimension,
                least=least,
                most=most,
                section=Section.MATERIAL,
                advanced=True,
            )


@dataclass(frozen=True, kw_only=True, eq=False)
class SeatLayout(Layout):
    extent: float  # along the axis, for the overlay
    slotted: bool = False


def material_parts(site: SeatSite) -> dict[str, tuple[str, ...]]:
    first, second = site.sides
    return {SHAFT: first} if not second and site.bore is not None else {HUB: first, SHAFT: second}


def offer_measured(values: Values, site: SeatSite | None, *keys: str) -> None:
    for key in keys if site else ():
        values.measured(key, getattr(site, key))


def lay_out(values: Values, site: SeatSite | None) -> SeatLayout:
    if site is None:
        return SeatLayout(extent=values["length"])
    if site.length is None:
        values.hold_to_model("length", site.extent)
    extent = values["length"] if values.is_typed("length") else site.extent
    return SeatLayout(centre=site.position, axis=site.axis, extent=extent, slotted=site.slotted)


def require_walls(values: Values, smallest: float, largest: float) -> None:
    """Of a seat between these two diameters."""
    outside = values.get("hub_diameter")
    if outside is not None and outside <= largest * 1.001:
        raise InputError(
            tr("hub_diameter: a hub of {outside} mm leaves no wall round {size} mm", outside=outside, size=largest)
        )
    if values["bore"] >= smallest * 0.999:
        raise InputError(
            tr("bore: {bore} mm leaves no wall in a shaft of {size} mm", bore=values["bore"], size=smallest)
        )


def materials(values: Values, diameter: float, findings: Findings, elastic: bool = False) -> tuple[Material, Material]:
    """Of the hub and of the shaft. Where the pressure is `elastic`, a steel shaft in a softer hub raises it."""
    hub = material_of(values, (values["hub_diameter"] - diameter) / 2, HUB)
    shaft = material_of(values, diameter, SHAFT, like=HUB)
    if not names_material(values, SHAFT) and not hub.family.endswith("steel") and shaft.family == hub.family:
        if elastic and not values.is_typed("shaft_modulus"):
            findings.unchecked(tr("the hub is not of steel, so the shaft's metal must be typed (shaft_material)"))
        else:
            findings.warn(tr("the shaft is taken to be of the hub's metal: type shaft_material if it is steel"))
    return hub, shaft


def require_slow(values: Values, hub: Material, actions: Actions, pressure: float, findings: Findings) -> None:
    """For a seat whose loosening by speed is not checked. The hoop stress of a free disc tells how much it matters."""
    rim_speed = math.pi * float(actions.speed.max()) / 30 * values["hub_diameter"] / 2
    if hub.density / 1000 * rim_speed**2 * (3 + hub.poisson) / 4 > pressure / 4:
        findings.unchecked(tr("at this speed the hub loosens and is stressed by spinning, which is not checked"))


def allowable(values: Values, material: Material, mark: str) -> Term:
    """Grey iron has no yield point, and breaks with no warning."""
    safety = values.term("safety_factor", "S")
    if material.brittle:
        strength = given(f"R_m,{mark}", material.tensile_strength, "MPa", tr("Tensile strength"))
        return step(f"σ_adm,{mark}", strength / (2 * safety), "MPa", tr("Allowable stress"))
    strength = given(f"R_e,{mark}", material.yield_strength, "MPa", tr("Yield strength"))
    return step(f"σ_adm,{mark}", strength / safety, "MPa", tr("Allowable stress"))


def _metal(values: Values, material: Material, prefix: str, mark: str) -> Metal:
    terms = []
    for key, symbol in (("modulus", "E"), ("poisson", "ν"), ("expansion", "α")):
        if prefix + key not in values.declared:
            terms.append(given(f"{symbol}_{mark}", getattr(material, key)))
            continue
        if prefix == SHAFT and values.is_typed(key) and not names_material(values, SHAFT):
            values.assumed(prefix + key, values[key], tr("as the other part"))
        else:
            values.assumed(prefix + key, getattr(material, key), tr("typical of the family"))
        terms.append(values.term(prefix + key, f"{symbol}_{mark}"))
    density = given(f"ρ_{mark}", material.density / 1000, "t/mm³", tr("Density"))
    return Metal(terms[0], terms[1], terms[2], density, allowable(values, material, mark))


def rings(values: Values, diameter: Term, hub: Material, shaft: Material) -> Rings:
    outside, bore = values.term("hub_diameter", "D_h"), values.term("bore", "d_i")
    return Rings(diameter, outside, bore, _metal(values, hub, HUB, "h"), _metal(values, shaft, SHAFT, "s"))


def sleeve(layout: SeatLayout, small: float, large: float) -> Mesh:
    """A thin skin on the seat, which stands a little out of the hub so that it shows."""
    half, skin = layout.extent / 2 + 0.04 * large, 0.03 * large
    slope = (large - small) / 2 / layout.extent
    low, high = ((small + large) / 4 + slope * end for end in (-half, half))
    profile = [(low, -half), (low + skin, -half), (high + skin, half), (high, half), (low, -half)]
    return revolved(layout.centre, layout.axis, profile, sides=48)
