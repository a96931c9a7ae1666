"""What a document holds, in a form that is quick to compare: FreeCAD does not announce every change."""

from collections.abc import Iterator

from mecajoints import host
from mecajoints.document import references, settings, storage
from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.part import Part

_NO_SOLIDS = ("TechDraw::", "Fem::", "Spreadsheet::")
_STORED = ("Kind", "MecaJointsFormat", "Typed", "Defaults", "LoadCases", storage.ASKED_NAME)
_LINKING = ("LinkTransform", "ElementCount", "VisibilityList")


def linked_documents(document: host.Document) -> list[host.Document]:
    """Itself, and those that it links to at any depth."""
    found = [document]
    for each in found:
        found += [other for other in each.OutList if other not in found]
    return found


def bears_on_model(obj: host.DocumentObject) -> bool:
    if obj.TypeId.startswith(_NO_SOLIDS) or obj.TypeId == settings.HOLDER_TYPE or storage.is_ours(obj):
        return False
    return not (obj.Name == storage.GROUP and obj.TypeId == "App::DocumentObjectGroup")


def of_ours(obj: host.DocumentObject) -> object:
    """All that a joint, a load, a support or a combination stores, but for its picks."""
    return obj.Label, [getattr(obj, name, None) for name in _STORED]


def of_model(document: host.Document) -> object:
    """All that the parts are read from. A hidden part counts for as long as it is picked."""
    ours = filter(storage.is_ours, document.Objects)
    picked = {(root.Name, path.rpartition(".")[0]) for obj in ours for root, path in references.references_of(obj)}
    return picked, [
        (each.Name, [tuple(_of_object(obj)) for obj in each.Objects if bears_on_model(obj)])
        for each in linked_documents(document)
    ]


def _of_object(obj: host.DocumentObject) -> Iterator[object]:
    yield obj.Name, obj.ID, obj.Label, obj.Visibility, obj.getStatusString(), [used.FullName for used in obj.OutList]
    own = set(obj.PropertiesList)  # a link would answer for its original
    if "Placement" in own and isinstance(obj.Placement, host.App.Placement):
        yield obj.Placement.toMatrix().A
    if obj.isDerivedFrom("Part::Feature"):
        yield _Same(obj.Shape)
    elif obj.isDerivedFrom("Mesh::Feature"):
        yield obj.Mesh.CountFacets, str(obj.Mesh.BoundBox)
    if "ShapeMaterial" in own:
        yield obj.ShapeMaterial.UUID, obj.ShapeMaterial.Name, obj.ShapeMaterial.PhysicalProperties
    if obj.isDerivedFrom("App::MaterialObject"):  # the FEM workbench's
        yield obj.Material, [paths for _, paths in getattr(obj, "References", ())]
    if "LinkedObject" in own:
        yield obj.LinkedObject[1:] if isinstance(obj.LinkedObject, tuple) else None
    yield [getattr(obj, name) for name in _LINKING if name in own]
    if "ScaleVector" in own:
        yield tuple(obj.ScaleVector)
    if "PlacementList" in own:
        yield [placement.toMatrix().A for placement in obj.PlacementList]
    if "ScaleList" in own:
        yield [tuple(scale) for scale in obj.ScaleList]


class _Same:
    """Equal for the very same geometry. It holds the shape, so that no new one can take its address."""

    def __init__(self, shape: host.Shape) -> None:
        self.shape = None if shape.isNull() else shape

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, _Same):
            return False
        if self.shape is None or other.shape is None:
            return self.shape is other.shape
        return self.shape.isPartner(other.shape)


def same_model(one: Model, other: Model) -> bool:
    """Whether reading a document again has given what was there, so that nothing need be measured again."""
    if (one.up, one.all_unread, one.unread) != (other.up, other.all_unread, other.unread):
        return False
    return len(one.all_parts) == len(other.all_parts) and all(map(_same_part, one.all_parts, other.all_parts))


def _same_part(one: Part, other: Part) -> bool:
    def content(part: Part) -> object:
        return part.name, part.body, part.source, part.told, part.rotation.tobytes(), part.translation.tobytes()

    return content(one) == content(other) and one.shape.isPartner(other.shape)
