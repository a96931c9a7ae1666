"""What all our task panels share: filling the task view, OK and Cancel, and leaving nothing behind."""

import time
from collections.abc import Callable
from typing import Any

from mecajoints import host
from mecajoints.document import results
from mecajoints.errors import Cancelled
from mecajoints.gui import qt
from mecajoints.gui.command import attempt, is_idle
from mecajoints.gui.qt import Gui, QtCore, QtWidgets
from mecajoints.gui.running import is_running
from mecajoints.gui.view import spotlight
from mecajoints.gui.widgets.plain import Pane
from mecajoints.language import Text

WIDTH = 410  # pixels; a narrower dock is widened to this
_SHORTEST = 260
_PAUSE = 40  # ms after a key, so that fast typing is checked once
_LONGEST_PAUSE = 500
_open: "Panel | None" = None


def current() -> Any:
    """Our panel that is open, or None."""
    return _open


def is_free() -> bool:
    """A panel may open: no other is, or only one with nothing pending, which makes way for it."""
    return is_idle() or (_open is not None and not _open.has_ok and _open.document is host.App.ActiveDocument)


class _Filler(QtCore.QObject):
    """Keeps a form as tall as the task view, so that its pages scroll and its verdict stays in sight."""

    def __init__(self, panel: "Panel", area: Any) -> None:
        super().__init__(panel.form)
        self._panel, self._form = panel, panel.form
        self._timer = QtCore.QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._fit)
        area.installEventFilter(self)
        area.widget().installEventFilter(self)  # in FreeCAD 1.0, a panel that follows another is laid out late
        self._timer.start(0)

    def eventFilter(self, watched: Any, event: Any) -> bool:
        if event.type() in (QtCore.QEvent.Resize, QtCore.QEvent.Show):
            self._timer.start(0)
        return False

    def _fit(self) -> None:
        # Looked up each time: PySide drops its wrapper of a FreeCAD widget whenever that of a parent is collected.
        if (area := _ancestor(self._form, QtWidgets.QScrollArea)) is None:
            return
        top = self._form.mapTo(area.widget(), QtCore.QPoint(0, 0)).y()
        if (height := max(_SHORTEST, area.viewport().height() - top - 14)) != self._form.maximumHeight():
            self._form.setFixedHeight(height)
            self._panel.refresh_soon()


def _ancestor(widget: Any, class_: Any) -> Any:
    """Asked of the window, whose wrapper is kept: one reached by `parentWidget` dies with the next one up."""
    return next((found for found in qt.main_window().findChildren(class_) if found.isAncestorOf(widget)), None)


class Panel:
    """A panel with OK changes the document in `apply` alone, so Cancel has nothing to take back."""

    has_ok = True

    def __init__(self, document: host.Document, title: Text | str, icon: str) -> None:
        self.document, self.closed = document, False
        self.afterwards: Callable[[], object] | None = None  # run once it has closed, by OK or by Cancel
        self._watch = _Watch(self)
        self._took = 0  # ms, for the slowest refresh so far
        self.form = Pane()
        self.form.setObjectName("MecaJointsPanel")
        self.form.setWindowTitle(str(title))
        self.form.setWindowIcon(qt.icon(icon))
        qt.show_ticks(self.form)
        self._timer = QtCore.QTimer(self.form)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._catch_up)

    def show(self) -> None:
        global _open
        if _open is not None:  # it comes back once this one has had its OK or its Cancel
            self.afterwards = _open.reopen if self.has_ok else None
            _open.close()
        Gui.Control.showDialog(self)
        _open = self
        host.App.addDocumentObserver(self._watch)
        results.subscribe(self._watch.results_changed)
        dock, area = _ancestor(self.form, QtWidgets.QDockWidget), _ancestor(self.form, QtWidgets.QScrollArea)
        if dock is not None:
            qt.widen(dock, WIDTH)
        if area is not None:
            self._filler = _Filler(self, area)
        try:
            self.refresh()
        except Cancelled:
            self.close()
            raise

    @property
    def room_for_bars(self) -> int:
        """FreeCAD 1.1 gives a panel little more than half of a small screen's height."""
        return 3 if self.form.height() >= 440 else 1

    def refresh_soon(self, pause: int = _PAUSE) -> None:
        if not self.closed:
            self._timer.start(pause)

    def refresh_after_typing(self) -> None:
        """Where a check is slow, it waits for the end of the number."""
        self.refresh_soon(min(max(self._took, _PAUSE), _LONGEST_PAUSE))

    def _catch_up(self) -> None:
        if is_running():
            self.refresh_soon()
            return
        start = time.monotonic()
        if not attempt(self.refresh):  # stopped, so what it shows is out of date
            self.later(self.close)
        self._took = max(self._took, round(1000 * (time.monotonic() - start)))

    def reopen(self) -> None:
        """Show a panel like this one, which has made way for another."""

    def later(self, action: Callable[[], object]) -> None:
        """For what closes the panel, which must not happen inside one of its own widgets' events."""
        QtCore.QTimer.singleShot(0, lambda: attempt(action))

    def refresh(self) -> None:
        """Bring what is shown up to date with the fields and the document."""

    def apply(self) -> None:
        """Write to the document, or raise the InputError that keeps the panel open."""

    def release(self) -> None:
        """Stop listening to FreeCAD."""

    def depends_on(self, obj: host.DocumentObject) -> bool:
        """Whether the panel must close if this object is deleted."""
        return False

    def close(self, document_stays: bool = True) -> None:
        global _open
        if self.closed:
            return
        self.closed, _open = True, None
        self._timer.stop()
        host.App.removeDocumentObserver(self._watch)
        results.unsubscribe(self._watch.results_changed)
        self.release()
        if document_stays:
            spotlight.clear(self.document)
            spotlight.show_up(self.document, None)
        Gui.Control.closeDialog()
        if document_stays and self.afterwards is not None:
            self.later(self.afterwards)

    # FreeCAD calls the rest.

    def accept(self) -> bool:
        if not attempt(self.apply):
            return False
        self.close()
        return True

    def reject(self) -> bool:
        self.close()
        return True

    def getStandardButtons(self) -> Any:
        return qt.standard_buttons("Ok", "Cancel") if self.has_ok else qt.standard_buttons("Close")

    def isAllowedAlterSelection(self) -> bool:
        return True

    def isAllowedAlterView(self) -> bool:
        return True

    def isAllowedAlterDocument(self) -> bool:
        return not self.has_ok


class _Watch:
    """The document can still be undone, edited in the tree or closed while a panel is open."""

    def __init__(self, panel: Panel) -> None:
        self._panel = panel

    def results_changed(self, document: host.Document, changed: object) -> None:
        self._panel.refresh_soon()

    def slotDeletedDocument(self, document: host.Document) -> None:
        if document is self._panel.document:
            self._panel.close(document_stays=False)

    def slotDeletedObject(self, obj: host.DocumentObject) -> None:
        if self._panel.depends_on(obj):
            self._panel.close()
        self._panel.refresh_soon()

    def slotRecomputedDocument(self, document: host.Document) -> None:
        self._panel.refresh_soon()

    slotUndoDocument = slotRedoDocument = slotRecomputedDocument
