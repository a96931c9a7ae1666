"""All that one document shows, kept in step with its objects and with the preferences."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

import numpy as np

from mecajoints import host, language
from mecajoints.checks.findings import Verdict
from mecajoints.document import results, storage
from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.part import Part
from mecajoints.gui import qt
from mecajoints.gui.qt import Gui, QtCore, QtWidgets
from mecajoints.gui.running import is_running
from mecajoints.gui.view import places, style
from mecajoints.gui.view.annotations import Keys
from mecajoints.gui.view.bodies import Bodies, Extent, Tint
from mecajoints.gui.view.layer import Layer
from mecajoints.gui.view.look import Look, points_in
from mecajoints.gui.view.mouse import Mouse
from mecajoints.gui.view.tags import Entry
from mecajoints.joints.base.result import Result
from mecajoints.language import tr
from mecajoints.vectors import Point


@dataclass(frozen=True)
class Spotlight:
    """What a panel is pointing out."""

    entries: Sequence[Entry] = ()
    tints: Sequence[Tint] = ()
    replaced: frozenset[str] = frozenset()  # the objects that are not drawn meanwhile
    tried: Mapping[str, Result[Any, Any]] = field(default_factory=dict)  # by object: the results that OK would bring
    labelled: bool = True  # False while parts are to be clicked, which labels would cover


class Scene:
    def __init__(self, document: host.Document) -> None:
        self.document, self._name = document, document.Name
        self.members: set[str] = set()  # the names of the objects that have our view providers
        self.selected: set[str] = set()  # those of them that are selected
        self.style = style.current()
        self.bodies = Bodies()
        self.entries: list[Entry] = []
        self.keys: Keys = ()
        self.model_points = np.zeros((0, 3))
        self._model: Model | None = None
        self.spotlight = Spotlight()
        self.up: Point | None = None  # shown while a panel relies on it
        self._adrift: tuple[Sequence[Part], list[Tint]] = (), []
        self.layers: list[Layer] = []
        self.extent = Extent()
        self._stale = self._refreshing = False

    def invalidate(self) -> None:
        """The next frame refreshes first, so even a picture saved straight after a change shows no old colour."""
        if not self._stale:
            self._stale = True
            QtCore.QTimer.singleShot(0, self._catch_up)
            for layer in self.layers:
                layer.node.touch()

    def _catch_up(self) -> None:
        if _scenes.get(self._name) is self:
            self.join_views()
            self.refresh()
            if self._stale:
                QtCore.QTimer.singleShot(100, self._catch_up)

    def names_of(self, shown: Sequence[object]) -> list[str]:
        """The joints that these are the results of; an empty name for what is no joint of the document."""
        known = {id(results.result_of(obj)): obj.Name for obj in storage.joints_of(self.document)} if shown else {}
        return [known.get(id(result), "") for result in shown]

    def join_views(self) -> None:
        known, views = self.layers, Gui.getDocument(self._name).mdiViewsOfType("Gui::View3DInventor")
        self.layers = [self.layer_of(view) or Layer(self, view) for view in views]
        if self.layers != known:
            _watcher().mouse.watch_views()

    def layer_of(self, view: Any) -> Layer | None:
        return next((layer for layer in self.layers if layer.belongs_to(view)), None)

    def refresh(self) -> None:
        # A progress bar lets the window repaint in the middle of such work.
        if not self._stale or self._refreshing or self.document.Recomputing or self.document.Restoring:
            return
        if is_running():
            self.entries, self.keys = [], ()  # they may be out of date
            self.bodies.show((), (), (), through=True)
            return
        self._refreshing, self._stale = True, False
        self.entries, self.keys = [], ()  # nothing is drawn if what follows fails
        try:
            self._gather()
        finally:
            self._refreshing = False
        for layer in self.layers:
            layer.node.touch()

    def _gather(self) -> None:
        self.style = style.current()
        setting = self.style, qt.unit_system(), language.current()
        has_parts = cache(lambda: bool(self.document.findObjects("Part::Feature")))
        entries = []
        for obj in map(self.document.getObject, sorted(self.members)):
            provider: Any = getattr(getattr(obj, "ViewObject", None), "Proxy", None)
            if not hasattr(provider, "refreshed"):
                continue
            look = provider.refreshed(obj, *setting, self.spotlight.tried.get(obj.Name))
            chosen = obj.Name in self.selected
            # A joint that is typed in full has no place among the parts, so it shows only when asked for.
            shown = chosen or (not look.quiet and (look.located or not has_parts()))
            provider.extent.cover([look] if shown else [])
            if shown and obj.ViewObject.Visibility and obj.Name not in self.spotlight.replaced:
                entries.append(Entry(obj.Name, look, chosen, places.read(obj)))
        for entry in self.spotlight.entries:
            entries.append(replace(entry, places=places.read(self.document.getObject(entry.name or " "))))
        if self.up is not None:
            entries.append(Entry("", Look(up=self.up)))
            # While the model is being held and loaded, labels that all say "unchecked" would only hide it.
            captions = [(entry.look.caption.verdict, entry.emphasised) for entry in entries if entry.look.caption]
            if set(captions) == {(Verdict.UNCHECKED, False)} or not self.spotlight.labelled:
                self.style = replace(self.style, labels=False, symbols=False)
        adrift = self._survey() if entries else []
        self.bodies.show(
            [entry.look for entry in entries if self.style.bodies and not entry.emphasised],
            [entry.look for entry in entries if entry.emphasised],
            [*adrift, *self.spotlight.tints],
            self.style.through_parts,
        )
        self.extent.cover([entry.look for entry in self.spotlight.entries])
        self.entries, self.keys = entries, ((style.ADRIFT, str(tr("Part that nothing holds"))),) if adrift else ()

    def _survey(self) -> list[Tint]:
        """Takes note of where the model is, and gives the tint of the parts that nothing holds."""
        model, path = results.model_of(self.document), results.shown_study(self.document).path
        if model is not self._model:
            self._model, self.model_points = model, points_in(model)
        parts = [model.part(name) for name in path.adrift] if path is not None and self.style.loads else []
        if parts != self._adrift[0]:
            self._adrift = parts, [Tint(parts, style.ADRIFT)] if parts else []
        return self._adrift[1]


_scenes: dict[str, Scene] = {}


def scene_of(document: host.Document) -> Scene:
    if document.Name not in _scenes:
        _watcher()
        _scenes[document.Name] = Scene(document)
        _scenes[document.Name].join_views()
    return _scenes[document.Name]


def invalidate(name: str) -> None:
    """The scene of the document of that name, if it has one."""
    if name in _scenes:
        _scenes[name].invalidate()


class _Watcher:
    """FreeCAD calls these by name: as an observer of documents, of the selection and of the preferences."""

    def __init__(self) -> None:
        self.mouse = Mouse(_active_layer)
        self._parameters = style.parameters()  # the observer goes with this wrapper
        self._parameters.Attach(self)
        host.App.addDocumentObserver(self)
        results.subscribe(lambda document, changed: invalidate(document.Name))
        Gui.Selection.addObserver(_Selection())
        qt.main_window().findChild(QtWidgets.QMdiArea).subWindowActivated.connect(_join_views_soon)

    def slotDeletedDocument(self, document: host.Document) -> None:
        _scenes.pop(document.Name, None)

    def slotDeletedObject(self, obj: host.DocumentObject) -> None:
        scene = _scenes.get(obj.Document.Name) if obj.Document is not None else None
        if scene is not None and obj.Name in scene.members:
            scene.invalidate()

    slotCreatedObject = slotDeletedObject  # as when a deletion is undone

    def slotUndoDocument(self, document: host.Document) -> None:
        invalidate(document.Name)  # an undo that takes a property away announces no change

    slotRedoDocument = slotUndoDocument

    def onChange(self, group: object, name: str) -> None:
        for scene in _scenes.values():
            scene.invalidate()


class _Selection:
    def addSelection(self, document: str, name: str, *where: object) -> None:
        if document in _scenes and name in _scenes[document].members:
            self.setSelection(document)

    removeSelection = addSelection

    def setSelection(self, document: str) -> None:
        for name, scene in _scenes.items():
            selected = {obj.Name for obj in Gui.Selection.getSelection(name)} & scene.members
            if selected != scene.selected:
                scene.selected = selected
                scene.invalidate()

    clearSelection = setSelection


def _active_layer() -> Layer | None:
    scene = _scenes.get(Gui.ActiveDocument.Document.Name) if Gui.ActiveDocument is not None else None
    return scene.layer_of(view) if scene and (view := qt.active_view()) is not None else None


def _join_views_soon(window: object) -> None:
    """A new view is not among its document's yet when its window comes to the front."""
    QtCore.QTimer.singleShot(0, _join_views)


def _join_views() -> None:
    for scene in _scenes.values():
        scene.join_views()


@cache
def _watcher() -> _Watcher:
    return _Watcher()
