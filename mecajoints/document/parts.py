"""The solids of a document, through its containers and links, in global coordinates."""

from collections.abc import Collection, Iterable, Iterator

from mecajoints import host
from mecajoints.geometry.body import Body
from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.source import Source

_INGREDIENTS = ("Base", "Tool", "Tools", "Shapes", "Links", "Source", "Objects", "Faces", "BaseFeature")
_NOT_PARTS = ("PartDesign::ShapeBinder", "PartDesign::SubShapeBinder", "Part::Datum")


def read_model(document: host.Document, known: Iterable[Body] = (), picked: Collection[str] = ()) -> Model:
    """Hiding a part does not take it out of the model. `picked` names top-level objects to keep in any case."""
    roots = [obj for obj in top_level(document) if not _is_used_up(obj)]
    roots = [obj for obj in roots if obj.Name in picked or not is_definition(obj)]
    return Model((solid for root in roots for solid in _solids(root, root, "")), known)


def top_level(document: host.Document) -> list[host.DocumentObject]:
    held = {member.Name for obj in document.Objects if not _is_link(obj) for member in _members(obj) or ()}
    return [obj for obj in document.Objects if obj.Name not in held]


def _is_link(obj: host.DocumentObject) -> bool:
    return obj.getLinkedObject(True) is not obj


def _members(obj: host.DocumentObject) -> list[host.DocumentObject] | None:
    """What a container holds, or None for any other object. Plain folders place nothing and are seen through."""
    if obj.isDerivedFrom("App::Part") or obj.isDerivedFrom("PartDesign::Body"):
        return obj.Group
    if obj.isDerivedFrom("Part::Feature"):
        return None
    return getattr(obj, "ElementList", None) or None


def _is_used_up(obj: host.DocumentObject) -> bool:
    """Whether a feature, such as a cut or a fillet, has made another shape out of this one."""
    for user in obj.InList:
        if not user.isDerivedFrom("Part::Feature") or any(user.isDerivedFrom(name) for name in _NOT_PARTS):
            continue
        # Mirrors, clones and scripted features may leave their original standing.
        may_keep = user.isDerivedFrom("Part::Mirroring") or user.isDerivedFrom("Part::FeaturePython")
        if not (may_keep and obj.Visibility) and any(_names(getattr(user, name, None), obj) for name in _INGREDIENTS):
            return True
    return False


def _names(link: object, obj: host.DocumentObject) -> bool:
    return link is obj or (isinstance(link, list | tuple) and any(item is obj for item in link))


def is_definition(obj: host.DocumentObject) -> bool:
    """Whether a top-level object is only the original of its links: hidden, or left over from a STEP import."""
    links = [user for user in obj.InList if _names(getattr(user, "LinkedObject", None), obj)]
    imported = any(holder.isDerivedFrom("App::LinkGroup") for link in links for holder in link.InList)
    return bool(links) and (imported or not obj.Visibility)


def _solids(root: host.DocumentObject, obj: host.DocumentObject, path: str) -> Iterator[tuple[host.Shape, Source]]:
    target = obj.getLinkedObject(True)
    if target.isDerivedFrom("Part::Feature") and not _is_array(obj):
        if not any(target.isDerivedFrom(name) for name in _NOT_PARTS):
            yield from _leaf(root, obj, path)
    elif _is_array(obj):
        for index in range(obj.ElementCount):
            element = f"{path}{index}."
            if (original := obj.LinkedObject) is not None:
                yield from _solids(root, original[0] if isinstance(original, tuple) else original, element)
    else:
        for member in _members(target) or ():
            if not _is_used_up(member):
                yield from _solids(root, member, f"{path}{member.Name}.")


def _is_array(obj: host.DocumentObject) -> bool:
    return obj.isDerivedFrom("App::Link") and obj.ElementCount > 0


def _leaf(root: host.DocumentObject, obj: host.DocumentObject, path: str) -> Iterator[tuple[host.Shape, Source]]:
    shape = host.Part.getShape(root, path)
    if shape.isNull():
        return
    catalogue = _catalogue(obj.getLinkedObject(True))
    for index, solid in enumerate(shape.Solids):
        yield solid, Source(root.Name, path, index, obj.Label, catalogue)


def _catalogue(obj: host.DocumentObject) -> dict[str, str]:
    """What the Fasteners workbench says of its own objects; its older releases spelt the names in lower case."""
    if type(getattr(obj, "Proxy", None)).__name__ != "FSScrewObject" and not (
        {"Type", "Diameter", "BaseObject"} <= set(obj.PropertiesList)
        or {"type", "diameter", "baseObject"} <= set(obj.PropertiesList)
    ):
        return {}
    names = [name for name in obj.PropertiesList if name.lower() in ("type", "diameter", "length", "pitch")]
    return {name.lower(): str(getattr(obj, name)) for name in names}
