"""Replacing a document's model with a revision of it, under the same joints, loads and supports."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from mecajoints import host, progress
from mecajoints.assembly.part_inputs import PART_INPUTS, stored_told
from mecajoints.document import load_points, measuring, objects, references, results, settings, storage
from mecajoints.document.opening import open_apart
from mecajoints.document.parts import is_definition, read_model
from mecajoints.document.tree import instances, matrix_at, top_level
from mecajoints.errors import InputError
from mecajoints.geometry.fingerprints import coincide
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.parts.part import Part, Told
from mecajoints.geometry.revisions import Revision, origin_shift
from mecajoints.language import Text, tr
from mecajoints.vectors import Array

_NOTICED = 0.1  # mm by which a pick may move with no word


@dataclass(frozen=True)
class Replacement:
    kept: list[host.DocumentObject] = field(default_factory=list)  # the joints, loads and supports that hold
    lost: list[host.DocumentObject] = field(default_factory=list)  # unchecked until they are picked again
    lines: list[Text] = field(default_factory=list)  # one for each thing that was lost, moved or changed


@dataclass(frozen=True, eq=False)
class _Attached:
    """One of our objects, as it stood on the old model."""

    obj: host.DocumentObject
    geometry: measuring.Measured
    anchor: Part | None


def replace_model(
    document: host.Document, path: Path, replaced: Sequence[host.DocumentObject] | None = None
) -> Replacement:
    """One undo step. `path` is a STEP or FreeCAD file; `replaced` are top-level objects, by default all the model."""
    old_roots = _model_roots(document) if replaced is None else _top_level_only(document, replaced)
    old = results.model_of(document)
    attached = [_as_attached(obj, old) for obj in document.Objects if storage.is_ours(obj)]
    progress.report(tr("Reading the model"))
    with closing(open_apart(path)) as apart:
        revised = apart.document
        if len(revised.getDependentDocuments()) > 1:
            raise InputError(tr("{file} links to other files: link to it instead, or export it as STEP", file=path))
        arriving = read_model(revised)
        if not arriving.parts:
            raise InputError(tr("{file} has no solid", file=path))
        shift = origin_shift(old, arriving, [matrix_at(root, "") for root in old_roots if root.Visibility][:3])
        with objects.transaction(document, tr("Replace model")):
            report, told = Replacement(), settings.told_of(document)
            settings.tell(document, told, **{declared.key: None for declared in PART_INPUTS})
            for one in attached:  # nothing may come to mean a new object that has an old one's name
                load_points.anchor(one.obj, None)
                if references.stored_prints(one.obj):
                    references.detach(one.obj)
            views = _views_of(document, old_roots)
            _remove(document, old_roots)
            new_roots = _bring_in(document, revised, shift)
            _show_again(views, new_roots)
            if not np.allclose(shift, np.eye(4), atol=1e-6):
                report.lines.append(tr("The revised model was moved to where the old one stood."))
            _attach(document, old, told, attached, report)
    return report


def _as_attached(obj: host.DocumentObject, model: Model) -> _Attached:
    geometry = measuring.measured(obj, model, None)
    load_points.follow(obj, geometry)
    return _Attached(obj, geometry, load_points.anchor_of(obj, model))


def _model_roots(document: host.Document) -> list[host.DocumentObject]:
    return [obj for obj in top_level(document) if next(instances(obj), None) is not None]


def _top_level_only(document: host.Document, given: Sequence[host.DocumentObject]) -> list[host.DocumentObject]:
    roots = _model_roots(document)
    for obj in given:
        if obj not in roots:
            raise InputError(tr("{name} is not a top-level object of the model", name=obj.Label))
    return list(given)


def _with_makers(roots: Sequence[host.DocumentObject]) -> list[host.DocumentObject]:
    """With all that they hold or are built from in their own document."""
    found = {obj for root in roots for obj in (root, *root.OutListRecursive) if not storage.is_ours(obj)}
    return [obj for obj in roots[0].Document.Objects if obj in found] if roots else []


def _remove(document: host.Document, roots: Sequence[host.DocumentObject]) -> None:
    """What something else is built from stays, as do spreadsheets, which may give our loads."""
    doomed = _with_makers(roots)
    spared = set(_with_makers([obj for obj in _model_roots(document) if obj not in doomed])) - set(roots)
    for name in [obj.Name for obj in reversed(doomed) if obj not in spared and obj.TypeId != "Spreadsheet::Sheet"]:
        if document.getObject(name) is not None:  # a container takes its origin with it
            document.removeObject(name)


def _bring_in(document: host.Document, revised: host.Document, shift: Array) -> list[host.DocumentObject]:
    materials = [obj for obj in revised.Objects if obj.isDerivedFrom("App::MaterialObject")]
    wanted = _with_makers([*_model_roots(revised), *(obj for obj in materials if getattr(obj, "References", None))])
    before = set(_model_roots(document))
    with host.silenced():
        copies = document.copyObject(wanted, False)
    for original, copy in zip(wanted, copies, strict=True):
        copy.Visibility = original.Visibility
    roots = [obj for obj in _model_roots(document) if obj not in before and not is_definition(obj)]
    if np.allclose(shift, np.eye(4), atol=1e-6):
        return roots
    if len(roots) > 1 or roots[0].ExpressionEngine or getattr(roots[0], "MapMode", "Deactivated") != "Deactivated":
        # Moving each by itself would move twice what is built from another.
        loose = [obj for obj in top_level(document) if obj in copies and hasattr(obj, "Placement")]
        roots = [document.addObject("App::Part", "Model")]
        roots[0].addObjects([obj for obj in loose if not obj.getParentGeoFeatureGroup() and not is_definition(obj)])
    roots[0].Placement = host.App.Placement(host.App.Matrix(*shift.ravel().tolist())).multiply(roots[0].Placement)
    return roots


def _views_of(
    document: host.Document, roots: Sequence[host.DocumentObject]
) -> list[tuple[host.DocumentObject, list[str] | None]]:
    """The drawings' views of what goes, each with the labels of what it shows; None for all of the model."""
    going = set(_with_makers(roots))
    whole = {root for root in roots if root.Visibility}
    found = []
    for view in (obj for obj in document.Objects if obj.TypeId.startswith("TechDraw::") and hasattr(obj, "XSource")):
        shown = [*view.Source, *view.XSource]
        if not going.isdisjoint(shown):
            found.append((view, None if whole <= set(shown) else [obj.Label for obj in shown if obj in going]))
    return found


def _show_again(
    views: Sequence[tuple[host.DocumentObject, list[str] | None]], roots: Sequence[host.DocumentObject]
) -> None:
    for view, labels in views:
        named = [obj for label in labels or () for obj in view.Document.getObjectsByLabel(label)]
        view.Source = [*view.Source, *(named if labels else (root for root in roots if root.Visibility))]


def _attach(
    document: host.Document, old: Model, told: Mapping[str, Told], attached: Sequence[_Attached], report: Replacement
) -> None:
    new = results.model_of(document)
    revision = Revision(old, new)
    for part, successor in revision.successor.items():
        if part.told != Told():
            settings.tell(document, [successor.id], **stored_told(part.told))
    for before, now in itertools.product(old.all_unread, new.all_unread):
        if before.name == now.name and before.source.id in told:
            settings.tell(document, [now.source.id], **stored_told(told[before.source.id]))
    new = results.model_of(document)
    for one in progress.each(tr("Attaching the joints"), attached):
        report.lines.extend(_attach_one(one, revision, new))
        sound = measuring.measured(one.obj, new, None).fault is None
        (report.kept if sound else report.lost).append(one.obj)
    if gone := [part.name for part in revision.gone if not part.is_ignored or part.told.role]:
        report.lines.append(tr("Not found in the revised model: {parts}.", parts=gone))
    if added := [part.name for part in revision.added if not part.is_ignored]:
        report.lines.append(tr("New in the revised model, with no joint, role or material yet: {parts}.", parts=added))


def _attach_one(one: _Attached, revision: Revision, new: Model) -> Iterator[Text]:
    obj, before, name = one.obj, one.geometry, one.obj.Label
    if not references.stored_prints(obj) and one.anchor is None:
        return
    picks = [_in(new, revision.pick(pick)) for pick in before.picks] or list(_found_by_prints(obj, new))
    missing = [old.part.name for old, pick in zip(before.picks, picks, strict=False) if pick is None]
    if one.anchor is not None and one.anchor not in revision.successor:
        missing.append(one.anchor.name)
    elif one.anchor is not None and (motion := revision.motion(one.anchor)) is not None:
        load_points.carry(obj, motion)
    load_points.anchor(obj, revision.successor.get(one.anchor) if one.anchor else None)
    if missing or None in picks or len(set(picks)) < len(picks):
        references.detach(obj)
        where = list(dict.fromkeys(missing))
        yield (
            tr("{name} is unchecked: its place on {parts} was not found. Pick it again.", name=name, parts=where)
            if where
            else tr("{name} is unchecked: its place was not found. Pick it again.", name=name)
        )
        return
    found = [pick for pick in picks if pick is not None]
    references.set_picks(obj, found)
    now = measuring.measured(obj, new, None)
    if now.fault is not None:
        yield tr("{name} is unchecked: {cause}", name=name, cause=now.fault)
    elif before.site and now.site and not _same_parts(before, now, revision):
        parts = list(now.site.parts)
        references.detach(obj)
        yield tr("{name} is unchecked: it would join other parts, {parts}. Pick it again.", name=name, parts=parts)
    elif (shift := max(map(revision.shift, before.picks, found), default=0.0)) > _NOTICED:
        yield tr("{name} has moved by {distance} mm.", name=name, distance=round(shift, 1))


def _in(model: Model, pick: Pick | None) -> Pick | None:
    """The same pick once the parts have their roles back; None on a part that is ignored."""
    if pick is None or pick.part.name not in model:
        return None
    return replace(pick, part=model.part(pick.part.name))


def _same_parts(before: measuring.Measured, now: measuring.Measured, revision: Revision) -> bool:
    assert before.site is not None and now.site is not None
    successors = (revision.successor.get(before.model.part(name)) for name in before.site.parts if name in before.model)
    return {part and part.name for part in successors} == {name for name in now.site.parts if name in now.model}


def _found_by_prints(obj: host.DocumentObject, model: Model) -> Iterator[Pick | None]:
    """For one whose old parts were deleted already: each must be found just as it was, and on one part only."""
    for wanted in references.stored_prints(obj):
        found = []
        for part in model.parts if wanted else ():
            printer, element = references.fingerprinter(obj.Document, part), wanted["element"]
            if printer.of(element, 0)["counts"] == wanted["counts"]:
                found += [
                    Pick(part, element, index)
                    for index in printer.of_sort(wanted)
                    if coincide(printer.of(element, index), wanted)
                ]
        yield found[0] if len(found) == 1 else None
