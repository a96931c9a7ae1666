"""Long work shows its progress, and Cancel leaves the document and the files as they were."""

from contextlib import contextmanager

from mecajoints import host
from mecajoints.examples import EXAMPLES
from support.panels import panel, shown_verdicts
from support.viewing import set_loads, tee
from support.window import in_window


@contextmanager
def cancelling(window):
    """Press Cancel as soon as the dialog shows, which it is made to do at once. Gives the titles of the dialogs."""
    from mecajoints.gui import running
    from mecajoints.gui.qt import QtCore, QtWidgets

    def look():
        if (dialog := window.find("running")) is not None:
            titles.add(dialog.windowTitle())
            dialog.findChild(QtWidgets.QPushButton).click()

    titles, timer, patience = set(), QtCore.QTimer(), running.PATIENCE
    timer.timeout.connect(look)
    timer.start(0)
    running.PATIENCE = 0
    try:
        yield titles
    finally:
        timer.stop()
        running.PATIENCE = patience


@in_window()
def test_each_long_command_can_be_cancelled(window):
    document, note = EXAMPLES[0].build(), window.folder / "note.html"
    note.write_text("the old note")
    host.Import.export([document.Assembly], str(revised := window.folder / "revised.step"))
    before = [obj.Name for obj in document.Objects], document.UndoCount
    for command, title in {
        "Find": "Find joints",
        "CheckAll": "Check all",
        "Size": "Size the joints",
        "Report": "Calculation note",
        "ReplaceModel": "Replace model",
    }.items():
        if command == "Report":  # the file dialog asks before it replaces the old one
            window.on_dialog(
                lambda dialog: (dialog.setOption(dialog.Option.DontConfirmOverwrite), window.choose_file(dialog, note))
            )
        if command == "ReplaceModel":
            window.on_file_dialog(revised)
        with cancelling(window) as titles:
            window.command(command)
        assert (titles, panel(), window.find("running")) == ({title}, None, None)
    assert ([obj.Name for obj in document.Objects], document.UndoCount) == before
    assert note.read_text() == "the old note"
    window.command("CheckAll")
    assert window.find("verdict").text().startswith("✗  1 fail, 0 unchecked")


@in_window()
def test_a_check_that_is_cancelled_leaves_no_old_verdict(window):
    document = window.new_document()
    weld = tee(document, {"force": ["20 kN", "0 N", "0 N"]})
    assert weld.Verdict == "pass"
    window.activate()
    set_loads(weld, {"force": ["900 kN", "0 N", "0 N"]})
    with cancelling(window):
        window.command("CheckAll")
    assert panel() is None
    assert weld.Verdict != "pass"
    window.command("CheckAll")
    assert (weld.Verdict, shown_verdicts(window)) == ("fail", {"fail"})
