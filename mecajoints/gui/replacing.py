"""Replace model: choosing the revised file, and the list of what must be picked again."""

from collections.abc import Sequence

from mecajoints import host
from mecajoints.document import results, storage
from mecajoints.document.replacing import replace_model
from mecajoints.gui import editing, qt
from mecajoints.gui.qt import Gui, QtWidgets
from mecajoints.gui.running import running
from mecajoints.gui.task import Panel
from mecajoints.gui.view import spotlight
from mecajoints.gui.widgets import plain
from mecajoints.gui.widgets.results import Tally
from mecajoints.language import Text, tr

_TITLE = tr("Replace model")


class Replaced(Panel):
    has_ok = False

    def __init__(self, document: host.Document, kept: int, lost: Sequence[str], lines: Sequence[Text]) -> None:
        """`lost` names the objects that could not be attached to the new model."""
        super().__init__(document, _TITLE, "replace-model")
        self._kept, self._lost, self._lines = kept, lost, lines
        self.count, self.tally = plain.label(bold=True, name="count"), Tally()
        self.hint = plain.label(
            tr("Click one to pick its edges or faces again. Undo brings the old model back."), "muted"
        )
        self.table = plain.table([tr("To pick again"), tr("Why")], "lost", self.hint.text())
        self.table.itemClicked.connect(lambda row, _: self._edit(self.table.indexOfTopLevelItem(row)))
        remarks = plain.scrolled(*(plain.label(f"• {qt.sentence(line)}", name="line") for line in lines))
        layout = plain.column(self.count, self.hint, self.table, remarks, self.tally, on=self.form)
        layout.setStretch(2, 1)
        layout.setStretch(3, 1)
        self._waiting: list[host.DocumentObject] = []

    def reopen(self) -> None:
        Replaced(self.document, self._kept, self._lost, self._lines).show()

    def refresh(self) -> None:
        self.table.clear()
        known = [obj for obj in map(self.document.getObject, self._lost) if obj is not None]
        items = {obj: results.joint_of(obj) if storage.is_joint(obj) else results.applied_of(obj) for obj in known}
        reasons = {obj: item.fault for obj, item in items.items() if item.fault is not None}
        self._waiting = list(reasons)
        for obj, reason in reasons.items():
            row = QtWidgets.QTreeWidgetItem(self.table, [obj.Label, qt.sentence(reason)])
            row.setIcon(0, qt.icon(obj.Kind))
            row.setToolTip(1, qt.tip(qt.sentence(reason)))
        plain.fit_columns(self.table, 150)
        for widget in (self.table, self.hint):
            widget.setVisible(bool(reasons))
        attached = self._kept + len(known) - len(reasons)
        self.count.setText(
            str(tr("Attached to the new model: {count} of {total}", count=attached, total=attached + len(reasons)))
        )
        self.tally.display(results.shown_study(self.document))

    def _edit(self, place: int) -> None:
        obj = self._waiting[place]
        self.later(lambda: editing.edit(obj))


def replace(document: host.Document) -> None:
    """Of the top-level objects that are selected in the tree, or else of all."""
    selected = [item.Object for item in Gui.Selection.getSelectionEx(document.Name, 0) if not item.SubElementNames]
    roots = {part.source.root for part in results.model_of(document).all_parts}
    old = [obj for obj in selected if obj.Name in roots and not storage.is_ours(obj)]
    title = tr("Replace {names} with", names=[obj.Label for obj in old]) if old else tr("Replace the whole model with")
    filters = [f"{tr('Models')} (*.step *.stp *.STEP *.STP *.FCStd)", f"{tr('All files')} (*)"]
    path = qt.choose_file(title, qt.folder_of(document), filters)
    Gui.Selection.clearSelection()
    with running(_TITLE):
        done = replace_model(document, path, old or None)
    Replaced(document, len(done.kept), [obj.Name for obj in done.lost], done.lines).show()
    spotlight.fit_model(document)
