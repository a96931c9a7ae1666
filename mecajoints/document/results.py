"""The results of a document's joints, kept in step with it.

A joint depends on parts that it does not link to, and through the load path on other joints. So the document is
watched as a whole, and results are worked out when asked for and after each recompute, undo and opening.
`study_of` and `publish` compare the document's content, so a change that FreeCAD does not announce leaves no old
verdict. The other readers, which the view calls for each joint, trust what was announced.
"""

import copy
import math
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from typing import Any

from mecajoints import host, progress
from mecajoints.assembly.items import Item, study_items
from mecajoints.assembly.loading import Applied
from mecajoints.assembly.study import Study
from mecajoints.document import (
    archive,
    content,
    load_points,
    measuring,
    properties,
    recomputing,
    references,
    settings,
    storage,
    texts,
)
from mecajoints.document.parts import read_model
from mecajoints.errors import Cancelled, InputError
from mecajoints.geometry.model import Model, Pick
from mecajoints.joints.base.evaluate import Joint
from mecajoints.joints.base.result import Result
from mecajoints.language import Text, tr
from mecajoints.vectors import Point

Listener = Callable[[host.Document, list[host.DocumentObject]], None]


@dataclass(frozen=True)
class _Read:
    """One of our objects, as it was last read."""

    content: object
    geometry: measuring.Measured
    item: Item


@dataclass
class _State:
    model: Model | None = None
    model_content: object = None  # that it was read from
    model_fault: Text | None = None
    model_changed: bool = True  # it may have: compare its content
    changed: bool = True
    read: dict[str, _Read] = field(default_factory=dict)
    items: dict[str, Item] = field(default_factory=dict)
    study: Study | None = None
    last_whole: Study | None = None  # the same, unless that one was given up
    results: dict[str, Result[Any, Any]] = field(default_factory=dict)
    published: dict[str, object] = field(default_factory=dict)
    updating: bool = False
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
    state.published.pop(obj.Name, None)
    state.changed = state.model_changed = True
    state.unsaved = False


def note_edit(obj: host.DocumentObject) -> None:
    if state := _states.get(obj.Document.Name):
        state.changed = state.model_changed = True
        state.unsaved |= not obj.Document.Restoring and not obj.Document.Recomputing


def is_unsaved(document: host.Document) -> bool:
    """Whether anything that a result depends on may differ from the document's file."""
    return watch(document).unsaved


def model_of(document: host.Document) -> Model:
    """The same object for as long as the parts are the same."""
    state = watch(document)
    if state.model is not None and not state.model_changed:
        return state.model
    model, now = state.model, content.of_model(document)
    if model is None or now != state.model_content:
        model = read_model(document, [part.body for part in model.all_parts] if model else ())
    try:
        model, state.model_fault = model.told(settings.told_of(document), settings.up_of(document)), None
    except InputError as error:
        model, state.model_fault = model.told({}), error.text
    if state.model is None or not content.same_model(model, state.model):
        state.model = model
    state.model_content, state.model_changed = now, False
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
    found = shown_study(obj.Document)
    return found.joints[found.results.index(result_of(obj))]


def picks_of(obj: host.DocumentObject) -> tuple[Pick, ...]:
    """None at all if one is lost."""
    known = watch(obj.Document).read.get(obj.Name)
    return measuring.measured(obj, model_of(obj.Document), known.geometry if known else None).picks


def shown_study(document: host.Document) -> Study:
    """For the view: as cheap as `result_of`, and a check that was cancelled stays so."""
    found = _updated(document).study
    assert found is not None
    return found


def study_of(document: host.Document) -> Study:
    """Its joints and results are in the order of `storage.joints_of`."""
    state = watch(document)
    if not state.publishing:
        announced, before = state.changed, state.last_whole
        state.changed = state.model_changed = True
        if _updated(document).last_whole is not before and before is not None and not announced:
            state.unsaved = True
        if not document.Restoring:
            _tell_listeners(document, state)
    return shown_study(document)


def items_of(document: host.Document) -> dict[str, Item]:
    """The joints, loads, supports and combinations by their objects' names, measured and not checked."""
    state, model = watch(document), model_of(document)
    ours = [obj for obj in document.Objects if storage.is_ours(obj)]
    general = archive.damage_of(document) or state.model_fault
    for obj in progress.each(tr("Measuring the joints"), ours):
        before = state.read.get(obj.Name)
        fault = general or measuring.take_expressions(obj)
        geometry = measuring.measured(obj, model, before.geometry if before else None)
        load_points.follow(obj, geometry)
        now = content.of_ours(obj), fault
        if before is None or before.content != now or before.geometry is not geometry:
            state.read[obj.Name] = _Read(now, geometry, measuring.item_in(obj, geometry, fault))
    state.read = {obj.Name: state.read[obj.Name] for obj in ours}
    return {name: read.item for name, read in state.read.items()}


def tried(document: host.Document, obj: host.DocumentObject | None, draft: Item, up: Point | None = None) -> Study:
    """The study as it would be with `draft` in the place of `obj`, or added last. The document is left alone.

    `up` counts where the document has none yet.
    """
    before = study_of(document)
    items = watch(document).items | {"" if obj is None else obj.Name: draft}
    model = model_of(document)
    if up is not None and model.up is None:
        model = copy.copy(model)
        model.up = up
    return study_items(items.values(), model, before)


def _updated(document: host.Document) -> _State:
    state = watch(document)
    if not state.changed:
        return state
    state.updating = True
    try:
        items, model, before = items_of(document), model_of(document), state.last_whole
        if (
            before is None
            or state.study is not before
            or before.model is not model
            or [*items.items()] != [*state.items.items()]
        ):
            before = state.last_whole = study_items(items.values(), model, before)
        _keep(state, items, before)
    except Cancelled:
        _give_up(document, state, tr("the check was cancelled: run Check all"))
        _tell_listeners(document, state)
        raise
    except Exception as error:  # a fault of ours must not leave the old colours standing
        host.App.Console.PrintError(traceback.format_exc())
        _give_up(document, state, tr("MecaJoints met an internal error: {cause}", cause=repr(error)))
    finally:
        state.updating = False
    return state


def _keep(state: _State, items: dict[str, Item], found: Study) -> None:
    joints = [name for name, item in items.items() if isinstance(item, Joint)]
    state.items, state.study, state.results = items, found, dict(zip(joints, found.results, strict=True))
    state.changed = False


def _give_up(document: host.Document, state: _State, fault: Text) -> None:
    """Every joint is unchecked, for this reason, until the next `study_of` or `publish`."""
    nowhere, items = measuring.Measured(Model(()), None, fault=fault), {}
    for obj in filter(storage.is_ours, document.Objects):
        known = None if storage.is_joint(obj) else state.read.get(obj.Name)
        items[obj.Name] = known.item if known else measuring.item_in(obj, nowhere)
    with progress.watched(None):
        found = study_items(item for item in items.values() if isinstance(item, Joint))
    applied = tuple(item for item in items.values() if isinstance(item, Applied))
    _keep(state, items, replace(found, model=state.model, applied=applied))


def publish(document: host.Document) -> None:
    """Bring the properties and the listeners up to date. A recompute does this."""
    state = watch(document)
    if state.updating or state.publishing or document.Restoring:
        return
    state.changed = state.model_changed = True
    with suppress(Cancelled):  # FreeCAD calls this, and would report it as an error
        _tell_listeners(document, _updated(document))


def _tell_listeners(document: host.Document, state: _State) -> None:
    latest: dict[str, object] = {
        name: (state.results.get(name, item), state.read[name].content if name in state.read else None)
        for name, item in state.items.items()
    }
    changed = [document.getObject(name) for name, shown in latest.items() if state.published.get(name) != shown]
    # The parts' own results, and those of a floor, may change where no joint's does.
    latest[""] = state.study
    if state.publishing or (not changed and state.published.get("") is state.study):
        return
    state.publishing, state.published = True, latest
    try:
        with progress.watched(None):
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
    touched, item = "Touched" in obj.State, state.items[obj.Name]
    with properties.showing():
        if state.study is state.last_whole:
            _renew_fingerprints(obj, state)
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


def _renew_fingerprints(obj: host.DocumentObject, state: _State) -> None:
    read = state.read[obj.Name]
    picks = read.geometry.picks
    if picks and (prints := references.fingerprints(obj.Document, picks)) != obj.Fingerprints:
        obj.Fingerprints = prints
        read.geometry.stored = measuring.stored_picks(obj)


class _Observer:
    def slotChangedObject(self, obj: host.DocumentObject, name: str) -> None:
        if not _states or properties.is_showing() or name == "Label2":
            return
        if name != "Visibility" or content.bears_on_model(obj):
            self._note(obj, edit=name != "Visibility")

    def slotCreatedObject(self, obj: host.DocumentObject) -> None:
        self._note(obj)

    slotDeletedObject = slotCreatedObject

    def _note(self, obj: host.DocumentObject, edit: bool = True) -> None:
        if obj.TypeId.startswith(("TechDraw", "Fem", "App::DocumentObjectGroup")):
            return
        for name, state in _states.items():
            if name == obj.Document.Name or host.App.getDocument(name).OutList:
                state.changed = state.model_changed = True
                state.unsaved |= edit and not obj.Document.Restoring and not obj.Document.Recomputing
                if obj.TypeId != "App::FeaturePython" and content.bears_on_model(obj):
                    state.model_content = None  # it may be a property that the content leaves out

    def slotStartSaveDocument(self, document: host.Document, file: str) -> None:
        if document.Name in _states:
            texts.mend_texts(document)
            recomputing.mark_outdated(document)

    def slotFinishSaveDocument(self, document: host.Document, file: str) -> None:
        if document.Name in _states and file == document.FileName:
            _states[document.Name].unsaved = False

    def slotDeletedDocument(self, document: host.Document) -> None:
        _states.pop(document.Name, None)
        for state in _states.values():  # it may have been linked to
            state.changed = state.model_changed = True

    def slotRecomputedDocument(self, document: host.Document) -> None:
        for name in list(_states):
            if document in content.linked_documents(host.App.getDocument(name)):
                publish(host.App.getDocument(name))

    slotUndoDocument = slotRedoDocument = slotAbortTransaction = slotActivateDocument = slotRecomputedDocument
