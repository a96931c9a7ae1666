"""What one object shows, as plain data in model axes. Nothing here needs a window."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from mecajoints import units
from mecajoints.checks.findings import Verdict, percent
from mecajoints.drawing.meshes import Arrow, Mesh, WorstPoint
from mecajoints.geometry.model import Model
from mecajoints.gui.view.style import PAPER, Colour, Style
from mecajoints.joints.base.loads import Loads
from mecajoints.joints.base.result import Result
from mecajoints.language import number
from mecajoints.symbols.callout import Callout, Trace
from mecajoints.symbols.symbol import Symbol
from mecajoints.vectors import Array, Point, point, unit

SPOTS = 9  # places on its seam that a symbol's arrow may choose from
_OUTLINE_POINTS, _MODEL_POINTS = 40, 2000


@dataclass(frozen=True)
class Caption:
    name: str
    verdict: Verdict
    figure: str  # the percentage, or the word for having none


@dataclass(frozen=True, eq=False)
class Pointer:
    """A symbol or a label with its leaders. Each array is (leaders, SPOTS, 3), the usual spot first."""

    spots: Array  # where each leader may end
    outwards: Array  # the direction from which each spot is seen best, or zero
    arrivals: Array  # the direction in which a broken arrow must arrive, or zero
    symbol: Symbol | None = None

    @classmethod
    def to(cls, at: Point | Array) -> "Pointer":
        return cls(np.tile(np.asarray(at, dtype=float), (1, SPOTS, 1)), *np.zeros((2, 1, SPOTS, 3)))


@dataclass(frozen=True)
class Push:
    """The arrow of a force or a moment."""

    at: Point
    direction: Point
    moment: bool = False
    text: str = ""
    share: float = 1.0  # of the full length
    arriving: bool = False  # the head is at the point, rather than the tail
    lever: Point | None = None  # the joint's centre, where the load acts away from it


@dataclass(frozen=True)
class Stand:
    """The mark of a support."""

    at: Point
    outward: Point  # out of the metal
    form: str
    text: str = ""


@dataclass(frozen=True, kw_only=True, eq=False)
class Look:
    caption: Caption | None = None  # None for a load, and for a support other than the floor
    severity: tuple[int, float] = (3, 0.0)  # sorts worst first
    corners: Array = field(default_factory=lambda: np.zeros((0, 3, 3)))  # of the body's triangles
    colours: Array = field(default_factory=lambda: np.zeros((0, 3, 3)))  # one for each corner
    # (n, 2, 3) segments of seams: from afar, lines in the verdict's colour stand in for the beads.
    seams: Array = field(default_factory=lambda: np.zeros((0, 2, 3)))
    colour: Colour = PAPER
    pointers: tuple[Pointer, ...] = ()  # the first carries the caption
    worst: tuple[Point, ...] = ()
    pushes: tuple[Push, ...] = ()
    inner_pushes: tuple[Push, ...] = ()  # what the joint or each of its members carries, for a close look
    stands: tuple[Stand, ...] = ()
    located: bool = True  # False for a joint that was typed in full, and so has no place among the parts
    up: Point | None = None  # the model's, drawn in a corner of the view
    quiet: bool = False  # drawn only while it is selected

    @property
    def failing(self) -> bool:
        return self.caption is not None and self.caption.verdict is Verdict.FAIL

    @cached_property
    def points(self) -> Array:
        """All that is drawn on the model itself."""
        marks = [stand.at for stand in self.stands] + [push.at for push in self.pushes if self.caption is None]
        spots = (pointer.spots.reshape(-1, 3) for pointer in self.pointers)
        return np.concatenate([self.corners.reshape(-1, 3), np.reshape(marks, (-1, 3)), *spots])

    @cached_property
    def slenderness(self) -> float:
        """The beads' thickness as a share of the box's diagonal; infinite where no line could stand in for them."""
        length = np.linalg.norm(self.seams[:, 1] - self.seams[:, 0], axis=1).sum()
        if not length or self.box is None:
            return math.inf
        sides = self.corners[:, 1:] - self.corners[:, :1]
        area = np.linalg.norm(np.cross(sides[:, 0], sides[:, 1]), axis=1).sum() / 2
        return float(area / (math.pi * length) / np.linalg.norm(self.box[1] - self.box[0]))

    @cached_property
    def outline(self) -> Array:
        """A few of those points, for labels to keep off."""
        return self.points[:: max(1, len(self.points) // _OUTLINE_POINTS)]

    @cached_property
    def box(self) -> Array | None:
        return np.array([self.points.min(0), self.points.max(0)]) if len(self.points) else None


def is_quiet(result: Result[Any, Any]) -> bool:
    """Contacts are many and seldom matter, so the view and the lists play them down unless they fail."""
    return result.kind.key == "contact" and result.verdict is not Verdict.FAIL


def caption_of(result: Result[Any, Any]) -> Caption:
    figure = str(result.verdict.title).lower() if result.utilisation is None else percent(result.utilisation)
    return Caption(result.name, result.verdict, figure)


def look_of(result: Result[Any, Any], style: Style, system: units.System = "metric") -> Look:
    drawn = list(result.kind.overlay(result)) if result.layout else []
    callouts = list(result.kind.callouts(result)) if result.layout else []
    meshes = [item for item in drawn if isinstance(item, Mesh) and len(item.triangles)]
    worst = tuple(point(item.at) for item in drawn if isinstance(item, WorstPoint) and np.isfinite(item.at).all())
    worst = () if result.verdict is Verdict.UNCHECKED else worst
    corners, colours = _painted(meshes, result.verdict, style)
    pointers = [_pointer(callout) for callout in callouts]
    if not pointers and result.position is not None:
        pointers = [Pointer.to(worst[0] if worst else _heart(meshes, result.position))]
    pushes = applied_loads(result, system)
    carried = result.case is not None and bool(result.loads.is_carried[result.case])
    return Look(
        caption=caption_of(result),
        severity=result.severity,
        corners=corners,
        colours=colours,
        seams=_seams(callouts),
        colour=style.verdict(result.verdict),
        pointers=tuple(pointers),
        worst=worst,
        located=result.site is not None,
        quiet=is_quiet(result),
        pushes=() if carried else pushes,
        inner_pushes=(*(pushes if carried else ()), *_shares([item for item in drawn if isinstance(item, Arrow)])),
    )


def points_in(model: Model) -> Array:
    """A coarse cloud over the parts' boxes, for labels to keep off where they can."""
    clouds = [np.zeros((0, 3))]
    step = np.ptp(model.boxes.reshape(-1, 3), axis=0).max() / 40 if model.parts else 0
    for part in model.parts[:: max(1, len(model.parts) // 500)]:
        low, high = part.body.box
        counts = np.clip(np.ceil((high - low) / max(step, 1e-9)), 1, 41).astype(int)
        grid = np.indices(counts).reshape(3, -1).T
        skin = grid[((grid == 0) | (grid == counts - 1)).any(1)]
        clouds.append(part.placed(low + (skin + 0.5) / counts * (high - low)))
    cloud = np.concatenate(clouds)
    return cloud[np.random.default_rng(0).permutation(len(cloud))[:_MODEL_POINTS]]


def bare_look(name: str, before: Look) -> Look:
    """For a joint of which nothing is known but where it last was."""
    caption = Caption(name, Verdict.UNCHECKED, str(Verdict.UNCHECKED.title).lower())
    pointers = tuple(Pointer.to(pointer.spots[0, 0]) for pointer in before.pointers[:1])
    return Look(caption=caption, severity=(1, 0.0), pointers=pointers, located=before.located)


def _painted(meshes: Sequence[Mesh], verdict: Verdict, style: Style) -> tuple[Array, Array]:
    if not meshes:
        return np.zeros((0, 3, 3)), np.zeros((0, 3, 3))
    meshes = [_turned_outwards(mesh) for mesh in meshes]
    corners = np.concatenate([mesh.vertices[mesh.triangles] for mesh in meshes])
    own = [np.broadcast_to(np.nan if m.utilisation is None else m.utilisation, len(m.vertices)) for m in meshes]
    used = np.concatenate([figures[mesh.triangles] for figures, mesh in zip(own, meshes, strict=True)])
    colours = style.shades(verdict, used.ravel().astype(float)).reshape(-1, 3, 3)
    # Where the body shows through a part, what is drawn last lies on top.
    order = np.argsort(np.nan_to_num(used).max(1) > 1, kind="stable")
    order = order[np.isfinite(corners[order]).all((1, 2))]
    return corners[order], colours[order]


def _turned_outwards(mesh: Mesh) -> Mesh:
    """Through a part, only the faces that look towards the eye are drawn. A mere sheet gets both its sides."""
    corners = mesh.vertices[mesh.triangles] - mesh.vertices.mean(0)
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    if np.linalg.norm(normals.sum(0)) > 0.05 * np.linalg.norm(normals, axis=1).sum():
        return replace(mesh, triangles=np.concatenate([mesh.triangles, mesh.triangles[:, ::-1]]))
    return mesh if (corners[:, 0] * normals).sum() >= 0 else replace(mesh, triangles=mesh.triangles[:, ::-1])


def _seams(callouts: Sequence[Callout]) -> Array:
    """None for a joint with intermittent welds, which a line would show as continuous."""
    whole = not any(side.runs for callout in callouts for side in callout.symbol.sides)
    lines = [_coarse(trace.points) for callout in callouts if whole for place in callout.places for trace in place]
    return np.concatenate([np.zeros((0, 2, 3)), *(np.stack([line[:-1], line[1:]], axis=1) for line in lines)])


def _coarse(line: Array) -> Array:
    """A point for every 15° that a line turns through."""
    steps = unit(np.diff(line, axis=0))
    turned = np.cumsum(np.arccos(np.clip((steps[1:] * steps[:-1]).sum(1), -1, 1))) // math.radians(15)
    return line[[0, *(1 + np.flatnonzero(np.diff(turned, prepend=0))), len(line) - 1]]


def _heart(meshes: Sequence[Mesh], position: Point) -> Array:
    """The middle of the nearest piece, since the centre of a group may be thin air."""
    middles = np.array([(mesh.vertices.min(0) + mesh.vertices.max(0)) / 2 for mesh in meshes] or [position])
    return middles[np.linalg.norm(middles - position, axis=1).round(6).argmin()]


def _pointer(callout: Callout) -> Pointer:
    either_side = callout.symbol == callout.symbol.from_other_side()
    places = [[trace for trace in place if either_side or not trace.other_side] for place in callout.places]
    leaders = [_spots(traces) for traces in places if traces]
    usual = np.array([callout.at, callout.outward, callout.pointing or (0, 0, 0)], dtype=float)
    leaders = leaders or [np.tile(usual[:, None], (1, SPOTS, 1))]
    nearest = min(range(len(leaders)), key=lambda i: np.linalg.norm(leaders[i][0] - usual[0], axis=1).min())
    leaders.insert(0, leaders.pop(nearest))
    leaders[0][:, 0] = usual
    spots, outwards, arrivals = np.stack(leaders, axis=1)
    return Pointer(spots, outwards, arrivals, callout.symbol)


def _spots(traces: Sequence[Trace]) -> Array:
    """Points spread evenly along some seams, with the two directions at each: (3, SPOTS, 3)."""
    rows = [np.stack([t.points, t.outward, 0 * t.points if t.pointing is None else t.pointing]) for t in traces]
    starts = np.concatenate([row[:, :-1] if row.shape[1] > 1 else row for row in rows], axis=1)
    steps = np.concatenate([np.diff(row, axis=1) if row.shape[1] > 1 else 0 * row for row in rows], axis=1)
    lengths = np.maximum(np.linalg.norm(steps[0], axis=1), 1e-9)
    ends = np.cumsum(lengths)
    along = np.array([0.5 if len(traces) % 2 else 0.5 / len(traces), *(np.arange(SPOTS - 1) + 0.5) / (SPOTS - 1)])
    segment = np.searchsorted(ends, along * ends[-1])
    share = 1 - (ends[segment] - along * ends[-1]) / lengths[segment]
    return starts[:, segment] + steps[:, segment] * share[:, None]


def applied_loads(result: Result[Any, Any], system: units.System = "metric") -> tuple[Push, ...]:
    """The governing case as it was typed: each vector at its point, and each scalar about the joint's axis."""
    if result.layout is None or result.case is None:
        return ()
    centre, axis = result.layout.centre, unit(result.layout.axis)
    row = result.loads.row(result.case)
    whole = Loads.of_rows([row]).reduced(centre, result.layout.axis)
    typed = Loads.of_rows([{key: row[key] for key in ("name", "force", "moment", "at") if key in row}])
    vectors = typed.reduced(centre, result.layout.axis)
    at = row.get("at", centre)
    found = [(at, typed.force[0], False), (at, typed.moment[0], True)]
    for moment, scalars in ((False, whole.force - vectors.force), (True, whole.moment - vectors.moment)):
        along = (scalars[0] @ axis) * axis
        found += [(centre, along, moment), (centre, scalars[0] - along, moment)]
    return tuple(
        Push(
            point(place),
            point(unit(vector)),
            moment,
            "Δ " * bool(row.get("cycles")) + size_text(vector, moment, system),
            lever=point(centre) if math.dist(place, centre) > 1e-6 else None,
        )
        for place, vector, moment in sorted(found, key=lambda load: not load[2])  # forces are drawn over moments
        if 1e-6 < np.linalg.norm(vector) < math.inf
    )


def size_text(vector: Point | Array, moment: bool, system: units.System) -> str:
    return units.show(float(np.linalg.norm(vector)), "N·mm" if moment else "N", system, figures=3)


def direction_text(direction: Point) -> str:
    axis = int(np.abs(direction).argmax())
    if abs(unit(direction)[axis]) < 1 - 1e-9:
        return "; ".join(number(x, 2) for x in direction)
    return f"{'+' if direction[axis] > 0 else '−'}{'XYZ'[axis]}"


def _shares(arrows: Sequence[Arrow]) -> Iterable[Push]:
    """Forces to one scale, and moments to another."""
    for moment in (False, True):
        alike = [arrow for arrow in arrows if arrow.moment == moment and np.isfinite([arrow.at, arrow.vector]).all()]
        sizes = [math.hypot(*arrow.vector) for arrow in alike]
        for arrow, size in zip(alike, sizes, strict=True):
            if size > 0.05 * max(sizes):
                yield Push(point(arrow.at), point(unit(arrow.vector)), moment, share=0.6 * size / max(sizes))
