"""How deep a part's holes are threaded, which Part Design knows and the shape does not show."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from mecajoints import host
from mecajoints.document.lineage import ancestry, body_of
from mecajoints.document.tree import Instance, matrix_at
from mecajoints.geometry.holes.bores import Bore, bores_of
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.parts.source import Thread
from mecajoints.geometry.places import congruence
from mecajoints.vectors import Array, point, unit

_SAME = 0.05  # mm


@dataclass(frozen=True, eq=False)
class _Drilling:
    """One hole of a Hole feature, in the axes of the part's body."""

    feature: host.DocumentObject
    mouth: Array
    inwards: Array

    def enters(self, box: Array) -> bool:
        ends = np.array([self.mouth, self.mouth + self.inwards * _depth(self.feature)])
        return bool((ends.min(0) <= box[1]).all() and (ends.max(0) >= box[0]).all())

    def made(self, bore: Bore) -> bool:
        aside = bore.origin - self.mouth
        if np.linalg.norm(np.cross(aside, self.inwards)) > 0.2 * bore.radius or abs(bore.axis @ self.inwards) < 0.999:
            return False
        near, far = sorted((_ends(bore) - self.mouth) @ self.inwards)
        return bool(_fits(self.feature, bore) and far > 0 and near < _depth(self.feature) - _SAME)


def holes_in(obj: host.DocumentObject) -> list[host.DocumentObject]:
    """The Hole features that its shape is made with; none unless one of them is threaded."""
    holes = [one for one in ancestry(obj) if one.isDerivedFrom("PartDesign::Hole")]
    holes = [hole for hole in holes if hole.Profile and not getattr(hole, "Suppressed", False)]
    return holes if any(hole.Threaded for hole in holes) else []


def threads_of(one: Instance, part: Part, holes: Sequence[host.DocumentObject]) -> tuple[Thread, ...]:
    drillings, copied = list[_Drilling](), list[host.DocumentObject]()
    for hole in holes:
        body = body_of(hole)
        motion = _congruence(getattr(body, "Tip", None) or body, part)
        if motion is None or any(_repeats(feature, hole) for feature in getattr(body, "Group", ())):
            copied.append(hole)
        drillings += _drillings(hole, _through_placements(one, body, part) if motion is None else motion)
    bores = [bore for bore in part.body.study(bores_of) if not bore.slotted]
    drilled = {bore: [drilling for drilling in drillings if drilling.made(bore)] for bore in bores}
    # A hole that is tapered, or that a later feature has opened, is no bore and is threaded all the same.
    own = [d for d in drillings if d.feature.Threaded and d.enters(part.body.box)]
    found = [(d.feature, d.mouth, d.inwards, _threaded(d.feature)) for d in own]
    for bore, makers in drilled.items():
        if not makers and (hole := _pattern_of(bore, copied, drilled)) is not None:
            found.append((hole, *_copy(hole, bore, drilled, part)))
    return tuple(
        Thread(point(part.placed(mouth)), point(part.turned(inwards)), _diameter(hole), depth)
        for hole, mouth, inwards, depth in found
    )


def _repeats(feature: host.DocumentObject, hole: host.DocumentObject) -> bool:
    """Since FreeCAD 1.0 a pattern may repeat the whole body."""
    if not feature.isDerivedFrom("PartDesign::Transformed"):
        return False
    return hole in feature.Originals or not re.search("(?i)tool|feature", getattr(feature, "TransformMode", "tool"))


def _drillings(hole: host.DocumentObject, motion: Array) -> Iterator[_Drilling]:
    profile, names = hole.Profile
    if profile.isDerivedFrom("Part::Part2DObject"):
        origin, normal = profile.Placement.Base, profile.Placement.Rotation.multVec(host.App.Vector(0, 0, 1))
    elif plane := host.Part.getShape(profile, next(iter(names), ""), needSubElement=True).findPlane():
        origin, normal = plane.Position, plane.Axis
    else:
        return
    for tool in hole.AddSubShape.Solids:
        middle = hole.Placement.multVec(tool.CenterOfMass)
        down = normal * (middle - origin).dot(normal)
        yield _Drilling(hole, (motion @ (*point(middle - down), 1))[:3], unit(motion[:3, :3] @ point(down)))


def _congruence(tip: host.DocumentObject, part: Part) -> Array | None:
    """The motion that takes a body's solid onto the part: links, clones, mirrors and arrays keep its numbering."""
    motions = (congruence(solid, part.body.shape) for solid in tip.Shape.Solids)
    return next((motion for motion in motions if motion is not None), None)


def _through_placements(one: Instance, body: host.DocumentObject, part: Part) -> Array:
    """Where a body is if features outside it, such as a cut, have changed it and left it in place."""
    to_model = matrix_at(one.root, one.path) @ np.array(body.Placement.toMatrix().A).reshape(4, 4)
    to_body = np.eye(4)
    to_body[:3] = np.c_[part.rotation.T, -part.rotation.T @ part.translation]
    return np.asarray(to_body @ to_model)


def _pattern_of(
    bore: Bore, holes: Sequence[host.DocumentObject], drilled: dict[Bore, list[_Drilling]]
) -> host.DocumentObject | None:
    """The threaded hole that a bore is a copy of; where it may be one of several, the least threaded."""
    fitting = [hole for hole in holes if _fits(hole, bore)]
    alike = [
        hole
        for hole in fitting
        if any(abs(old.end - old.start - bore.end + bore.start) < _SAME for old, _ in _originals(hole, drilled))
    ]
    return min((hole for hole in alike or fitting if hole.Threaded), key=_threaded, default=None)


def _originals(hole: host.DocumentObject, drilled: dict[Bore, list[_Drilling]]) -> list[tuple[Bore, _Drilling]]:
    return [(bore, drilling) for bore, makers in drilled.items() for drilling in makers if drilling.feature is hole]


def _copy(
    hole: host.DocumentObject, bore: Bore, drilled: dict[Bore, list[_Drilling]], part: Part
) -> tuple[Array, Array, float]:
    """The mouth, the way in and the depth. FreeCAD does not tell a pattern's motions, so the bore has to."""
    ends, depth = _ends(bore), _threaded(hole)
    ways = [(ends[0], ends[1], bore.axis), (ends[1], ends[0], -bore.axis)]
    if bore.blind:
        near, _, inwards = ways[bore.mouths[0].blind]
        floor = bore.origin + bore.axis * bore.mouths[not bore.mouths[0].blind].height
        # Through all, or to a depth that includes the drill's point: then the floor does not tell.
        to_floor = hole.DepthType == "Dimension" and not getattr(hole, "DrillForDepth", False)
        return (floor - inwards * _depth(hole) if to_floor else near), inwards, depth
    middle = part.local(part.centre_of_mass)
    for old, drilling in _originals(hole, drilled):
        first, last = sorted(_ends(old), key=lambda end: float(end @ drilling.inwards))
        lead = float((first - drilling.mouth) @ drilling.inwards)
        level = [way for way in ways if way[2] @ drilling.inwards > 0.999 and abs((way[0] - first) @ way[2]) < _SAME]
        reach = np.linalg.norm([first - middle, last - middle], axis=1)
        opposite = [way for way in ways if np.allclose(np.linalg.norm(way[:2] - middle, axis=1), reach, atol=0.5)]
        if len(told := level or opposite) == 1:
            return told[0][0] - lead * told[0][2], told[0][2], depth
    # Either end may be the mouth: only what is threaded in both cases counts.
    length = bore.end - bore.start
    bare = min(max(0.0, length - depth), length / 2)
    return ends[0] + bare * bore.axis, bore.axis, length - 2 * bare


def _ends(bore: Bore) -> Array:
    return np.array([bore.origin + bore.axis * height for height in (bore.start, bore.end)])


def _fits(hole: host.DocumentObject, bore: Bore) -> bool:
    return bool(abs(2 * bore.radius - hole.Diameter.Value) < (0.1 * bore.radius if bore.threaded else _SAME))


def _depth(hole: host.DocumentObject) -> float:
    return float(hole.Depth.Value if hole.DepthType == "Dimension" else hole.AddSubShape.BoundBox.DiagonalLength)


def _threaded(hole: host.DocumentObject) -> float:
    return _depth(hole) if hole.ThreadDepthType == "Hole Depth" else min(_depth(hole), float(hole.ThreadDepth.Value))


def _diameter(hole: host.DocumentObject) -> float:
    """Nominal, where FreeCAD gives it; else that of the tap drill."""
    metric = re.match(r"M(\d+(?:\.\d+)?)", hole.ThreadSize)
    return float(metric[1] if metric else getattr(hole, "ThreadDiameter", hole.Diameter).Value)
