"""The half of `support.window` that runs inside FreeCAD: a user's hands and eyes."""

import ast
import contextlib
import faulthandler
import functools
import gc
import inspect
import io
import json
import os
import re
import subprocess
import sys
import tempfile
import time
import traceback
from pathlib import Path

import FreeCAD as App
import FreeCADGui as Gui
import pytest
from _pytest.assertion.rewrite import rewrite_asserts
from PySide import QtCore, QtGui

from support.shared import PROJECT

QtWidgets = QtGui  # FreeCAD's wrapper has the widgets there in every version
PICTURES = PROJECT / "build" / "pictures"
# What FreeCAD and Qt say of themselves on a bare X server.
NOISE = (
    "XDG_RUNTIME_DIR|QStandardPaths|propagateSizeHints|QXcb|libpng|Fontconfig|spnav|spacenav|3Dconnexion|inotify"
    "|QFileSystemWatcher|builtin type Swig|builtin type swig"
)


def top_level_widgets():
    """PySide 2 crashes if the collector frees a dead widget while it is wrapping the list."""
    gc.disable()
    try:
        return QtWidgets.QApplication.topLevelWidgets()
    finally:
        gc.enable()


class Desk:
    def __init__(self, language, theme):
        self.language, self.theme = language, theme
        self.main = Gui.getMainWindow()
        self.folder = Path(tempfile.mkdtemp())  # for the test's own files
        self.expected = [NOISE]
        self.errors = []
        self._watchers = []
        self._answering = 0
        self._guard, self._stray = QtCore.QTimer(), None
        self._guard.timeout.connect(self._dismiss_stray_dialog)
        self._guard.start(1500)

    def _dismiss_stray_dialog(self):
        """A message that nobody expects would otherwise hang the test."""
        dialog, seen = QtWidgets.QApplication.activeModalWidget(), self._stray
        self._stray = dialog if isinstance(dialog, QtWidgets.QMessageBox) and not self._answering else None
        if self._stray is not None and self._stray is seen:
            self.errors.append(f"An unexpected message: {dialog.text()}")
            dialog.reject()

    def expect(self, pattern):
        """Allow Report view warnings that match."""
        self.expected.append(pattern)

    def settle(self, seconds=0.05):
        """Let timers fire and the window redraw."""
        for wait in (seconds, 0):
            loop = QtCore.QEventLoop()
            QtCore.QTimer.singleShot(int(1000 * wait), loop.quit)
            (getattr(loop, "exec", None) or loop.exec_)()
            QtCore.QCoreApplication.sendPostedEvents(None, QtCore.QEvent.DeferredDelete)

    def until(self, condition, seconds=20):
        deadline = time.monotonic() + seconds
        while not (value := condition()):
            assert time.monotonic() < deadline, "waited in vain"
            self.settle()
        return value

    def activate(self):
        Gui.activateWorkbench("MecaJointsWorkbench")
        self.settle()

    def new_document(self, name="Model"):
        document = App.newDocument(name)
        document.UndoMode = 1
        self.settle()
        return document

    def open(self, path):
        """A FreeCAD file, or a STEP file as File > Import reads it."""
        if str(path).lower().endswith(".fcstd"):
            document = App.openDocument(str(path))
        else:
            import ImportGui

            document = self.new_document(Path(path).stem)
            ImportGui.insert(str(path), document.Name, merge=False, useLinkGroup=False)
            document.recompute()
        self.look()
        return document

    @property
    def view(self):
        return Gui.ActiveDocument.mdiViewsOfType("Gui::View3DInventor")[0]

    def look(self, direction=None):
        """Fit the model, seen along `direction` or in isometry."""
        self.view.setAnimationEnabled(False)
        if direction is None:
            self.view.viewIsometric()
        else:
            self.view.setViewDirection(tuple(map(float, direction)))
        self.settle()
        self.view.fitAll()
        self.settle()

    def command(self, name, state=0):
        """Run MecaJoints_NAME, which must be enabled. `state` is a toggle's new state."""
        self.activate()
        assert Gui.Command.get(f"MecaJoints_{name}").isActive(), f"{name} is greyed out"
        Gui.runCommand(f"MecaJoints_{name}", state)
        self.settle()

    def find(self, name, within=None):
        """The visible widget with this object name, or None."""
        roots = [within] if within is not None else top_level_widgets()
        found = [w for root in roots for w in (root, *root.findChildren(QtWidgets.QWidget, name))]
        return next((w for w in found if w.objectName() == name and w.isVisible()), None)

    def _xdotool(self, *words):
        subprocess.run(["xdotool", *map(str, words)], check=True, timeout=30)
        self.settle()

    def reveal(self, widget):
        self.settle(0.06)  # a panel lays itself out again shortly after each change
        parent = widget.parentWidget()
        while parent is not None:
            if isinstance(parent, QtWidgets.QScrollArea):
                parent.ensureWidgetVisible(widget, 0, 40)
            parent = parent.parentWidget()
        self.settle(0.01)

    def click(self, widget, at=None, double=False, control=False):
        """With the X server's own pointer. `widget` may be an object name, and `at` a QPoint in it."""
        if isinstance(widget, str):
            name, widget = widget, self.find(widget)
            assert widget is not None, f"no widget named {name} shows"
        self.reveal(widget)
        if not widget.window().isActiveWindow():
            widget.window().raise_()
            widget.window().activateWindow()
            self.settle()
        spot = widget.mapToGlobal(widget.rect().center() if at is None else at)
        self._xdotool("mousemove", spot.x() + 1, spot.y(), "mousemove", spot.x(), spot.y())
        click = ["click", "--repeat", 1 + double, "--delay", 20, 1]
        self._xdotool(*(["keydown", "ctrl", *click, "keyup", "ctrl"] if control else click))

    def click_model(self, point, double=False, control=False):
        """Click in the 3D view where a point of the model shows."""
        project = getattr(self.view, "getPointOnViewport", None) or self.view.getPointOnScreen
        x, y = project(App.Vector(*point))
        area = self.main.findChild(QtWidgets.QMdiArea).currentSubWindow()
        canvas = area.findChild(QtWidgets.QGraphicsView).viewport()
        self.click(canvas, QtCore.QPoint(x, canvas.height() - 1 - y), double, control)
        if not double:
            self.settle(QtWidgets.QApplication.doubleClickInterval() / 1000)

    def keys(self, *names):
        """Press keys by their X names, such as Return or ctrl+z."""
        self._xdotool("key", *names)

    def type(self, widget, text):
        """Click a field and type over what it holds."""
        self.click(widget)
        assert isinstance(QtWidgets.QApplication.focusWidget(), QtWidgets.QAbstractSpinBox | QtWidgets.QLineEdit)
        self.keys("ctrl+a", "BackSpace")
        for run in re.findall(r"[ -~]+|[^ -~]", text):
            if run.isascii():
                self._xdotool("type", "--delay", 1, "--", run)
            else:  # not on the server's keyboard
                event = QtGui.QKeyEvent(QtCore.QEvent.KeyPress, 0, QtCore.Qt.NoModifier, run)
                QtWidgets.QApplication.sendEvent(QtWidgets.QApplication.focusWidget(), event)
        for _ in range(4):  # one slow redraw uses up one wait, and the last key still has its own pause to come
            self.settle(0.06)

    def task_button(self, name):
        """The task panel's Ok, Cancel or Close button."""
        boxes = [box for box in self.main.findChildren(QtWidgets.QDialogButtonBox) if box.isVisible()]
        return next(filter(None, (box.button(getattr(QtWidgets.QDialogButtonBox, name)) for box in boxes)))

    def on_dialog(self, answer):
        """Have `answer(dialog)` deal with the next modal dialog. The list given back gets what it returns."""
        answers, timer = [], QtCore.QTimer()

        def look():
            dialog = QtWidgets.QApplication.activeModalWidget()
            if dialog is not None and not isinstance(dialog, QtWidgets.QProgressDialog):
                timer.stop()
                self._answering += 1
                try:
                    answers.append(answer(dialog))
                except Exception:
                    self.errors.append(traceback.format_exc())
                    dialog.reject()
                self._answering -= 1

        timer.timeout.connect(look)
        timer.start(30)
        self._watchers.append(timer)
        return answers

    def on_message(self):
        """Dismiss the next message box; the list given back gets its text."""
        return self.on_dialog(lambda box: (box.text(), box.accept())[0])

    def choose_file(self, dialog, path):
        dialog.findChild(QtWidgets.QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()

    def on_file_dialog(self, path):
        return self.on_dialog(lambda dialog: self.choose_file(dialog, path))

    def picture(self, name, widget=None):
        """Save the whole screen, or all of one widget, as build/pictures/NAME.png."""
        self.settle(0.2)
        PICTURES.mkdir(parents=True, exist_ok=True)
        image = QtWidgets.QApplication.primaryScreen().grabWindow(0) if widget is None else widget.grab()
        assert image.save(str(PICTURES / f"{name}.png"))
        return image.toImage()

    def tidy(self):
        for timer in (*self._watchers, self._guard):
            timer.stop()
        for widget in top_level_widgets():
            if isinstance(widget, QtWidgets.QDialog) and widget.isVisible():
                widget.reject()
        for name in ("Cancel", "Close"):
            with contextlib.suppress(StopIteration):
                self.task_button(name).click()
        Gui.Control.closeDialog()
        Gui.Selection.clearSelection()
        self.settle()
        for name in list(App.listDocuments()):
            App.closeDocument(name)
        App.ParamGet("User parameter:BaseApp/Preferences/Mod/MecaJoints").Clear()
        App.Units.setSchema(0)
        self.settle()


@functools.cache
def _module(file):
    source = Path(file).read_bytes()
    tree = ast.parse(source, file)
    rewrite_asserts(tree, source, file)
    module = sys.modules[f"in_window_{Path(file).stem}"] = type(sys)(f"in_window_{Path(file).stem}")
    module.__file__ = file
    exec(compile(tree, file, "exec"), vars(module))  # noqa: S102
    return module


def _complaints(log, expected):
    entries = re.split(r"(?m)^(?=(?:Msg|Log|Wrn|Err|Critical): )", log)
    bad = [entry for entry in entries if entry.startswith(("Wrn", "Err", "Critical")) or "Traceback" in entry]
    text = "".join(entry for entry in bad if not re.search("|".join(expected), entry))
    return re.sub("(Err|Wrn): ", "", text).strip()  # Python's own errors arrive in many small pieces


def _carry_out(order, desk, log):
    answer, printed = {}, io.StringIO()
    faulthandler.dump_traceback_later(order["seconds"], file=2)
    try:
        function = inspect.unwrap(getattr(_module(order["file"]), order["name"]))
        with contextlib.redirect_stdout(printed):
            answer["value"] = function(desk, **order["arguments"])
    except pytest.skip.Exception as skipped:
        answer["skip"] = str(skipped)
    except (Exception, pytest.fail.Exception):
        desk.errors.append(traceback.format_exc())
        desk.picture(f"failed-{order['name']}")
    desk.tidy()
    faulthandler.cancel_dump_traceback_later()
    if complaints := _complaints(log.read(), desk.expected):
        desk.errors.append(f"The Report view says:\n{complaints[:6000]}")
    return answer | {"printed": printed.getvalue()} | ({"failure": "\n".join(desk.errors)} if desk.errors else {})


def serve(orders, answers, log, language, theme):
    """Carry out orders until the pipe closes, as it does when the tests end in any way."""
    orders, answers, log = os.fdopen(orders), os.fdopen(answers, "w"), Path(log).open(errors="replace")  # noqa: SIM115

    def start():
        main = Gui.getMainWindow()
        main.showNormal()
        main.setGeometry(QtWidgets.QApplication.primaryScreen().geometry())
        main.activateWindow()
        for dock in main.findChildren(QtWidgets.QDockWidget):
            if dock.objectName() != "Tasks":
                dock.setVisible(dock.objectName() in ("Combo View", "Model"))
        QtWidgets.QApplication.setCursorFlashTime(0)
        ours = [line for line in _complaints(log.read(), [NOISE]).splitlines() if "mecajoints" in line.lower()]
        reply({"failure": "\n".join(ours)} if ours else {})

    def reply(answer):
        print(json.dumps(answer, default=str), file=answers, flush=True)
        QtCore.QTimer.singleShot(0, take_order)

    def take_order():
        if not (line := orders.readline()):
            os._exit(0)
        try:
            reply(_carry_out(json.loads(line), Desk(language, theme), log))
        except Exception:
            reply({"failure": traceback.format_exc()})

    faulthandler.enable(file=2)
    QtCore.QTimer.singleShot(0, start)
