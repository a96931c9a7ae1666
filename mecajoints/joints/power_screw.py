"""A trapezoidal or square-threaded screw that moves a load, and its nut."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from mecajoints import units
from mecajoints.checks import power_screws
from mecajoints.checks.actions import Actions
from mecajoints.checks.bolts.allowable import SOURCE, allowable_tension
from mecajoints.checks.findings import Findings
from mecajoints.checks.formula import PI, Term, given, step
from mecajoints.drawing.meshes import Drawn, revolved
from mecajoints.errors import InputError, NotCheckable
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.screws import ScrewSite, measure_screw
from mecajoints.joints.base.inputs import Choice, Count, Flag, Number, Option, Section
from mecajoints.joints.base.kind import Family, Kind, Layout, Size
from mecajoints.joints.base.materials import is_stated, material_inputs, material_of, require_bearable, require_family
from mecajoints.joints.base.result import Result
from mecajoints.joints.base.values import Values
from mecajoints.joints.bolts.inputs import factor, load_case, safety_factor, stress
from mecajoints.joints.bolts.limits import limit, load_case_factor
from mecajoints.language import tr
from mecajoints.standards.fasteners import crest_clearance, trapezoidal_sizes
from mecajoints.standards.materials import Material

# On a steel screw, in MPa: the flank pressure for wear, at the low end of the handbooks' ranges, and the shear.
NUTS = {"bronze": (10.0, 25.0), "cast iron": (3.0, 20.0), "steel": (8.0, 45.0), "polymer": (2.0, 8.0)}
_FASTEST = 15.0  # m/min of sliding, up to which those pressures hold
_PUSHED = {"compressed": (True,)}


@dataclass(frozen=True, kw_only=True, eq=False)
class ScrewLayout(Layout):
    material: Material


def _designation(values: Values) -> str:
    diameter, pitch, starts = values["diameter"], values["pitch"], values["starts"]
    if values["profile"] == "acme":
        return f"{diameter / 25.4:.4g}-{25.4 / pitch:.3g} ACME" + (f" ×{starts}" if starts > 1 else "")
    lead = f"{pitch:g}" if starts == 1 else f"{starts * pitch:g} (P{pitch:g})"
    return f"{'Tr' if values['profile'] == 'trapezoidal' else 'Sq'} {diameter:g} × {lead}"


def _diameters(profile: str, diameter: float, pitch: float) -> tuple[float, float]:
    """The pitch diameter and the core diameter."""
    clearance = {"trapezoidal": crest_clearance(pitch), "acme": 0.254, "square": 0.0}[profile]
    return diameter - pitch / 2, diameter - pitch - 2 * clearance


class PowerScrew(Kind[ScrewSite, ScrewLayout]):
    key = "power-screw"
    title = tr("Power screw")
    description = tr("Check a lead screw or a jack, and find its torque")
    family = Family.FASTENERS
    rank = 30
    pick_hint = tr("Pick the thread of the screw, or the cylinder that stands for it.")
    held_to_model = ("diameter", "core_diameter", "nut_height")
    scalars = ("axial", "speed")
    carries = ("axial",)
    connects = False
    inputs = (
        Choice(
            "profile",
            tr("Profile"),
            tr("Of the thread."),
            (
                Option("trapezoidal", tr("Trapezoidal"), ("Tr",)),
                Option("square", tr("Square")),
                Option("acme", tr("Acme")),
            ),
            default="trapezoidal",
        ),
        Number("diameter", tr("Diameter"), tr("Over the crests of the thread."), most=1000),
        Number("pitch", tr("Pitch"), tr("From one crest to the next, whatever the number of starts."), most=100),
        Count("starts", tr("Starts"), tr("The lead is the pitch times this number."), most=20, default=1),
        Number("pitch_diameter", tr("Pitch diameter"), tr("Halfway up the flanks."), advanced=True),
        Number("core_diameter", tr("Core diameter"), tr("At the root of the thread."), advanced=True),
        Number("bore", tr("Bore"), tr("Inside diameter of a hollow screw."), least=0, advanced=True),
        Number("nut_height", tr("Height of the nut"), tr("Length of thread that is engaged.")),
        Number("length", tr("Free length"), tr("The longest stretch of screw that is pushed."), when=_PUSHED),
        Number(
            "collar_diameter",
            tr("Collar diameter"),
            tr("Mean diameter of the thrust face; 0 for a rolling bearing."),
            least=0,
            default=0.0,
        ),
        *material_inputs(default="C35"),
        Choice(
            "nut_material",
            tr("Nut"),
            tr("Sets the allowable flank pressure."),
            (
                Option("bronze", tr("Bronze")),
                Option("cast iron", tr("Cast iron")),
                Option("steel", tr("Steel")),
                Option("polymer", tr("Polymer")),
            ),
            section=Section.MATERIAL,
            default="bronze",
        ),
        factor(
            "thread_friction",
            tr("Friction in the thread"),
            tr("While turning: about 0.1 greased, 0.2 dry."),
            {},
            0.15,
            (0.01, 0.6),
            False,
        ),
        factor("collar_friction", tr("Friction of the collar"), tr("On the thrust face."), {}, 0.15, (0, 0.6)),
        Flag(
            "self_locking",
            tr("Must hold the load"),
            tr("Fails a screw that the load can turn back."),
            section=Section.METHOD,
            default=False,
        ),
        factor(
            "holding_friction",
            tr("Friction at rest"),
            tr("The lowest to be expected, for self-locking."),
            {},
            None,
            (0.01, 0.6),
        ),
        Flag(
            "compressed",
            tr("Pushed"),
            tr("Whether the screw can be in compression, and so buckle."),
            section=Section.METHOD,
            default=True,
        ),
        Choice(
            "ends",
            tr("Ends"),
            tr("How the two ends of the pushed length are held."),
            (
                Option("fixed-free", tr("Fixed and free")),
                Option("pinned-pinned", tr("Both pinned")),
                Option("fixed-pinned", tr("Fixed and pinned")),
                Option("fixed-fixed", tr("Both fixed")),
            ),
            section=Section.METHOD,
            default="fixed-free",
            when=_PUSHED,
            compare=True,
        ),
        factor("buckling_safety", tr("Safety against buckling"), tr("Usually from 3 to 6."), _PUSHED, 4.0, (1, 20)),
        load_case({}),
        safety_factor({}),
        stress("allowable_stress", tr("Allowable stress"), tr("In the core of the screw."), {}),
        stress("allowable_pressure", tr("Allowable flank pressure"), tr("Between the threads."), {}, False),
        Number(
            "allowable_nut_shear",
            tr("Allowable shear, nut"),
            tr("At the root of its threads."),
            units.STRESS,
            section=Section.METHOD,
            advanced=True,
        ),
    )

    def measure(self, model: Model, picks: Sequence[Pick]) -> ScrewSite:
        return measure_screw(model, picks)

    def prepare(self, values: Values, site: ScrewSite | None) -> ScrewLayout:
        if site is not None:
            values.measured("diameter", site.diameter)
            values.measured("nut_height", site.nut_height)
            values.measured("length", site.length, tr("the whole screw"))
            values.measured("starts", site.starts)
            values.measured("bore", site.bore or None)
        diameter = values["diameter"]
        if values["profile"] == "trapezoidal":
            preferred = next((pitch for size, pitch in trapezoidal_sizes() if abs(size - diameter) < 0.05), None)
            values.assumed("pitch", preferred, tr("the preferred pitch of ISO 2902"))
        pitch = values.measured("pitch", site.pitch if site else None) or values["pitch"]
        if pitch > diameter / 2:
            raise InputError(tr("pitch: must be at most half the diameter"))
        source = {"trapezoidal": "ISO 2904", "acme": "ASME B1.5"}.get(values["profile"]) or tr("basic profile")
        for key, value in zip(
            ("pitch_diameter", "core_diameter"), _diameters(values["profile"], diameter, pitch), strict=True
        ):
            values.standard(key, value, source)
        if site is not None and (diameter, pitch) == (site.diameter, site.pitch):
            values.measured("core_diameter", site.core_diameter)
        if not values["core_diameter"] < values["pitch_diameter"] < diameter:
            raise InputError(tr("pitch_diameter: must lie between the core diameter and the diameter"))
        if (values.get("bore") or 0.0) >= values["core_diameter"]:
            raise NotCheckable(tr("the bore leaves no core under the thread"))
        if not values["collar_diameter"]:
            values.rule_out("collar_friction")
        material = material_of(values, diameter)
        if site is None:
            return ScrewLayout(material=material)
        return ScrewLayout(centre=site.position, axis=site.axis, material=material)

    def material_parts(self, site: ScrewSite) -> Mapping[str, Sequence[str]]:
        return {"": site.sides[0]}

    def check(self, values: Values, layout: ScrewLayout, actions: Actions, findings: Findings) -> None:
        require_family(layout.material, ("structural steel", "machine steel", "stainless steel"), self.title)
        screw = power_screws.Screw(
            profile=values["profile"],
            diameter=values.term("diameter", "d"),
            pitch=values.term("pitch", "P"),
            starts=values.term("starts", "z"),
            pitch_diameter=values.term("pitch_diameter", "d_2"),
            core_diameter=values.term("core_diameter", "d_3"),
            friction=values.term("thread_friction", "μ"),
            bore=values.term("bore", "d_i") if values.get("bore") else None,
        )
        force = given("F", np.abs(actions.axial), "N", tr("Axial force"))
        collar = values.term("collar_diameter", "d_c") if values["collar_diameter"] else None
        drive = power_screws.drive(screw, force, values.term("collar_friction", "μ_c"), collar)
        findings.figure("designation", tr("Designation"), _designation(values))
        for key, title, term in (
            ("raising_torque", tr("Raising torque"), drive.raising),
            ("lowering_torque", tr("Lowering torque"), drive.lowering),
            ("efficiency", tr("Efficiency"), drive.efficiency),
            ("lead", tr("Lead"), drive.lead),
            ("lead_angle", tr("Lead angle"), drive.lead_angle),
        ):
            findings.figure(key, title, term)
        if actions.speed.any():
            speed = given("n", actions.speed, "rpm", tr("Speed"))
            findings.figure("power", tr("Power"), step("P_up", drive.raising * PI * speed / 30_000, "W"))
            sliding = math.pi * values["pitch_diameter"] * float(actions.speed.max()) / 1000
            if sliding > _FASTEST and not values.is_typed("allowable_pressure"):
                findings.unchecked(
                    tr("the flanks slide at {speed} m/min: type the allowable_pressure for that speed", speed=sliding)
                )
        self._check_locking(values, screw, drive.lead_angle, findings)

        case, safety = load_case_factor(values, actions, findings), values.term("safety_factor", "s")
        if is_stated(values):
            require_bearable(values, "allowable_stress", layout.material.yield_strength)
        allowable = limit(values, "allowable_stress", "σ_adm", allowable_tension(layout.material, safety, case))
        # The collar's torque may pass through the loaded length too.
        power_screws.check_core(screw, force, drive.raising, allowable, values["load_case"] != "I", findings)
        for key, value in zip(("allowable_pressure", "allowable_nut_shear"), NUTS[values["nut_material"]], strict=True):
            values.assumed(key, value, tr("usual for this nut"))
        height = values.term("nut_height", "m") if values.get("nut_height") else None
        shears = step("τ_adm", allowable / math.sqrt(3), "MPa"), values.term("allowable_nut_shear", "τ_adm")
        power_screws.check_nut(screw, force, height, values.term("allowable_pressure", "p_adm"), shears, findings)
        findings.not_covered(tr("wear, heating and whirling at speed"))
        if values["compressed"]:
            critical = power_screws.buckling_force(
                screw,
                values.term("length", "L"),
                given("K", power_screws.ENDS[values["ends"]], "", tr("Buckling length over free length")),
                given("E", layout.material.modulus, "MPa", tr("Modulus of the screw")),
                given("R_e", layout.material.yield_strength, "MPa", tr("Yield strength")),
            )
            capacity = step("F_adm", critical / values.term("buckling_safety", "s_b"), "N")
            findings.check("screw.buckling", tr("Buckling"), force, capacity, tr("Euler and Johnson"))

    def _check_locking(self, values: Values, screw: power_screws.Screw, lead_angle: Term, findings: Findings) -> None:
        """The thread alone must hold: a collar may be a bearing tomorrow."""
        typed = values["thread_friction"] if values.is_typed("thread_friction") else None
        values.assumed("holding_friction", typed or 0.08, tr("as while turning") if typed else tr("well greased"))
        friction = power_screws.friction_angle(
            values.term("holding_friction", "μ_0"), power_screws.PROFILES[screw.profile][0]
        )
        margin = step("ρ′/α", friction / lead_angle)
        findings.figure("self_locking", tr("Self-locking, from 1 up"), margin)
        if values["self_locking"]:
            findings.check("screw.self_locking", tr("Self-locking"), lead_angle, friction, SOURCE, rule=True)
            findings.not_covered(tr("vibration, which can make a self-locking screw creep"))
        elif float(margin) < 1:
            findings.warn(tr("the screw is not self-locking: the load can turn it back"))

    def overlay(self, result: Result[ScrewSite, ScrewLayout]) -> Iterable[Drawn]:
        layout, values, site = result.layout, result.values, result.site
        assert layout is not None
        crest, core, pitch = values["diameter"] / 2 * 1.01, values["core_diameter"] / 2, values["pitch"]
        half = (values.get("length") or 10 * crest) / 2
        low, high = ((np.array(site.ends) - layout.centre) @ layout.axis) if site else (-half, half)
        turns = min(max(int((high - low) / pitch), 1), 150)
        tooth = ((core, 0.0), (crest, 0.15), (crest, 0.5), (core, 0.65))
        ridges = [(r, low + (turn + at) * (high - low) / turns) for turn in range(turns) for r, at in tooth]
        yield revolved(layout.centre, layout.axis, [(0, low), *ridges, (core, high), (0, high)])
        if height := values.get("nut_height"):
            ring = [(crest, -height / 2), (1.4 * crest, -height / 2), (1.4 * crest, height / 2), (crest, height / 2)]
            yield revolved(layout.centre, layout.axis, ring)

    def sizes(self, result: Result[ScrewSite, ScrewLayout]) -> Iterable[Size]:
        values, site = result.values, result.site
        for diameter, pitch in trapezoidal_sizes():
            inputs = {"diameter": diameter, "pitch": pitch}
            derived = zip(
                ("pitch_diameter", "core_diameter"), _diameters(values["profile"], diameter, pitch), strict=True
            )
            inputs |= {key: value for key, value in derived if values.is_typed(key)}
            same = site is None or (abs(site.diameter - diameter) < 0.05 and site.pitch in (None, pitch))
            yield Size(
                inputs,
                None
                if same
                else tr("the screw and its nut must be Ø{diameter} × {pitch}", diameter=diameter, pitch=pitch),
            )


KIND = PowerScrew()
