"""From runs of holes to the site that the checks read."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from mecajoints.geometry.holes.backing import free_end
from mecajoints.geometry.holes.contact import TOUCH, contact_of, faces_of
from mecajoints.geometry.holes.hardware import grade_in
from mecajoints.geometry.holes.plies import Sharing, sharing_of
from mecajoints.geometry.holes.runs import Run
from mecajoints.geometry.holes.sections import outline_of
from mecajoints.geometry.holes.site import Fastener, HoleSite, Layer, Stack
from mecajoints.geometry.holes.survey import Seen
from mecajoints.geometry.model import Model
from mecajoints.language import Text, tr
from mecajoints.vectors import Array, point, unit

_NOTICED = 0.1  # mm out of line
_MOST_ASKED = 12  # holes of one wall


def site_of(model: Model, runs: Sequence[Run], warnings: Sequence[Text] = ()) -> HoleSite:
    site = _site(runs, warnings)
    return _backed(model, runs, site) if site.lone else site


def _backed(model: Model, runs: Sequence[Run], site: HoleSite) -> HoleSite:
    """The holes of one wall have their free face in common, so one that shows it speaks for the others."""
    senses, known = [0] * len(runs), True
    while 0 in senses:
        lead = runs[senses.index(0)]
        wall = {i: 1 if run.axis @ lead.axis > 0 else -1 for i, run in enumerate(runs) if _in_one_wall(run, lead)}
        votes = {free_end(model, runs[i]) * way for i, way in list(wall.items())[:_MOST_ASKED]} - {0}
        known &= len(votes) == 1
        # With nothing to go by, the walls are still taken to face one way.
        usual = -1 if lead.axis @ runs[0].axis * (senses[0] or 1) < -0.5 else 1
        sense = votes.pop() if len(votes) == 1 else usual
        for i, way in wall.items():
            senses[i] = sense * way
    stacks = tuple(
        replace(stack, axis=point(sense * run.axis))
        for stack, run, sense in zip(site.stacks, runs, senses, strict=True)
    )
    single = len(site.parts) == 1
    return replace(
        site,
        stacks=stacks,
        face_known=known,
        contact=faces_of(runs, [-sense for sense in senses]) if single else (),
        free_face=faces_of(runs, senses) if single else (),
    )


def _in_one_wall(run: Run, other: Run) -> bool:
    if abs(float(run.axis @ other.axis)) < 0.999:
        return False
    ends = (run.origin - other.origin + np.outer([run.walls[0].high, run.walls[-1].low], run.axis)) @ other.axis
    return bool(ends.max() > other.walls[-1].low - TOUCH and ends.min() < other.walls[0].high + TOUCH)


def _site(runs: Sequence[Run], warnings: Sequence[Text]) -> HoleSite:
    sharings = [sharing_of(run) for run in runs]
    side_of: dict[str, int] = {}
    stacks: list[Stack] = []
    # The stacks that tie two parts settle the sides, and the others follow.
    for index in sorted(range(len(runs)), key=lambda index: 1 not in sharings[index].sides):
        stack = _stack(runs[index], sharings[index])
        known = [side_of[layer.part] == layer.side for layer in stack.layers if layer.part in side_of and layer.share]
        if known and not known[0]:
            layers = tuple(replace(layer, side=1 - layer.side) for layer in stack.layers)
            stack = replace(stack, layers=layers, axis=point(-np.array(stack.axis)))
        either_way = stack.layers[0].side == stack.layers[-1].side
        if either_way and stacks and np.dot(stack.axis, stacks[0].axis) < -0.99:
            stack = replace(stack, axis=point(-np.array(stack.axis)))
        for layer in stack.layers:
            side_of.setdefault(layer.part, layer.side)
        stacks.append(stack)
    first, second = (tuple(name for name, side in side_of.items() if side == wanted) for wanted in (0, 1))
    site = HoleSite(
        sides=(first, second),
        position=point(np.mean([stack.centre for stack in stacks], axis=0)),
        stacks=tuple(stacks),
        contact=contact_of(runs, [_first_plane(sharing) for sharing in sharings]),
        warnings=tuple(dict.fromkeys((*warnings, *_warnings(runs, sharings, stacks)))),
    )
    as_one = (
        tr(
            "{parts} are taken to move as one. In a splice, pick the holes of one plate only.",
            parts=sorted(set().union(*sets)),
        )
        for sets in site.holders
        if len(sets) > 1
    )
    return replace(site, warnings=(*site.warnings, *as_one))


def _first_plane(sharing: Sharing) -> tuple[int, int]:
    """The walls that bear either side of it; the first wall twice where there is no second side."""
    lower = next((i for i, side in enumerate(sharing.sides) if side), 0)
    return max((i for i in range(lower) if sharing.shares[i]), default=0), lower


def _stack(run: Run, sharing: Sharing) -> Stack:
    walls, last = run.walls, run.walls[-1]
    spots = np.array([_spot(wall.feature.middle, run.axis) for wall in walls if not wall.bore.slotted]).reshape(-1, 3)
    foot = spots.mean(0) if len(spots) else _spot(run.origin, run.axis)
    level = float(run.origin @ run.axis)

    def at(height: float) -> Array:
        return foot + (level + height) * run.axis

    upper, lower = _first_plane(sharing)
    plane = (walls[upper].low + walls[upper + 1].high) / 2 if lower else sum(walls[0].bearing) / 2
    top = _seat(walls[0], 1)
    clear = walls[:-1] if run.tapped and len(walls) > 1 else walls
    return Stack(
        centre=point(at(plane)),
        axis=point(run.axis),
        top=point(at(top)),
        layers=tuple(_layer(run, index, sharing) for index in range(len(walls))),
        diameter=_tidy(2 * min(wall.radius for wall in clear)),
        grip=_tidy(max(0.0, top - (_seat(last, 1) if run.tapped else _seat(last, 0)))),
        shear_planes=sharing.planes,
        misalignment=_tidy(float(np.linalg.norm(spots[:, None] - spots, axis=-1).max(initial=0))),
        engagement=_engagement(run) if run.tapped else None,
        fastener=_fastener(run),
    )


def _tidy(length: float) -> float:
    """Without the noise of a placement or a fit, which would tip a size over a table's limit."""
    return round(length, 4) + 0.0


def _spot(where: Array, axis: Array) -> Array:
    return where - (where @ axis) * axis


def _seat(wall: Seen, end: int) -> float:
    """The height at which a head or a nut bears: the floor of a counterbore, else the part's surface."""
    return wall.bearing[end] if wall.mouths[end].counterbore else (wall.low, wall.high)[end]


def _engagement(run: Run) -> float:
    last = run.walls[-1]
    low, high = last.bearing
    reached = high - run.shank.low if run.shank else np.inf
    start, end = run.thread or (0.0, np.inf)
    return _tidy(max(0.0, min(last.bore.thickness, high - low, reached, end) - start))


def _layer(run: Run, index: int, sharing: Sharing) -> Layer:
    wall, is_last = run.walls[index], index == len(run.walls) - 1
    bore, (lower, upper) = wall.bore, wall.mouths
    outline = outline_of(wall.part, bore)
    slot = float(np.linalg.norm(bore.half_slot))
    tapped = run.tapped and is_last
    sinks = [mouth.countersink for mouth in (upper, lower) if mouth.countersink and not tapped]
    return Layer(
        part=wall.part.name,
        side=sharing.sides[index],
        share=sharing.shares[index],
        centre=point(outline.centre),
        diameter=_tidy(2 * bore.radius),
        thickness=_tidy(bore.thickness),
        gap=0.0 if is_last else _tidy(max(0.0, wall.low - run.walls[index + 1].high)),
        blind=bore.blind,
        tapped=tapped,
        thread=run.thread if tapped else None,
        counterbore=upper.counterbore or lower.counterbore,
        countersink=replace(sinks[0], depth=_tidy(sum(sink.depth for sink in sinks))) if sinks else None,
        slot_length=_tidy(2 * (slot + bore.radius)) if slot else 0.0,
        slot_direction=point(unit(wall.feature.half_slot)) if slot else None,
        outline=outline,
    )


def _fastener(run: Run) -> Fastener | None:
    if not run.hardware:
        return None
    shape = run.shank.feature.hardware if run.shank else None
    sizes = (item.part.source.catalogue.get("diameter", "").strip("()") for item in run.hardware)
    nut = next((nut for nut in run.nuts if nut.low < run.walls[-1].bearing[0]), None)
    return Fastener(
        parts=tuple(dict.fromkeys(item.part.name for item in run.hardware)),
        diameter=_tidy(2 * (shape.thread_radius or shape.radius)) if shape else None,
        length=_tidy(shape.end - shape.start) if shape else None,
        head=shape.head if shape else None,
        head_diameter=_tidy(shape.head_diameter) if shape and shape.head_diameter else None,
        nut_height=_tidy(nut.high - nut.low) if nut else None,
        washers=tuple(_tidy(washer.high - washer.low) for washer in run.washers),
        size=next((size for size in sizes if size not in ("", "Auto", "Custom")), None),
        grade=grade_in(run.shank.part.source.label) if run.shank else None,
    )


def _warnings(runs: Sequence[Run], sharings: Sequence[Sharing], stacks: Sequence[Stack]) -> Iterator[Text]:
    for run, sharing in zip(runs, sharings, strict=True):
        names = list(dict.fromkeys(wall.part.name for wall in run.walls))
        if len(names) == 1:
            yield tr("The hole is in {part} only: the part that it is fastened to is not modelled.", part=names[0])
        if sharing.doubtful:
            yield tr(
                "{parts} are clamped together: one shear plane is counted, and each bears the whole force.", parts=names
            )
        for wall, share in zip(run.walls, sharing.shares, strict=True):
            if not share:
                yield tr(
                    "{part} is taken as a packing: it bears no force and adds no shear plane.", part=wall.part.name
                )
        for wall, below in pairwise(run.walls):
            if wall.part is below.part and wall.low - below.high > TOUCH:
                yield tr("The fastener goes through two walls of {part}: tightening may crush it.", part=wall.part.name)
    gaps = [a.gap for stack in stacks for a, b in pairwise(stack.layers) if a.part != b.part]
    if max(gaps, default=0) > 5 * TOUCH:
        yield tr("The parts are {gap} mm apart: the fasteners bend across that gap.", gap=round(max(gaps), 2))
    if (worst := max(stack.misalignment for stack in stacks)) > _NOTICED:
        yield tr("The holes are up to {offset} mm out of line.", offset=round(worst, 2))
