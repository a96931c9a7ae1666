"""What a document's features make of one another's shapes."""

from collections.abc import Iterator
from enum import Enum, auto

from mecajoints import host
from mecajoints.document.tree import is_construction

_STOCK = ("Base", "Shapes", "Links", "Source", "Objects", "Faces", "BaseFeature")
_TOOLS = ("Tool", "Tools", "Additions", "Subtractions")
_ATTACHMENTS = ("Support", "AttachmentSupport", "AttachedTo", "Hosts", "Material")
_ARRAYS = ("ArrayType", "PathObject", "PointObject")  # each of Draft's has one of these


class Use(Enum):
    STOCK = auto()  # the user's shape is made out of it
    TOOL = auto()  # it cuts or joins that stock
    COPY = auto()  # the user shows it again, most often elsewhere
    UNKNOWN = auto()  # a scripted feature names it, and only their shapes can tell what for


class Uses:
    """What uses an object. Only its own document counts, so that it is all one which others are open."""

    def __init__(self) -> None:
        self._known: dict[str, dict[str, list[tuple[host.DocumentObject, Use]]]] = {}

    def of(self, obj: host.DocumentObject) -> list[tuple[host.DocumentObject, Use]]:
        document = obj.Document
        if document.Name not in self._known:
            found = self._known[document.Name] = {}
            for user in document.Objects:
                for source, use in sources_of(user) if user.OutList else ():
                    # From outside, a body's last feature stands for the body.
                    if (body := body_of(source)) is not source and body.Tip is source:
                        source = body
                    if source.Document is document and source is not body_of(user):
                        found.setdefault(source.Name, []).append((user, use))
        return self._known[document.Name].get(obj.Name, [])


def sources_of(user: host.DocumentObject) -> Iterator[tuple[host.DocumentObject, Use]]:
    """The objects whose shapes go into this one's."""
    if hasattr(user, "LinkedObject"):
        yield from ((source, Use.COPY) for source in _linked(user, "LinkedObject"))
    scripted = user.TypeId.endswith("Python")
    if not user.isDerivedFrom("Part::Feature") or is_construction(user) or (scripted and catalogue_of(user)):
        return
    if user.isDerivedFrom("PartDesign::Boolean"):
        yield from ((source, Use.TOOL) for source in user.Group)
    for name in user.PropertiesList if scripted else (*_STOCK, *_TOOLS):
        if name in _ATTACHMENTS or name.startswith("_"):
            continue
        if not scripted or "Link" in user.getTypeIdOfProperty(name):
            yield from ((source, _use(user, name, source, scripted)) for source in _linked(user, name))


def _use(user: host.DocumentObject, name: str, source: host.DocumentObject, scripted: bool) -> Use:
    if name in _TOOLS:
        return Use.TOOL
    if user.isDerivedFrom("Part::Mirroring") or is_flat_pattern(user):
        return Use.COPY
    if name == "BaseFeature" and user.TypeId in ("PartDesign::Body", "PartDesign::FeatureBase"):
        features = getattr(user, "Group", [user])
        cloned = source.isDerivedFrom("PartDesign::Body") or any(f.Name.startswith("Clone") for f in features[:1])
        return Use.COPY if cloned else Use.STOCK
    if not scripted or (name == "Base" and any(hasattr(user, mark) for mark in _ARRAYS)):
        return Use.STOCK
    if name == "Objects" and hasattr(user, "Scale"):  # Draft's clone
        return Use.COPY
    return Use.STOCK if name in _STOCK and not source.Visibility else Use.UNKNOWN


def _linked(user: host.DocumentObject, name: str) -> list[host.DocumentObject]:
    def objects(value: object) -> Iterator[host.DocumentObject]:
        if isinstance(value, list | tuple):
            for item in value:
                yield from objects(item)
        elif hasattr(value, "InList"):
            yield value

    return list(objects(getattr(user, name, None)))


def is_flat_pattern(obj: host.DocumentObject) -> bool:
    """The Sheet Metal workbench's unfolded blank."""
    return obj.Name.rstrip("0123456789") == "Unfold" or (hasattr(obj, "KFactor") and hasattr(obj, "GenerateSketch"))


def ancestry(obj: host.DocumentObject) -> list[host.DocumentObject]:
    """The object, then all that its shape is made of, nearest first."""
    found = {obj.FullName: obj}
    for one in (queue := [obj]):
        sources = [source for source, _ in sources_of(one)]
        if one.isDerivedFrom("PartDesign::Body"):
            sources.insert(0, one.Tip)
        elif one.isDerivedFrom("App::Part"):
            sources += one.Group
        for source in sources:
            if source is not None and source.FullName not in found:
                found[source.FullName] = source
                queue.append(source)
    return queue


def body_of(obj: host.DocumentObject) -> host.DocumentObject:
    """The Part Design body that holds a feature; any other object is its own."""
    holder = obj.getParentGeoFeatureGroup() if obj.isDerivedFrom("Part::Feature") else None
    return holder if holder is not None and holder.isDerivedFrom("PartDesign::Body") else obj


def catalogue_of(obj: host.DocumentObject) -> dict[str, str]:
    """What the Fasteners workbench says of its own objects; its older releases spelt the names in lower case."""
    if type(getattr(obj, "Proxy", None)).__name__ != "FSScrewObject" and not (
        {"Type", "Diameter", "BaseObject"} <= set(obj.PropertiesList)
        or {"type", "diameter", "baseObject"} <= set(obj.PropertiesList)
    ):
        return {}
    names = [name for name in obj.PropertiesList if name.lower() in ("type", "diameter", "length", "pitch")]
    return {name.lower(): str(getattr(obj, name)) for name in names}
