"""The instances in a document's tree: each way from a top-level object, through containers and links, to a shape."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from mecajoints import host
from mecajoints.vectors import Array

_NOT_PARTS = ("PartDesign::ShapeBinder", "PartDesign::SubShapeBinder", "Part::Datum", "Part::Part2DObject")


@dataclass(frozen=True)
class Step:
    obj: host.DocumentObject
    path: str  # dotted, from the top-level object
    repeated: bool = False  # reached as the original of a link array, and not as a container's member


@dataclass(frozen=True, eq=False)
class Instance:
    steps: tuple[Step, ...]
    hidden: tuple[host.DocumentObject, ...] = ()  # those on the way that hide it

    @property
    def root(self) -> host.DocumentObject:
        return self.steps[0].obj

    @property
    def path(self) -> str:
        return self.steps[-1].path

    @property
    def obj(self) -> host.DocumentObject:
        return self.steps[-1].obj

    @property
    def target(self) -> host.DocumentObject:
        """The object that makes the shape, through any links."""
        return self.obj.getLinkedObject(True)

    @property
    def members(self) -> list[host.DocumentObject]:
        """The objects on the way that stand in the tree themselves."""
        return [step.obj for step in self.steps if not step.repeated]

    @cached_property
    def shape(self) -> host.Shape:
        """In model axes; null for a mesh or a broken link."""
        return shape_at(self.root, self.path) if self.target.isDerivedFrom("Part::Feature") else host.Part.Shape()

    @cached_property
    def solids(self) -> list[host.Shape]:
        return [] if self.shape.isNull() else self.shape.Solids


def top_level(document: host.Document) -> list[host.DocumentObject]:
    held = {member.Name for obj in document.Objects if not is_link(obj) for member in _held_by(obj)}
    return [obj for obj in document.Objects if obj.Name not in held]


def instances(root: host.DocumentObject) -> Iterator[Instance]:
    return _below(Instance((Step(root, ""),), () if root.Visibility else (root,)))


def shape_at(root: host.DocumentObject, path: str) -> host.Shape:
    """In model axes: an object's shape, or the face, edge or vertex that ends the path. Null if there is none."""
    holder = root.getSubObject(path, retType=1)
    # FreeCAD keeps what it has read through a link, and a change two files away does not clear that.
    if holder is not None and holder.getLinkedObject(True).Document is not root.Document:
        shape = root.getSubObject(path)
        if isinstance(shape, host.Part.Shape):
            return shape
    return host.Part.getShape(root, path, needSubElement=True)


def matrix_at(root: host.DocumentObject, path: str) -> Array:
    """(4, 4), from the axes of the object at the end of the path to those of the model."""
    return np.array(root.getSubObject(path, retType=4).A).reshape(4, 4)


def is_link(obj: host.DocumentObject) -> bool:
    return obj.getLinkedObject(True) is not obj


def is_array(obj: host.DocumentObject) -> bool:
    return obj.isDerivedFrom("App::Link") and obj.ElementCount > 0


def is_broken_link(obj: host.DocumentObject) -> bool:
    return (obj.isDerivedFrom("App::Link") or obj.isDerivedFrom("App::LinkElement")) and obj.LinkedObject is None


def is_construction(obj: host.DocumentObject) -> bool:
    return any(obj.isDerivedFrom(name) for name in _NOT_PARTS)


def _held_by(obj: host.DocumentObject) -> list[host.DocumentObject]:
    """Plain folders place nothing, and are seen through."""
    if any(obj.isDerivedFrom(name) for name in ("App::Part", "PartDesign::Body", "PartDesign::Boolean")):
        return obj.Group
    return getattr(obj, "ElementList", None) or []


def _below(here: Instance, in_linked_folder: bool = False) -> Iterator[Instance]:
    obj, target = here.obj, here.target
    if is_broken_link(target) or target.isDerivedFrom("Mesh::Feature"):
        yield here
    elif target.isDerivedFrom("Part::Feature"):
        if not is_construction(target):
            yield here
    elif is_array(target) and (target is obj or not target.ElementList):
        original = target.LinkedObject[0] if isinstance(target.LinkedObject, tuple) else target.LinkedObject
        for index in range(target.ElementCount):
            step = Step(original, f"{here.path}{index}.", repeated=True)
            shown = all(target.VisibilityList[index : index + 1])
            yield from _below(Instance((*here.steps, step), here.hidden + (() if shown else (obj,))))
    else:
        # A container lists the members of its folders as its own, but a link to a folder has to open it.
        opened = target.isDerivedFrom("App::DocumentObjectGroup") and (
            in_linked_folder or target is not obj or here.steps[-1].repeated
        )
        for member in target.Group if opened else _held_by(target):
            told = target.isElementVisible(member.Name)  # negative where the container leaves it to the member
            inner = replace(here, steps=(*here.steps, Step(member, f"{here.path}{member.Name}.")))
            shown = member.Visibility if told < 0 else told
            yield from _below(inner if shown else replace(inner, hidden=(*here.hidden, member)), opened)
