"""Pinned joints: the walls along a pin, and which of the four arrangements they make."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

import numpy as np

from mecajoints.errors import PickError
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.shafts.keys import bore_of
from mecajoints.geometry.shafts.pinstock import Barrel, Pin, barrels_of, outer_diameter, pin_of
from mecajoints.geometry.shafts.rounds import PARALLEL, SQUARE, Faces, Line, mating, parts_round
from mecajoints.geometry.shafts.sites import PinSite
from mecajoints.geometry.shafts.spans import Span, common, hull, moved, total
from mecajoints.language import tr
from mecajoints.vectors import Array, point, unit

_EXPECTED = tr("a pin was expected: pick the pin, or the rim or the wall of its round hole")
_REACH = 40  # diameters along a hole in which the rest of its joint is looked for


@dataclass(frozen=True)
class Wall:
    """A stretch of hole. Its span is along the joint's line."""

    part: Part
    span: Span
    length: float  # that bears
    radius: float
    play: float  # between its radius and the pin's
    whole: bool  # else half a hole, beside an axial pin


@dataclass(frozen=True)
class Stack:
    line: Line  # in model axes
    walls: tuple[Wall, ...]
    part: Part | None = None
    pin: Pin | None = None

    @property
    def diameter(self) -> float:
        """A spring pin is drawn larger than its hole, and a clevis pin smaller."""
        hole = 2 * min(wall.radius for wall in self.walls)
        return min(self.pin.diameter, hole) if self.pin else hole

    @property
    def extent(self) -> Span:
        return self.pin.extent if self.pin else hull(wall.span for wall in self.walls)


def _on_line(part: Part, line: Line, middle: float, within: float) -> Iterator[tuple[Barrel, Span]]:
    own = line.local(part)
    near = own.at(middle)
    for barrel in part.body.study(barrels_of):
        if abs(barrel.line.axis @ own.axis) > PARALLEL and barrel.line.away(near) <= within:
            yield barrel, own.taking([barrel.span], barrel.line)[0]


def _walls(model: Model, seed: Barrel, part: Part, span: Span) -> list[Wall]:
    """The holes of the seed's size on its line, as far as they lie within `span`."""
    line, band = seed.line.placed(part), seed.band
    slack = 0.1 + 0.08 * min(band.radii)
    walls = []
    for other in parts_round(model, line, span, max(band.radii)):
        for barrel, own in _on_line(other, line, sum(seed.span) / 2, slack):
            shared = common([own], [span])
            play = sum(barrel.band.radii) / 2 - band.radius_at(sum(own) / 2)
            if barrel.band.hollow and shared and abs(play) <= slack and (band.hollow or other is not part):
                length = barrel.length - (own[1] - own[0] - total(shared))
                length = length if barrel.band.square or shared[0] == own else min(barrel.length, total(shared))
                if length > 0.05 * band.radii[0]:
                    walls.append(
                        Wall(other, shared[0], length, min(barrel.band.radii), play, barrel.band.coverage > 0.7)
                    )
    return sorted(walls, key=lambda wall: round(sum(wall.span), 3))


def stack_of_pin(model: Model, part: Part, pin: Pin) -> Stack:
    walls = _walls(model, pin.shank, part, pin.span)
    return Stack(pin.shank.line.placed(part), tuple(w for w in walls if not _is_washer(w)), part, pin)


def _is_washer(wall: Wall) -> bool:
    """Or a retaining ring: thin, and little wider than the pin."""
    size = np.ptp(wall.part.body.box, axis=0).max()
    return bool(wall.length < 0.5 * wall.radius and size < 6.5 * wall.radius)


def _stack_of_hole(model: Model, part: Part, hole: Barrel) -> Stack:
    line, radius = hole.line.placed(part), max(hole.band.radii)
    for other in parts_round(model, line, hole.span, radius):
        if other is not part and (pin := other.body.study(pin_of)):
            own = pin.shank.line.placed(other)
            if abs(own.axis @ line.axis) > PARALLEL and own.away(line.at(sum(hole.span) / 2)) < radius:
                stack = stack_of_pin(model, other, pin)
                if any(
                    wall.part is part and common([wall.span], own.taking([hole.span], line)) for wall in stack.walls
                ):
                    return stack
    reach = hole.span[0] - 2 * _REACH * radius, hole.span[1] + 2 * _REACH * radius
    walls = [wall for wall in _walls(model, hole, part, reach) if not _is_washer(wall)]
    runs = [walls[:1]]
    for before, wall in pairwise(walls):  # a tube's two walls are far apart
        if wall.span[0] - before.span[1] > 2 * radius and wall.part is not before.part:
            runs.append([])
        runs[-1].append(wall)
    own_run = (run for run in runs if any(w.part is part and common([w.span], [hole.span]) for w in run))
    return Stack(line, tuple(next(own_run, ())))


def measure_pin(model: Model, picks: Sequence[Pick]) -> PinSite:
    sites = [_picked(model, pick) for pick in picks]
    if not sites:
        raise PickError(_EXPECTED)
    if any(np.linalg.norm(np.subtract(site.centre, sites[0].centre)) > 0.5 for site in sites):
        raise PickError(tr("the picks belong to different pins: make one joint of each"))
    return sites[0]


def _picked(model: Model, pick: Pick) -> PinSite:
    part, body = pick.part, pick.part.body
    faces = (
        {pick.index} if pick.element == "Face" else set(body.edge_faces[pick.index] if pick.element == "Edge" else ())
    )
    # A chamfer stands for the hole that it opens.
    for face in [face for face in faces if body.surfaces[face].half_angle > 5 and body.surfaces[face].hollow]:
        faces.update(other for edge in body.face_edges[face] for other in body.edge_faces[edge])
    holes = [
        barrel for barrel in body.study(barrels_of) if barrel.band.hollow and faces.intersection(barrel.band.faces)
    ]
    stacks = [_stack_of_hole(model, part, hole) for hole in sorted(holes, key=lambda hole: hole.band.radii[0])[:1]]
    if pin := body.study(pin_of):
        # A plain shaft is shaped like a pin too, and a pin may have a hole for a split pin.
        crossed = stacks and len({wall.part for wall in stacks[0].walls}) > 1
        stacks.insert(1 if crossed else 0, stack_of_pin(model, part, pin))
    stack = next((stack for stack in stacks if stack.walls), None)
    if stack is None:
        raise PickError(tr("this pin lies in no hole of its size") if pin else _EXPECTED)
    return pin_site(stack)


def pin_site(stack: Stack) -> PinSite:
    layers = [list(walls) for _, walls in groupby((w for w in stack.walls if w.whole), key=lambda wall: wall.part)]
    site = None
    if not layers:
        site = _axial(stack)
    elif len(layers) == 3:
        site = _transverse(stack, layers) or _clevis(stack, layers)
    elif len(layers) <= 2 and all(len(layer) == 1 for layer in layers):
        site = _cantilever(stack, [layer[0] for layer in layers])
    if site is None:
        raise PickError(
            tr(
                "a pin was expected through a hub and its shaft, along their fit, through a fork and its eye, or in "
                "one or two walls; this hole passes through {parts}",
                parts=[wall.part.name for wall in stack.walls],
            )
        )
    return site


def _site(
    stack: Stack, arrangement: str, sides: Sequence[Sequence[Part]], position: Array, axis: Array, **sizes: float | None
) -> PinSite:
    grip = hull(wall.span for wall in stack.walls)
    middle, pin = sum(grip) / 2, stack.pin
    bore = pin.bore if pin and pin.bore and pin.type != "spring" else None
    sizes = {"diameter": stack.diameter, "pin_bore": bore, **sizes}
    first, second = (tuple(dict.fromkeys(part.name for part in side)) for side in sides)
    return PinSite(
        sides=(first, second),
        position=point(position),
        warnings=() if pin else (tr("no pin is modelled: it is taken to fill its holes"),),
        arrangement=arrangement,
        axis=point(axis),
        centre=point(stack.line.at(middle)),
        pin_axis=point(stack.line.axis),
        extent=moved([stack.extent], -middle)[0],
        grip=grip[1] - grip[0],
        type=pin.type if pin else None,
        sizes=tuple((key, round(size, 4)) for key, size in sizes.items() if size is not None),
        pin=stack.part.name if stack.part else None,
    )


def _journals(shaft: Part, hub: Part, place: Array) -> Iterator[tuple[Line, float]]:
    """The fits between two parts beside a point: the line, from abreast of that point, and the radius."""
    for each in shaft.body.study(Faces).rounds:
        line = each.line.placed(shaft)
        height = float(line.along(place))
        if not each.hollow and common(each.spans, [(height - 0.1, height + 0.1)]):
            line = Line(line.at(height), line.axis)
            if any(common(spans, [(-0.1, 0.1)]) for _, spans in mating(hub, line, each.radius, True)):
                yield line, each.radius


def _transverse(stack: Stack, layers: list[list[Wall]]) -> PinSite | None:
    shaft, hub = layers[1][0].part, layers[0][0].part
    middle = sum(hull(wall.span for wall in layers[1])) / 2
    for line, radius in _journals(shaft, hub, stack.line.at(middle)) if layers[2][0].part is hub else ():
        if abs(line.axis @ stack.line.axis) < SQUARE and stack.line.away(line.origin) < 0.05 * radius:
            # The hole is shorter at its sides than on its axis, inside the hub as outside.
            reach = min(middle - layers[0][-1].span[0], layers[2][0].span[1] - middle)
            bore = bore_of(shaft, line, (-stack.diameter / 2, stack.diameter / 2), radius)
            sizes = {"shaft_diameter": 2 * radius, "hub_diameter": round(2 * reach, 2), "bore": bore or None}
            return _site(stack, "transverse", ([shaft], [hub]), line.origin, line.axis, **sizes)
    return None


def _axial(stack: Stack) -> PinSite | None:
    for shaft in stack.walls:
        for hub in stack.walls:
            shared = common([shaft.span], [hub.span]) if shaft.part is not hub.part else ()
            if not shared:
                continue
            place = stack.line.at(sum(shared[0]) / 2)
            for line, radius in _journals(shaft.part, hub.part, place):
                if (
                    abs(line.axis @ stack.line.axis) > PARALLEL
                    and abs(line.away(place) - radius) < 0.1 * stack.diameter
                ):
                    length = total(shared)
                    bore = bore_of(shaft.part, line, (-length / 2, length / 2), radius)
                    sizes = {"shaft_diameter": 2 * radius, "length": length, "bore": bore or None}
                    return _site(stack, "axial", ([shaft.part], [hub.part]), line.origin, line.axis, **sizes)
    return None


def _clevis(stack: Stack, layers: list[list[Wall]]) -> PinSite:
    cheeks, eye = (layers[0][-1], layers[2][0]), layers[1]
    low, high = hull(wall.span for wall in eye)

    def outside(walls: Sequence[Wall]) -> float | None:
        found = [
            outer_diameter(wall.part, stack.line, sum(wall.span) / 2, wall.radius + abs(wall.play)) for wall in walls
        ]
        return min(filter(None, found), default=None)

    hole = 2 * max(wall.radius for wall in stack.walls)
    return _site(
        stack,
        "clevis",
        ([eye[0].part], [cheek.part for cheek in cheeks]),
        stack.line.at((low + high) / 2),
        stack.line.axis,
        eye_thickness=sum(wall.length for wall in eye),
        fork_thickness=min(cheek.length for cheek in cheeks),
        gap=max(low - cheeks[0].span[1], cheeks[1].span[0] - high, 0.0),
        eye_diameter=outside(eye),
        fork_diameter=outside(cheeks),
        hole_diameter=hole if hole > stack.diameter + 0.05 else None,
    )


def _cantilever(stack: Stack, walls: list[Wall]) -> PinSite:
    """The pin is set in the wall that holds more of it."""
    base, *others = sorted(walls, key=lambda wall: -round(wall.length, 3))
    low, high = stack.extent
    upwards = sum(others[0].span) > sum(base.span) if others else high - base.span[1] >= base.span[0] - low
    face, sign = (base.span[1], 1) if upwards else (base.span[0], -1)
    arm = sign * ((sum(others[0].span) / 2 if others else high if upwards else low) - face)
    loader = [others[0].part] if others else [stack.part] if stack.part else []
    site = _site(
        stack,
        "cantilever",
        (loader, [base.part]) if loader else ([base.part], []),
        stack.line.at(face + sign * arm),
        unit(sign * stack.line.axis),
        embedded_length=base.length,
        arm=arm if arm > 0.01 else None,
        loaded_length=others[0].length if others else None,
    )
    if not others and arm > 0.01:
        return replace(site, warnings=(*site.warnings, tr("no part loads the pin: the arm is taken to its tip")))
    return site
