"""Cutting a weldment that is one solid back into its members, at its welds."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from mecajoints import host
from mecajoints.geometry import polygons
from mecajoints.geometry.body import Body
from mecajoints.geometry.nearest import distance_to
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.seams.seam import Seam, WeldSite
from mecajoints.vectors import Array, across, cross, distance_to_boxes, distance_to_segments, unit

_KERF = 0.02  # mm; the cut lies as far again above the root
_OVERCUT = 0.3  # mm all round the attached member
_LEVEL = 0.2  # mm within which a root lies in one plane


def _legs(seam: Seam) -> tuple[Array, Array]:
    """In a mitre neither member is the attached one, and a straight seam's legs may change places along it."""
    rising, beside = seam.legs
    if np.abs(unit(np.diff(seam.points, axis=0)) @ unit(seam.points[-1] - seam.points[0])).min() < 0.999:
        return rising, beside
    sound = int(np.linalg.norm(cross(rising, beside), axis=1).round(3).argmax())
    return np.tile(rising[sound], (len(rising), 1)), np.tile(beside[sound], (len(rising), 1))


def _plane(site: WeldSite) -> tuple[Array, Array]:
    """The cut's normal, towards the attached member, and points that outline the member there."""
    points = np.concatenate([seam.points for seam in site.seams])
    rising, beside = (np.concatenate(legs) for legs in zip(*map(_legs, site.seams), strict=True))
    normal = unit(unit(rising - (rising * beside).sum(1)[:, None] * beside).mean(0))
    if np.ptp(points @ normal) > _LEVEL:  # a saddle: cut square to the member, above its highest point
        normal = unit(rising.mean(0))
    # A wall that is welded on one face only is cut through to its other.
    walls = np.concatenate([np.full(len(seam.points), _wall(seam)) for seam in site.seams])
    outline = np.r_[points, points - beside * walls[:, None]]
    return normal, outline + np.outer((points @ normal).max() - outline @ normal, normal)


def _wall(seam: Seam) -> float:
    return seam.thicknesses[0] / np.sin(np.radians(np.clip(seam.angle, 20, 160)))


def probes(site: WeldSite) -> Array:
    """A point on the attached member, and one on what it stands on."""
    seam, (normal, outline) = max(site.seams, key=lambda seam: seam.length), _plane(site)
    middle = len(seam.points) // 2
    root = seam.points[middle - 1 : middle + 1].mean(0)
    rising, beside = (leg[middle] for leg in _legs(seam))
    return np.array([root + rising * ((outline[0] - root) @ normal + 1) / max(0.2, rising @ normal), root + beside])


def _known(body: Body) -> dict[bytes, tuple[list[Body], list[bool]]]:
    return {}


def members_of(part: Part, sites: Sequence[WeldSite]) -> tuple[list[Part], list[bool]]:
    """Each has the part's name; the part itself, where the welds do not sever it.

    Also gives, for each weld, whether the solid is fused beyond its seams.
    """
    cuts = [(normal @ part.rotation, part.local(outline)) for normal, outline in map(_plane, sites)]
    key = b"".join((np.round(outline, 4) + 0.0).tobytes() for _, outline in cuts)
    known = part.body.study(_known)
    if key not in known:
        bodies = _cut(part.body, cuts)
        members = [replace(part, body=body) for body in bodies]
        # Flush seams leave no edge in one solid, so the picked ones may not go all round the member.
        fused = [not members or len(set(nearest_member(members, probes(site)))) == 1 for site in sites]
        if any(fused):
            wider = [_widened(part.body, *cut) if uncut else cut for cut, uncut in zip(cuts, fused, strict=True)]
            bodies = max(bodies, _cut(part.body, wider), key=len)
        known[key] = bodies, fused
    bodies, fused = known[key]
    return [replace(part, body=body) for body in bodies] or [part], fused


def nearest_member(members: Sequence[Part], points: Array) -> Array:
    boxes = np.array([member.box for member in members])[:, None]
    gaps = distance_to_boxes(boxes, points)
    best, nearest = np.full(len(points), np.inf), np.zeros(len(points), dtype=int)
    for number in np.argsort(gaps.min(1), kind="stable"):
        if len(maybe := np.flatnonzero(gaps[number] < best)):  # no nearer than its box
            found = np.round(distance_to(members[number], points[maybe]), 3)
            nearest[maybe[found < best[maybe]]] = number
            best[maybe] = np.minimum(best[maybe], found)
    return nearest


def _cut(body: Body, cuts: Sequence[tuple[Array, Array]]) -> list[Body]:
    """Nothing, where the solid stays whole or the kernel fails."""
    with suppress(RuntimeError, host.Part.OCCError):
        solids = body.shape.cut([_kerf(*cut) for cut in cuts]).Solids
        solids = [solid for solid in solids if solid.Volume > 1e-5 * body.volume]
        if len(solids) > 1 and abs(sum(solid.Volume for solid in solids) / body.volume - 1) < 0.02:
            return [Body(solid) for solid in solids]
    return []


def _widened(body: Body, normal: Array, outline: Array) -> tuple[Array, Array]:
    """The cut, over all of the section that its seams border on."""
    seams = outline[:: 1 + len(outline) // 40, None]
    with suppress(RuntimeError, host.Part.OCCError):
        for wire in body.shape.slice(host.App.Vector(*normal), float(outline[0] @ normal) + 1.5 * _KERF):
            loop = np.array([tuple(each) for edge in wire.OrderedEdges for each in edge.discretize(Deflection=0.1)])
            if distance_to_segments(seams, loop[:-1], loop[1:]).min() < _OVERCUT:
                outline = np.r_[outline, loop - 1.5 * _KERF * normal]
    return normal, outline


def _kerf(normal: Array, outline: Array) -> host.Shape:
    plane, turns = np.array(across(normal)), np.radians(np.arange(0, 360, 45))
    grown = (outline @ plane.T)[:, None] + _OVERCUT * np.c_[np.cos(turns), np.sin(turns)]
    corners = polygons.hull(np.round(grown.reshape(-1, 2), 2)) @ plane + (outline[0] @ normal + _KERF) * normal
    wire = host.Part.makePolygon([host.App.Vector(*corner) for corner in (*corners, corners[0])])
    return host.Part.Face(wire).extrude(host.App.Vector(*(_KERF * normal)))
