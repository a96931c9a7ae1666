"""Where one part can bear on another: flat on flat, round in round, round on flat, or an edge on a face."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from mecajoints.geometry import polygons
from mecajoints.geometry.body import Body
from mecajoints.geometry.holes.bands import edge_segments
from mecajoints.geometry.nearest import distance_to
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.seams.skin import Skin
from mecajoints.geometry.surfaces import Form, Surface
from mecajoints.geometry.up import WIDEST_GAP, edge_points
from mecajoints.vectors import Array, across, cross, distance_to_boxes, unit

TOUCHING = 0.3  # mm: nearer than this, a gap is the drawing's rounding
_PARALLEL = math.cos(math.radians(2))
_NARROWEST = 0.5  # mm that two faces must overlap by, each way
_CELLS = 8  # along a long contact, so that a beam under it is loaded all along
_COMPACT = 120.0  # mm; a shorter contact bears on its corners alone
_MOST_FACES = 400  # of one part near another; past it they are threads or teeth, and the largest stand for them
_SAMPLES = 24  # of a part's edges, against another's facets
_ANGLES = np.radians(np.arange(0, 360, 30) + 0.37)  # off the seams, where a segment's ends tell no side


@dataclass(frozen=True, eq=False)
class Touch:
    """In model axes. The normals are the way in which the second part pushes the first."""

    faces: tuple[frozenset[int], frozenset[int]]  # of each part
    points: Array  # (n, 3)
    normals: Array  # (n, 3)
    weights: Array  # (n,): the area that each point stands for; a line counts as 1 mm wide
    gap: float
    flat: bool = False  # face on face, so that the weights are a true bearing area

    @property
    def area(self) -> float:
        return float(self.weights.sum())

    def reversed(self) -> "Touch":
        return replace(self, faces=self.faces[::-1], normals=-self.normals)


def _known(body: Body) -> dict[object, list[Touch]]:
    return {}


def touches(one: Part, other: Part) -> list[Touch]:
    """All within the widest gap. Edges count only where no faces bear."""
    if one.id > other.id:  # the same points, whichever is asked first
        return [touch.reversed() for touch in touches(other, one)]
    known = one.body.study(_known)
    key = other.body, *(matrix.tobytes() for part in (one, other) for matrix in (part.rotation, part.translation))
    if key not in known:
        faces = _near(one, other), _near(other, one)
        found = [*_flat_on_flat(*faces), *_round_on(*faces), *(t.reversed() for t in _round_on(*faces[::-1]))]
        known[key] = found or [*_edges_on(*faces), *(touch.reversed() for touch in _edges_on(*faces[::-1]))]
    return known[key]


def approach(one: Part, other: Part) -> tuple[float, Array]:
    """Roughly how near two parts of any shape come, and where. It is 0 where one runs into the other."""
    best = np.inf, one.centre_of_mass
    for part, target in sorted(((one, other), (other, one)), key=lambda pair: (pair[0].body.volume, pair[0].id)):
        cloud = np.r_[part.placed(part.body.study(edge_points)), [part.centre_of_mass]]
        local = target.local(cloud)
        outside = distance_to_boxes(target.body.box, local)
        if outside.min() < best[0]:
            cloud = cloud[outside <= outside.min() + WIDEST_GAP]
            cloud = cloud[:: 1 + len(cloud) // _SAMPLES]
            gaps = distance_to(target, cloud)
            nearest = cloud[gaps.argmin()]
            gap = 0.0 if gaps.min() > WIDEST_GAP and not outside.min() and target.holds(nearest) else float(gaps.min())
            best = min(best, (gap, cloud[gaps < gaps.min() + TOUCHING].mean(0)), key=lambda found: found[0])
        if best[0] <= WIDEST_GAP:
            break
    return best


def nearest_of(found: list[Touch]) -> list[Touch]:
    """Without those that stand off while another, which pushes the same way, already bears."""
    ways = [unit(touch.normals.mean(0)) if touch.flat else None for touch in found]
    return [
        touch
        for touch, way in zip(found, ways, strict=True)
        if way is None
        or not any(
            other is not None and other @ way > _PARALLEL and max(rival.gap, 0) < touch.gap - TOUCHING
            for rival, other in zip(found, ways, strict=True)
        )
    ]


@dataclass(frozen=True, eq=False)
class _Face:
    part: Part
    index: int
    surface: Surface
    box: Array

    @property
    def rim(self) -> Array:
        """Its boundary, as (n, 2, 3) segments."""
        rims = self.part.body.study(_rims)
        if self.index not in rims:
            rims[self.index] = edge_segments(self.part.body, self.part.body.face_edges[self.index])
        return self.part.placed(rims[self.index])

    def is_near(self, other: "_Face") -> bool:
        return bool(((self.box[0] - WIDEST_GAP <= other.box[1]) & (other.box[0] - WIDEST_GAP <= self.box[1])).all())


def _rims(body: Body) -> dict[int, Array]:
    return {}


def _near(part: Part, other: Part) -> list[_Face]:
    """The part's faces whose boxes come near the other's."""
    own = part.body.study(Skin).boxes
    centres, halves = part.placed(own.mean(1)), (own[:, 1] - own[:, 0]) / 2 @ np.abs(part.rotation).T
    low, high = centres - halves, centres + halves
    near = np.flatnonzero(((low <= other.box[1] + WIDEST_GAP) & (high >= other.box[0] - WIDEST_GAP)).all(1))
    near = near[np.argsort(-np.linalg.norm(own[near, 1] - own[near, 0], axis=1), kind="stable")[:_MOST_FACES]]
    return [_Face(part, i, part.surface(i), np.array([low[i], high[i]])) for i in np.sort(near).tolist()]


def _of_form(faces: list[_Face], form: Form) -> tuple[list[_Face], Array, Array]:
    chosen = [face for face in faces if face.surface.form is form]
    origins, axes = (np.array([getattr(f.surface, key) for f in chosen]).reshape(-1, 3) for key in ("origin", "axis"))
    return chosen, origins, axes


def _pair(face: _Face, other: _Face) -> tuple[frozenset[int], frozenset[int]]:
    return frozenset([face.index]), frozenset([other.index])


def _flat_on_flat(faces: list[_Face], others: list[_Face]) -> Iterator[Touch]:
    (mine, origins, normals), (theirs, other_origins, other_normals) = (
        _of_form(f, Form.PLANE) for f in (faces, others)
    )
    facing = normals @ other_normals.T < -_PARALLEL
    apart = ((origins[:, None] - other_origins) * other_normals).sum(-1)
    tilt = np.linalg.norm(cross(normals[:, None], other_normals), axis=-1)
    slack = tilt * np.linalg.norm(origins[:, None] - other_origins, axis=-1)
    for i, j in zip(*np.nonzero(facing & (np.abs(apart) <= WIDEST_GAP + 1e-3 + slack)), strict=True):
        if mine[i].is_near(theirs[j]) and (touch := _overlap(mine[i], theirs[j])):
            yield touch


def _overlap(face: _Face, seat: _Face) -> Touch | None:
    normal, origin, rims = seat.surface.axis, seat.surface.origin, [face.rim, seat.rim]
    if not all(map(len, rims)):
        return None
    # Along the lesser face's longest edge, so that the points do not depend on how the model is turned.
    spans = min(
        (rim[:, 1] - rim[:, 0] for rim in rims), key=lambda spans: round(np.linalg.norm(spans, axis=1).sum(), 3)
    )
    longest = spans[np.round(np.linalg.norm(spans, axis=1), 3).argmax()]
    along = unit(longest - (longest @ normal) * normal)
    frame = np.array([along, cross(normal, along)])
    regions = [(rim - origin) @ frame.T for rim in rims]
    corners = polygons.common(regions)
    outline = polygons.hull(corners) if len(corners) > 2 else corners
    if len(outline) < 3 or polygons.area(outline) < _NARROWEST * np.ptp(outline, axis=0).max():
        return None
    low, size = outline.min(0), np.ptp(outline, axis=0)
    counts = np.where(size > size.max() / 4, 40, 10)
    grid = np.stack(np.meshgrid(*((np.arange(n) + 0.5) / n for n in counts)), -1).reshape(-1, 2) * size + low
    for region in regions:
        grid = grid[polygons.within(grid, region)]
    if not len(grid) and not _has_width(corners, regions):  # their edges alone meet, as of a plug and its hole
        return None
    area = max(len(grid), 0.5) * size.prod() / counts.prod()
    flat = polygons.thinned(outline, 8)
    weights = np.full(len(flat), area / len(flat))
    if size.max() > _COMPACT and len(grid) > _CELLS:
        cells = np.floor((grid - low) / size * np.maximum(1, np.round(_CELLS * size / size.max())))
        _, cell, count = np.unique(cells @ (1, 100), return_inverse=True, return_counts=True)
        middles = np.array([np.bincount(cell.ravel(), column) / count for column in grid.T]).T
        flat, weights = np.r_[flat, middles], np.r_[0.05 * weights, 0.95 * area * count / count.sum()]
    points = origin + flat @ frame
    gap = float(((face.surface.origin - points) @ -face.surface.axis).min())
    if abs(gap) > WIDEST_GAP + 1e-3:
        return None
    return Touch(_pair(face, seat), points, np.tile(normal, (len(points), 1)), weights, gap, True)


def _has_width(corners: Array, regions: list[Array]) -> bool:
    """Whether the regions share more than a boundary: a tube's thin wall may fall between the points of a grid."""
    steps = 0.3 * np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])
    beside = (corners[:: 1 + len(corners) // 20, None] + steps).reshape(-1, 2)
    for region in regions:
        beside = beside[polygons.inside(beside, region)]
    return bool(len(beside))


def _covers(face: _Face, directions: Array) -> Array:
    """Whether a round face passes each direction from its axis."""
    offsets = face.rim - face.surface.origin
    sideways = offsets @ cross(face.surface.axis, directions).T
    # A seam's segment runs along the axis, and passes no direction.
    passes = (sideways[:, 0] * sideways[:, 1] <= 0) & (np.abs(sideways[:, 0] - sideways[:, 1]) > 1e-9)
    return np.asarray((passes & (offsets[:, 0] @ directions.T > 0)).any(0))


def _round_on(faces: list[_Face], others: list[_Face]) -> Iterator[Touch]:
    """The first part's shafts, in the other's bores and on its flats."""
    bores, bore_origins, bore_axes = _of_form(others, Form.CYLINDER)
    flats, flat_origins, normals = _of_form(others, Form.PLANE)
    radii = np.array([bore.surface.radius if bore.surface.hollow else -np.inf for bore in bores])
    for face in faces:
        shaft = face.surface
        if shaft.form is not Form.CYLINDER or shaft.hollow or not len(face.rim):
            continue
        offsets = np.linalg.norm(cross(shaft.origin - bore_origins, bore_axes), axis=1)
        play = radii - shaft.radius
        fitting = (np.abs(bore_axes @ shaft.axis) > 0.9999) & (play > -1.0) & (np.abs(play - offsets) <= WIDEST_GAP)
        for bore in (bores[i] for i in np.flatnonzero(fitting)):
            if face.is_near(bore) and (touch := _in_bore(face, bore)):
                yield touch
        gaps = ((shaft.origin - flat_origins) * normals).sum(1) - shaft.radius
        lying = (np.abs(normals @ shaft.axis) < 2e-3) & (gaps > -1.0) & (gaps <= WIDEST_GAP)
        for i in np.flatnonzero(lying):
            if face.is_near(flats[i]) and (touch := _on_flat(face, flats[i], float(gaps[i]))):
                yield touch


def _stretch(face: _Face, line: Surface) -> tuple[float, float]:
    heights = (face.rim - line.origin) @ line.axis
    return float(heights.min()), float(heights.max())


def _in_bore(face: _Face, bore: _Face) -> Touch | None:
    shaft, body = face.surface, face.part.body
    stretches = np.array([_stretch(face, shaft), _stretch(bore, shaft)])
    start, end = stretches[:, 0].max(), stretches[:, 1].min()
    first, second = face.part.turned(across(body.surfaces[face.index].axis))
    ways = np.outer(np.cos(_ANGLES), first) + np.outer(np.sin(_ANGLES), second)
    play, offset = bore.surface.radius - shaft.radius, shaft.origin - bore.surface.origin
    gaps = play - ways @ offset
    if play > WIDEST_GAP:  # it lies along one line, like a bar in a wide ring
        ways = unit(offset - (offset @ shaft.axis) * shaft.axis)[None]
        gaps = play - ways @ offset
    bears = _covers(face, ways) & _covers(bore, ways)
    if end - start < _NARROWEST or not bears.any():
        return None
    points = np.concatenate([shaft.origin + at * shaft.axis + shaft.radius * ways[bears] for at in (start, end)])
    weight = (end - start) * shaft.radius * math.pi / len(_ANGLES)
    normals = np.tile(-ways[bears], (2, 1))
    # Play in a bore closes under any load, so it is no gap.
    gap = 0.0 if play <= 1.0 else float(gaps[bears].min())
    return Touch(_pair(face, bore), points, normals, np.full(len(points), weight), gap)


def _on_flat(face: _Face, seat: _Face, gap: float) -> Touch | None:
    shaft, normal = face.surface, seat.surface.axis
    # A rounded corner that runs into a flat side is that side's contact, not one of its own.
    turns = np.radians([-8, 8])[:, None]
    if not _covers(face, -normal * np.cos(turns) + cross(shaft.axis, normal) * np.sin(turns)).any():
        return None
    origin, frame = shaft.origin - shaft.radius * normal, np.array([shaft.axis, cross(normal, shaft.axis)])
    start, end = _stretch(face, shaft)
    region = (seat.rim - origin) @ frame.T
    on_line = polygons.common([region, np.array([[[start, 0.0], [end, 0.0]]])])[:, 0]
    if len(on_line) < 2 or np.ptp(on_line) < _NARROWEST:
        return None
    length = float(np.ptp(on_line))
    stations = np.linspace(on_line.min(), on_line.max(), _CELLS if length > _COMPACT else 2)
    stations = stations[polygons.inside(np.c_[stations, np.zeros(len(stations))], region)]
    points = origin + np.outer(stations, shaft.axis)
    weights = np.full(len(points), length / max(1, len(points)))
    return Touch(_pair(face, seat), points, np.tile(normal, (len(points), 1)), weights, gap) if len(points) else None


def _edges_on(faces: list[_Face], others: list[_Face]) -> Iterator[Touch]:
    """The first part's edges on the other's faces, as a frame's on a hopper's sloping walls."""
    if not faces or not others:
        return
    part = faces[0].part
    edges = sorted({edge for face in faces for edge in part.body.face_edges[face.index]})
    box = others[0].part.box + np.array([[-WIDEST_GAP], [WIDEST_GAP]])
    samples = [_along(part.polyline(edge), box) for edge in edges]
    cloud, owners = np.concatenate([np.empty((0, 3)), *samples]), np.repeat(edges, [len(s) for s in samples])
    for seat in others:
        near = ((cloud >= seat.box[0] - WIDEST_GAP) & (cloud <= seat.box[1] + WIDEST_GAP)).all(1)
        if seat.surface.form is Form.OTHER or not near.any() or not len(seat.rim):
            continue
        gaps, normals = _above(seat.surface, cloud[near])
        close = (gaps > -WIDEST_GAP) & (gaps <= WIDEST_GAP)
        if close.any():
            close[close] = _over(seat, cloud[near][close])
        if not close.any() or gaps[close].min() < -1.0:  # it runs into the face, and does not lie on it
            continue
        bearing = np.flatnonzero(close & (gaps < max(gaps[close].min(), 0) + TOUCHING))
        bearing = bearing[np.unique(np.linspace(0, len(bearing) - 1, 12).round().astype(int))]
        points = cloud[near][bearing]
        own = frozenset(face for edge in owners[near][bearing].tolist() for face in part.body.edge_faces[edge])
        weights = np.full(len(points), max(1.0, float(np.linalg.norm(points - points[0], axis=1).max())) / len(points))
        yield Touch((own, frozenset([seat.index])), points, normals[bearing], weights, float(gaps[bearing].min()))


def _along(line: Array, box: Array) -> Array:
    """Points of an edge that lie in the box. A straight edge is filled in, since its ends may lie outside."""
    if len(line) == 2:
        line = np.linspace(line[0], line[1], 2 + min(60, int(np.linalg.norm(line[1] - line[0]) / 10)))
    return line[((line >= box[0]) & (line <= box[1])).all(1)]


def _above(surface: Surface, points: Array) -> tuple[Array, Array]:
    """How far out of the material each point lies, and the normal there."""
    heights = (points - surface.origin) @ surface.axis
    if surface.form is Form.PLANE:
        return heights, np.tile(surface.axis, (len(points), 1))
    radial = points - surface.origin - np.outer(heights, surface.axis)
    angle, sense = math.radians(surface.half_angle), -1 if surface.hollow else 1
    gaps = (np.linalg.norm(radial, axis=1) - surface.radius) * math.cos(angle) - heights * math.sin(angle)
    return sense * gaps, sense * (unit(radial) * math.cos(angle) - surface.axis * math.sin(angle))


def _over(seat: _Face, points: Array) -> Array:
    """Whether each point lies over the face, and not merely near its surface or at its rim."""
    surface = seat.surface
    if surface.form is Form.PLANE:
        frame = np.array(across(surface.axis))
        region, flat = seat.rim @ frame.T, points @ frame.T
        steps = 0.1 * np.array([[1, 0], [-0.5, 0.87], [-0.5, -0.87]])
        return np.asarray(np.all([polygons.inside(flat + step, region) for step in steps], axis=0))
    (start, end), heights = _stretch(seat, surface), (points - surface.origin) @ surface.axis
    ways = unit(points - surface.origin - np.outer(heights, surface.axis))
    return (heights > start + 0.1) & (heights < end - 0.1) & _covers(seat, ways)
