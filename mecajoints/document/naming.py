"""The name under which an author sees a part, and the one that jobs written by release 0.1.0 know it by."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache

from mecajoints import host
from mecajoints.document.tree import Instance, Step, is_array, is_construction, is_link

# What an exporter writes for want of a name, and what FreeCAD calls a new feature, in English, French and German.
_NO_NAME = re.compile(
    r"(SOLID|COMPOUND|COMPSOLID|SHELL|ASSEMBLY|NAUO|Part__Feature|Undefined|Open CASCADE STEP.*|=>.*|)[ _]?\d*"
)
_DEFAULT = re.compile(
    r"(Body|Corps|Körper|Pad|Pocket|Hole|Revolution|Revolve|Extrude|Loft|Sweep|Fillet|Chamfer|Cut|Fusion|Common|Compound"
    r"|Box|Cube|Würfel|Cylinder|Cylindre|Zylinder|Tube|Shape|Solid|Feature|Clone|(Path|Point)?Array|Part|Link|LinkGroup|Assembly)\d*"
)


def labels(found: Sequence[Instance]) -> dict[Instance, str]:
    held = Counter((one.root.Name, path) for one in found for path in {step.path for step in one.steps})
    return {one: _label(one, held) for one in found}


def is_telling(label: str) -> bool:
    return not _NO_NAME.fullmatch(label) and not _DEFAULT.fullmatch(label)


def _label(one: Instance, held: Counter[tuple[str, str]]) -> str:
    """Its own, unless a container or a link that holds nothing else says more."""
    label = _name(one.obj)
    for outer, inner in reversed(list(zip(one.steps, one.steps[1:], strict=False))):
        name, alone = _name(outer.obj), held[one.root.Name, (inner if inner.repeated else outer).path] == 1
        if is_telling(name) and (
            _NO_NAME.fullmatch(label) or (alone and (not is_telling(label) or _renames(outer, inner, label)))
        ):
            label = name
    return label


def _name(obj: host.DocumentObject) -> str:
    linked = obj.getLinkedObject(True).Label
    return linked if not is_telling(obj.Label) and is_telling(linked) else obj.Label


def _renames(outer: Step, inner: Step, label: str) -> bool:
    """Whether a link has a name that its author gave it. FreeCAD's own is the original's, with another number."""
    link = outer.obj
    if not (is_link(link) or is_array(link)) or any(user.isDerivedFrom("App::LinkGroup") for user in link.InList):
        return False
    original = inner.obj if inner.repeated else link.getLinkedObject(True)
    return link.Label.rstrip("0123456789") not in (original.Label.rstrip("0123456789"), label)


def former_names(found: Sequence[Instance]) -> dict[tuple[Instance, int], str]:
    """By instance and solid. That release numbered equal labels in this order, over the solids that it counted."""
    dropped, taken, names = cache(_was_used_up), Counter[str](), {}
    for one in found:
        if any(map(dropped, one.members)) or (not one.root.Visibility and _links_to(one.root)):
            continue
        for index in range(len(one.solids)):
            name = label = one.obj.Label or "Solid"
            while name in taken:
                taken[label] += 1
                name = f"{label} ({taken[label]})"
            taken[name], names[one, index] = 1, name
    return names


def _was_used_up(obj: host.DocumentObject) -> bool:
    for user in obj.InList:
        may_keep = user.isDerivedFrom("Part::Mirroring") or user.isDerivedFrom("Part::FeaturePython")
        if user.isDerivedFrom("Part::Feature") and not is_construction(user) and not (may_keep and obj.Visibility):
            keys = ("Base", "Tool", "Tools", "Shapes", "Links", "Source", "Objects", "Faces", "BaseFeature")
            if any(_names(getattr(user, key, None), obj) for key in keys):
                return True
    return False


def _links_to(obj: host.DocumentObject) -> bool:
    return any(_names(getattr(user, "LinkedObject", None), obj) for user in obj.InList)


def _names(link: object, obj: host.DocumentObject) -> bool:
    return link is obj or (isinstance(link, list | tuple) and any(item is obj for item in link))
