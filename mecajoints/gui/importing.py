"""Importing a load table from a file, the clipboard or a spreadsheet, and loads from the FEM workbench."""

import sys
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from mecajoints import host
from mecajoints.document import objects, properties, results, storage
from mecajoints.document.taking_over import sheet_rows, take_over_fem
from mecajoints.errors import Cancelled, InputError, located
from mecajoints.gui import qt
from mecajoints.gui.load_cases import described
from mecajoints.gui.qt import Gui, QtWidgets
from mecajoints.gui.widgets import plain
from mecajoints.jobs.load_tables import loads_from_rows, loads_from_text, read_load_table
from mecajoints.joints.base.kind import Kind
from mecajoints.joints.base.loads import Loads
from mecajoints.language import tr

_HEADER = "joint; name; Fx [kN]; Fy [kN]; Fz [kN]; Mz [N·m]; x [mm]; y [mm]; z [mm]"


class ImportDialog(QtWidgets.QDialog):
    """`tables` holds the cases read for each joint, and is empty while there is nothing to import."""

    def __init__(self, document: host.Document, kinds: Mapping[str, Kind[Any, Any]], may_replace: bool) -> None:
        super().__init__(qt.main_window())
        self.setWindowTitle(str(tr("Import loads")))
        qt.show_ticks(self)
        self.document, self.kinds = document, kinds
        self.tables: dict[str, Loads] = {}
        sources = [
            plain.button(tr("File…"), tr("Read a CSV or text file."), lambda: self._read(self._file), "from-file"),
            plain.button(
                tr("Clipboard"),
                tr("Read the cells that you copied, header included."),
                lambda: self._read(lambda: loads_from_text(QtWidgets.QApplication.clipboard().text(), kinds)),
                "from-clipboard",
            ),
        ]
        sheets = [o for o in document.Objects if o.TypeId == "Spreadsheet::Sheet" and not hasattr(o, "ScheduleOf")]
        if sheets:
            chooser = plain.Combo()
            chooser.setObjectName("from-sheet")
            chooser.setToolTip(qt.tip(tr("Read a spreadsheet of this document.")))
            chooser.addItems([str(tr("Spreadsheet…")), *(sheet.Label for sheet in sheets)])
            chooser.setMinimumWidth(170)
            chooser.activated.connect(lambda i: self._read(partial(self._sheet, sheets[i - 1]) if i else dict))
            sources.append(chooser)
        hint = plain.label(tr("One row for each load case, under a header such as: {header}", header=_HEADER), "muted")
        titles = [tr("Joint"), tr("Load cases"), tr("First case")]
        self.preview = plain.table(titles, "imported", tr("What was read from the table."))
        self.error = plain.label(toned="error", name="import-error")
        self.replacing = QtWidgets.QCheckBox(str(tr("Replace the cases that these joints have")))
        self.replacing.setObjectName("replace")
        self.replacing.setToolTip(qt.tip(tr("Left unticked, the rows are added to them.")))
        self.go = plain.button(tr("Import"), tr("Give the joints these load cases."), self.accept, "go")
        cancel = plain.button(tr("Cancel"), tr("Change nothing."), self.reject, "cancel")
        lines = hint, plain.row(*sources, None), self.preview, self.error, self.replacing
        plain.column(*lines, plain.row(None, self.go, cancel), on=self, margin=10, spacing=8)
        self.replacing.setVisible(may_replace)
        self.resize(560, 380)
        self._read(dict)

    def _file(self) -> dict[str, Loads]:
        filters = [f"{tr('Load tables')} (*.csv *.tsv *.txt)", f"{tr('All files')} (*)"]
        path = qt.choose_file(tr("Import loads"), qt.folder_of(self.document), filters)
        with qt.busy():
            return read_load_table(path, self.kinds)

    def _sheet(self, sheet: host.DocumentObject) -> dict[str, Loads]:
        with located(sheet.Label):
            if "Touched" in sheet.State:
                sheet.recompute()
            return loads_from_rows(sheet_rows(sheet), self.kinds)

    def _read(self, source: Callable[[], dict[str, Loads]]) -> None:
        problem = None
        try:
            self.tables = source()
        except Cancelled:
            return
        except InputError as error:
            self.tables, problem = {}, error.text
        plain.say(self.error, problem)
        self.preview.clear()
        for name, loads in self.tables.items():
            first = f"{loads.names[0]}  {described(loads, 0, qt.unit_system())}"
            QtWidgets.QTreeWidgetItem(self.preview, [name, str(len(loads)), first])
        plain.fit_columns(self.preview)
        self.go.setEnabled(bool(self.tables))


def cases_for(document: host.Document, kind: Kind[Any, Any], name: str) -> Loads | None:
    """For one joint's panel."""
    dialog = ImportDialog(document, {name: kind}, may_replace=False)
    accepted = qt.run_modal(dialog)
    dialog.deleteLater()
    return dialog.tables[name] if accepted else None


def import_loads(document: host.Document) -> None:
    joints = {obj.Label: obj for obj in storage.joints_of(document)}
    if len(joints) < len(storage.joints_of(document)):
        raise InputError(tr("two joints have the same name, so a table cannot tell them apart: rename one"))
    dialog = ImportDialog(document, {name: results.result_of(obj).kind for name, obj in joints.items()}, True)
    try:
        if qt.run_modal(dialog):
            with qt.busy(), objects.transaction(document, tr("Import loads")):
                for name, loads in dialog.tables.items():
                    kept = Loads() if dialog.replacing.isChecked() else storage.loads_of(joints[name])
                    properties.set_loads(joints[name], kept + loads)
    finally:
        dialog.deleteLater()


def _chosen_analysis(document: host.Document) -> host.DocumentObject | None:
    """The one that is selected or holds what is selected, or else the FEM workbench's active one."""
    near = [other for obj in Gui.Selection.getSelection(document.Name) for other in (obj, *obj.InList)]
    active = [fem.getActiveAnalysis()] if (fem := sys.modules.get("FemGui")) else []
    known = (obj for obj in (*near, *active) if obj is not None and obj.Document is document)
    return next((obj for obj in known if obj.isDerivedFrom("Fem::FemAnalysis")), None)


def from_fem(document: host.Document) -> None:
    with qt.busy():
        made, left_out = take_over_fem(document, _chosen_analysis(document))
    done = tr("Taken over: {names}", names=[obj.Label for obj in made]) if made else tr("nothing new to take over")
    qt.tell("\n".join(map(qt.sentence, (done, *left_out))))
