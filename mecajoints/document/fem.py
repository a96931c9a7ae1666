"""What the FEM workbench's constraints mean, in model axes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from mecajoints import host, units
from mecajoints.document.references import locate
from mecajoints.document.tree import is_array, is_link, matrix_at
from mecajoints.errors import InputError, PickError, located
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.places import carried
from mecajoints.language import Text, tr
from mecajoints.vectors import Array, point, unit

_HOLDING = ("Fixed", "Displacement", "Bearing", "Spring", "RigidBody")
_MOST_PEAKS = 24
_GRAVITY = 9810.0  # mm/s²


@dataclass(frozen=True, eq=False)
class Analysis:
    obj: host.DocumentObject | None  # None for the constraints that are in none
    constraints: tuple[host.DocumentObject, ...]

    @property
    def name(self) -> str:
        return self.obj.Label if self.obj else "FEM"

    @cached_property
    def holding(self) -> frozenset[object]:
        """Equal for two analyses that are held alike."""
        return frozenset(
            ("Fixed" if is_fixed(one) else one.Name, obj.FullName, name)
            for one in self.constraints
            if _type(one) in _HOLDING and (_type(one) != "RigidBody" or "Constraint" in _modes(one))
            for obj, names in one.References
            for name in names
        )


@dataclass(frozen=True, eq=False)
class Place:
    picks: list[Pick]
    motion: Array  # (4, 4), from where the analysis has the part to where it counts: a link may show it elsewhere


def analyses_of(document: host.Document) -> list[Analysis]:
    grouped: dict[host.DocumentObject | None, list[host.DocumentObject]] = {}
    for obj in document.Objects:
        if _type(obj) and not getattr(obj, "Suppressed", False):
            holder = next((user for user in obj.InList if user.isDerivedFrom("Fem::FemAnalysis")), None)
            grouped.setdefault(holder, []).append(obj)
    return [Analysis(holder, tuple(constraints)) for holder, constraints in grouped.items()]


def _type(obj: host.DocumentObject) -> str:
    """Such as "Force"; empty for what is no constraint."""
    name = str(getattr(getattr(obj, "Proxy", None), "Type", "")) or obj.TypeId
    return name.removeprefix("Fem::Constraint") if name.startswith("Fem::Constraint") else ""


def _modes(rigid: host.DocumentObject) -> list[str]:
    return [getattr(rigid, f"{motion}Mode{axis}") for motion in ("Translational", "Rotational") for axis in "XYZ"]


def is_load(obj: host.DocumentObject) -> bool:
    return _type(obj) in ("Force", "Pressure", "SelfWeight") or (_type(obj) == "RigidBody" and "Load" in _modes(obj))


def is_fixed(obj: host.DocumentObject) -> bool:
    if _type(obj) == "RigidBody":
        return set(_modes(obj)) == {"Constraint"} and not obj.Displacement.Length and not obj.Rotation.Angle
    if _type(obj) == "Displacement":
        return not any(
            getattr(obj, f"{axis}Free")
            or float(getattr(obj, f"{axis}Displacement"))
            or getattr(obj, f"has{axis.upper()}Formula", False)
            for axis in "xyz"
        )
    return _type(obj) == "Fixed"


def left_out(obj: host.DocumentObject) -> Text | None:
    if _type(obj) == "RigidBody" and "Constraint" in _modes(obj) and not is_fixed(obj):
        return tr("the motions that {name} holds or imposes are not taken over", name=obj.Label)
    return None if is_load(obj) or is_fixed(obj) else tr("{name} is of a type that is not taken over", name=obj.Label)


def place_of(model: Model, constraint: host.DocumentObject) -> Place:
    if _type(constraint) == "SelfWeight":
        return Place([], np.eye(4))
    found = [_pick(model, obj, name) for obj, names in constraint.References for name in names]
    if not found:
        raise PickError(tr("it refers to no face, edge or vertex"))
    return Place([pick for pick, _ in found], found[0][1])


def _pick(model: Model, obj: host.DocumentObject, element: str) -> tuple[Pick, Array]:
    """FEM names the object itself, not the way to it from the top of the tree."""
    ways = [(root, path) for root, path in obj.Parents if root.Document is obj.Document]
    own = [(root, path) for root, path in ways if not any(is_link(o) or is_array(o) for o in _on(root, path))]
    root, path = next(iter(own), (obj, ""))
    try:
        return locate(model, root, path + element), np.eye(4)
    except PickError:
        # It may be only the original of a part. Which of several copies is meant cannot be told.
        chain = [*_on(root, path), obj]
        copies = [part for part in model.parts if _shown_by(obj.Document, part.source.root, part.source.path) in chain]
        if len(copies) != 1:
            raise
        top, way = obj.Document.getObject(copies[0].source.root), copies[0].source.path
        original = _shown_by(obj.Document, top.Name, way)
        inner = "" if original is obj else f"{obj.Name}."
        motion = matrix_at(top, way + inner) @ np.linalg.inv(matrix_at(root, path))
        return locate(model, top, way + inner + element), motion


def _on(root: host.DocumentObject, path: str) -> list[host.DocumentObject]:
    return list(root.getSubObjectList(path)[:-1]) if path else []


def _shown_by(document: host.Document, root: str, path: str) -> host.DocumentObject:
    return document.getObject(root).getSubObject(path, retType=1).getLinkedObject(True)


def load_of(constraint: host.DocumentObject, place: Place, factor: float) -> dict[str, Any]:
    """The plain values of our load."""
    kind, turn = _type(constraint), place.motion[:3, :3]
    if kind == "Pressure":
        return {"pressure": factor * _plain(constraint.Pressure, units.STRESS) * (-1 if constraint.Reversed else 1)}
    if kind == "Force":
        return {"force": _rounded(factor * _plain(constraint.Force, units.FORCE) * _direction(constraint, place))}
    if kind == "SelfWeight":
        return _weight(constraint)
    given = [
        getattr(constraint, f"{name}{axis}").getValueAs(of).Value * (mode == "Load")
        for (name, of, axis), mode in zip(
            ((name, of, axis) for name, of in (("Force", "N"), ("Moment", "N*mm")) for axis in "XYZ"),
            _modes(constraint),
            strict=True,
        )
    ]
    force, moment = factor * np.reshape(given, (2, 3)) @ turn.T
    at = carried(place.motion, point(constraint.ReferenceNode))
    return {"force": _rounded(force), "moment": _rounded(moment), "at": _rounded(at)}


def _weight(constraint: host.DocumentObject) -> dict[str, Any]:
    if hasattr(constraint, "GravityDirection"):
        size, down = constraint.GravityAcceleration.Value, point(constraint.GravityDirection)
    else:
        size, down = _GRAVITY, (constraint.Gravity_x, constraint.Gravity_y, constraint.Gravity_z)
    if abs(size / _GRAVITY - 1) < 0.005:
        return {"self_weight": True, "down": _rounded(unit(down))}
    return {"acceleration": _rounded(units.read(f"{size / 1000!r} m/s^2", units.ACCELERATION) * unit(down))}


def _direction(force: host.DocumentObject, place: Place) -> Array:
    """FreeCAD's vector has Reversed in it, but leaves out the containers of the object that gives it."""
    stored = np.array(point(force.DirectionVector))
    if force.Direction:
        holder = force.Direction[0].getParentGeoFeatureGroup()
        turned = holder.getGlobalPlacement().Rotation.multVec(force.DirectionVector) if holder else stored
        return np.asarray(place.motion[:3, :3] @ point(turned))
    face = next((pick.shape for pick in place.picks if pick.element == "Face"), None)
    sense = float(stored @ point(force.NormalDirection))
    if face is None or abs(sense) < 0.999:
        return np.asarray(place.motion[:3, :3] @ stored)
    u0, u1, v0, v1 = face.ParameterRange
    return np.asarray(np.sign(sense) * np.array(point(face.normalAt((u0 + u1) / 2, (v0 + v1) / 2))))


def _rounded(vector: Array) -> tuple[float, float, float]:
    return point(np.round(vector, 9) + 0.0)


def _plain(value: object, dimension: units.Dimension) -> float:
    """FreeCAD 0.20 keeps floats in N and MPa, and later versions quantities."""
    return value if isinstance(value, float) else units.read(value, dimension)


def peaks(loads: Sequence[host.DocumentObject]) -> dict[float, tuple[float, ...]]:
    """By time, the factor on each load, at the moments that may govern. Amplitudes are linear between their points."""
    curves = [_amplitude(load) for load in loads]
    times = sorted({float(time) for curve in curves if curve is not None for time in curve[:, 0]}) or [1.0]
    factors = np.array([[1.0 if c is None else np.interp(time, *c.T) for c in curves] for time in times])
    kept = [index for index, row in enumerate(factors) if row.any()]
    for index in list(kept):
        # What lies between two other moments, or between one and no load at all, is no worse than they are.
        ends = np.array([np.zeros(len(loads)), *(factors[other] for other in kept if other != index)])
        if len(ends) > 1 and _is_between(factors[index], ends):
            kept.remove(index)
    if len(kept) > _MOST_PEAKS:
        raise InputError(
            tr("the amplitudes give {count} load cases: import those that govern as a load table", count=len(kept))
        )
    return {times[index]: tuple(factors[index].tolist()) for index in kept}


def _is_between(row: Array, ends: Array) -> bool:
    ways = unit(ends - row)
    return bool((np.abs(ends - row).max(1) < 1e-12).any() or (ways @ ways.T).min() < -1 + 1e-12)


def _amplitude(load: host.DocumentObject) -> Array | None:
    """Rows of a time and a factor."""
    if not getattr(load, "EnableAmplitude", False):
        return None
    with located(load.Label):
        try:
            numbers = [float(word) for line in load.AmplitudeValues for word in line.split(",") if word.strip()]
            curve = np.reshape(numbers, (-1, 2))
        except ValueError:
            curve = np.empty((0, 2))
        if not len(curve) or not np.isfinite(curve).all() or (np.diff(curve[:, 0]) <= 0).any():
            raise InputError(tr("its amplitude must be pairs of a time and a factor, with rising times"))
    return curve
