"""Documents that were saved before their recompute, whose stored shapes are not what their parameters say.

Only the file tells which objects those are. FreeCAD 1.0 and later also touch every shape of an older version's
document, and those shapes are the author's own: building them again could only spoil them.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from mecajoints import host
from mecajoints.document import archive, storage
from mecajoints.errors import InputError
from mecajoints.language import Text, tr


def bring_up_to_date(opened: Sequence[host.Document]) -> None:
    """Of documents that have just been opened."""
    behind = [obj for document in opened for obj in _saved_touched(document)]
    for obj in (obj for document in opened for obj in document.Objects if "Touched" in obj.State):
        if any(used.Document is not obj.Document for used in obj.OutList):  # that file was saved since
            behind.append(obj)
        elif obj.isDerivedFrom("App::GeoFeature") and obj not in behind:
            obj.purgeTouched()
    due = [obj for obj in _with_users(behind) if not obj.TypeId.startswith("TechDraw")]
    for document in reversed(opened):
        if own := [obj for obj in due if obj.Document is document]:
            document.recompute(own, True)  # even where the author has turned recomputes off


def outdated(document: host.Document) -> dict[str, Text]:
    """Why an object's shape cannot be trusted, by its `FullName`, here and in the documents that this one links to.

    An object whose recompute failed is not listed: it is invalid.
    """
    behind = [obj for one in document.getDependentDocuments() for obj in _saved_touched(one)]
    found: dict[str, Text] = {}
    for obj in _with_users(behind):
        if _lacks_its_addon(obj):
            reason = tr("{name} was saved before its recompute, which needs an addon that is missing", name=obj.Label)
        elif obj in behind and "Touched" in obj.State and obj.isValid() and not storage.is_ours(obj):
            reason = tr("{name} was saved before its recompute: recompute the model first", name=obj.Label)
        else:
            continue
        found |= {user.FullName: reason for user in _with_users([obj]) if user.FullName not in found}
    return found


def mark_outdated(document: host.Document) -> None:
    """Before saving. A recompute passes over an object whose addon is missing, and FreeCAD then takes it as done."""
    for obj in _with_users(_saved_touched(document)):
        if obj.Document is document and _lacks_its_addon(obj):
            obj.touch()


def _saved_touched(document: host.Document) -> list[host.DocumentObject]:
    with suppress(InputError, OSError):
        if document.FileName:
            return [obj for name in archive.read(Path(document.FileName)).touched if (obj := document.getObject(name))]
    return []


def _with_users(objects: Iterable[host.DocumentObject]) -> list[host.DocumentObject]:
    return list({user.FullName: user for obj in objects for user in (obj, *obj.InListRecursive)}.values())


def _lacks_its_addon(obj: host.DocumentObject) -> bool:
    return bool(obj.isDerivedFrom("Part::Feature")) and getattr(obj, "Proxy", False) is None
