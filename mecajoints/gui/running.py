"""Long work in the window: one progress dialog with Cancel, for whatever reports to `progress`."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from mecajoints import host, progress
from mecajoints.errors import Cancelled
from mecajoints.gui import qt
from mecajoints.gui.qt import Qt, QtWidgets
from mecajoints.gui.widgets import plain
from mecajoints.language import Text, tr

PATIENCE = 0.4  # seconds; work that ends sooner shows no dialog
_REDRAW = 0.05  # seconds between two looks at the Cancel button
_STEPS = 1000
_runner: "_Runner | None" = None


def is_running() -> bool:
    """The window stays alive meanwhile, and its timers must keep off the results that are being worked out."""
    return _runner is not None


class _Runner:
    def __init__(self, title: Text) -> None:
        self._title, self._due = title, time.monotonic() + PATIENCE
        self._dialog: Any = None
        self._asked = self._stopped = False

    def _open(self) -> None:
        dialog = self._dialog = QtWidgets.QProgressDialog("", str(tr("Cancel")), 0, _STEPS, qt.main_window())
        self._step = plain.label(name="step")
        dialog.setLabel(self._step)
        dialog.setObjectName("running")
        dialog.setWindowTitle(str(self._title))
        dialog.setWindowModality(Qt.ApplicationModal)
        dialog.setAutoReset(False)
        dialog.setMinimumWidth(360)
        # Left to itself it would hide at once, and let clicks through while the work goes on.
        dialog.canceled.disconnect()
        dialog.canceled.connect(self._ask_to_stop)
        dialog.rejected.connect(self._ask_to_stop)

    def _ask_to_stop(self) -> None:
        self._asked = True

    def __call__(self, step: Text, share: float) -> None:
        if time.monotonic() >= self._due:
            if self._dialog is None:
                self._open()
            self._step.setText(f"{qt.sentence(tr('stopping') if self._asked else step).rstrip('…')}…")
            self._dialog.show()
            with progress.watched(None):
                self._dialog.setValue(round(share * _STEPS))
                QtWidgets.QApplication.processEvents()
            self._due = time.monotonic() + _REDRAW
        if self._asked and not self._stopped:
            # A recompute ends quietly, with its joints unchecked, so the command must be stopped once more after it.
            # From then on nothing is stopped, since undoing the command checks the joints again.
            self._stopped = not any(document.Recomputing for document in host.App.listDocuments().values())
            raise Cancelled(tr("cancelled"))

    def close(self) -> None:
        if self._dialog is not None:
            self._dialog.hide()
            self._dialog.deleteLater()


@contextmanager
def running(title: Text) -> Iterator[None]:
    """Show the progress of the block once it lasts. Cancel raises Cancelled in it. An outer block keeps its dialog."""
    global _runner
    if _runner is not None:
        yield
        return
    runner = _runner = _Runner(title)
    try:
        with qt.busy(), progress.watched(runner):
            yield
    finally:
        _runner = None
        runner.close()
