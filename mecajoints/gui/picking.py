"""Clicks in the model while a panel is open: the list of picks, and a point or a direction asked for by a field."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from mecajoints import host
from mecajoints.document import references, results
from mecajoints.errors import MecaJointsError, PickError
from mecajoints.geometry.model import Pick
from mecajoints.geometry.surfaces import Form
from mecajoints.gui import qt
from mecajoints.gui.qt import Gui, QtCore, Signal
from mecajoints.gui.selecting import FULL_PATHS, Listener
from mecajoints.gui.widgets import plain
from mecajoints.language import Text, tr
from mecajoints.vectors import Point, point

_ELEMENT = re.compile(r"(Face|Edge|Vertex)\d+$")
_MOST_SHOWN = 3


def selected(document: host.Document) -> list[tuple[host.DocumentObject, str]]:
    """The selected faces, edges and vertices, as top-level objects and paths."""
    chosen = Gui.Selection.getSelectionEx(document.Name, FULL_PATHS)
    return [(item.Object, path) for item in chosen for path in item.SubElementNames if _ELEMENT.search(path)]


def point_of(pick: Pick) -> Point:
    shape = pick.shape
    if pick.element == "Vertex":
        centre = shape.Point
    elif pick.element == "Edge" and isinstance(shape.Curve, host.Part.Circle):
        centre = shape.Curve.Center
    else:
        centre = shape.CenterOfMass
    return point([round(x, 6) + 0.0 for x in centre])


def direction_of(pick: Pick) -> Point:
    shape = pick.shape
    if pick.element == "Face" and (surface := pick.part.surface(pick.index)).form is not Form.OTHER:
        return point(surface.axis)
    if pick.element == "Edge" and isinstance(shape.Curve, host.Part.Circle):
        return point(shape.Curve.Axis)
    if pick.element == "Edge":
        chord = shape.Vertexes[-1].Point - shape.Vertexes[0].Point
        if chord.Length > shape.Length * (1 - 1e-6):
            return point(chord.normalize())
    raise PickError(tr("a direction needs a straight edge, a circle, or a flat or round face"))


def _title(pick: Pick) -> str:
    element = {"Face": tr("face"), "Edge": tr("edge"), "Vertex": tr("vertex")}[pick.element]
    return f"{pick.part.name}, {element} {pick.index + 1}"


class PickList(plain.Pane):
    """The picks, which stay selected in the 3D view. A click adds one, and a Ctrl-click on one takes it away."""

    changed = Signal()

    def __init__(self, document: host.Document, hint: Text, vet: Callable[[Sequence[Pick]], object]) -> None:
        """`vet` raises a MecaJointsError for picks that cannot be used."""
        super().__init__()
        self.document, self._vet = document, vet
        self.picks: list[Pick] = []
        self.fault: Text | None = None  # why the picks cannot be used
        self.touched = False  # whether the user has changed them
        self._references: list[tuple[str, str]] = []
        self._model = results.model_of(document)
        self._asking: tuple[Any, str, Callable[[Point], None]] | None = None
        self._selecting = False
        self._listener = Listener(self._heard)
        self._clicks: list[tuple[bool, str, str]] = []
        self._timer = QtCore.QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._take_clicks)
        self.hint = plain.label(hint, "accent", name="pick-hint")
        self.message = plain.label(toned="error", name="pick-message")
        self._list = plain.column(spacing=0)
        self._all_shown = False
        plain.column(self.hint, self._list, on=self)
        self.message.hide()

    def start(self, picks: Sequence[Pick] | None = None, fault: Text | None = None) -> None:
        """From an object's stored picks, or else from the selection."""
        if picks is None:
            picks, refusal = self._located(selected(self.document))
            self._set(picks)
            plain.say(self.message, refusal)
        else:
            self._set(picks)
            self.fault, self.touched = self.fault or fault, False
        self._highlight()
        Gui.Selection.addObserver(self._listener, FULL_PATHS)

    def start_without_picks(self) -> None:
        self._set(())

    def stop(self) -> None:
        self._timer.stop()
        Gui.Selection.removeObserver(self._listener)
        Gui.Selection.clearSelection()

    def follow_model(self) -> None:
        """Picks made on a model that has changed since must be found again."""
        if (model := results.model_of(self.document)) is not self._model:
            self._model, fault, touched = model, self.fault, self.touched
            before, roots = self.picks, [(self.document.getObject(name), path) for name, path in self._references]
            picks, refusal = self._located([(root, path) for root, path in roots if root is not None])
            self._set(picks)
            self.touched = touched
            if len(picks) < len(before) or not before:
                self.fault = refusal or (tr("a picked part was deleted or replaced: pick again") if before else fault)

    def ask(self, button: Any, what: str, answer: Callable[[Point], None]) -> None:
        """Give the next click to a field, as a point or a direction."""
        if self._asking is not None and self._asking[0] is not button:
            self._end_asking()
        self._asking = (button, what, answer) if button.isChecked() else None
        plain.say(self.message, None)
        self._highlight()

    def _end_asking(self) -> None:
        if self._asking is not None and qt.is_alive(self._asking[0]):
            self._asking[0].setChecked(False)
        self._asking = None

    def _located(self, places: Sequence[tuple[host.DocumentObject, str]]) -> tuple[list[Pick], Text | None]:
        picks, refusal = [], None
        for root, path in places:
            try:
                picks.append(references.locate(self._model, root, path))
            except PickError as error:
                refusal = error.text
        return picks, refusal

    def _objection(self, picks: Sequence[Pick]) -> Text | None:
        try:
            with qt.busy():
                self._vet(picks)
        except MecaJointsError as error:
            return error.text
        return None

    def _set(self, picks: Sequence[Pick]) -> None:
        self.picks, self.touched = list(dict.fromkeys(picks)), True
        self.fault = self._objection(self.picks)
        places = (references.reference_to(self.document, pick) for pick in self.picks)
        self._references = [(root.Name, path) for root, path in places]
        self._show_picks()
        self.hint.setVisible(not self.picks or self.fault is not None)

    def _heard(self, added: bool, document: str, name: str, path: str) -> None:
        # The selection must not be changed from inside its own notification.
        if not self._selecting and document == self.document.Name:
            self._clicks.append((added, name, path))
            self._timer.start(0)

    def _take_clicks(self) -> None:
        clicks, self._clicks = self._clicks, []
        self.follow_model()
        for added, name, path in clicks:
            if _ELEMENT.search(path) and (root := self.document.getObject(name)) is not None:
                picks, refusal = self._located([(root, path)])
                plain.say(self.message, refusal or self._take(picks[0], added))
        self._highlight()

    def _take(self, pick: Pick, added: bool) -> Text | None:
        """Why the click was refused, if it was."""
        if self._asking is not None and qt.is_alive(self._asking[0]):
            _, what, answer = self._asking
            try:
                answer(point_of(pick) if what == "point" else direction_of(pick))
            except PickError as error:
                return error.text
            self._end_asking()
            return None
        picks = [*self.picks, pick] if added else [other for other in self.picks if other != pick]
        if added and self.picks and (objection := self._objection(list(dict.fromkeys(picks)))):
            if self.fault is None:
                return objection
            if self._objection([pick]) is None:  # a good pick takes the place of bad ones
                picks = [pick]
        self._set(picks)
        self.changed.emit()
        return None

    def _show_picks(self) -> None:
        plain.empty(self._list)
        shown = self.picks if self._all_shown or len(self.picks) <= _MOST_SHOWN else self.picks[: _MOST_SHOWN - 1]
        for place, pick in enumerate(shown):
            line, title = plain.Pane(), plain.label(_title(pick), name="pick")
            title.setToolTip(qt.tip(f"{self.hint.text()}\n{tr('Ctrl-click a pick in the model to take it away.')}"))
            remove = plain.icon_button(
                "remove", tr("Remove this pick."), partial(self._remove, pick), f"remove.{place}"
            )
            remove.setFixedSize(22, 20)
            remove.setIconSize(QtCore.QSize(13, 13))
            plain.row(remove, title, on=line)
            self._list.addWidget(line)
        if hidden := len(self.picks) - len(shown):
            more = f"▸ {tr('{count} more', count=hidden)}"
            self._list.addWidget(plain.link(more, tr("List all the picks."), self._show_all, "more-picks"))

    def _show_all(self) -> None:
        self._all_shown = True
        self._show_picks()

    def _remove(self, pick: Pick) -> None:
        self._set([other for other in self.picks if other != pick])
        plain.say(self.message, None)
        self._highlight()
        self.changed.emit()

    def _highlight(self) -> None:
        """While a field waits for a click nothing is selected, so that a pick can be clicked for it too."""
        self._selecting = True
        try:
            Gui.Selection.clearSelection()
            for name, path in self._references if self._asking is None else ():
                Gui.Selection.addSelection(self.document.Name, name, path)
        finally:
            self._selecting = False
