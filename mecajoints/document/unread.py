"""What an author shows as a part and is no solid: a shell, a mesh, or a link to a file that is missing."""

import itertools
from collections.abc import Sequence

import numpy as np

from mecajoints import host
from mecajoints.document.lineage import Uses
from mecajoints.document.tree import Instance, is_broken_link
from mecajoints.geometry.body import ShapeIndex, box_of
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.parts.source import Source, Unread
from mecajoints.geometry.up import WIDEST_GAP
from mecajoints.language import Text, tr
from mecajoints.vectors import Array, point

_SAME_BOX = 0.03  # of its diagonal, by which a mesh's box may differ from that of the solid that it shows


def unread_of(one: Instance, source: Source, parts: Sequence[Part], uses: Uses) -> Unread | None:
    """`parts` are those that count."""
    target, name = one.target, source.label
    if is_broken_link(target):
        return Unread(source, tr("{name} is a link to a file or an object that is missing", name=name))
    if target.isDerivedFrom("Mesh::Feature"):
        if not target.Mesh.CountFacets:
            return None
        box, closed = _placed_box(one), target.Mesh.isSolid()
        reason = tr("{name} is a mesh, not a solid", name=name)
        return _if_a_part(one, source, reason, box, abs(target.Mesh.Volume) if closed else None, parts)
    if one.shape.isNull():
        return Unread(source, source.fault) if source.fault and _makes_solids(target) else None
    faces = _loose_faces(one)
    if not faces or (not one.solids and _is_built_on(one.obj, uses)):
        return None
    skin = host.Part.Compound(faces)
    if skin.findPlane() is not None:
        return None
    reason = tr("{name} has faces that belong to no solid", name=name)
    reason = reason if one.solids else tr("{name} is a shell, not a solid", name=name)
    shells = [] if one.solids else one.shape.Shells
    closed = bool(shells) and all(shell.isClosed() for shell in shells)
    return _if_a_part(one, source, reason, box_of(skin), sum(abs(s.Volume) for s in shells) if closed else None, parts)


def _makes_solids(obj: host.DocumentObject) -> bool:
    """A body with nothing but a sketch in it is empty, and lacks nothing."""
    return not obj.isDerivedFrom("PartDesign::Body") or obj.Tip is not None


def _loose_faces(one: Instance) -> list[host.Shape]:
    if one.shape.countElement("Face") <= sum(solid.countElement("Face") for solid in one.solids):
        return []
    owned = ShapeIndex([face for solid in one.solids for face in solid.Faces])
    return [face for face in one.shape.Faces if owned.find(face) is None]


def _is_built_on(obj: host.DocumentObject, uses: Uses) -> bool:
    return any(user.isDerivedFrom("Part::Feature") and user.Shape.Solids for user, _ in uses.of(obj))


def _placed_box(one: Instance) -> Array:
    """A mesh's points already have its own placement in them."""
    whole = one.root.getSubObject(one.path, retType=2)[1].multiply(one.target.Placement.inverse().toMatrix())
    matrix = np.array(whole.A).reshape(4, 4)
    corners = np.array(list(itertools.product(*box_of(one.target.Mesh).T))) @ matrix[:3, :3].T + matrix[:3, 3]
    return np.array([corners.min(0), corners.max(0)])


def _if_a_part(
    one: Instance, source: Source, reason: Text, box: Array, volume: float | None, parts: Sequence[Part]
) -> Unread | None:
    """Not if it is a solid's double, made for printing or converted from; nor if it is hidden and lies aside."""
    boxes = np.array([part.box for part in parts]).reshape(-1, 2, 3)
    if (np.abs(boxes - box).max((1, 2), initial=0) < _SAME_BOX * np.linalg.norm(box[1] - box[0])).any():
        return None
    touching = ((boxes[:, 0] <= box[1] + WIDEST_GAP) & (boxes[:, 1] >= box[0] - WIDEST_GAP)).all(1).any()
    if one.hidden and (not touching or _has_users(one.obj)):
        return None
    return Unread(source, reason, (point(box[0]), point(box[1])), volume or float(np.prod(box[1] - box[0])))


def _has_users(obj: host.DocumentObject) -> bool:
    return any(not user.hasExtension("App::GroupExtension") for user in obj.InList)
