"""Cutting a weldment that is one solid back into its members, at its welds."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from mecajoints import host
from mecajoints.geometry import polygons
from mecajoints.geometry.body import Body
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.seams.seam import Seam, WeldSite
from mecajoints.vectors import Array, across, unit

_KERF = 0.02  # mm; the cut lies as far again above the root
_OVERCUT = 0.3  # mm all round the attached member
_LEVEL = 0.2  # mm within which a root lies in one plane


def _plane(site: WeldSite) -> tuple[Array, Array]:
    """The cut's normal, towards the attached member, and points that outline the member there."""
    points, rising, beside = (
        np.concatenate([of(seam) for seam in site.seams])
        for of in (lambda seam: seam.points, lambda seam: seam.legs[0], lambda seam: seam.legs[1])
    )
    standing = unit(rising - (rising * beside).sum(1)[:, None] * beside)
    normal = unit(standing.mean(0))
    if np.ptp(points @ normal) > _LEVEL:  # a saddle: cut square to the member, above its highest point
        normal = unit(rising.mean(0))
    # A wall that is welded on one face only is cut through to its other.
    behind = [seam.points - seam.legs[1] * _wall(seam) for seam in site.seams]
    outline = np.concatenate([points, *behind])
    return normal, outline + np.outer((points @ normal).max() - outline @ normal, normal)


def _wall(seam: Seam) -> float:
    return seam.thicknesses[0] / np.sin(np.radians(np.clip(seam.angle, 20, 160)))


def probes(site: WeldSite) -> Array:
    """A point on the attached member, and one on what it stands on."""
    seam, (normal, outline) = max(site.seams, key=lambda seam: seam.length), _plane(site)
    middle = len(seam.points) // 2
    root = seam.points[middle - 1 : middle + 1].mean(0)
    rising, beside = (leg[middle] for leg in seam.legs)
    return np.array([root + rising * ((outline[0] - root) @ normal + 1) / max(0.2, rising @ normal), root + beside])


def _known(body: Body) -> dict[bytes, list[Body]]:
    return {}


def members_of(part: Part, sites: Sequence[WeldSite]) -> list[Part]:
    """Each has the part's name. The part itself, where the welds do not sever it."""
    cuts = [(normal @ part.rotation, part.local(outline)) for normal, outline in map(_plane, sites)]
    key = b"".join(sorted((np.round(outline, 4) + 0.0).tobytes() for _, outline in cuts))
    known = part.body.study(_known)
    if key not in known:
        known[key] = []
        with suppress(RuntimeError, host.Part.OCCError):  # the welds are then said not to lie between two parts
            solids = part.body.shape.cut([_kerf(*cut) for cut in cuts]).Solids
            if abs(sum(solid.Volume for solid in solids) / part.body.volume - 1) < 0.02:
                known[key] = [Body(solid) for solid in solids if solid.Volume > 1e-5 * part.body.volume]
    return [replace(part, body=body) for body in known[key]] if len(known[key]) > 1 else [part]


def _kerf(normal: Array, outline: Array) -> host.Shape:
    plane, turns = np.array(across(normal)), np.radians(np.arange(0, 360, 45))
    grown = (outline @ plane.T)[:, None] + _OVERCUT * np.c_[np.cos(turns), np.sin(turns)]
    corners = polygons.hull(np.round(grown.reshape(-1, 2), 2)) @ plane + (outline[0] @ normal + _KERF) * normal
    wire = host.Part.makePolygon([host.App.Vector(*corner) for corner in (*corners, corners[0])])
    return host.Part.Face(wire).extrude(host.App.Vector(*(_KERF * normal)))
