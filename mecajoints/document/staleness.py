"""Shapes that are not what their parameters say: a feature that fails, or awaits a recompute, keeps its last one."""

from dataclasses import dataclass
from functools import cache

from mecajoints import host
from mecajoints.document.recomputing import outdated
from mecajoints.document.tree import Instance
from mecajoints.language import Text, tr


@dataclass(frozen=True)
class Staleness:
    """The objects whose shapes are out of date, by their full names."""

    failed: dict[str, str]  # with the label of the one at fault
    pending: frozenset[str]  # changed since the document was opened
    saved_so: dict[str, Text]

    def fault(self, one: Instance, name: str) -> Text | None:
        # A container depends on all that it holds, and only its own placement matters here.
        made = [one.target.FullName, one.obj.FullName]
        causes = [self.failed[key] for key in made if key in self.failed]
        causes += [step.obj.Label for step in one.steps if not step.obj.isValid()]
        if causes[:1] == [name]:
            return tr("{part} could not be recomputed: mend the model first", part=name)
        if causes:
            return tr(
                "{part} could not be recomputed, since {cause} fails: mend the model first", part=name, cause=causes[0]
            )
        if reasons := [self.saved_so[key] for key in made if key in self.saved_so]:
            return tr("{part} was not recomputed. {cause}", part=name, cause=reasons[0])
        if not self.pending.isdisjoint(made):
            return tr("{part} has changed and was not recomputed: recompute the model first", part=name)
        return None


def staleness(document: host.Document) -> Staleness:
    """In the document and in all the files that it links to. It may change with no property changing."""
    failed: dict[str, str] = {}
    pending: set[str] = set()
    undone = _undone()
    for one in document.getDependentDocuments():
        for obj in one.Objects:
            if not obj.isValid():
                failed |= {user.FullName: obj.Label for user in obj.InListRecursive if user.FullName not in failed}
                failed[obj.FullName] = obj.Label
        for obj in () if document.Recomputing else _changed(one):
            users = {user.FullName for user in (obj, *obj.InListRecursive) if _is_computed(user)}
            pending |= users - undone.rebuilt if obj.FullName in undone.changed else users
    return Staleness(failed, frozenset(pending), outdated(document))


class _Undone:
    """Undo and redo leave objects touched, though they put back the shapes too if the step had its recompute."""

    def __init__(self) -> None:
        self.changed: set[str] = set()  # by undo or redo, and not since
        self.rebuilt: set[str] = set()  # those whose shapes came back with it

    def slotChangedObject(self, obj: host.DocumentObject, name: str) -> None:
        if obj.Document is None or obj.Name is None:
            return
        if obj.Document.Transacting:
            self.changed.add(obj.FullName)
            if name == "Shape" or not obj.isDerivedFrom("Part::Feature"):
                self.rebuilt.add(obj.FullName)
        elif self.changed and name not in ("Visibility", "Label", "Label2"):
            self.slotRecomputedObject(obj)

    def slotCreatedObject(self, obj: host.DocumentObject) -> None:
        self.slotChangedObject(obj, "Shape")

    def slotRecomputedObject(self, obj: host.DocumentObject) -> None:
        self.changed.discard(obj.FullName)
        self.rebuilt.discard(obj.FullName)

    def slotBeforeRecomputeDocument(self, document: host.Document) -> None:
        self.rebuilt = {name for name in self.rebuilt if not name.startswith(f"{document.Name}#")}

    slotDeletedDocument = slotBeforeRecomputeDocument


@cache
def _undone() -> _Undone:
    host.App.addDocumentObserver(observer := _Undone())
    return observer


def _changed(document: host.Document) -> list[host.DocumentObject]:
    """FreeCAD 1.0 and later touch the shapes of an older version's document on opening it, which changes none."""
    touched = [obj for obj in document.Objects if "Touched" in obj.State]
    if touched and document.FileName and not document.getProgramVersion().startswith(".".join(host.App.Version()[:2])):
        shapes = [obj for obj in document.Objects if obj.isDerivedFrom("Part::Feature")]
        if sum("Touched" in obj.State for obj in shapes) > 0.8 * len(shapes):
            return []
    return touched


def _is_computed(obj: host.DocumentObject) -> bool:
    """An imported solid, a link or a container shows each change at once."""
    return (obj.isDerivedFrom("Part::Feature") and obj.TypeId != "Part::Feature") or bool(obj.ExpressionEngine)
