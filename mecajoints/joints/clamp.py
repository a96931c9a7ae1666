"""A collar, a lever or a coupling that bolts clamp onto a shaft."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from mecajoints import units
from mecajoints.checks.actions import Actions
from mecajoints.checks.bolts import tightening
from mecajoints.checks.bolts.bolt import Bolt, Tapping
from mecajoints.checks.findings import Findings
from mecajoints.checks.formula import Term, given, least, step
from mecajoints.checks.friction import clamps
from mecajoints.checks.friction.rings import Loading, check_shaft, plus
from mecajoints.drawing.meshes import Drawn, revolved
from mecajoints.errors import InputError, NotCheckable
from mecajoints.geometry.friction.clamps import ClampSite, measure_clamp
from mecajoints.geometry.friction.find import find_clamps
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.search import Search
from mecajoints.geometry.site import Proposal
from mecajoints.joints.base.inputs import Choice, Count, Flag, Number, Option, Section, options
from mecajoints.joints.base.kind import Family, Kind, Size
from mecajoints.joints.base.result import Result
from mecajoints.joints.base.values import Values
from mecajoints.joints.bolts.inputs import ThreadChoice
from mecajoints.joints.friction import common
from mecajoints.joints.friction.common import SeatLayout
from mecajoints.language import tr
from mecajoints.standards import fasteners, threads
from mecajoints.standards.materials import Material

_USUAL_USE = 0.7  # of the bolts' yield strength, where nothing says how they are tightened
_THIN_TUBE = 0.7


@dataclass(frozen=True, kw_only=True, eq=False)
class ClampLayout(SeatLayout):
    thread: threads.Thread
    hole: float | None  # as modelled or typed


class ClampKind(Kind[ClampSite, ClampLayout]):
    key = "clamp"
    title = tr("Clamp")
    description = tr("Check a split collar or a slit hub, with its bolts.")
    family = Family.HUBS
    rank = 80
    find_rank = 40
    pick_hint = tr("Pick the clamp's bore, its edge, or the clamp's face round it.")
    held_to_model = ("diameter", "length", "hub_diameter", "count", "hole_diameter", "bolt_distance")
    shared_checks = ("clamp.shaft_stress",)
    scalars = common.SCALARS
    inputs = (
        Choice(
            "form",
            tr("Form of the clamp"),
            tr("Two halves are bolted on both sides of the shaft; a slit hub on one."),
            (Option("split", tr("Two halves")), Option("slit", tr("Slit on one side"))),
            default="split",
        ),
        common.DIAMETER,
        common.LENGTH,
        common.HUB_DIAMETER,
        common.BORE,
        Count("count", tr("Number of bolts"), tr("All of those that clamp this shaft."), most=100),
        ThreadChoice(
            "size",
            tr("Size"),
            tr("The thread of the bolts. Guessed from the holes."),
            tuple(Option(size.name, aliases=threads.spellings(size)) for size in threads.all_threads()),
        ),
        Choice(
            "head",
            tr("Head"),
            tr("The form of the bolts' heads."),
            (Option("socket", tr("Hexagon socket"), ("CHC",)), Option("hexagon", tr("Hexagon"), ("hex",))),
            default="socket",
            advanced=True,
        ),
        Number(
            "bolt_distance",
            tr("Bolts' distance from the axis"),
            tr("From the shaft's axis to the bolts'."),
            most=1e5,
            when={"form": ("slit",)},
        ),
        Number("hole_diameter", tr("Hole diameter"), tr("Of the bolts' clearance holes."), most=200, advanced=True),
        Flag("tapped", tr("Tapped"), tr("Whether the last hole is threaded, in place of a nut."), default=False),
        Number(
            "engagement",
            tr("Engagement"),
            tr("How far the screw reaches into the tapped part."),
            most=1e4,
            when={"tapped": (True,)},
        ),
        Number(
            "gap",
            tr("Gap of the clamp"),
            tr("Left between the jaws. Once they touch, the bolts no longer squeeze the shaft."),
            least=0,
            most=1e4,
            advanced=True,
        ),
        *common.MATERIALS,
        Choice(
            "grade",
            tr("Property class"),
            tr("Of the bolts, as marked on their heads."),
            options(fasteners.grade_names()),
            section=Section.MATERIAL,
            default="8.8",
        ),
        Choice(
            "distribution",
            tr("Spread of the pressure"),
            tr("Even for a supple hub that fits closely; along two lines, the safest, for a stiff hub with play."),
            (
                Option("line", tr("Along two lines")),
                Option("cosine", tr("As a cosine")),
                Option("uniform", tr("Even all round")),
            ),
            section=Section.METHOD,
            default="line",
            compare=True,
        ),
        common.friction_input(0.07),
        Number(
            "tightening_torque",
            tr("Tightening torque"),
            tr("Type it or the preload."),
            units.MOMENT,
            section=Section.METHOD,
        ),
        Number(
            "preload",
            tr("Preload"),
            tr("The greatest that tightening gives. Type it or the torque."),
            units.FORCE,
            section=Section.METHOD,
        ),
        common.factor(
            "tightening_factor",
            tr("Tightening factor"),
            tr("The greatest preload over the least: 2 with a torque wrench, 4 by hand."),
            2.0,
            (1, 10),
        ),
        common.factor(
            "thread_friction",
            tr("Friction in the thread"),
            tr("The lowest to be expected: 0.08 greased, 0.12 oiled, 0.2 dry."),
            0.12,
            (0.02, 0.6),
            advanced=True,
        ),
        common.factor(
            "head_friction",
            tr("Friction under the head"),
            tr("The lowest to be expected, on the face that turns."),
            0.12,
            (0.02, 0.6),
            advanced=True,
        ),
        common.SLIP_SAFETY,
        common.SAFETY_FACTOR,
        Number(
            "allowable_pressure",
            tr("Allowable pressure"),
            tr("On the seat. By default a third of the weaker part's yield strength."),
            units.STRESS,
            most=5000,
            section=Section.METHOD,
            advanced=True,
        ),
    )

    def measure(self, model: Model, picks: Sequence[Pick]) -> ClampSite:
        return measure_clamp(model, picks)

    def find(self, search: Search) -> Iterable[Proposal]:
        return find_clamps(search)

    def prepare(self, values: Values, site: ClampSite | None) -> ClampLayout:
        common.offer_measured(values, site, "diameter", "length", "hub_diameter", "bore", "gap")
        if site is not None:
            values.measured("hole_diameter", _offer_bolts(values, site))
        common.require_walls(values, values["diameter"], values["diameter"])
        thread = threads.thread(values["size"])
        if values["form"] == "split" and values["count"] < 2:
            raise InputError(tr("count: two halves need a bolt on each side"))
        if values["form"] == "slit" and values["bolt_distance"] < (values["diameter"] + thread.root_diameter) / 2:
            raise InputError(tr("bolt_distance: the bolts would run through the shaft"))
        if values.is_typed("preload") and values.is_typed("tightening_torque"):
            raise InputError(tr("preload: type it or tightening_torque, not both"))
        hole = values.get("hole_diameter")
        if site is not None and not values.is_typed("hole_diameter") and thread.diameter > hole + threads.SAME:
            values.what_if(
                tr("a Ø{shank} fastener is typed, and the holes are Ø{hole}", shank=thread.diameter, hole=hole)
            )
            hole = thread.clearance
        if lengths := [bolt.tapped_length for bolt in (site.bolts if site else ()) if bolt.tapped_length]:
            values.hold_to_model("engagement", min(lengths))
        return ClampLayout(**vars(common.lay_out(values, site)), thread=thread, hole=hole)

    def material_parts(self, site: ClampSite) -> Mapping[str, Sequence[str]]:
        return common.material_parts(site)

    def check(self, values: Values, layout: ClampLayout, actions: Actions, findings: Findings) -> None:
        # Of an odd number on two sides, the side with fewer sets the force.
        count = values["count"] - (values["count"] % 2 if values["form"] == "split" else 0)
        clamp = clamps.Clamp(
            diameter=values.term("diameter", "d_F"),
            length=values.term("length", "L"),
            distribution=values["distribution"],
            friction=values.term("friction", "μ"),
            slip_safety=values.term("slip_safety", "S_R"),
            count=given("n", count, "", tr("Number of bolts")),
            loading=Loading.of(actions),
        )
        _check_range(values, layout, findings)
        outside = values.term("hub_diameter", "D_h")
        hub, shaft = common.materials(values, values["diameter"], findings)
        bolt = _bolt(values, layout.thread, layout.hole, hub if values["tapped"] else None)
        preload, thread_arm = _preload(values, bolt, findings)
        weakest = strongest = clamp.count
        if values["form"] == "slit":
            # The hinge lies somewhere in the wall, so each check takes the worse side of it.
            distance = values.term("bolt_distance", "e")
            weakest = clamp.count * clamps.lever(distance, outside / 2, "i_min")
            strongest = clamp.count * clamps.lever(distance, clamp.diameter / 2, "i_max")
        scatter = values.term("tightening_factor", "α_A")
        low = step("N_min", weakest * preload / scatter, "N", tr("Clamping force, at the least preload"))
        high = step("N_max", strongest * preload, "N", tr("Clamping force, at the greatest preload"))
        needed = clamp.needed()
        findings.figure("required_force", tr("Least clamping force"), needed)
        findings.figure("required_bolt_force", tr("Least force in each bolt"), step("F_req", needed / weakest, "N"))
        title = tr("Pressure needed")
        findings.figure("required_pressure", title, step("p_req", clamp.peak(needed), "MPa", title))
        clamps.check_grip(findings, clamp, low)
        common.require_slow(values, hub, actions, float(low / (clamp.diameter * clamp.length)), findings)
        limits = _allowable_pressure(values, hub, shaft), common.allowable(values, hub, "h")
        pressure = clamps.check_collar(findings, clamp, high, outside, *limits)
        bore, allowed = values.term("bore", "d_i"), common.allowable(values, shaft, "s")
        check_shaft(findings, clamps.KIND, clamp.diameter, bore, allowed, pressure, clamp.loading)
        force = plus(preload, None if clamp.opening is None else clamp.opening / clamp.count)
        limit = given("p_G", fasteners.limit_pressure(hub), "MPa", tr("Pressure at which the hub's metal creeps"))
        clamps.check_bolts(findings, bolt, force, thread_arm, limit)

    def overlay(self, result: Result[ClampSite, ClampLayout]) -> Iterable[Drawn]:
        assert result.layout is not None
        yield common.sleeve(result.layout, result.values["diameter"], result.values["diameter"])
        radius, half = result.layout.thread.diameter / 2, 0.6 * result.values["diameter"]
        for bolt in result.site.bolts if result.site else ():
            yield revolved(bolt.centre, bolt.axis, [(0, -half), (radius, -half), (radius, half), (0, half)])

    def sizes(self, result: Result[ClampSite, ClampLayout]) -> Iterable[Size]:
        assert result.layout is not None
        modelled = result.values.untyped("size")
        for size in threads.series_of("coarse" if result.layout.thread.metric else "UNC"):
            if size.preferred and size.diameter >= 3:
                fitting = result.site is None or (modelled is not None and size.name == modelled.value)
                needs = None if fitting else tr("remake the clamp's holes for {size}", size=size.name)
                # A typed tightening would not suit another size.
                tightened = {
                    key: value for key, value in _usual_tightening(result.values, size) if result.values.is_typed(key)
                }
                drilled = not fitting or (result.values.is_typed("hole_diameter") and size != result.layout.thread)
                holes = {"hole_diameter": size.clearance} if drilled else {}
                yield Size({"size": size.name, **tightened, **holes}, needs)


def _usual_tightening(values: Values, thread: threads.Thread) -> Iterator[tuple[str, float]]:
    """The preload and the torque, rounded to two figures. None for a size that the class does not reach."""
    kept = {key: values[key] for key in ("head", "grade", "thread_friction", "head_friction")}
    trial = Values(values.declared.values(), kept)
    try:
        _preload(trial, _bolt(trial, thread, None, None), Findings())
    except NotCheckable:
        return
    for key in ("preload", "tightening_torque"):
        yield key, float(f"{trial[key]:.2g}")


def _offer_bolts(values: Values, site: ClampSite) -> float:
    """The weakest hole stands for all. Gives its diameter."""
    bolt = min(site.bolts, key=lambda bolt: (bolt.hole, bolt.tapped_length or 1e9))
    sides = [sum((each.offset > 0) == side for each in site.bolts) for side in (True, False)]
    values.measured("form", "split" if site.two_sided else "slit")
    values.measured("count", 2 * min(sides) if site.two_sided else len(site.bolts))
    values.measured("bolt_distance", min(abs(each.offset) for each in site.bolts))
    values.measured("tapped", bolt.tapped_hole is not None)
    if bolt.tapped_hole is None:
        size = threads.for_clearance_hole(bolt.hole)
    else:
        size = threads.for_tapped_hole(bolt.tapped_hole, bolt.hole)
    values.assumed("size", size and size.name, tr("from the holes"))
    if size and bolt.tapped_length:
        values.assumed("engagement", min(bolt.tapped_length, 1.5 * size.diameter), tr("from the holes"))
    return bolt.hole


def _check_range(values: Values, layout: ClampLayout, findings: Findings) -> None:
    if values.get("gap") == 0:
        findings.unchecked(tr("the jaws touch, so the bolts may not squeeze the shaft: type the gap that is left"))
    if layout.hole is not None and layout.thread.diameter > layout.hole + threads.SAME:
        bolt, hole = given("d", layout.thread.diameter, "mm"), values.term("hole_diameter", "d_0")
        findings.check("clamp.fit", tr("The bolt is larger than its hole"), bolt, hole, tr("geometry"), rule=True)
    if values["bore"] > _THIN_TUBE * values["diameter"] and values["distribution"] != "uniform":
        findings.unchecked(tr("an uneven pressure flattens so thin a tube, which is not checked"))
    if values["bore"] > 0.9 * values["diameter"]:
        findings.unchecked(tr("the shaft's wall is so thin that it may buckle, which is not checked"))
    if values["form"] == "slit":
        findings.assume(tr("The bore fits closely: closing the slit onto the shaft takes none of the bolts' force."))
    findings.not_covered(tr("bending of the clamp's jaws and lugs"))
    findings.not_covered(tr("loss of the bolts' preload by embedding, heat or speed"))


def _bolt(values: Values, thread: threads.Thread, hole: float | None, tapped_in: Material | None) -> Bolt:
    head = fasteners.head(values["head"], thread)
    if hole is None or not thread.diameter <= hole < 0.95 * head.bearing_diameter:
        hole = thread.clearance
    # A collar's threads have little metal round them: the narrowest that the thread model covers is taken.
    tapping = Tapping(values["engagement"], tapped_in, 1.41 * thread.diameter) if tapped_in else None
    return Bolt(
        thread=thread,
        grade=fasteners.grade(values["grade"], thread.diameter),
        head=head,
        nut=fasteners.nut(thread),
        hole=hole,
        tapping=tapping,
    )


def _preload(values: Values, bolt: Bolt, findings: Findings) -> tuple[Term, Term]:
    """The greatest in one bolt, and the thread's torque per unit of it."""
    thread = tightening.thread_arm(bolt.pitch, bolt.d_2, values.term("thread_friction", "μ_G"))
    face = given("D_Km", (bolt.head.bearing_diameter + bolt.hole) / 2, "mm", tr("Friction diameter"))
    head = tightening.head_arm(values.term("head_friction", "μ_K"), face)
    if values.is_typed("tightening_torque"):
        torque = values.term("tightening_torque", "M_A")
        preload = tightening.preload_from(torque, thread, head)
    else:
        if values.is_typed("preload"):
            preload = values.term("preload", "F_M")
        else:
            d_s = tightening.stress_diameter(bolt.d_2, bolt.d_3)
            preload = tightening.permissible_preload(bolt.yield_strength, thread, bolt.stress_area, d_s, _USUAL_USE)
            findings.warn(tr("no tightening is typed: the clamp holds only if tightened to the torque given"))
        torque = tightening.tightening_torque(preload, thread, head)
    values.assumed("preload", float(preload), tr("from the bolts' tightening"))
    values.assumed("tightening_torque", float(torque), tr("from the bolts' tightening"))
    findings.figure("preload", tr("Preload"), preload)
    findings.figure("tightening_torque", tr("Tightening torque"), torque)
    return preload, thread


def _allowable_pressure(values: Values, hub: Material, shaft: Material) -> Term:
    if values.is_typed("allowable_pressure"):
        return values.term("allowable_pressure", "p_adm")
    strengths = (
        given(f"R_e,{mark}", part.yield_strength, "MPa", tr("Yield strength"))
        for mark, part in (("h", hub), ("s", shaft))
    )
    limit = step("p_adm", least(*strengths) / 3, "MPa", tr("Allowable pressure"))
    values.assumed("allowable_pressure", float(limit), tr("from the weaker part"))
    return limit


KIND = ClampKind()
