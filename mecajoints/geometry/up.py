"""Which way is up in a model, and where it would touch the floor."""

import numpy as np

from mecajoints.geometry import polygons
from mecajoints.geometry.body import Body
from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.surfaces import Form
from mecajoints.vectors import Array, Point, across, unit

WIDEST_GAP = 3.0  # mm: parts that are drawn up to this far apart still rest on one another, or on the floor
_LEVEL = 0.5  # mm between feet that all touch the floor
Z_UP, Y_UP = (0.0, 0.0, 1.0), (0.0, 1.0, 0.0)


def edge_points(body: Body) -> Array:
    return np.concatenate([np.empty((0, 3)), *(body.polyline(edge) for edge in range(len(body.edges)))])


def _skin_points(body: Body) -> Array:
    """The lowest point of a ball or of a tyre lies on no edge."""
    free_form = any(surface.form is Form.OTHER for surface in body.surfaces)
    return body.triangles.reshape(-1, 3) if free_form else body.study(edge_points)


def soles(parts: list[Part], up: Point, gap: float = WIDEST_GAP) -> dict[Part, Array]:
    """The parts that reach the floor, each with the corners by which it stands there."""
    normal = unit(up)
    reach = [float((part.box * normal).min(0).sum()) for part in parts]  # no part is lower than its box
    clouds: dict[Part, Array] = {}
    floor = np.inf
    for index in np.argsort(reach, kind="stable"):
        if reach[index] > floor + gap:
            break
        clouds[parts[index]] = cloud = parts[index].placed(parts[index].body.study(_skin_points))
        floor = min(floor, (cloud @ normal).min(initial=np.inf))
    plane, found = np.array(across(normal)), {}
    for part in (part for part in parts if part in clouds):
        heights = clouds[part] @ normal
        if (lowest := heights.min(initial=np.inf)) <= floor + gap:
            found[part] = polygons.hull(clouds[part][heights < lowest + 0.1] @ plane.T) @ plane + lowest * normal
    return found


def feet_of(parts: list[Part], up: Point) -> tuple[dict[Part, Array], bool]:
    """The soles that bear on a floor, and whether some are drawn short of it.

    A rail that clears the floor by a foot's thickness must not be held up by it. So what does not touch counts only
    where the model would have a much narrower base without it.
    """
    touching, near = soles(parts, up, _LEVEL), soles(parts, up)
    plane = np.array(across(up))
    least, most = (polygons.area(polygons.hull(np.concatenate(list(f.values())) @ plane.T)) for f in (touching, near))
    return (touching, False) if least >= 0.75 * most else (near, True)


def likely_ups(model: Model) -> list[Point]:
    """The likelier first, and both where it is a guess. CAD programs draw with Z up, as FreeCAD does, or with Y up."""
    lead = _standing(model, Y_UP) - _standing(model, Z_UP) if model.parts else -1.0
    ups = [Y_UP, Z_UP] if lead > 0.1 else [Z_UP, Y_UP]
    return ups[:1] if abs(lead) > 0.5 else ups


def _standing(model: Model, up: Point) -> float:
    """A score: things stand on a wide base, often on the ends of legs, and are seldom alike above and below."""
    feet, plane = soles(model.parts, up), np.array(across(up))
    base = polygons.hull(np.concatenate(list(feet.values())) @ plane.T)
    volumes = np.array([part.body.volume for part in model.parts])
    centre = volumes @ np.array([part.centre_of_mass for part in model.parts]) / volumes.sum()
    normals, offsets = polygons.edges(base)
    if len(base) < 3 or (normals @ plane @ centre > offsets).any():
        return 0.0
    low, high = model.boxes[:, 0].min(0), model.boxes[:, 1].max(0)
    width = polygons.area(base) / np.prod(np.abs(plane @ (high - low)))
    lopsided = abs((2 * centre - low - high) @ up) / ((high - low) @ up)
    touching = sum(polygons.area(polygons.hull(corners @ plane.T)) for corners in feet.values())
    on_legs = len(feet) > 1 and touching < 0.05 * polygons.area(base)
    return 0.5 + 0.5 * min(1.0, 2 * float(width)) + min(1.0, 5 * float(lopsided)) + on_legs
