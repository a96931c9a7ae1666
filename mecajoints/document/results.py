"""The results of a document's joints, kept in step with it.

A joint depends on parts that it does not link to, and through the load path on other joints. So the document is
watched as a whole, and results are worked out when asked for and after each recompute, undo and opening.
"""

import math
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from mecajoints import host
from mecajoints.assembly.loading import Applied
from mecajoints.assembly.study import Study, study
from mecajoints.document import measuring, properties, references, settings, storage
from mecajoints.document.parts import read_model
from mecajoints.geometry.model import Model, Pick
from mecajoints.joints.base.evaluate import Joint
from mecajoints.joints.base.result import Result
from mecajoints.language import Text, tr

Listener = Callable[[host.Document, list[host.DocumentObject]], None]


@dataclass
class _State:
    model: Model | None = None
    model_changed: bool = True
    edited: set[str] = field(default_factory=set)  # names of our objects to read again
    changed: bool = True
    geometry: dict[str, measuring.Measured] = field(default_factory=dict)
    items: dict[str, Joint | Applied] = field(default_factory=dict)
    study: Study | None = None
    results: dict[str, Result[Any, Any]] = field(default_factory=dict)
    published: dict[str, object] = field(default_factory=dict)
    in_error: frozenset[str] = frozenset()
    publishing: bool = False
    unsaved: bool = True


_states: dict[str, _State] = {}
_listeners: list[Listener] = []
_observer: "_Observer | None" = None


def subscribe(listener: Listener) -> None:
    """`listener(document, objects)` is called with those whose results changed; with none after a deletion."""
    if listener not in _listeners:
        _listeners.append(listener)


def unsubscribe(listener: Listener) -> None:
    if listener in _listeners:
        _listeners.remove(listener)


def watch(document: host.Document) -> _State:
    global _observer
    if _observer is None:
        _observer = _Observer()
        host.App.addDocumentObserver(_observer)
    return _states.setdefault(document.Name, _State())


def restored(obj: host.DocumentObject) -> None:
    state = watch(obj.Document)
    state.edited.add(obj.Name)
    state.published.pop(obj.Name, None)
    state.changed = state.model_changed = True
    state.unsaved = False


def is_unsaved(document: host.Document) -> bool:
    """Whether anything that a result depends on may differ from the document's file."""
    return watch(document).unsaved


def model_of(document: host.Document) -> Model:
    state = watch(document)
    if state.model is None or state.model_changed:
        ours = [obj for obj in document.Objects if storage.is_ours(obj)]
        picked = {root.Name for obj in ours for root, _ in references.references_of(obj)}
        solids = read_model(document, [part.body for part in state.model.all_parts] if state.model else (), picked)
        state.model = solids.told(settings.told_of(document), settings.up_of(document))
        state.model_changed = False
    return state.model


def result_of(obj: host.DocumentObject) -> Result[Any, Any]:
    """Of a joint, for its values as they are now. Cheap when nothing has changed."""
    return _updated(obj.Document).results[obj.Name]


def applied_of(obj: host.DocumentObject) -> Applied:
    """A load, support or combination, with the patches that it acts on."""
    item = _updated(obj.Document).items[obj.Name]
    assert isinstance(item, Applied)
    return item


def joint_of(obj: host.DocumentObject) -> Joint:
    """The joint with all its loads, to try other inputs on with `dataclasses.replace` and `evaluate`."""
    found = study_of(obj.Document)
    return found.joints[found.results.index(result_of(obj))]


def picks_of(obj: host.DocumentObject) -> tuple[Pick, ...]:
    """None at all if one is lost."""
    return _updated(obj.Document).geometry[obj.Name].picks


def study_of(document: host.Document) -> Study:
    """Its joints and results are in the order of `storage.joints_of`."""
    found = _updated(document).study
    assert found is not None
    return found


def _updated(document: host.Document) -> _State:
    state = watch(document)
    if not state.changed:
        return state
    model = model_of(document)
    ours = {obj.Name: obj for obj in document.Objects if storage.is_ours(obj)}
    geometry, items = {}, {}
    for name, obj in ours.items():
        before, item = state.geometry.get(name), state.items.get(name)
        if before is None or item is None or name in state.edited or before.model is not model or obj.ExpressionEngine:
            before = measuring.measured(obj, model, before)
            item = measuring.joint_of(obj, before) if storage.is_joint(obj) else measuring.applied_of(obj, before)
            if fault := _failed_recompute(obj, before, state.in_error):
                item = replace(item, fault=item.fault or fault)
        geometry[name], items[name] = before, item
    joints = {name: item for name, item in items.items() if isinstance(item, Joint)}
    applied = [item for item in items.values() if isinstance(item, Applied)]
    state.study = _studied(list(joints.values()), model, applied, state.study)
    state.geometry, state.items = geometry, items
    state.results = dict(zip(joints, state.study.results, strict=True))
    state.edited, state.changed = set(), False
    return state


def _studied(joints: list[Joint], model: Model, applied: list[Applied], before: Study | None) -> Study:
    try:
        return study(joints, model, applied, before)
    except Exception as error:  # a fault of ours must not leave the old colours standing
        host.App.Console.PrintError(traceback.format_exc())
        fault = tr("MecaJoints met an internal error: {cause}", cause=repr(error))
        return study([replace(joint, fault=fault) for joint in joints], model)


def _failed_recompute(obj: host.DocumentObject, geometry: measuring.Measured, in_error: frozenset[str]) -> Text | None:
    """A feature that fails keeps its last shape, which is not what the user asked for."""
    names = [*(geometry.site.parts if geometry.site else ()), *(pick.part.name for pick in geometry.picks)]
    for part in map(geometry.model.part, names if in_error else ()):
        holder = obj.Document.getObject(part.source.root).getSubObject(part.source.path, retType=1)
        if holder.FullName in in_error:
            return tr("{part} could not be recomputed: mend the model first", part=part.name)
    return (
        tr("one of its expressions could not be computed") if obj.FullName in in_error and not obj.isValid() else None
    )


def publish(document: host.Document) -> None:
    """Bring the properties and the listeners up to date. A recompute does this."""
    state = watch(document)
    if state.publishing or document.Restoring:
        return
    state.publishing = True
    try:
        failed = [obj for obj in document.Objects if not obj.isValid()]
        in_error = frozenset(user.FullName for obj in failed for user in (obj, *obj.InListRecursive))
        if in_error != state.in_error:
            state.in_error, state.changed = in_error, True
            state.edited.update(state.items)
        _updated(document)
        latest: dict[str, object] = {**state.items, **state.results}
        changed = [document.getObject(name) for name, item in latest.items() if state.published.get(name) is not item]
        if changed or latest.keys() != state.published.keys():
            state.published = latest
            for obj in changed:
                with _reported():
                    _show(obj, state)
            for listener in list(_listeners):
                with _reported():
                    listener(document, changed)
    finally:
        state.publishing = False


@contextmanager
def _reported() -> Iterator[None]:
    """One display that fails must not leave the others showing an old verdict."""
    try:
        yield
    except Exception:
        host.App.Console.PrintError(traceback.format_exc())


def _show(obj: host.DocumentObject, state: _State) -> None:
    touched, item, geometry = "Touched" in obj.State, state.items[obj.Name], state.geometry[obj.Name]
    with properties.showing():
        if geometry.picks and (prints := references.fingerprints(obj.Document, geometry.picks)) != obj.Fingerprints:
            obj.Fingerprints = prints
        if isinstance(item, Joint):
            result = state.results[obj.Name]
            obj.setPropertyStatus("Verdict", "NoModify")
            obj.setPropertyStatus("Summary", "NoModify")
            obj.setPropertyStatus("Utilisation", "NoModify")
            obj.Verdict, obj.Summary = result.verdict.value, str(result.summary)
            obj.Utilisation = math.nan if result.utilisation is None else result.utilisation
            values = {declaration.key: entry.value for declaration, entry in result.values.listed()}
        else:
            values = {d.key: item[d.key] for d in item.role.all_inputs}
    if item.fault is None:  # a bad value stays in its property, where the user can see and mend it
        properties.show(obj, values, item.loads if isinstance(item, Joint) else None)
    if not touched:
        obj.purgeTouched()


class _Observer:
    def slotChangedObject(self, obj: host.DocumentObject, name: str) -> None:
        if not _states or properties.is_showing():
            return
        if obj.TypeId == "App::FeaturePython":
            if name != "Visibility" and (state := _states.get(obj.Document.Name)):
                state.edited.add(obj.Name)
                state.changed = True
                state.unsaved |= not obj.Document.Restoring and not obj.Document.Recomputing
        elif name != "Visibility" or obj.InList:
            self._note(obj, geometry=name not in ("Visibility", "Label2") or _has_links(obj))

    def slotCreatedObject(self, obj: host.DocumentObject) -> None:
        self._note(obj)

    slotDeletedObject = slotCreatedObject

    def _note(self, obj: host.DocumentObject, geometry: bool = True) -> None:
        if not geometry or obj.TypeId.startswith(("TechDraw", "Fem", "App::DocumentObjectGroup")):
            return
        for name, state in _states.items():
            if name == obj.Document.Name or host.App.getDocument(name).OutList:
                state.changed = True
                state.unsaved |= not obj.Document.Restoring and not obj.Document.Recomputing
                state.model_changed |= not obj.TypeId.startswith(("App::FeaturePython", "Spreadsheet"))
                state.edited.add(obj.Name)

    def slotFinishSaveDocument(self, document: host.Document, file: str) -> None:
        if document.Name in _states and file == document.FileName:
            _states[document.Name].unsaved = False

    def slotDeletedDocument(self, document: host.Document) -> None:
        _states.pop(document.Name, None)

    def slotRecomputedDocument(self, document: host.Document) -> None:
        for name in list(_states):
            if name == document.Name or document in host.App.getDocument(name).OutList:
                publish(host.App.getDocument(name))

    slotUndoDocument = slotRedoDocument = slotAbortTransaction = slotActivateDocument = slotRecomputedDocument


def _has_links(obj: host.DocumentObject) -> bool:
    """Hiding the original of a link takes it out of the model."""
    return any(user.isDerivedFrom("App::Link") for user in obj.InList)
