"""A group of bolts, screws or studs, or the set screws of a hub."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence

from mecajoints.checks.actions import Actions
from mecajoints.checks.bolts import eurocode
from mecajoints.checks.bolts.pattern import stiffness
from mecajoints.checks.bolts.tally import Tally
from mecajoints.checks.findings import Findings
from mecajoints.drawing.meshes import Drawn, revolved
from mecajoints.drawing.sketch import Sketch
from mecajoints.geometry.holes.finder import find_hole_patterns
from mecajoints.geometry.holes.measure import measure_holes
from mecajoints.geometry.holes.site import HoleSite
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.search import Search
from mecajoints.geometry.site import Proposal
from mecajoints.joints.base.kind import Family, Kind, Member, ScheduleRow, Size
from mecajoints.joints.base.result import Result
from mecajoints.joints.base.values import Values
from mecajoints.joints.bolts import drawing, group, methods, set_screws, together
from mecajoints.joints.bolts.group import fastener_row
from mecajoints.joints.bolts.inputs import EUROCODE, INPUTS, SET_SCREW
from mecajoints.joints.bolts.layout import BoltLayout, lay_out
from mecajoints.joints.bolts.set_screws import SetScrewLayout
from mecajoints.language import Text, tr
from mecajoints.standards import fasteners, threads
from mecajoints.standards.fasteners import Designation
from mecajoints.standards.threads import Thread
from mecajoints.vectors import Array

AnyLayout = BoltLayout | SetScrewLayout


def _designation(layout: BoltLayout, length: float | None, reach: float | None) -> Designation:
    bolt = layout.bolt
    if layout.stud:
        return fasteners.stud_designation(bolt.thread, length, reach, bolt.grade.name)
    return fasteners.screw_designation(bolt.head.form, bolt.thread, length, bolt.grade.name)


def _set_screw(values: Values, layout: SetScrewLayout) -> Designation:
    return fasteners.screw_designation("set screw", layout.size, values.get("length"), "45H")


class Bolts(Kind[HoleSite, AnyLayout]):
    key = "bolts"
    title = tr("Bolts")
    description = tr("Check a group of bolts, screws or studs")
    family = Family.FASTENERS
    rank = 10
    find_rank = 10
    pick_hint = tr("Pick the rim or the bore of each hole, or a face with holes.")
    inputs = INPUTS
    scalars = ("tension", "shear", "torque", "bending", "axial", "power", "speed")
    sided = True
    shared_checks = together.SHARED_CHECKS

    def measure(self, model: Model, picks: Sequence[Pick]) -> HoleSite:
        return set_screws.with_bore(model, measure_holes(model, picks))

    def find(self, search: Search) -> Iterable[Proposal]:
        return find_hole_patterns(search)

    def prepare(self, values: Values, site: HoleSite | None) -> AnyLayout:
        return set_screws.lay_out(values, site) if values["method"] == SET_SCREW else lay_out(values, site)

    def material_parts(self, site: HoleSite) -> Mapping[str, Sequence[str]]:
        return group.material_parts(site)

    def sparable(self, site: HoleSite) -> Sequence[str]:
        return group.sparable(site)

    def group_key(self, member: Member) -> Hashable:
        return together.group_key(member)

    def grouped(self, own: Member, others: Sequence[Member]) -> AnyLayout:
        return together.grouped(own, own.layout, others)

    def check(self, values: Values, layout: AnyLayout, actions: Actions, findings: Findings) -> None:
        if isinstance(layout, SetScrewLayout):
            findings.figure("designation", tr("Designation"), _set_screw(values, layout).code)
            set_screws.check(values, layout, actions, findings)
            return
        longest = max(layout.screws, key=lambda screw: screw.length or 0)
        findings.figure("designation", tr("Designation"), _designation(layout, longest.length, longest.reach).code)
        methods.check(values, layout, actions, findings)

    def overlay(self, result: Result[HoleSite, AnyLayout]) -> Iterable[Drawn]:
        layout = result.layout
        if isinstance(layout, BoltLayout):
            yield from drawing.group_overlay(result, drawing.bolt_body(layout))
        elif layout is not None:
            radius = layout.size.diameter / 2
            for stack in layout.stacks:
                half = stack.layers[0].thickness / 2 + 0.2 * radius
                yield revolved(
                    stack.layers[0].centre, stack.axis, [(0, -half), (radius, -half), (radius, half), (0, half)]
                )

    def sketches(self, result: Result[HoleSite, AnyLayout]) -> Iterable[tuple[Text, Sketch]]:
        yield from drawing.plan(result)
        if isinstance(result.detail, Tally) and result.detail.diagram is not None:
            caption = tr("Joint diagram of the most pulled bolt. Dashed: at the least preload, after embedding.")
            yield caption, drawing.joint_diagram(result.detail.diagram, result.case or 0)

    def schedule(self, result: Result[HoleSite, AnyLayout]) -> Iterable[ScheduleRow]:
        layout, count = result.layout, result.values.get("count")
        torque = next((float(r.value) for r in result.readings if r.key == "tightening_torque"), None)
        if not isinstance(layout, BoltLayout):
            yield from [fastener_row(_set_screw(result.values, layout), "45H", count, torque)] if layout else []
            return
        bolt = layout.bolt
        screws = (
            layout.screws if len(layout.screws) == count else (max(layout.screws, key=lambda s: s.length or 0),) * count
        )
        for designation, alike in Counter(_designation(layout, screw.length, screw.reach) for screw in screws).items():
            yield fastener_row(designation, bolt.grade.name, alike, torque)
        if nuts := sum(layout.stud + (not screw.tapped) for screw in screws):
            yield fastener_row(fasteners.nut_designation(bolt.thread, bolt.grade), bolt.grade.nut, nuts)
        if layout.washer and (washers := sum((not bolt.countersunk) + (not screw.tapped) for screw in screws)):
            yield fastener_row(
                fasteners.washer_designation(bolt.thread, bolt.grade), fasteners.washer_grade(bolt.grade), washers
            )

    def sizes(self, result: Result[HoleSite, AnyLayout]) -> Iterable[Size]:
        """The sizes of the bolt's own series, each in its class and then in the stronger ones."""
        layout = result.layout
        if layout is None:
            return
        own = layout.bolt.thread if isinstance(layout, BoltLayout) else layout.size
        by_diameter = {size.diameter: size for size in reversed(threads.series_of(own.series)) if size.preferred}
        for _, size in sorted((by_diameter | {own.diameter: own}).items()):
            if isinstance(layout, BoltLayout):
                yield from _bolt_sizes(result.values, layout, size, result.site is not None)
            else:
                yield Size({"size": size.name}, _retapping(size) if layout.stacks and size != own else None)

    def stiffness(self, values: Values, layout: AnyLayout) -> Array | None:
        if not isinstance(layout, BoltLayout):
            return None
        bolt = layout.bolt
        stretched = (values.get("grip") or 0) + bolt.thread.diameter
        return stiffness(layout.pattern, bolt.grade.modulus * bolt.thread.stress_area / stretched)


def _retapping(size: Thread) -> Text:
    return tr("{size} needs holes drilled Ø{drill} and tapped", size=size.name, drill=size.tap_drill)


def _bolt_sizes(values: Values, layout: BoltLayout, size: Thread, modelled: bool) -> Iterator[Size]:
    bolt, inputs, needs = layout.bolt, dict[str, object](size=size.name), None
    hole = values["hole_diameter"]
    measured = values.untyped("hole_diameter")
    suits = size == bolt.thread and hole >= size.diameter and hole < 1.3 * size.clearances[2]
    if not suits and (modelled or values.is_typed("hole_diameter")):
        inputs["hole_diameter"] = hole = round(size.clearance, 2)
    if modelled and measured and not math.isclose(hole, measured.value, abs_tol=0.05):
        needs = tr("{size} needs Ø{hole} holes", size=size.name, hole=hole)
        if bolt.tapping:
            needs = tr(
                "{size} needs Ø{hole} holes over Ø{drill} tap drills", size=size.name, hole=hole, drill=size.tap_drill
            )
    own = bolt.grade.name
    ladder = next(
        (
            names
            for names in (("SAE 2", "SAE 5", "SAE 8"), *((f"{a}-50", f"{a}-70", f"{a}-80") for a in ("A2", "A4")))
            if own in names
        ),
        ("8.8", "10.9", "12.9"),
    )
    stronger = [
        name for name in ladder if fasteners.grade(name, 3).yield_strength > fasteners.grade(own, 3).yield_strength
    ]
    for grade in (own, *stronger):
        if values["method"] != EUROCODE or grade in eurocode.CLASSES:
            yield Size(inputs | {"grade": grade}, needs)


KIND = Bolts()
