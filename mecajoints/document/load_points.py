"""A load's point is stored in model axes, and is carried along when the part that it belongs to is moved.

Each object remembers that part, and where it was when the points were last right. Forces keep their directions.
"""

import json
import math
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

import numpy as np

from mecajoints import host
from mecajoints.assembly.loading import LOAD
from mecajoints.document import properties, storage
from mecajoints.document.measuring import Measured
from mecajoints.document.tree import matrix_at
from mecajoints.errors import InputError
from mecajoints.geometry.model import Model
from mecajoints.geometry.nearest import distance_to
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.places import carried
from mecajoints.language import tr
from mecajoints.vectors import Array, distance_to_boxes, point

PROPERTY = "PointAnchor"


def follow(obj: host.DocumentObject, geometry: Measured) -> None:
    """What cannot be read is left alone: it is reported where the object is read."""
    # A joint that is typed whole has no place in the model, and its points are taken from its own middle.
    placed = obj.Fingerprints != "[]" if storage.is_joint(obj) else obj.Kind == LOAD.key
    if not placed or not geometry.model.parts:
        return
    with suppress(InputError, ValueError, KeyError, TypeError):
        model, before, part = geometry.model, _anchor(obj), anchor_of(obj, geometry.model)
        named = [*(geometry.site.parts if geometry.site else ()), *(pick.part.name for pick in geometry.picks)]
        ours = part is not None and (not named or part.name in named)
        if part and ours and before["text"] == _text(obj) and before["place"] == _place(obj.Document, part):
            return
        if np.isnan(points := _points(obj)).all():
            return
        # Points that were typed since are already in the axes of the model as it stands.
        if part is not None and before["points"] == _digest(points):
            carry(obj, _motion(before["place"], _place(obj.Document, part)))
            anchor(obj, part if ours else _nearest(model, named, _points(obj)))
        elif geometry.fault is None:
            anchor(obj, _nearest(model, named, points))


def anchor_of(obj: host.DocumentObject, model: Model) -> Part | None:
    key = _anchor(obj).get("part")
    return next((part for part in model.parts if part.id == key), None) if key else None


def anchor(obj: host.DocumentObject, part: Part | None) -> None:
    """Take the points as right for this part where it is now. With none, the nearest is chosen at the next check."""
    stored = {}
    if part is not None:
        place = _place(obj.Document, part)
        stored = {"part": part.id, "place": place, "points": _digest(_points(obj)), "text": _text(obj)}
    if stored or hasattr(obj, PROPERTY):
        with _unnoticed(obj):
            if not hasattr(obj, PROPERTY):
                help = str(tr("The part that the load's point moves with."))
                obj.addProperty("App::PropertyString", PROPERTY, storage.GROUP, help, storage.HIDDEN | storage.OUTPUT)
            setattr(obj, PROPERTY, json.dumps(stored))


def carry(obj: host.DocumentObject, motion: Array) -> None:
    """Move the points by a (4, 4) matrix, but for those that an expression gives."""
    if np.allclose(motion, np.eye(4), atol=1e-7):
        return
    points = _points(obj)
    moved, slots = np.round(carried(motion, points), 6) + 0.0, properties.slots_of(obj)
    for slot in (slots.get(name.lstrip(".")) for name, _ in obj.ExpressionEngine):
        if slot is not None and slot.input.key == "at" and (row := slot.case or 0) < len(points):
            moved[row] = points[row]
    with _unnoticed(obj):
        if storage.is_joint(obj):
            storage.store_loads(obj, replace(storage.loads_of(obj), at=moved))
        elif len(moved):
            storage.set_typed(obj, {"at": point(moved[0])})


@contextmanager
def _unnoticed(obj: host.DocumentObject) -> Iterator[None]:
    """The change is the model's, and asks for no second recompute."""
    touched = "Touched" in obj.State
    with properties.showing():
        yield
    if not touched:
        obj.purgeTouched()


def _anchor(obj: host.DocumentObject) -> dict[str, Any]:
    with suppress(ValueError, TypeError):
        return dict(json.loads(getattr(obj, PROPERTY, "") or "{}"))
    return {}


def _points(obj: host.DocumentObject) -> Array:
    """(n, 3); NaN for a case that has none."""
    if storage.is_joint(obj):
        return storage.loads_of(obj).at
    return np.array(storage.typed_of(obj).get("at") or (), dtype=float).reshape(-1, 3)


def _digest(points: Array) -> int:
    return zlib.crc32((np.round(np.nan_to_num(points, nan=np.inf), 3) + 0.0).astype("<f8").tobytes())


def _text(obj: host.DocumentObject) -> int:
    """Spares reading a long table of cases at each recompute."""
    return zlib.crc32((obj.LoadCases if storage.is_joint(obj) else obj.Typed).encode("utf-8", "replace"))


def _nearest(model: Model, named: Sequence[str], points: Array) -> Part:
    middle = np.nanmean(points, axis=0)
    parts = [model.part(name) for name in dict.fromkeys(named) if name in model]
    if not parts:
        outside = distance_to_boxes(model.boxes, middle)
        parts = model.near(middle, float(distance_to(model.parts[outside.argmin()], middle[None])[0]) + 1)
    return min(parts, key=lambda part: (round(float(distance_to(part, middle[None])[0]), 1), part.body.volume))


def _place(document: host.Document, part: Part) -> dict[str, Any]:
    root, path = document.getObject(part.source.root), part.source.path
    around = matrix_at(root, path[: path.rfind(".", 0, -1) + 1]) if path else np.eye(4)
    return {
        "own": np.round(matrix_at(root, path), 12).tolist(),
        "container": np.round(around, 12).tolist(),
        "volume": float(f"{part.body.volume:.7g}"),
    }


def _motion(before: dict[str, Any], now: dict[str, Any]) -> Array:
    """A part that is resized is often placed anew to stay centred, which is no move: its container then tells."""
    key = "own" if math.isclose(before["volume"], now["volume"], rel_tol=1e-5) else "container"
    return np.asarray(np.array(now[key]) @ np.linalg.inv(before[key]))
