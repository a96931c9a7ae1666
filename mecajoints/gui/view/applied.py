"""What the assembly's loads and supports show."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from mecajoints import units
from mecajoints.assembly.loading import LOAD, SUPPORT, Applied
from mecajoints.assembly.study import Study
from mecajoints.geometry.model import Model
from mecajoints.geometry.patches import Patch
from mecajoints.geometry.up import soles
from mecajoints.gui.view.look import Look, Pointer, Push, Stand, caption_of, size_text
from mecajoints.joints.base.result import Result
from mecajoints.language import tr
from mecajoints.vectors import Array, Point, across, point, unit

_PRESSURE_ARROWS, _FLOOR_MARKS = 7, 6


def floor_of(study: Study, support: Applied) -> Result[Any, Any] | None:
    return next((floor for floor in study.floors if support.role is SUPPORT and floor.name == support.name), None)


def look_of_applied(
    applied: Applied, model: Model, up: Point, system: units.System = "metric", floor: Result[Any, Any] | None = None
) -> Look:
    """One that cannot be used shows nothing, since it does nothing. `floor` is its sliding and tipping over."""
    if applied.fault is not None:
        return Look()
    if applied.role is SUPPORT:
        if applied["type"] == "floor" and not applied.patches:
            stands = _feet(model, up)
        else:
            stands = [_stand(patch, applied["type"], model, up) for patch in applied.patches]
        if floor is not None and stands:
            pointers = (Pointer.to(stands[0].at),)
            return Look(stands=tuple(stands), caption=caption_of(floor), severity=floor.severity, pointers=pointers)
        return Look(stands=(*(replace(stand, text=applied.name) for stand in stands[:1]), *stands[1:]))
    if applied.role is not LOAD:
        return Look()
    pushes = list(_pushes(applied, model, up, system))
    if pushes and pushes[0].text != applied.name.lower():
        pushes[0] = replace(pushes[0], text=str(tr("{place}: {cause}", place=applied.name, cause=pushes[0].text)))
    return Look(pushes=tuple(pushes))


def _pushes(load: Applied, model: Model, up: Point, system: units.System) -> Iterator[Push]:
    """Of several arrows for one figure, the first alone is written on."""
    prefix = "Δ " if load["cycles"] else ""
    down = point(unit(load["down"]) if any(load["down"] or ()) else 0.0 - unit(up))
    drawn = [(down, False, units.show(load["mass"], "kg", system, figures=3))] if load["mass"] else []
    for moment, vector in ((False, load["force"]), (True, load["moment"])):
        if vector is not None and any(vector):
            drawn.append((point(unit(vector)), moment, size_text(vector, moment, system)))
    for direction, moment, text in drawn:
        push = Push((0, 0, 0), direction, moment, prefix + text)
        if load["at"] is not None:
            yield replace(push, at=point(load["at"]), lever=load.patches[0].centre if load.patches else None)
            continue
        for number, patch in enumerate(load.patches):
            into = bool(patch.outward.sum(0) @ push.direction < -0.3 * patch.weights.sum())
            yield replace(push, at=patch.centre, text="" if number else push.text, arriving=into)
    if pressure := load["pressure"]:
        text = prefix + units.show(pressure, "MPa", system, figures=3)
        for patch in load.patches:
            for row in _spread(patch.points, _PRESSURE_ARROWS) if patch.outward.any() else ():
                direction = point(-np.sign(pressure) * unit(patch.outward[row]))
                yield Push(point(patch.points[row]), direction, text=text, share=0.5, arriving=pressure > 0)
                text = ""
    accelerated = load["acceleration"] is not None and any(load["acceleration"])
    if model.parts and (load["self_weight"] or accelerated):
        masses = [part.mass.value for part in model.parts]
        centre = point(np.average([part.centre_of_mass for part in model.parts], axis=0, weights=masses))
        if load["self_weight"]:
            yield Push(centre, down, text=str(tr("Self-weight")).lower())
        if accelerated:
            text = units.show(float(np.linalg.norm(load["acceleration"])), "mm/s²", system, figures=3)
            yield Push(centre, point(unit(load["acceleration"])), text=prefix + text)


def _spread(points: Array, count: int) -> list[int]:
    """Rows that lie far apart, starting from the middle."""
    rows = [int(np.linalg.norm(points - points.mean(0), axis=1).argmin())]
    apart = np.linalg.norm(points - points[rows[0]], axis=1)
    while len(rows) < count and apart.max() > 0:
        rows.append(int(apart.argmax()))
        apart = np.minimum(apart, np.linalg.norm(points - points[rows[-1]], axis=1))
    return rows


def _feet(model: Model, up: Point) -> list[Stand]:
    """A mark under each part that reaches the floor, or under the corners of one that stands there alone."""
    feet = list(soles(model.parts, up).values())
    if not feet:
        return []
    spots = feet[0] if len(feet) == 1 else np.array([corners.mean(0) for corners in feet])
    return [Stand(point(spots[row]), point(0.0 - unit(up)), "floor") for row in _spread(spots, _FLOOR_MARKS)]


def _stand(patch: Patch, form: str, model: Model, up: Point) -> Stand:
    if patch.pivot is not None and patch.axis is not None:  # under the seat
        axis = np.array(patch.axis)
        down = unit((axis @ up) * axis - up) if abs(axis @ up) < 0.99 else across(axis)[0]
        radius = np.linalg.norm(np.cross(patch.points - patch.pivot, axis), axis=1).mean()
        return Stand(point(patch.pivot + radius * down), point(down), form)
    outward = patch.outward.sum(0)
    if np.linalg.norm(outward) < 0.1 * patch.weights.sum():
        outward = patch.centre - model.part(patch.part).box.mean(0)
    return Stand(patch.centre, point(unit(outward)), form)
