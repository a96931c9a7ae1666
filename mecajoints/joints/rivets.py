"""A group of solid or hollow rivets."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from mecajoints.checks import rivets
from mecajoints.checks.actions import Actions
from mecajoints.checks.bolts.allowable import allowable_tension
from mecajoints.checks.bolts.pattern import share, stiffness
from mecajoints.checks.bolts.tally import Tally
from mecajoints.checks.findings import Findings
from mecajoints.checks.formula import given, step
from mecajoints.drawing.meshes import Drawn, Mesh, revolved
from mecajoints.drawing.sketch import Sketch
from mecajoints.errors import InputError, NotCheckable
from mecajoints.geometry.holes.measure import measure_holes
from mecajoints.geometry.holes.site import HoleSite
from mecajoints.geometry.model import Model, Pick
from mecajoints.joints.base.inputs import Choice, Number, Option, Section
from mecajoints.joints.base.kind import Family, Kind, Member, ScheduleRow, Size
from mecajoints.joints.base.materials import is_stated, material_inputs, material_of, require_bearable, require_family
from mecajoints.joints.base.result import Result
from mecajoints.joints.base.values import Values
from mecajoints.joints.bolts import drawing, group, together
from mecajoints.joints.bolts import inputs as shared
from mecajoints.joints.bolts.group import Drilling
from mecajoints.joints.bolts.limits import limit, load_case_factor, plate_limits, reversed_cases
from mecajoints.joints.bolts.plies import lay_plies
from mecajoints.language import Text, tr
from mecajoints.standards.fasteners import Designation, rivet_diameters
from mecajoints.standards.materials import Material
from mecajoints.vectors import Array, point

_MALLEABLE = ("structural steel", "machine steel", "stainless steel", "aluminium")


@dataclass(frozen=True, kw_only=True, eq=False)
class RivetLayout(group.GroupLayout):
    diameter: float
    bore: float
    grip: float | None
    material: Material


def _designation(layout: RivetLayout) -> Designation:
    sizes = [layout.diameter, *([(layout.diameter - layout.bore) / 2] if layout.bore else [])]
    if layout.grip:
        sizes.append(
            np.ceil(float(rivets.length(given("g", layout.grip), given("d", layout.diameter), bool(layout.bore))))
        )
    name, standard = (tr("Hollow rivet"), "DIN 7340") if layout.bore else (tr("Round head rivet"), "ISO 1051")
    return Designation(name, f"{standard} - {' × '.join(f'{size:.4g}' for size in sizes)}")


class Rivets(Kind[HoleSite, RivetLayout]):
    key = "rivets"
    title = tr("Rivets")
    description = tr("Check a group of solid or hollow rivets")
    family = Family.FASTENERS
    rank = 20
    pick_hint = tr("Pick the rim or the bore of each hole, or a face with holes.")
    scalars = ("shear", "torque", "tension", "bending")
    sided = True
    shared_checks = together.SHARED_CHECKS
    inputs = (
        group.COUNT,
        Number("diameter", tr("Diameter"), tr("Of the rivet once it is set."), most=100),
        Number("bore", tr("Bore"), tr("Inner diameter of a hollow rivet; 0 for a solid one."), least=0, default=0.0),
        Number("hole_diameter", tr("Hole diameter"), tr("Of the holes that the rivets fill."), most=200, advanced=True),
        *group.group_inputs({}),
        *material_inputs(default="S235"),
        *material_inputs("base_", tr("second side")),
        *material_inputs("rivet_", tr("rivets")),
        Choice(
            "setting",
            tr("Set"),
            tr("Only a hot-set rivet is trusted in tension."),
            (Option("cold", tr("Cold")), Option("hot", tr("Hot"))),
            section=Section.METHOD,
            default="cold",
        ),
        shared.load_case({}),
        shared.safety_factor({}),
        shared.stress("allowable_shear", tr("Allowable shear"), tr("In the fastener."), {}, False),
        shared.stress("allowable_tension", tr("Allowable tension"), tr("In the fastener."), {}),
        *shared.plate_limits({}),
    )

    def measure(self, model: Model, picks: Sequence[Pick]) -> HoleSite:
        return measure_holes(model, picks)

    def prepare(self, values: Values, site: HoleSite | None) -> RivetLayout:
        stacks = site.stacks if site else ()
        if any(stack.blind_depth for stack in stacks):
            raise NotCheckable(tr("a rivet needs a hole that goes right through"))
        if stacks:
            hole = values.measured("hole_diameter", min(layer.diameter for s in stacks for layer in s.layers))
            shanks = [s.fastener.diameter for s in stacks if s.fastener and s.fastener.diameter]
            values.measured("diameter", min([hole, *shanks]))
            grips = (
                s.grip + s.tapped * s.layers[-1].thickness + group.thickening(values, stacks, s, False) for s in stacks
            )
            values.measured("grip", max(grips))
        else:
            values.assumed("diameter", values.get("hole_diameter"), tr("a set rivet fills its hole"))
            hole = values.assumed("hole_diameter", values["diameter"], tr("a set rivet fills its hole"))
        if values["bore"] >= values["diameter"]:
            raise InputError(tr("bore: must be below the rivet's diameter"))
        redrilled = group.wider_hole(values, site, "diameter", values["diameter"], hole)
        hole = values["diameter"] if redrilled else hole
        drilling = Drilling(hole, redrilled or values.is_typed("hole_diameter"), False)
        pattern = group.lay_pattern(values, site, hole)
        grip = values.get("grip") if stacks else group.typed_grip(values, tapped=False)
        materials = group.lay_materials(values, site)
        plies = lay_plies(values, site, pattern, materials, drilling)
        group.hold_to_model(values, site)
        return RivetLayout(
            centre=point(pattern.centre),
            axis=point(pattern.frame[2]),
            pattern=pattern,
            plies=plies,
            drilling=drilling,
            section=np.pi / 4 * (values["diameter"] ** 2 - values["bore"] ** 2),
            materials=materials,
            stacks=stacks if group.is_picked(values) else (),
            gap=group.lay_gap(values, site),
            diameter=values["diameter"],
            bore=values["bore"],
            grip=grip,
            material=material_of(values, values["diameter"], "rivet_", like=""),
        )

    def material_parts(self, site: HoleSite) -> Mapping[str, Sequence[str]]:
        return group.material_parts(site) | {"rivet_": site.hardware}

    def sparable(self, site: HoleSite) -> Sequence[str]:
        return group.sparable(site)

    def group_key(self, member: Member) -> Hashable:
        return together.group_key(member)

    def grouped(self, own: Member, others: Sequence[Member]) -> RivetLayout:
        return together.grouped(own, own.layout, others)

    def check(self, values: Values, layout: RivetLayout, actions: Actions, findings: Findings) -> None:
        forces = share(layout.pattern, actions, findings, reversing=reversed_cases(values, actions))
        tally = findings.detail = Tally(findings, forces)
        diameter, hole = values.term("diameter", "d"), values.term("hole_diameter", "d_0")
        self._advise(values, layout, findings)
        if layout.diameter > layout.drilling.hole + 0.005:
            findings.check(
                "rivet.fit", tr("The rivet is larger than its hole"), diameter, hole, tr("geometry"), rule=True
            )
            return
        require_family(layout.material, _MALLEABLE, tr("Riveting"))
        group.state_the_group(values, layout, forces, findings)
        if forces.sheared:
            group.refuse_sliding(layout, forces, findings)
            if not layout.plies:
                findings.unchecked(tr("bearing needs the thickness of the plates (thickness)"))
            elif not layout.plies[0].bounded:
                findings.not_covered(tr("tear-out to the edge: type end_distance"))
        if max((ply.hole for ply in layout.plies), default=0) > 1.1 * layout.diameter + 0.2:
            findings.unchecked(tr("the holes are too wide for these rivets to fill"))
        if layout.gap:
            findings.unchecked(tr("rivets need the parts to be in contact"))
        for key in ("allowable_tension", "allowable_shear") if is_stated(values, "rivet_") else ():
            require_bearable(values, key, layout.material.yield_strength)
        case, safety = load_case_factor(values, actions, findings), values.term("safety_factor", "s")
        tension = limit(values, "allowable_tension", "σ_adm", allowable_tension(layout.material, safety, case))
        rivet = rivets.Rivet(
            diameter=diameter,
            bore=values.term("bore", "d_i"),
            planes=values.term("shear_planes", "i"),
            hot=values["setting"] == "hot",
            tension=tension,
            shear=limit(values, "allowable_shear", "τ_adm", 2 * tension / 3),
        )
        limits = plate_limits(values, layout.materials, safety, case, tension)
        rivets.check(rivet, values["count"], layout.plies, limits, values["load_case"] != "I", tally)

    def _advise(self, values: Values, layout: RivetLayout, findings: Findings) -> None:
        diameter = values.term("diameter", "d")
        findings.figure("designation", tr("Designation"), _designation(layout).code)
        if layout.plies:
            thickest = given("e", max(ply.thickness for ply in layout.plies), "mm", tr("Thickest plate"))
            findings.figure("advised_diameter", tr("Advised diameter"), rivets.advised_diameter(thickest))
        findings.figure("advised_pitch", tr("Advised least pitch"), step("p_adv", 3 * diameter, "mm"))
        findings.figure("advised_edge_distance", tr("Advised least edge distance"), step("e_adv", 1.5 * diameter, "mm"))
        if layout.grip:
            findings.figure(
                "length", tr("Length"), rivets.length(values.term("grip", "g"), diameter, bool(layout.bore))
            )
            if layout.grip > 5 * layout.diameter:
                findings.warn(tr("the grip is over five diameters: the shank may buckle as it is set"))
        for ply in layout.plies:
            if ply.least_pitch < 3 * layout.diameter - 1e-3 or ply.least_edge < 1.5 * layout.diameter - 1e-3:
                findings.warn(tr("the rivets are closer than advised to one another or to an edge"))

    def overlay(self, result: Result[HoleSite, RivetLayout]) -> Iterable[Drawn]:
        layout = result.layout
        assert layout is not None
        radius, inner = layout.diameter / 2, layout.bore / 2
        turn = np.linspace(0, np.pi / 2, 6)
        dome = [
            (inner + (1.75 * radius - inner) * np.cos(a), (0.4 if inner else 1.2) * radius * np.sin(a)) for a in turn
        ]

        def body(index: int, seat: Array, outwards: Array, usage: float | None) -> list[Mesh]:
            grip = layout.grip or 2 * radius
            if layout.stacks and not result.values.is_typed("grip") and not layout.stacks[index].tapped:
                grip = layout.stacks[index].grip
            tail = [(r, -grip - height) for r, height in reversed(dome)]
            return [revolved(seat, outwards, [*tail, (radius, -grip), (radius, 0), *dome, tail[0]], usage)]

        return drawing.group_overlay(result, body)

    def sketches(self, result: Result[HoleSite, RivetLayout]) -> Iterable[tuple[Text, Sketch]]:
        return drawing.plan(result)

    def schedule(self, result: Result[HoleSite, RivetLayout]) -> Iterable[ScheduleRow]:
        if layout := result.layout:
            yield group.fastener_row(_designation(layout), layout.material.name, layout.pattern.count)

    def sizes(self, result: Result[HoleSite, RivetLayout]) -> Iterable[Size]:
        values, layout = result.values, result.layout
        if layout is None:
            return
        drilled = values.untyped("hole_diameter") if result.site else None
        for diameter in sorted({*rivet_diameters(), layout.diameter}):
            if diameter == layout.diameter and diameter <= values["hole_diameter"]:
                yield Size({"diameter": diameter})
                continue
            changes = {"diameter": diameter} | (
                {"bore": diameter * layout.bore / layout.diameter} if layout.bore else {}
            )
            if drilled or values.is_typed("hole_diameter"):
                changes["hole_diameter"] = diameter
            moved = drilled and abs(drilled.value - diameter) > 0.005
            yield Size(changes, tr("the holes must be Ø{hole}", hole=diameter) if moved else None)

    def stiffness(self, values: Values, layout: RivetLayout) -> Array:
        return stiffness(
            layout.pattern, layout.material.modulus * layout.section / ((layout.grip or 0) + layout.diameter)
        )


KIND = Rivets()
