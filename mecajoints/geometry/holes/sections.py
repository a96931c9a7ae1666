"""The outline of a plate round its holes, cut from the tables of its faces rather than by the kernel."""

from dataclasses import dataclass

import numpy as np

from mecajoints import host
from mecajoints.geometry.body import CHORD_ERROR, Body, box_of
from mecajoints.geometry.holes.bands import SAME, edge_segments, face_segments, heights_at, neighbours
from mecajoints.geometry.holes.bores import Bore, bores_of
from mecajoints.geometry.holes.outline import Outline, Walls
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.surfaces import Form, Surface
from mecajoints.vectors import Array, across, unit

_NONE = np.empty((0, 2, 3))


@dataclass(frozen=True, eq=False)
class _Plate:
    edges: Array
    holes: Array
    rows: dict[Bore, int]


def outline_of(part: Part, bore: Bore) -> Outline:
    """Cut at a quarter and at three quarters of the thickness, so that a boss or a step shows its nearer edge."""
    body, middle = part.body, (bore.start + bore.end) / 2
    centre = part.placed(bore.origin + middle * bore.axis)
    if not bore.square and (tube := _tube_round(body, bore)) is not None:
        frame, plate = _unrolled(body, bore, tube)
        return Outline(centre, part.turned(frame), plate.edges, plate.holes, plate.rows[bore])
    # Slightly off the quarters, where a step often is.
    heights = round(middle - 0.2487 * bore.thickness, 4), round(middle + 0.2487 * bore.thickness, 4)
    plates = body.study(_plates)
    key = id(bore.axis), heights
    if key not in plates:
        plates[key] = _plate(body, bore, heights)
    plate = plates[key]
    return Outline(centre, part.turned(bore.frame), plate.edges, plate.holes, plate.rows[bore])


def is_enclosed(part: Part, bore: Bore, where: Array, depth: float) -> bool:
    """Whether a point on a bore's axis has the part's walls on two opposite sides, as in a tube and not a channel."""
    local = part.local(where)
    cuts = part.body.study(_cuts)
    key = id(bore.axis), round(float(local @ bore.axis) + 0.013 * depth, 3)
    if key not in cuts:
        cuts[key] = _cut(part.body, bore.axis, key[1], set(), None) @ bore.frame.T
    reach = Walls(cuts[key] - bore.frame @ local).look(np.radians(np.arange(0.5, 360, 5)))
    return bool((reach[:36] + reach[36:]).min() < 4 * depth)


def _plates(body: Body) -> dict[object, _Plate]:
    return {}


def _cuts(body: Body) -> dict[object, Array]:
    return {}


def _face_boxes(body: Body) -> tuple[Array, Array]:
    """Centres and half sizes, with room for the curves that a box taken from a mesh cuts short."""
    boxes = np.array([box_of(face) for face in body.faces])
    curved = np.array([surface.form != Form.PLANE for surface in body.surfaces])
    sizes = boxes[:, 1] - boxes[:, 0]
    return boxes.mean(1), sizes / 2 + 0.004 * (curved * np.linalg.norm(sizes, axis=1))[:, None]


def _plate(body: Body, own: Bore, heights: tuple[float, float]) -> _Plate:
    bores = [b for b in body.study(bores_of) if b.axis is own.axis]
    bores = [
        b for b in bores if b.mouths[0].height - b.radius < heights[1] and b.mouths[1].height + b.radius > heights[0]
    ]
    skipped = {face for bore in bores for face in bore.faces}
    bores = [b for b in bores if b.mouths[0].height < heights[1] and b.mouths[1].height > heights[0]]
    spots = np.array([bore.origin for bore in bores])
    cuts = np.concatenate([_cut(body, own.axis, height, skipped, spots) for height in heights]) @ own.frame.T
    # The two cuts of a plain plate are one outline.
    along = cuts[:, 1] - cuts[:, 0]
    marks = np.c_[cuts.sum(1), np.abs(along), along.prod(1) > 1e-6].round(3) + 0.0
    distinct = list({mark.tobytes(): row for row, mark in enumerate(marks) if mark[2] or mark[3]}.values())
    edges = cuts[distinct]
    holes = [_row(bore, own.frame, bore.origin, _widest(bore, heights)) for bore in bores]
    return _Plate(edges, np.array(holes), {bore: row for row, bore in enumerate(bores)})


def _row(bore: Bore, frame: Array, centre: Array, radius: float) -> list[float]:
    return [*frame @ (centre - bore.half_slot), *frame @ (centre + bore.half_slot), radius]


def _widest(bore: Bore, heights: tuple[float, float]) -> float:
    reached = heights[0] < bore.start, heights[1] > bore.end
    recesses = [mouth.counterbore for mouth, met in zip(bore.mouths, reached, strict=True) if met]
    return max([bore.radius, *(recess.diameter / 2 for recess in recesses if recess)])


def _cut(body: Body, normal: Array, height: float, skipped: set[int], spots: Array | None) -> Array:
    """Where the faces meet a plane, as (n, 2, 3) segments in no order. Far from `spots`, a chord will do."""
    centres, halves = body.study(_face_boxes)
    crossed = np.flatnonzero(np.abs(centres @ normal - height) < halves @ np.abs(normal))
    cuts = [_NONE]
    for face in (face for face in crossed.tolist() if face not in skipped):
        surface, boundary = body.surfaces[face], face_segments(body, face)
        rises = boundary @ normal - height
        crossing = (rises[:, 0] > 0) != (rises[:, 1] > 0)
        ends, rise = boundary[crossing], rises[crossing]
        points = ends[:, 0] + (rise[:, :1] / (rise[:, :1] - rise[:, 1:])) * (ends[:, 1] - ends[:, 0])
        lean = abs(float(surface.axis @ normal))
        if not len(points):
            continue
        if surface.form == Form.PLANE:
            cuts.append(points[None] if len(points) == 2 else _paired(points, np.cross(surface.axis, normal)))
        elif surface.form == Form.CYLINDER and lean < 1e-3:
            left = (points - surface.origin) @ np.cross(surface.axis, normal) > 0
            cuts += [_paired(points[left], surface.axis), _paired(points[~left], surface.axis)]
        elif surface.form == Form.CYLINDER or (surface.form == Form.CONE and lean > 1 - 1e-5):
            cuts.append(_arcs(surface, boundary, points, normal))
        elif (rings := _rings(body.faces[face], boundary, points, normal)) is not None:
            cuts.append(rings)
        elif len(points) == 2 and (spots is None or _is_remote(boundary, normal, spots)):
            cuts.append(points[None])
        else:
            cuts.append(_sliced(body.faces[face], normal, height, points))
    return np.concatenate(cuts)


def _is_remote(boundary: Array, normal: Array, spots: Array) -> bool:
    """Whether a face is tiny, or small beside its distance from the nearest hole."""
    corners = boundary.reshape(-1, 3)
    corners = corners - np.outer(corners @ normal, normal)
    size = float(np.linalg.norm(np.ptp(corners, axis=0)))
    return size < 1.5 or 6 * size < np.linalg.norm(spots - corners.mean(0), axis=1).min()


def _sliced(face: host.Shape, normal: Array, height: float, crossings: Array) -> Array:
    try:
        edges = [edge for wire in face.slice(host.App.Vector(*normal), height) for edge in wire.Edges]
        lines = [np.array([tuple(p) for p in edge.discretize(QuasiDeflection=CHORD_ERROR)]) for edge in edges]
    except (RuntimeError, ValueError):
        lines = []
    lines = [line[np.linspace(0, len(line) - 1, min(len(line), 100)).astype(int)] for line in lines]
    # Where the kernel fails, an edge must not go missing.
    return np.concatenate([np.stack([line[:-1], line[1:]], 1) for line in lines or [crossings]])


def _paired(points: Array, direction: Array) -> Array:
    return points[np.argsort(points @ direction)][: len(points) // 2 * 2].reshape(-1, 2, 3)


def _arcs(surface: Surface, boundary: Array, points: Array, normal: Array) -> Array:
    """The cut through a cylinder, or through a cone that stands square on the plane."""
    axis, lean = surface.axis, surface.axis @ normal
    centre = surface.origin + ((points[0] - surface.origin) @ normal) / lean * axis
    frame = np.array(across(axis))
    flat = (points - centre) @ frame.T
    radius = surface.radius or float(np.linalg.norm(flat, axis=1).max())
    starts = np.unique(np.round(np.arctan2(flat[:, 1], flat[:, 0]), 9))
    ends = np.append(starts[1:], starts[0] + 2 * np.pi)
    # An arc is on the face if the boundary passes above it an odd number of times.
    rises = (boundary - centre) @ normal
    above = heights_at(starts + 0.4871 * (ends - starts), (boundary - centre) @ frame.T, rises) > 0
    inside = (above.sum(1) % 2 == 1) | (len(starts) == 1)
    arcs = [_NONE]
    for start, end in zip(starts[inside], ends[inside], strict=True):
        ring = _ring(radius, start, end, CHORD_ERROR * max(abs(float(lean)), 0.1)) @ frame
        line = centre + ring - np.outer(ring @ normal / lean, axis)
        arcs.append(np.stack([line[:-1], line[1:]], 1))
    return np.concatenate(arcs)


def _rings(face: host.Shape, boundary: Array, points: Array, normal: Array) -> Array | None:
    """The cut through a torus that lies flat, as in a tube's bend; None for any other face."""
    try:
        torus = face.Surface
    except (RuntimeError, TypeError):
        return None
    if type(torus).__name__ != "Toroid" or abs(np.dot(tuple(torus.Axis), normal)) < 1 - 1e-6:
        return None
    centre = np.array(tuple(torus.Center))
    rise = float((points[0] - centre) @ normal)
    frame, spread = np.array(across(normal)), np.sqrt(max(0.0, torus.MinorRadius**2 - rise**2))
    flat = (points - centre) @ frame.T
    outer = np.linalg.norm(flat, axis=1) > torus.MajorRadius
    arcs = [_NONE]
    for ends, radius in ((flat[outer], torus.MajorRadius + spread), (flat[~outer], torus.MajorRadius - spread)):
        starts = np.unique(np.round(np.arctan2(ends[:, 1], ends[:, 0]), 6))
        if len(starts) > 2:
            return None
        for start, end in zip(starts, np.append(starts[1:], starts[:1] + 2 * np.pi), strict=True):
            middle = np.array([start + 0.4871 * (end - start)])
            if np.isfinite(heights_at(middle, (boundary - centre) @ frame.T, boundary @ normal)).any():
                line = centre + rise * normal + _ring(radius, start, end, CHORD_ERROR) @ frame
                arcs.append(np.stack([line[:-1], line[1:]], 1))
    return np.concatenate(arcs)


def _ring(radius: float, start: float, end: float, error: float) -> Array:
    step = 2 * np.arccos(max(0.5, 1 - error / max(radius, 1e-6)))
    angles = np.linspace(start, end, 2 + int((end - start) / step))
    return radius * np.c_[np.cos(angles), np.sin(angles)]


def _tube_round(body: Body, bore: Bore) -> Surface | None:
    """The outside of the round tube or shell whose wall the bore goes through."""
    around = [body.surfaces[face] for face in sorted(neighbours(body, list(bore.faces)))]
    across = [s for s in around if s.form == Form.CYLINDER and abs(float(s.axis @ bore.axis)) < 0.02]
    outer = next((s for s in across if not s.hollow and s.radius > max(bore.radius, bore.thickness)), None)
    curved_only = all(surface.form == Form.CYLINDER for surface in around)
    return outer if curved_only and any(surface.hollow for surface in across) else None


def _unrolled(body: Body, own: Bore, tube: Surface) -> tuple[Array, _Plate]:
    """The tube's outside, laid flat round one hole and slit opposite it."""

    def middle(bore: Bore) -> Array:
        return bore.origin + bore.axis * (bore.start + bore.end) / 2

    def flat(points: Array) -> Array:
        offsets = points - tube.origin
        return np.stack([offsets @ tube.axis, tube.radius * np.arctan2(offsets @ frame[1], offsets @ outwards)], -1)

    outwards = unit(np.cross(tube.axis, np.cross(middle(own) - tube.origin, tube.axis)))
    frame = np.array([tube.axis, np.cross(outwards, tube.axis)])
    skin = {
        face
        for face, s in enumerate(body.surfaces)
        if s.form == Form.CYLINDER and not s.hollow and abs(s.radius - tube.radius) < SAME
        if abs(float(s.axis @ tube.axis)) > 0.9999 and np.linalg.norm(np.cross(s.origin - tube.origin, tube.axis)) < 0.1
    }
    bores = [
        b
        for b in body.study(bores_of)
        if abs(float(b.axis @ tube.axis)) < 0.02 and neighbours(body, list(b.faces)) & skin
    ]
    inner = skin.union(*(bore.faces for bore in bores))
    free = [e for face in sorted(skin) for e in body.face_edges[face] if not inner.issuperset(body.edge_faces[e])]
    edges = flat(edge_segments(body, free))
    half = np.pi * tube.radius
    edges = edges[np.abs(edges[:, 0, 1] - edges[:, 1, 1]) < half]
    low, high = edges[..., 0].min(initial=np.inf), edges[..., 0].max(initial=-np.inf)
    slits = np.array([[(low, side), (high, side)] for side in (-0.9 * half, 0.9 * half)])[: 2 * (low < high)]
    holes = [[*flat(middle(b) - b.half_slot), *flat(middle(b) + b.half_slot), b.radius] for b in bores]
    return frame, _Plate(np.concatenate([edges, slits]), np.array(holes), {bore: row for row, bore in enumerate(bores)})
