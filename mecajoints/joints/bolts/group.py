"""What bolts and rivets have in common: the inputs of a group, its pattern and its plies, measured or typed."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from mecajoints.checks.bolts.pattern import Forces, Pattern, frame_of
from mecajoints.checks.bolts.plies import Ply
from mecajoints.checks.bolts.spare import Spare
from mecajoints.checks.findings import Findings
from mecajoints.errors import InputError, NotCheckable
from mecajoints.geometry.holes.outline import Outline
from mecajoints.geometry.holes.site import HoleSite, Stack
from mecajoints.joints.base.inputs import Count, Flag, Input, Number, Section, Table
from mecajoints.joints.base.kind import Layout, ScheduleRow
from mecajoints.joints.base.materials import material_of
from mecajoints.joints.base.values import Values
from mecajoints.joints.bolts.plates import require_stiff_plates
from mecajoints.language import Text, tr
from mecajoints.standards.fasteners import Designation
from mecajoints.standards.materials import Material
from mecajoints.vectors import Array, across

COUNT = Count("count", tr("Number"), tr("How many fasteners share the load."), most=500)


def group_inputs(when: Mapping[str, Collection[object]]) -> tuple[Input, ...]:
    def length(key: str, label: Text, help: Text, advanced: bool = True, least: float | None = None) -> Number:
        return Number(key, label, help, advanced=advanced, least=least, most=1e5, when=when)

    coordinates = (
        Number("x", tr("x"), tr("In the plane of the joint."), least=-1e6, most=1e6),
        Number("y", tr("y"), tr("In the plane of the joint."), least=-1e6, most=1e6),
    )
    return (
        length("grip", tr("Grip"), tr("Clamped thickness, from the head to the nut or the tapped part."), False, 0),
        Count(
            "shear_planes",
            tr("Shear planes"),
            tr("Faces across which each fastener is sheared."),
            most=20,
            default=1,
            when=when,
        ),
        length(
            "thickness", tr("Thickness"), tr("Of the thinnest part on the first side, which is under the heads."), False
        ),
        length(
            "base_thickness",
            tr("Thickness, second side"),
            tr("Of the thinnest part on the second side; in double shear, the middle part."),
        ),
        length(
            "end_distance",
            tr("End distance"),
            tr("From a hole's centre to the edge, along the force. Typed, it stands for every hole."),
        ),
        length(
            "edge_distance",
            tr("Edge distance"),
            tr("From a hole's centre to the edge, across the force. Typed, it stands for every hole."),
            False,
        ),
        length(
            "pitch",
            tr("Pitch"),
            tr("Between holes along the force. With no model, the holes are laid out at this pitch along x."),
            False,
        ),
        length("gauge", tr("Gauge"), tr("Between holes across the force. With no model, between the lines, along y.")),
        Count(
            "lines",
            tr("Lines"),
            tr("With no model: how many fasteners stand side by side, along y."),
            most=500,
            advanced=True,
            when=when,
        ),
        length(
            "circle_diameter", tr("Pitch circle"), tr("Lays the fasteners out evenly on a circle of this diameter.")
        ),
        Table(
            "positions",
            tr("Positions"),
            tr("Lays the fasteners out one by one."),
            coordinates,
            advanced=True,
            when=when,
        ),
        length("width", tr("Plate width"), tr("Across the force, for the net section.")),
        length(
            "tipping_distance",
            tr("Tipping distance"),
            tr("From the outermost fasteners to the edge of the contact face, about which the part tips."),
        ),
        length("gap", tr("Gap"), tr("Free space between the two sides, across which the fasteners bend."), least=0),
        Flag(
            "stiff_plates",
            tr("Plates cannot bend"),
            tr("They are backed or ribbed at the fasteners, or their bending is checked elsewhere."),
            section=Section.METHOD,
            default=False,
            advanced=True,
            when=when,
        ),
    )


@dataclass(frozen=True)
class Drilling:
    """What the kind of fastener says of the holes."""

    hole: float
    hole_typed: bool
    tapped: bool | None = None  # None: as each stack was measured
    thread: float = 0.0  # the diameter of a tapped hole
    engagement: float = 0.0
    countersink: float | None = None  # the depth under the head; None: as measured


@dataclass(frozen=True, kw_only=True, eq=False)
class GroupLayout(Layout):
    pattern: Pattern
    plies: tuple[Ply, ...]  # none where no thickness is known
    materials: tuple[Material, Material]  # by side; a tapped part is of the second
    stacks: tuple[Stack, ...]  # one per point of the pattern; none where the points were typed
    gap: float
    drilling: Drilling
    section: float  # of one fastener, by which it shares the load with others


def lay_pattern(values: Values, site: HoleSite | None, hole: float) -> Pattern:
    if site is not None:
        values.measured("count", len(site.stacks))
        values.measured("shear_planes", min(stack.shear_planes for stack in site.stacks))
    two_way = values["shear_planes"] % 2 == 0
    flat, located = _typed_points(values, grid=site is None)
    if site is None:
        assert flat is not None
        points, frame = np.c_[flat, np.zeros(len(flat))], np.eye(3)
        axes = np.tile(frame[2], (len(points), 1))
        if values.is_typed("positions") and len(points) > 1:
            frame = frame_of(points, axes)
    else:
        points = np.array([_middle_plane(stack) for stack in site.stacks])
        axes = np.array([stack.axis for stack in site.stacks])
        frame = frame_of(points, axes, towards_the_edge(site.stacks[0].layers[0].outline))
        if flat is not None:
            points = points.mean(0) + (flat - flat.mean(0)) @ np.array(across(frame[2]))
            axes = np.tile(frame[2], (len(points), 1))
            frame = frame_of(points, axes)
        elif values["count"] < min(3, len(points)):  # which of the holes are used is not known
            located = False
    either_face = site is not None and not site.face_known
    pattern = Pattern(points, axes, frame, values["count"], hole, located, two_way=two_way, either_face=either_face)
    return replace(pattern, edges=contact_edges(values, site, pattern))


def _typed_points(values: Values, grid: bool) -> tuple[Array | None, bool]:
    """The points in the joint's plane, if any were typed, and whether they say where the fasteners are."""
    if values.is_typed("positions"):
        flat = np.array([(row["x"], row["y"]) for row in values["positions"]])
        if values.is_typed("circle_diameter"):
            raise InputError(tr("give either {one} or {other}", one="positions", other="circle_diameter"))
        if values.assumed("count", len(flat), tr("as many as positions")) != len(flat) or len(flat) > 500:
            raise InputError(
                tr("count: {count} fasteners, but {rows} positions", count=values["count"], rows=len(flat))
            )
        if len(np.unique(flat, axis=0)) < len(flat):
            raise InputError(tr("positions: two fasteners are at the same place"))
        return flat, True
    count = values["count"] if values.is_typed("circle_diameter") or not grid else values.assumed("count", 1)
    if values.is_typed("circle_diameter"):
        angles = np.arange(count) * 2 * np.pi / count
        return values["circle_diameter"] / 2 * np.c_[np.cos(angles), np.sin(angles)], True
    if not grid:
        return None, True
    lines = values.assumed("lines", 1 if values.is_typed("pitch") else count)
    if count % lines:
        raise InputError(tr("lines: {count} fasteners do not make {lines} equal lines", count=count, lines=lines))
    pitch = values.get("pitch")
    gauge = values.assumed("gauge", pitch, tr("as the pitch")) if lines > 1 else None
    if (count > lines and pitch is None) or (lines > 1 and gauge is None):
        return np.zeros((1, 2)), False
    flat = np.array(
        [(i * (pitch or 0), j * (gauge or 0)) for i in range(count // lines) for j in range(lines)], dtype=float
    )
    return flat - flat.mean(0), True


def _middle_plane(stack: Stack) -> Array:
    """On the axis, amid the shear planes."""
    centre, axis = np.array(stack.centre), np.array(stack.axis)
    bearing = [layer for layer in stack.layers if layer.share]
    if stack.shear_planes < 2 or len(bearing) < 3:
        return centre
    heights = [(np.array(layer.centre) - centre) @ axis for layer in bearing[1:-1]]
    return centre + np.mean(heights) * axis


def towards_the_edge(outline: Outline) -> Array | None:
    """Along the plate's longest edge: the way that a lone fastener's plate most likely runs."""
    spans = outline.edges[:, 1] - outline.edges[:, 0]
    return spans[np.linalg.norm(spans, axis=1).argmax()] @ outline.frame if len(spans) else None


def contact_edges(values: Values, site: HoleSite | None, pattern: Pattern) -> Array | None:
    def extent(flat: Array) -> Array:
        return np.c_[-flat.min(0), flat.max(0)]

    fasteners, edges = extent(pattern.local[:, :2]), None
    faces = () if site is None else (site.contact,) if site.face_known else (site.contact, site.free_face)
    if faces and all(faces):
        edges = np.min([extent((np.array(face) - pattern.centre) @ pattern.frame[:2].T) for face in faces], axis=0)
        if (nearest := float((edges - fasteners).min())) > 0:
            values.measured("tipping_distance", nearest, tr("the least; each side's own is used"))
    return fasteners + values["tipping_distance"] if values.is_typed("tipping_distance") else edges


def lay_materials(values: Values, site: HoleSite | None) -> tuple[Material, Material]:
    """Each side has the strength of its thickest part."""
    layers = [layer for stack in (site.stacks if site else ()) for layer in stack.layers]

    def thickest(side: int, key: str) -> float:
        own = [layer.thickness for layer in layers if (layer.side or layer.tapped) == side]
        typed = [values[key]] if values.is_typed(key) else []
        return max([*own, *typed], default=values.get("thickness") or values.get("grip") or 16.0)

    first = material_of(values, thickest(0, "thickness"))
    return first, material_of(values, thickest(1, "base_thickness"), "base_", like="")


def material_parts(site: HoleSite) -> dict[str, list[str]]:
    """A packing bears nothing, and a tapped part is of the second side."""
    layers = [layer for stack in site.stacks for layer in stack.layers if layer.share]
    return {
        prefix: list(dict.fromkeys(layer.part for layer in layers if (layer.side or layer.tapped) == side))
        for side, prefix in enumerate(("", "base_"))
    }


def sparable(site: HoleSite) -> list[str]:
    """Those that are only clamped. Threads hold by the strength of their part."""
    tapped = {stack.layers[-1].part for stack in site.stacks if stack.tapped}
    return [] if site.lone else [name for name in site.parts if name not in tapped]


def hold_to_model(values: Values, site: HoleSite | None) -> None:
    """What a group's inputs may ask for that the model lacks."""
    if site is None:
        return
    # One picked hole may stand for the others like it.
    alike = min(
        int((np.abs(layer.outline.holes[:, 4] - layer.outline.holes[layer.outline.own, 4]) < 0.05).sum())
        for layer in site.stacks[0].layers
    )
    holes = max(len(site.stacks), alike)
    if values["count"] > holes and not any(layer.slot_length for layer in site.stacks[0].layers):
        values.what_if(
            tr("{count} fasteners are typed, and the model has holes for {holes}", count=values["count"], holes=holes)
        )
    if not site.lone:
        values.hold_to_model("shear_planes", max(len(stack.layers) for stack in site.stacks) - 1)
    for key in ("thickness", "base_thickness", "hole_diameter"):
        values.hold_to_model(key)
    values.hold_to_model("hole_diameter", least=True)
    # Only the least of each two is measured, whichever way it runs.
    for keys in (("end_distance", "edge_distance"), ("pitch", "gauge")):
        if all(map(values.is_typed, keys)):
            values.hold_to_model(min(keys, key=values.__getitem__))


def wider_hole(values: Values, site: HoleSite | None, key: str, shank: float, hole: float) -> bool:
    """Whether the typed `key` makes the fastener thicker than the modelled hole. That is a what-if."""
    if site is None or not values.is_typed(key) or values.is_typed("hole_diameter") or shank <= hole + 0.005:
        return False
    values.what_if(tr("a Ø{shank} fastener is typed, and the holes are Ø{hole}", shank=shank, hole=hole))
    return True


def is_picked(values: Values) -> bool:
    """Whether the fasteners of a joint with a model stand where they were picked."""
    return not (values.is_typed("positions") or values.is_typed("circle_diameter"))


def typed_grip(values: Values, tapped: bool) -> float | None:
    """The grip of a joint with no model, from its thicknesses if need be."""
    if (thickness := values.get("thickness")) is not None:
        plates = values["shear_planes"] + (not tapped)
        base = values.get("base_thickness") or thickness
        # Only typed thicknesses can contradict a typed grip: the others are mere guesses.
        first, second = (values[key] if values.is_typed(key) else 0.0 for key in ("thickness", "base_thickness"))
        if values.is_typed("grip") and values["grip"] < _stacked(first, second, plates) - 0.01:
            raise InputError(tr("grip: it is less than the plates are thick"))
        packing = values["packing"] if "packing" in values.declared and values.is_typed("packing") else 0.0
        values.assumed("grip", _stacked(thickness, base, plates) + packing, tr("from the thicknesses"))
    return values.get("grip")


def _stacked(first: float, second: float, plates: int) -> float:
    """The thickness of so many plates, of the two sides in turn."""
    return first * ((plates + 1) // 2) + second * (plates // 2)


def thickening(values: Values, stacks: Sequence[Stack], stack: Stack, tapped: bool) -> float:
    """What typed thicknesses add to a stack's grip. Each stands for the thinnest walls of its side."""

    def walls(own: Stack, side: int) -> list[float]:
        clamped = own.layers[:-1] if tapped else own.layers
        return [layer.thickness for layer in clamped if layer.side == side and layer.share]

    added = 0.0
    for side, key in enumerate(("thickness", "base_thickness")):
        if values.is_typed(key):
            thinnest = min((wall for other in stacks for wall in walls(other, side)), default=0.0)
            added += sum(values[key] - wall for wall in walls(stack, side) if wall < thinnest + 0.005)
    return added


def lay_gap(values: Values, site: HoleSite | None) -> float:
    """Between two parts; the space inside a tube is none."""
    stacks = site.stacks if site else ()
    gaps = [upper.gap for stack in stacks for upper, lower in pairwise(stack.layers) if upper.part != lower.part]
    return values.measured("gap", max(gaps) if max(gaps, default=0) > 0.1 else None) or 0.0


def state_the_group(
    values: Values, layout: GroupLayout, forces: Forces, findings: Findings, spare: Spare | None = None
) -> None:
    """What the pattern and the plies leave open, whatever the method."""
    pattern, plies = layout.pattern, layout.plies
    if pattern.located and pattern.count != len(pattern.points):
        findings.warn(
            tr(
                "{count} fasteners are taken to be spread as the {picked} picked holes are",
                count=pattern.count,
                picked=len(pattern.points),
            )
        )
    if (planes := values.untyped("shear_planes")) and layout.stacks and values["shear_planes"] > planes.value:
        findings.warn(tr("more shear planes are typed than the {count} of the model", count=planes.value))
    if values.spared:
        findings.not_covered(tr("the strength of {parts} at the fasteners", parts=values.spared))
        findings.out_of_range(tr("{parts} only weighs on it, and is not checked at the fasteners", parts=values.spared))
    elif plies and len({ply.side for ply in plies}) == 1:
        findings.not_covered(tr("the part on the other side, which is not modelled"))
    if pattern.either_face and forces.pulled:
        findings.warn(
            tr(
                "nothing shows which face bears on the part that is not modelled, so the worse counts: put the "
                "load's point clear of the free face, or a support on the other"
            )
        )
    for ply in plies:
        if ply.least_edge <= ply.hole / 2 or ply.least_pitch <= ply.hole:
            if ply.bounded and not layout.stacks:
                raise InputError(tr("the holes run into one another or out of the plate"))
            raise NotCheckable(tr("the holes run into one another or out of the plate"))
    lone = sum(len({layer.part for layer in stack.layers}) == 1 for stack in layout.stacks)
    if 0 < lone < len(layout.stacks):
        findings.unchecked(tr("some of the picked holes have no hole facing them in the other part: leave them out"))
    if layout.gap > 2 and forces.pushed:
        push = float((-forces.load @ forces.influence[2]).max())
        findings.out_of_range(
            tr("the fasteners are compressed across a gap of {gap} mm, which is not covered", gap=layout.gap),
            spare is not None and push <= min(spare.grip, spare.strut(layout.gap)),
        )
    if not values["stiff_plates"]:
        require_stiff_plates(plies, forces, bool(layout.stacks), findings)
    if not forces.sheared:
        return
    if layout.gap > 2:  # what EN 1090-2 lets be left between plates
        findings.out_of_range(
            tr("the fasteners bend across a gap of {gap} mm, which is not covered", gap=layout.gap),
            spare is not None and forces.most_shear.max() * layout.gap <= spare.bending,
        )
    if plies and not plies[0].bounded and plies[0].fixed.width is None:
        findings.not_covered(tr("the net section of the plates: type width or edge_distance"))
    findings.not_covered(tr("bending, buckling and yielding of the plates away from the holes"))


def require_room_for_heads(pattern: Pattern, width: float, findings: Findings) -> None:
    if pattern.located and len(pattern.points) > 1:
        apart = np.linalg.norm(pattern.points[:, None] - pattern.points, axis=2)[
            np.triu_indices(len(pattern.points), 1)
        ]
        if apart.min() < width - 0.01:
            findings.unchecked(tr("the heads, {width} mm wide, run into one another", width=width))


def refuse_sliding(layout: GroupLayout, forces: Forces, findings: Findings, grip: float = 0.0) -> None:
    """A fastener that works by bearing cannot hold a force along its slot, beyond its `grip` by friction."""
    for ply in layout.plies:
        if ply.slot_angle is not None and ply.share:
            along = np.abs(ply.of(forces.x) * np.cos(ply.slot_angle) + ply.of(forces.y) * np.sin(ply.slot_angle))
            if forces.undirected.any() or (along > 0.05 * forces.most_shear[:, None] + 1e-6).any():
                findings.out_of_range(
                    tr("a force runs along the slots of {part}, where only friction can hold it", part=ply.name),
                    forces.most_shear.max() <= grip,
                )


def fastener_row(designation: Designation, grade: str, count: int, torque: float | None = None) -> ScheduleRow:
    cells: dict[Text, Text | str | float] = {
        tr("Designation"): designation.text,
        tr("Grade"): grade,
        tr("Count"): count,
        tr("Torque [N·m]"): "" if torque is None else float(f"{torque / 1000:.3g}"),
    }
    return ScheduleRow("fasteners", cells)
