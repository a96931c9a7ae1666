"""From what was measured and typed to the bolt, its length and the group that it stands in."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from mecajoints.checks.bolts import eurocode
from mecajoints.checks.bolts.bolt import Bolt, Tapping
from mecajoints.checks.bolts.plies import Ply
from mecajoints.errors import InputError, NotCheckable
from mecajoints.geometry.holes.site import HoleSite, Stack
from mecajoints.joints.base.materials import other_metal
from mecajoints.joints.base.values import Values
from mecajoints.joints.bolts import group
from mecajoints.joints.bolts.group import Drilling
from mecajoints.joints.bolts.plies import lay_plies
from mecajoints.language import Text, tr
from mecajoints.origins import Origin
from mecajoints.standards import fasteners, threads
from mecajoints.standards.threads import Thread
from mecajoints.vectors import point


@dataclass(frozen=True)
class Screw:
    """One fastener along its axis. What is not known is None."""

    grip: float | None
    washers: float  # their thickness together
    length: float | None
    length_known: bool  # typed or modelled, rather than chosen from stock
    tapped: bool
    reach: float | None = None  # into the tapped part
    engagement: float | None = None
    depth: float | None = None  # of a blind hole
    through: bool = False
    thread_end: float | None = None  # how far in, where the thread stops short of the hole's end


@dataclass(frozen=True, kw_only=True, eq=False)
class BoltLayout(group.GroupLayout):
    bolt: Bolt
    stud: bool
    screws: tuple[Screw, ...]  # one per measured stack, or one for all
    washer: tuple[float, float] | None  # outer diameter and thickness
    packing: float
    hollow: bool  # the bolts cross the inside of a tube
    remarks: tuple[Text, ...]


def likely_size(stack: Stack, tapped: bool) -> tuple[Thread | None, Origin]:
    """That of the modelled screw, else a guess from the holes."""
    modelled, last = stack.fastener, stack.layers[-1]
    clearance = min((layer.diameter for layer in stack.layers[:-1]), default=None) if tapped else stack.diameter
    by_holes = (
        threads.for_tapped_hole(last.diameter, clearance) if tapped else threads.for_clearance_hole(stack.diameter)
    )
    if by_holes is None and clearance is not None:
        by_holes = threads.for_clearance_hole(clearance)
    if modelled and modelled.size:
        try:
            return threads.thread(modelled.size.replace("in", " UNC")), Origin.MEASURED
        except InputError:
            pass  # a size that the tables lack: the shank tells
    if modelled and modelled.diameter:
        core = by_holes and by_holes.root_diameter - 0.1 <= modelled.diameter <= by_holes.pitch_diameter + 0.05
        by_shank = threads.for_shank(modelled.diameter)
        nominal = by_shank and abs(by_shank.diameter - modelled.diameter) <= threads.SAME
        if by_shank and (nominal or not core):
            same = by_holes and by_holes.diameter == by_shank.diameter
            return by_holes if same else by_shank, Origin.MEASURED
    return by_holes, Origin.ASSUMED


def lay_size(values: Values, site: HoleSite | None, tapped: bool | None) -> tuple[Thread, list[Text]]:
    """The smallest, where the holes differ."""
    remarks = []
    if site is not None:
        guesses = [likely_size(stack, stack.tapped if tapped is None else tapped) for stack in site.stacks]
        if known := [(size, origin) for size, origin in guesses if size]:
            size, origin = min(known, key=lambda guess: guess[0].diameter)
            values.offer("size", size.name, origin, tr("from the holes") if origin is Origin.ASSUMED else None)
            if len({size.diameter for size, _ in known}) > 1:
                remarks.append(
                    tr("the holes are for several sizes, and all are checked as {size}", size=values["size"])
                )
    entry = values.entry("size")
    if values.is_typed("hole_diameter") and (entry is None or entry.origin is Origin.ASSUMED):
        guess = threads.for_clearance_hole(values["hole_diameter"])
        values.assumed("size", guess.name if guess else None, tr("from the holes"))
    return threads.thread(values["size"]), remarks


def _lay_head(values: Values, stacks: Sequence[Stack]) -> None:
    def form(stack: Stack) -> tuple[str, Origin]:
        modelled, layer = stack.fastener, stack.layers[0]
        if modelled and modelled.diameter and modelled.head in ("hexagon", "socket", "countersunk", None):
            return modelled.head or "stud", Origin.MEASURED
        return "countersunk" if layer.countersink else "socket" if layer.counterbore else "hexagon", Origin.ASSUMED

    if forms := Counter(map(form, stacks)):
        weakest = next((found for found in forms if found[0] == "countersunk"), forms.most_common(1)[0][0])
        values.offer("head", *weakest)
    if stacks and all(stack.fastener for stack in stacks):
        values.measured("washers", all(len(s.fastener.washers) >= 2 - s.tapped for s in stacks if s.fastener))
    marked = {stack.fastener.grade for stack in stacks if stack.fastener} & set(fasteners.grade_names())
    if marked:
        weakest_grade = min(marked, key=lambda name: fasteners.grade(str(name), 3).yield_strength)
        values.measured("grade", weakest_grade, tr("from the screw's label"))


def lay_out(values: Values, site: HoleSite | None) -> BoltLayout:
    stacks = site.stacks if site else ()
    if stacks:
        values.assumed("tapped", any(stack.tapped for stack in stacks), tr("from the holes"))
    elif values.is_typed("engagement") or values.is_typed("hole_depth"):
        values.assumed("tapped", True)
    tapped = values["tapped"]
    switched = tapped if values.is_typed("tapped") or not stacks else None
    size, remarks = lay_size(values, site, switched)
    _lay_head(values, stacks)
    holes = [
        layer.diameter
        for stack in stacks
        for layer in (stack.layers[:-1] if (stack.tapped if switched is None else switched) else stack.layers)
    ]
    hole = (
        values.measured("hole_diameter", min(holes))
        if holes
        else values.standard("hole_diameter", size.clearance, "ISO 273" if size.metric else "ASME B18.2.8")
    )
    redrilled = bool(holes) and group.wider_hole(values, site, "size", size.diameter, hole)
    if _is_drawn_tight(values, size, hole):
        redrilled = True
        remarks.append(
            tr(
                "the {size} screw is drawn in a Ø{hole} hole, which is taken as a clearance hole",
                size=size.name,
                hole=hole,
            )
        )
    hole = size.clearance if redrilled else hole
    drill = min((stack.layers[-1].diameter for stack in stacks if stack.tapped and tapped), default=math.inf)
    if values.is_typed("size") and not redrilled and size.root_diameter > 1.1 * drill:
        values.what_if(tr("a Ø{shank} fastener is typed, and the holes are Ø{hole}", shank=size.diameter, hole=drill))
    pattern = group.lay_pattern(values, site, hole)
    materials = group.lay_materials(values, site)
    stud, form = values["head"] == "stud", values["head"]
    nut = fasteners.nut(size)
    head = nut if stud else fasteners.head(form, size)
    widest = max((stack.layers[end].diameter for stack in stacks for end in (0, -1)), default=0.0)
    if widest >= head.bearing_diameter and form != "countersunk" and not any(stack.fastener for stack in stacks):
        values.assumed("washers", True, tr("the head alone does not cover its hole"))
        if not values.is_typed("washers"):
            remarks.append(tr("the Ø{hole} holes need washers", hole=widest))
    washer = fasteners.washer(size) if values["washers"] else None
    screws = _lay_screws(values, stacks, size, switched, materials[1].family, washer)
    engagement = min((screw.engagement for screw in screws if screw.engagement is not None), default=0.0)
    if tapped and engagement <= 0:
        raise NotCheckable(tr("the screw does not reach the tapped part"))
    if tapped and values.is_typed("engagement") and engagement > (room := _tapped_length(values, stacks)) + 0.01:
        cause = tr("the typed engagement is more than the {length} mm of the tapped hole", length=room)
        if values.is_typed("base_thickness") and engagement > values["base_thickness"]:
            raise InputError(cause)
        (values.what_if if stacks else remarks.append)(cause)
    sunk = form == "countersunk"
    as_modelled = bool(stacks) and all(bool(stack.layers[0].countersink) == sunk for stack in stacks)
    depth = None if as_modelled or not sunk else head.height
    drilling = Drilling(hole, redrilled or values.is_typed("hole_diameter"), switched, size.diameter, engagement, depth)
    plies = lay_plies(values, site, pattern, materials, drilling)
    group.hold_to_model(values, site)
    values.hold_to_model("hole_depth")
    remarks += _settle_method(values, plies)
    tapping = None
    if tapped:
        width = min(
            (min(2 * ply.least_edge, 2 * ply.least_pitch - size.diameter) for ply in plies if ply.tapped),
            default=math.inf,
        )
        tapping = Tapping(engagement, materials[1], width, all(screw.through for screw in screws if screw.tapped))
    packings = [sum(layer.thickness for layer in stack.layers if layer.packing) for stack in stacks]
    return BoltLayout(
        centre=point(pattern.centre),
        axis=point(pattern.frame[2]),
        pattern=pattern,
        plies=plies,
        materials=materials,
        stacks=stacks if group.is_picked(values) else (),
        gap=group.lay_gap(values, site),
        drilling=drilling,
        section=size.stress_area,
        bolt=Bolt(
            thread=size,
            grade=fasteners.grade(values["grade"], size.diameter),
            head=head,
            nut=nut,
            hole=max((ply.hole for ply in plies if not ply.tapped), default=hole),
            shear_planes=values["shear_planes"],
            threads_in_shear=values["threads_in_shear"],
            tapping=tapping,
        ),
        stud=stud,
        screws=screws,
        washer=washer,
        packing=values.measured("packing", max(packings, default=0.0) or None) or 0.0,
        hollow=not values.is_typed("gap") and any(layer.gap > 0.5 for stack in stacks for layer in stack.layers),
        remarks=tuple(remarks),
    )


def _is_drawn_tight(values: Values, size: Thread, hole: float) -> bool:
    """A modelled screw often overlaps a hole that is drawn at its tap drill."""
    entry = values.entry("size")
    modelled = entry is not None and entry.origin is Origin.MEASURED and not values.is_typed("hole_diameter")
    return modelled and size.root_diameter - threads.SAME <= hole < size.diameter - 0.005


def _settle_method(values: Values, plies: Sequence[Ply]) -> list[Text]:
    """Unless the Eurocode is asked for, what the model shows to be outside it goes by allowable stresses."""
    asked = ("method", "category", "gamma_m2", "hole_type", "packing")
    if values["method"] != eurocode.METHOD or any(map(values.is_typed, asked)):
        return []
    cause = other_metal(values, "", "base_")
    sheet = min((ply.thickness for ply in plies if not ply.tapped), default=math.inf)
    if sheet < eurocode.THINNEST and not values.is_typed("thickness"):
        cause = tr("a sheet is {thickness} mm thick", thickness=sheet)
    if (
        (marked := values.untyped("grade"))
        and marked.origin is Origin.MEASURED
        and values["grade"] not in eurocode.CLASSES
    ):
        cause = tr("the bolts are of class {grade}", grade=values["grade"])
    if cause is None:
        return []
    values.assumed("method", "allowable", cause)
    return [tr("Checked by allowable stress, since {cause}", cause=cause)]


def _tapped_length(values: Values, stacks: Sequence[Stack]) -> float:
    typed = [values[key] for key in ("base_thickness", "hole_depth") if values.is_typed(key)]
    spans = [stack.layers[-1].thread or (0.0, stack.layers[-1].thickness) for stack in stacks]
    return min(typed or [end - start for start, end in spans], default=math.inf)


def _grip(values: Values, stacks: Sequence[Stack], stack: Stack, tapped: bool) -> float:
    """Switching the last hole between tapped and plain takes it out of the grip or puts it in."""
    switched = (stack.tapped - tapped) * stack.layers[-1].thickness
    return max(stack.grip + switched + group.thickening(values, stacks, stack, tapped), 0.0)


def _lay_screws(
    values: Values,
    stacks: Sequence[Stack],
    size: Thread,
    switched: bool | None,
    family: str,
    washer: tuple[float, float] | None,
) -> tuple[Screw, ...]:
    kinds = [stack.tapped if switched is None else switched for stack in stacks]
    grips = [_grip(values, stacks, stack, tapped) for stack, tapped in zip(stacks, kinds, strict=True)]
    if stacks:
        values.measured("grip", max(grips))
        depths = [stack.blind_depth for stack in stacks if stack.blind_depth]
        values.measured("hole_depth", min(depths, default=None))
        if any(stack.blind_depth and not tapped for stack, tapped in zip(stacks, kinds, strict=True)):
            raise InputError(tr("tapped: a blind hole has no room for a nut"))
    else:
        group.typed_grip(values, values["tapped"])
    screws = tuple(
        _screw(values, stack, size, tapped, family, washer[1] if washer else 0.0, grip)
        for stack, tapped, grip in (
            zip(stacks, kinds, grips, strict=True) if stacks else [(None, values["tapped"], None)]
        )
    )
    measured = bool(stacks) and all(screw.length_known for screw in screws) and not values.is_typed("length")
    origin, note = (Origin.MEASURED, None) if measured else (Origin.ASSUMED, tr("a stock length that suits"))
    values.offer("length", max((screw.length for screw in screws if screw.length), default=None), origin, note)
    engaged = min((screw.engagement for screw in screws if screw.engagement is not None), default=0.0)
    values.offer(
        "engagement", engaged if engaged > 0 else None, origin, None if measured else tr("from the screw's length")
    )
    return screws


def _screw(
    values: Values, stack: Stack | None, size: Thread, tapped: bool, family: str, washer: float, grip: float | None
) -> Screw:
    if stack is None or values.is_typed("grip"):
        grip = values.get("grip")
    stud, modelled = values["head"] == "stud", stack.fastener if stack else None
    if (offered := values.untyped("size")) is None or offered.value != size.name:
        modelled = None  # the screw in the model is not the one that is checked
    washers = washer * ((values["head"] != "countersunk") + (not tapped))
    if modelled and not values.is_typed("washers"):
        washers = sum(modelled.washers)
    length = values["length"] if values.is_typed("length") else modelled.length if modelled and not stud else None
    known, beyond = length is not None, fasteners.nut(size).height + 2 * size.pitch
    if not tapped:
        if length is None and grip is not None:
            length = fasteners.lengths(size, grip + washers + beyond * (1 + stud))[-1]
        return Screw(grip, washers, length, known, False)

    depth = values["hole_depth"] if values.is_typed("hole_depth") else stack.blind_depth if stack else None
    room = depth or (stack.layers[-1].thickness if stack else math.inf)
    if values.is_typed("base_thickness"):
        room = min(depth or math.inf, values["base_thickness"])
        depth = depth if depth == room else None  # the hole now runs out of the part
    start, end = (stack and stack.layers[-1].thread) or (0.0, math.inf)
    end = end if end < room - 0.01 else math.inf
    farthest = min(end, math.inf if depth is None else depth - 2 * size.pitch)  # a tap stops short of the drill
    clamped = None if grip is None else grip + washers
    reach = _reach(values, size, family, clamped, None if stud else length, farthest, (start, room))
    if stack and stud and modelled and modelled.length and stack.engagement and not values.is_typed("engagement"):
        reach = start + stack.engagement
    if length is None and grip is not None:
        needed = grip + washers + (beyond if stud else reach)
        length = fasteners.lengths(size, needed)[-1] if stud else needed
    through = depth is None and min(reach, end) >= room + size.pitch
    engagement, stop = min(reach, room, end) - start, end if math.isfinite(end) else None
    screw = Screw(grip, washers, length, known, True, reach, engagement, depth, through, stop)
    if values.is_typed("engagement"):
        if values.is_typed("length") and not stud and values["engagement"] > min(reach, values["length"]) + 0.01:
            raise InputError(tr("engagement: a screw of this length does not reach so far"))
        return replace(screw, engagement=values["engagement"], reach=max(reach, values["engagement"]))
    return screw


def _reach(
    values: Values,
    size: Thread,
    family: str,
    clamped: float | None,
    length: float | None,
    farthest: float,
    thread: tuple[float, float],
) -> float:
    """How far the screw goes past the tapped part's face: by its length, else by a stock length that suits the hole."""
    if length is not None and clamped is not None:
        return length - clamped
    if values.is_typed("engagement"):
        return thread[0] + values["engagement"]
    wanted = min(thread[0] + fasteners.implantation(size, family), thread[1] + size.pitch)
    if clamped is None or values["head"] == "stud":
        return min(wanted, farthest)
    reaches = np.array(fasteners.lengths(size, clamped + wanted)) - clamped
    suited = reaches[(reaches <= farthest) & (reaches > 0)]
    return float(suited[-1]) if len(suited) else farthest
