"""Report: writing the calculation note."""

import re
from pathlib import Path

from mecajoints import host, language
from mecajoints.document import results
from mecajoints.gui import preferences, qt
from mecajoints.gui.qt import Qt, QtCore, QtGui, QtWidgets
from mecajoints.gui.running import running
from mecajoints.language import tr
from mecajoints.report.note import write_note
from mecajoints.report.title_block import title_block_of


def report(document: host.Document) -> None:
    start = qt.folder_of(document) / re.sub(r'[\\/:*?"<>|.]', "_", document.Label)
    filters = [f"{tr('Web page')} (*.html)", "PDF (*.pdf)"]
    path = qt.choose_file(tr("Save the calculation note"), start, filters, saving=True)
    system = preferences.general(preferences.NOTE_UNITS)
    with running(tr("Calculation note")):
        document.recompute()
        study = results.study_of(document)
        with language.using(preferences.note_language()):
            write_note(path, study, title_block_of(document), qt.unit_system() if system == "freecad" else system)
    _offer_to_open(path)


def _offer_to_open(path: Path) -> None:
    box = QtWidgets.QMessageBox(qt.main_window())
    box.setWindowTitle("MecaJoints")
    box.setTextFormat(Qt.PlainText)
    box.setText(str(tr("The note is written: {file}", file=path)))
    box.setStandardButtons(QtWidgets.QMessageBox.Open | QtWidgets.QMessageBox.Close)
    box.button(QtWidgets.QMessageBox.Open).clicked.connect(
        lambda *_: QtGui.QDesktopServices.openUrl(QtCore.QUrl.fromLocalFile(str(path)))
    )
    qt.run_modal(box)
    box.deleteLater()
