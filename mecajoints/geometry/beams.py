"""Telling a straight, slender part from a stocky one, and measuring its section.

The section is put together from the table of faces, since a cut by the kernel costs more than reading the part did.
"""

import math
from dataclasses import dataclass

import numpy as np

from mecajoints.geometry.body import Body
from mecajoints.geometry.surfaces import Form, Surface
from mecajoints.vectors import Array, across, cross, unit

SLENDER = 4.0  # least length over depth of a beam
_UNIFORM = 0.25  # by how much the volume may differ from section × length: mitres, holes and end plates
_ARC_STEP = math.radians(4)


@dataclass(frozen=True, eq=False)
class Beam:
    """In the body's axes."""

    origin: Array  # on the line of centroids
    axes: Array  # rows: along the beam, then the section's principal axes y and z
    start: float  # from the origin, along the beam
    end: float
    depth: float
    area: float
    second_moments: tuple[float, float]  # about y and about z
    torsion_constant: float
    shear_area: float
    closed: bool  # a hollow section
    modulus: float = 210_000.0
    poisson: float = 0.3


def beam_of(body: Body) -> Beam | None:
    """None for a part that is stocky, bent, far from uniform or of free-form faces."""
    lines = [body.polyline(edge) for edge in range(len(body.edges))]
    cloud = np.concatenate(lines)
    spans = [line[1] - line[0] for line in lines if len(line) == 2]
    axes = [surface.axis for surface in body.surfaces if surface.form is Form.CYLINDER]
    axes += [unit(max(spans, key=lambda span: float(span @ span)))] if spans else []
    if not axes:
        return None
    axis = axes[int(np.ptp(cloud @ np.transpose(axes), axis=0).argmax())]
    frame = np.array([*across(axis), axis])
    # From here on a point is x + iy in the section, with its station along the axis apart.
    local = cloud @ frame.T
    flat, stations = local[:, 0] + 1j * local[:, 1], local[:, 2]
    length = float(np.ptp(stations))
    middle = complex(*(local.min(0) + local.max(0))[:2] / 2)
    if length < SLENDER * math.sqrt(2) * np.abs(flat - middle).max():
        return None
    ends = np.cumsum([len(line) for line in lines])
    segments = [np.arange(end - len(line), end - 1) for end, line in zip(ends, lines, strict=True)]
    for share in (0.471, 0.293, 0.687):  # the first cut may fall on a hole
        loops = _section(body, frame, flat, stations - stations.min() - share * length, segments)
        areas = [float((loop[:-1].conj() * loop[1:]).imag.sum() / 2) for loop in loops]
        if sum(area > 0 for area in areas) == 1 and -0.05 < 1 - body.volume / (sum(areas) * length) < _UNIFORM:
            return _beam(loops, areas, frame, cloud)
    return None


def _section(body: Body, frame: Array, flat: Array, heights: Array, segments: list[Array]) -> list[Array]:
    """Closed loops at height 0, with the material on their left; none where a face there is not along the axis."""
    is_crossed = heights[:-1] * heights[1:] < 0
    pieces: list[Array] = []
    for surface, edges in zip(body.surfaces, body.face_edges, strict=True):
        rim = np.concatenate([segments[edge] for edge in edges])
        if not len(rim) or (heights[rim].min() * heights[rim].max() > 0 and not is_crossed[rim].any()):
            continue
        cut = rim[is_crossed[rim]]
        crossings = flat[cut] + (flat[cut + 1] - flat[cut]) * heights[cut] / (heights[cut] - heights[cut + 1])
        direction = frame @ surface.axis
        if surface.form is Form.PLANE and abs(direction[2]) < 1e-3:
            along = crossings[np.argsort((crossings / complex(-direction[1], direction[0])).real)]
            pieces += [along[i : i + 2] for i in range(0, len(along) - 1, 2)]
        elif surface.form is Form.CYLINDER and abs(direction[2]) > 1 - 1e-6:
            pieces += _arcs(surface, complex(*(frame @ surface.origin)[:2]), crossings, flat[rim], flat[rim + 1])
        else:
            return []
    return _chained(pieces)


def _arcs(surface: Surface, centre: complex, crossings: Array, starts: Array, ends: Array) -> list[Array]:
    """The stretches of a round face between its crossings, told from the gaps by its rim's passing over them."""
    limits = np.sort(np.angle(crossings - centre)) if len(crossings) else np.zeros(1)
    arcs = []
    for first, last in zip(limits, [*limits[1:], limits[0] + 2 * math.pi], strict=True):
        middle = np.exp(1j * (first + 0.51 * (last - first)))
        before, after = (starts - centre) / middle, (ends - centre) / middle
        if last - first > 1e-6 and ((before.imag * after.imag <= 0) & (before.real > 0)).any():
            angles = np.linspace(first, last, 2 + int((last - first) / _ARC_STEP))
            arcs.append((centre + surface.radius * np.exp(1j * angles))[:: -1 if surface.hollow else 1])
    return arcs


def _chained(pieces: list[Array]) -> list[Array]:
    loops = []
    while pieces:
        chain = [pieces.pop()]
        while abs(chain[-1][-1] - chain[0][0]) > 0.05:
            gaps = [abs(piece[0] - chain[-1][-1]) for piece in pieces]
            if min(gaps, default=math.inf) > 0.05:
                return []
            chain.append(pieces.pop(gaps.index(min(gaps))))
        loops.append(np.concatenate([*chain, chain[0][:1]]))
    return loops


def _beam(loops: list[Array], areas: list[float], frame: Array, cloud: Array) -> Beam:
    starts, ends = np.concatenate([loop[:-1] for loop in loops]), np.concatenate([loop[1:] for loop in loops])
    area, perimeter = sum(areas), float(np.abs(ends - starts).sum())
    centroid = ((starts.conj() * ends).imag * (starts + ends)).sum() / (6 * area)
    a, b = starts - centroid, ends - centroid
    twice = (a.conj() * b).imag  # the area of each triangle from the centroid, doubled
    polar = float((twice * (abs(a) ** 2 + (a.conj() * b).real + abs(b) ** 2)).sum() / 12)
    skew = (twice * (a * a + a * b + b * b)).sum() / 12  # ∫ (x + iy)², which points along the widest spread
    widest = np.exp(0.5j * np.angle(skew))
    y = widest.real * frame[0] + widest.imag * frame[1]
    axes, origin = np.array([frame[2], y, cross(frame[2], y)]), centroid.real * frame[0] + centroid.imag * frame[1]
    local = (cloud - origin) @ axes.T

    local_depth = np.ptp(local[:, 1:], axis=0)
    wall, solid = 2 * area / perimeter, len(loops) == 1 and area > 0.45 * local_depth.prod()
    compact = area**4 / (4 * math.pi**2 * polar)  # Saint-Venant's estimate, exact for an ellipse
    if len(loops) > 1:  # Bredt, on the wall's middle line
        torsion = min(polar, max(compact, 4 * (max(areas) - area / 2 - wall**2) ** 2 * wall / (perimeter / 2)))
    else:
        torsion = compact if solid else min(compact, area * wall**2 / 3)
    return Beam(
        origin,
        axes,
        float(local[:, 0].min()),
        float(local[:, 0].max()),
        float(local_depth.max()),
        area,
        (float(polar - abs(skew)) / 2, float(polar + abs(skew)) / 2),
        torsion,
        area * (5 / 6 if solid else 0.5),
        len(loops) > 1,
    )
