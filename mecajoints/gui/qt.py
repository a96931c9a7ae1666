"""Qt and FreeCAD's window. What differs between their versions is settled here, by feature."""

import html
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import FreeCADGui as Gui
from PySide import QtCore, QtGui, QtSvg

from mecajoints import host
from mecajoints.errors import Cancelled
from mecajoints.gui.workbench import ADDON
from mecajoints.language import Text, tr
from mecajoints.units import System

try:
    from PySide import QtWidgets
except ImportError:  # FreeCAD 0.20 keeps the widgets in QtGui
    QtWidgets = QtGui

__all__ = ["Gui", "Qt", "QtCore", "QtGui", "QtSvg", "QtWidgets", "Signal"]

Qt = QtCore.Qt
Signal = QtCore.Signal


def icon_path(name: str) -> str:
    """Of `icons/NAME.svg`; the workbench's own icon stands in for a missing one."""
    path = ADDON / "icons" / f"{name}.svg"
    return str(path if path.is_file() else path.with_stem("mecajoints"))


@cache
def icon(name: str) -> Any:
    """Drawn here, since Qt's plug-in for SVG icons is not installed everywhere."""
    pixmap = QtGui.QPixmap(64, 64)
    pixmap.fill(Qt.transparent)
    painter = QtGui.QPainter(pixmap)
    QtSvg.QSvgRenderer(icon_path(name)).render(painter)
    painter.end()
    return QtGui.QIcon(pixmap)


def show_ticks(widget: Any) -> None:
    """FreeCAD's themes draw ticks from SVG files. Without Qt's plug-in for those, a ticked box would look empty."""
    readable = [bytes(name.data()) for name in QtGui.QImageReader.supportedImageFormats()]
    if b"svg" not in readable and QtWidgets.QApplication.instance().styleSheet():
        rule = "QCheckBox::indicator:{0}, QTreeView::indicator:{0} {{ background: {1}; border: 1px solid #1f2933 }}"
        widget.setStyleSheet(rule.format("checked", "#1c7ed6") + rule.format("indeterminate", "#a5c8ec"))


@cache
def main_window() -> Any:
    return Gui.getMainWindow()


def widen(dock: Any, width: int) -> None:
    """FreeCAD 1.1 lays its task view over the model, outside the window's layout, where Qt refuses with a warning."""
    window = main_window()
    if dock.width() < width and window.dockWidgetArea(dock) != Qt.NoDockWidgetArea:
        window.resizeDocks([dock], [width], Qt.Horizontal)


def run_modal(dialog: Any) -> bool:
    """Whether the user accepted it."""
    return bool((getattr(dialog, "exec", None) or dialog.exec_)())


def active_view(document: host.Document | None = None) -> Any:
    """The 3D view in front, else the document's first one, else None."""
    shown = Gui.getDocument(document.Name) if document is not None else Gui.ActiveDocument
    if shown is None:
        return None
    if hasattr(shown.ActiveView, "getCameraNode"):
        return shown.ActiveView
    return next(iter(shown.mdiViewsOfType("Gui::View3DInventor")), None)


def unit_system() -> System:
    """US units under any of FreeCAD's imperial schemas."""
    unit = host.App.Units.Quantity("100 mm").getUserPreferred()[2]
    return "us" if unit in ("in", "ft", '"', "'", "thou", "yd") else "metric"


def tip(text: Text | str) -> str:
    """A tooltip that wraps, and in which nothing is taken for markup."""
    return "<qt>" + html.escape(str(text)).replace("\n", "<br>") + "</qt>"


def tell(text: Text | str) -> None:
    """Say why something cannot be done."""
    box = QtWidgets.QMessageBox(main_window())
    box.setWindowTitle("MecaJoints")
    box.setIcon(QtWidgets.QMessageBox.Information)
    box.setTextFormat(Qt.PlainText)
    box.setText(sentence(text))
    run_modal(box)
    box.deleteLater()


def sentence(text: Text | str) -> str:
    words = str(text)
    return words[:1].upper() + words[1:]


@contextmanager
def busy() -> Iterator[None]:
    QtWidgets.QApplication.setOverrideCursor(Qt.WaitCursor)
    try:
        yield
    finally:
        QtWidgets.QApplication.restoreOverrideCursor()


def flag_value(flag: Any) -> int:
    """Qt 6's flags do not all convert with `int`."""
    return int(flag.value if hasattr(flag, "value") else flag)


def standard_buttons(*names: str) -> int:
    return sum(flag_value(getattr(QtWidgets.QDialogButtonBox, name)) for name in names)


def choose_file(title: Text, start: Path, filters: Sequence[str], saving: bool = False) -> Path:
    """Raises Cancelled."""
    dialog = QtWidgets.QFileDialog(main_window(), str(title), str(start))
    native = not host.App.ParamGet("User parameter:BaseApp/Preferences/Dialog").GetBool("DontUseNativeDialog", False)
    dialog.setOption(QtWidgets.QFileDialog.DontUseNativeDialog, not native)
    dialog.setNameFilters(list(filters))
    if saving:
        # With the suffix added by the dialog, it is the dialog that asks before replacing a file.
        dialog.setAcceptMode(QtWidgets.QFileDialog.AcceptSave)
        dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(chosen.rpartition(".")[2].rstrip(")")))
        dialog.filterSelected.emit(filters[0])
    else:
        dialog.setFileMode(QtWidgets.QFileDialog.ExistingFile)
    try:
        if not run_modal(dialog):
            raise Cancelled(tr("cancelled"))
        return Path(dialog.selectedFiles()[0])
    finally:
        dialog.deleteLater()


def folder_of(document: host.Document) -> Path:
    return Path(document.FileName).parent if document.FileName else Path.home()


def is_alive(widget: Any) -> bool:
    """Whether Qt has not deleted it yet."""
    try:
        widget.objectName()
    except RuntimeError:
        return False
    return True
