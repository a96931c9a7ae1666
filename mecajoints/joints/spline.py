"""A splined shaft in its hub, with straight-sided or involute teeth."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from mecajoints import units
from mecajoints.checks.actions import Actions
from mecajoints.checks.findings import Findings
from mecajoints.checks.formula import given
from mecajoints.checks.shafts.keys import ADVISED_LENGTH, LONGEST, Allowables
from mecajoints.checks.shafts.splines import Teeth, check_spline
from mecajoints.drawing.meshes import Drawn, prism
from mecajoints.errors import InputError
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.search import Search
from mecajoints.geometry.shafts.sites import SplineSite
from mecajoints.geometry.shafts.splines import CLEARANCE, find_splines, measure_spline
from mecajoints.geometry.site import Proposal
from mecajoints.joints.base.inputs import Choice, Count, Number, Option, Section, Words
from mecajoints.joints.base.kind import Family, Kind, Layout, Size
from mecajoints.joints.base.materials import material_inputs
from mecajoints.joints.base.result import Result
from mecajoints.joints.base.values import Values
from mecajoints.joints.keyed import allowables
from mecajoints.language import Text, number, tr
from mecajoints.standards import splines
from mecajoints.standards.splines import Spline
from mecajoints.vectors import Point

_WORKING_DEPTH = 1.8  # modules, on the diameter: the least of DIN 5480 and ISO 4156 at 30°
_ROOT_CLEARANCE = 1.0  # modules, on the diameter: that of a fillet root, the deepest


@dataclass(frozen=True, kw_only=True, eq=False)
class SplineLayout(Layout):
    radial: Point
    listed: Spline | None  # the standard spline that these sizes are
    allowed: Allowables
    remarks: tuple[Text, ...]


class SplineKind(Kind[SplineSite, SplineLayout]):
    key = "spline"
    title = tr("Spline")
    description = tr("Check a splined shaft in its hub.")
    family = Family.HUBS
    rank = 20
    find_rank = 22
    pick_hint = tr("Pick a flank, a tip or a root of the teeth, on the shaft or in the hub.")
    held_to_model = ("teeth", "length")
    shared_checks = ("spline.core_torsion",)
    scalars = ("torque", "power", "speed")
    carries = ("torque",)
    borne_elsewhere = {  # noqa: RUF012
        **allowables.ON_THE_BORE,
        "shear": tr("radial force on the hub, which its centring carries"),
        "bending": tr("tilting of the hub, which its centring carries"),
    }
    inputs = (
        Words(
            "designation",
            tr("Designation"),
            tr("6x28x34 for straight sides; W 30x2x14 (DIN 5480) or 24z x 2.5m x 30 (ISO 4156) for involute ones."),
            standardise=lambda text: splines.designated(text).name,
        ),
        Choice(
            "profile",
            tr("Flanks"),
            tr("Shape of the teeth."),
            (Option("straight", tr("Straight-sided")), Option("involute", tr("Involute"))),
            default="straight",
        ),
        Choice(
            "series",
            tr("Series"),
            tr("With the minor diameter, it gives the other sizes."),
            (
                Option("light", tr("Light series")),
                Option("medium", tr("Medium series")),
                Option("heavy", tr("Heavy series")),
            ),
            when={"profile": ("straight",)},
            advanced=True,
        ),
        Count("teeth", tr("Teeth"), tr("Number of teeth."), least=2, most=999),
        Number("module", tr("Module"), tr("Pitch diameter over the number of teeth."), when={"profile": ("involute",)}),
        Number("minor_diameter", tr("Minor diameter"), tr("Diameter d of the hub's tips, where the contact starts.")),
        Number("major_diameter", tr("Major diameter"), tr("Diameter D of the shaft's tips, where the contact ends.")),
        Number("length", tr("Length in mesh"), tr("Length over which shaft and hub both have whole teeth.")),
        Number("contact_height", tr("Contact height"), tr("Height of a flank that bears, net of chamfers.")),
        Number("width", tr("Tooth width"), tr("Width B of a shaft's tooth, halfway up."), advanced=True),
        Number("core_diameter", tr("Core diameter"), tr("Diameter of the shaft at its roots."), advanced=True),
        allowables.BORE,
        *material_inputs("", tr("shaft"), "C35"),
        *material_inputs("hub_", tr("hub"), "S235"),
        allowables.DUTY,
        allowables.SERVICE,
        Number(
            "load_share",
            tr("Share that bears"),
            tr("Share of the flanks that bears, given the errors of pitch."),
            units.PLAIN,
            most=1,
            section=Section.METHOD,
            default=0.75,
            advanced=True,
        ),
        allowables.SAFETY_FACTOR,
        allowables.PRESSURE,
        allowables.SHEAR,
        allowables.TORSION,
    )

    def measure(self, model: Model, picks: Sequence[Pick]) -> SplineSite:
        return measure_spline(model, picks)

    def find(self, search: Search) -> Iterable[Proposal]:
        return find_splines(search)

    def prepare(self, values: Values, site: SplineSite | None) -> SplineLayout:
        remarks: list[Text] = []
        if site is not None:
            _offer_measured(values, site)
        named = _named(values)
        if named is not None:
            _offer_named(values, named, site)
        listed = _offer_teeth(values, named, site, remarks)
        strengths = allowables.Strengths(values, dict.fromkeys(("", "hub_"), values["major_diameter"]))
        return SplineLayout(
            centre=site.position if site else (0.0, 0.0, 0.0),
            axis=site.axis if site else (0.0, 0.0, 1.0),
            radial=site.radial if site else (1.0, 0.0, 0.0),
            listed=listed,
            allowed=Allowables(
                strengths.pressure(values["duty"], "", "hub_"),
                strengths.shear("allowable_shear", "", "hub_"),
                strengths.shear("allowable_torsion", ""),
            ),
            remarks=tuple(remarks),
        )

    def material_parts(self, site: SplineSite) -> Mapping[str, Sequence[str]]:
        return {"": site.sides[0], "hub_": site.sides[1]} if site.shaft else {"hub_": site.sides[0]}

    def check(self, values: Values, layout: SplineLayout, actions: Actions, findings: Findings) -> None:
        findings.warnings += layout.remarks
        findings.figure("designation", tr("Designation"), _designation(values, layout.listed))
        teeth = Teeth(
            count=values.term("teeth", "n"),
            minor=values.term("minor_diameter", "d"),
            major=values.term("major_diameter", "D"),
            height=values.term("contact_height", "h"),
            width=values.term("width", "B"),
            length=values.term("length", "l"),
            share=values.term("load_share", "φ"),
            core=values.term("core_diameter", "d_1"),
            bore=given("d_i", values.get("bore") or 0.0, "mm", tr("Bore of the shaft")),
        )
        check_spline(findings, given("T", abs(actions.torque), "N·mm", tr("Torque")), teeth, layout.allowed)
        allowables.require_unbent_shaft(values, actions, values["minor_diameter"], "", findings)

    def overlay(self, result: Result[SplineSite, SplineLayout]) -> Iterator[Drawn]:
        values, layout = result.values, result.layout
        assert layout is not None
        axis, first = np.array(layout.axis), np.array(layout.radial)
        inner, outer, half = values["minor_diameter"] / 2, 1.004 * values["major_diameter"] / 2, 0.52 * values["width"]
        lean = 0.0 if values["profile"] == "straight" else min(0.25 * (outer - inner), 0.6 * half)
        foot = math.sqrt(max(inner**2 - (half + lean) ** 2, 0))
        outline = np.array([(foot, -half - lean), (outer, lean - half), (outer, half - lean), (foot, half + lean)])
        length = 1.01 * values["length"]
        for angle in np.linspace(0, 2 * np.pi, values["teeth"], endpoint=False):
            radial = math.cos(angle) * first + math.sin(angle) * np.cross(axis, first)
            yield prism(layout.centre - axis * length / 2 + outline @ [radial, np.cross(axis, radial)], axis * length)

    def sizes(self, result: Result[SplineSite, SplineLayout]) -> Iterator[Size]:
        """Straight sides go through their series, and involute ones gain teeth; then come longer hubs."""
        values, modelled = result.values, result.site is not None
        listed = result.layout.listed if result.layout else None
        if values["profile"] == "straight":
            rows = [row for row in splines.straight_splines() if row.series == (values.get("series") or "medium")]
        else:
            rows = splines.larger_involutes(listed or splines.involute_spline(values["teeth"], values["module"]))
        for row in rows:
            sizes = {key: size for key, size in _sizes_of(row).items() if values.is_typed(key)}
            sizes |= {"module": row.module} if row.module and values.is_typed("module") else {}
            needs = tr("a spline {name}", name=row.name) if modelled and row != listed else None
            yield Size({"designation": row.name, **sizes}, needs)
        for length in range(5 * (int(values["length"]) // 5 + 1), int(LONGEST * values["major_diameter"]) + 1, 5):
            yield Size({"length": float(length)}, tr("{length} mm in mesh", length=length) if modelled else None)


def _offer_measured(values: Values, site: SplineSite) -> None:
    values.measured("profile", "straight" if site.straight else "involute")
    values.measured("teeth", site.teeth)
    values.measured("width", round(site.width, 2))
    values.measured("bore", site.bore or None)
    rings = [ring for ring in (site.shaft, site.hub) if ring]
    minor, major = round(max(ring[0] for ring in rings), 3), round(min(ring[1] for ring in rings), 3)
    values.measured("minor_diameter", minor)
    values.measured("major_diameter", major)
    values.measured("core_diameter", round(site.shaft[0], 3) if site.shaft else None)
    if not site.straight:
        estimate = major / (site.teeth + 1) if site.shaft else minor / (site.teeth - 1)
        module = values.measured("module", splines.nearest_module(estimate))
        if site.hub is None:
            values.assumed("minor_diameter", max(minor, major - _WORKING_DEPTH * module), tr("no hub is modelled"))
        elif site.shaft is None:
            values.assumed("major_diameter", min(major, minor + _WORKING_DEPTH * module), tr("no shaft is modelled"))
    if len(rings) == 2:
        values.hold_to_model("major_diameter")
        values.hold_to_model("minor_diameter", least=True)
        values.measured("length", site.length)
    else:
        values.hold_to_model("length", site.length)
        why = tr("no hub is modelled") if site.shaft else tr("no shaft is modelled")
        values.assumed("length", round(min(site.length, ADVISED_LENGTH * minor), 3), why)


def _named(values: Values) -> Spline | None:
    """The spline that typed values name, which then stands in for the measured one."""
    if values.is_typed("designation"):
        named = splines.designated(values["designation"])
        for key, own in (("teeth", named.teeth), ("module", named.module)):
            if own and values.is_typed(key) and values[key] != own:
                raise InputError(tr("{key}: the designation says {value}", key=key, value=own))
        return named
    if values.is_typed("module") and values.get("teeth"):
        return splines.involute_spline(values["teeth"], values["module"])
    if values.is_typed("series") and values["profile"] == "straight":
        rows = [row for row in splines.straight_splines() if row.series == values["series"]]
        row = min(rows, key=lambda row: abs(row.minor - values["minor_diameter"]))
        if abs(row.minor - values["minor_diameter"]) > CLEARANCE:
            raise InputError(tr("this series has no such minor diameter; the nearest is {name}", name=row.name))
        return row
    return None


def _sizes_of(spline: Spline) -> dict[str, float]:
    height = (spline.major - spline.minor) / 2
    return {
        "teeth": spline.teeth,
        "minor_diameter": float(spline.minor),
        "major_diameter": float(spline.major),
        "width": spline.width or math.pi * (spline.module or (spline.major + spline.minor) / (2 * spline.teeth)) / 2,
        "core_diameter": spline.minor - _ROOT_CLEARANCE * (spline.module or 0.0),
        "contact_height": height - _chamfers(height, spline, spline.module is not None),
    }


def _offer_named(values: Values, named: Spline, site: SplineSite | None) -> None:
    source = named.source or tr("from the designation")
    values.standard("profile", "straight" if named.module is None else "involute", source)
    values.standard("module", named.module, source)
    same = site is not None and site.teeth == named.teeth and abs(values["major_diameter"] - named.major) < CLEARANCE
    if site is not None and not same:
        values.what_if(tr("{name} is typed, and the model shows another spline", name=named.name))
    for key, size in _sizes_of(named).items():
        if key == "core_diameter" and same and site and site.shaft:
            continue  # the modelled roots may be deeper than the standard's
        if key != "contact_height" and (site is not None or key != "core_diameter"):
            (values.assumed if key == "width" and not named.source else values.standard)(key, size, source)


def _chamfers(height: float, listed: Spline | None, involute: bool) -> float:
    """With no table, straight sides lose the most that any standard one does."""
    return listed.chamfers if listed and listed.chamfers else height / 5 if involute else height / 3


def _offer_teeth(values: Values, named: Spline | None, site: SplineSite | None, remarks: list[Text]) -> Spline | None:
    if site is None and named is None and not values.is_typed("teeth"):
        values["designation"]  # asks for the one input that gives all the others
    teeth, minor, major = values["teeth"], values["minor_diameter"], values["major_diameter"]
    if major <= minor:
        raise InputError(tr("the major diameter must be above the minor one"))
    height, pitch, involute = (
        (major - minor) / 2,
        math.pi * (major + minor) / (2 * teeth),
        values["profile"] != "straight",
    )
    if involute:
        alike = named and named.teeth == teeth and abs(named.major - major) + abs(named.minor - minor) < 1e-3
        listed = named if alike else None
        if values.get("module") is None:
            values.assumed("module", splines.nearest_module(pitch / math.pi))
    elif listed := splines.straight_spline(teeth, minor, major, CLEARANCE if site else 0.0):
        values.standard("series", listed.series, listed.source)
        values.standard("designation", listed.name, listed.source)
    else:
        remarks.append(tr("not a spline of ISO 14 or NF E 22-131, and used as it is"))
    if listed and listed.chamfers:
        values.standard(
            "contact_height", round(min(height, (listed.major - listed.minor) / 2) - listed.chamfers, 4), listed.source
        )
    else:
        values.assumed("contact_height", round(height - _chamfers(height, None, involute), 4), tr("less the chamfers"))
    if values.untyped("width") is None:
        values.assumed("width", listed.width if listed and listed.width else pitch / 2)
    core = values.untyped("core_diameter")
    if core is None or core.value > minor:
        values.assumed("core_diameter", minor - (_ROOT_CLEARANCE * values["module"] if involute else 0.0))
    if values["contact_height"] > height + 1e-6:
        raise InputError(tr("the contact height is more than the teeth's overlap of {height} mm", height=height))
    if values["width"] >= pitch:
        raise InputError(tr("teeth this wide do not fit round the shaft"))
    if values["core_diameter"] > minor + 1e-3:
        raise InputError(tr("the core is larger than the minor diameter"))
    values["length"]  # needed to draw it
    return listed


def _designation(values: Values, listed: Spline | None) -> str:
    if listed is not None:
        return f"{listed.name.replace(' x ', 'x').replace('x', ' × ')}, {listed.source}"
    if values["profile"] == "involute":
        return f"{values['teeth']}z × {number(values['module'])}m"
    return " × ".join(number(values[key]) for key in ("teeth", "minor_diameter", "major_diameter"))


KIND = SplineKind()
