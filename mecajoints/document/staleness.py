"""Shapes that are not what their parameters say: a feature that fails, or awaits a recompute, keeps its last one."""

from dataclasses import dataclass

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
    for one in document.getDependentDocuments():
        for obj in one.Objects:
            if not obj.isValid():
                failed |= {user.FullName: obj.Label for user in obj.InListRecursive if user.FullName not in failed}
                failed[obj.FullName] = obj.Label
        for obj in () if document.Recomputing else _changed(one):
            pending |= {user.FullName for user in (obj, *obj.InListRecursive) if _is_computed(user)}
    return Staleness(failed, frozenset(pending), outdated(document))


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
