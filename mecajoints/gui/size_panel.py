"""Size: the smallest standard choice for each joint, with its utilisation before and after."""

from dataclasses import replace
from typing import Any

from mecajoints import host
from mecajoints.assembly.sizing import Sizing, size
from mecajoints.assembly.study import Study, study
from mecajoints.document import accepting, results, storage
from mecajoints.errors import InputError
from mecajoints.gui import preferences, qt
from mecajoints.gui.preferences import TARGET
from mecajoints.gui.qt import Gui, Qt, QtWidgets
from mecajoints.gui.running import running
from mecajoints.gui.task import Panel
from mecajoints.gui.view import spotlight
from mecajoints.gui.view.look import is_quiet
from mecajoints.gui.widgets import plain
from mecajoints.gui.widgets.bars import BarCell
from mecajoints.gui.widgets.form import Form
from mecajoints.gui.widgets.results import Tally
from mecajoints.language import tr
from mecajoints.report.as_text import changed_inputs, proposal_text

_NAME, _BEFORE, _AFTER, _CHANGE = range(4)


def _in_short(sizing: Sizing) -> str:
    declared = sizing.before.values.declared
    text = ", ".join(declared[key].show(value, qt.unit_system()) for key, value in changed_inputs(sizing).items())
    if sizing.problem is not None:
        return f"⚠ {qt.sentence(sizing.problem)}"
    return f"⚠ {sizing.needs}" if sizing.needs is not None else text or str(tr("unchanged"))


class SizePanel(Panel):
    def __init__(self, document: host.Document, only: set[str]) -> None:
        """`only` names the joints to size; empty, all are."""
        super().__init__(document, tr("Size the joints"), "size")
        self._only = only
        self._sized: tuple[Study, float] | None = None
        self.sizings: dict[int, Sizing] = {}
        self.rows: dict[int, Any] = {}
        self._after: Study | None = None
        self.inputs = Form([replace(TARGET, default=preferences.general(TARGET))], {}, origins=False, sections=False)
        titles = [tr("Joint"), tr("Before"), tr("After"), tr("Proposal")]
        self.table = plain.table(titles, "sizes", tr("Tick the proposals to apply. Click a joint to zoom to it."))
        self.table.setHorizontalScrollBarPolicy(Qt.ScrollBarAlwaysOff)
        for column, width in enumerate((125, 72, 72)):
            self.table.setColumnWidth(column, width)
        for column in (_BEFORE, _AFTER):
            self.table.setItemDelegateForColumn(column, BarCell(self.table))
        self.about, self.tally = plain.label(name="about"), Tally()
        plain.column(self.inputs, self.table, self.about, self.tally, on=self.form).setStretch(1, 1)
        self.inputs.changed.connect(lambda: self.refresh() if self.inputs.problem else self.refresh_soon(400))
        self.table.itemChanged.connect(lambda *_: self.refresh_soon())
        self.table.itemSelectionChanged.connect(self._zoom)

    def _ticked(self) -> dict[int, Sizing]:
        return {place: self.sizings[place] for place, row in self.rows.items() if row.checkState(_NAME) == Qt.Checked}

    def _propose(self, before: Study, target: float) -> None:
        places = [i for i, obj in enumerate(storage.joints_of(self.document)) if obj.Name in self._only]
        if not self._only:
            places = [place for place, result in enumerate(before.results) if not is_quiet(result)]
        with running(tr("Size the joints")):
            self.sizings = size(before, target, places)
        self._sized = before, target
        for place, sizing in sorted(self.sizings.items(), key=lambda pair: pair[1].before.severity):
            row = self.rows[place] = QtWidgets.QTreeWidgetItem(self.table, [sizing.before.name, "", ""])
            row.setText(_CHANGE, _in_short(sizing))
            row.setToolTip(_NAME, qt.tip(sizing.before.name))
            row.setToolTip(_CHANGE, qt.tip(qt.sentence(proposal_text(sizing, qt.unit_system()))))
            BarCell.fill(row, _BEFORE, sizing.before.verdict, sizing.before.utilisation)
            if sizing.applicable and changed_inputs(sizing):
                row.setCheckState(_NAME, Qt.Checked)

    def refresh(self) -> None:
        self.inputs.display()
        self.tally.display(None, self.inputs.problem)
        before, self._after = results.study_of(self.document), None
        wanted = None if self.inputs.problem else (before, self.inputs.values["target"])
        self.table.blockSignals(True)
        try:
            if wanted != self._sized:
                self.rows, self._sized = {}, None
                self.table.clear()
                if wanted is not None:
                    self._propose(*wanted)
            if wanted is not None:
                self._show_after(before)
        finally:
            self.table.blockSignals(False)
        self._describe()

    def _show_after(self, before: Study) -> None:
        """For what is ticked alone: in a closed frame, one joint's size changes the others' loads."""
        joints = list(before.given)
        for place, sizing in self._ticked().items():
            joints[place] = replace(joints[place], typed={**joints[place].typed, **sizing.inputs})
        after = self._after = study(joints, before.model, before.applied, before)
        for place, row in self.rows.items():
            BarCell.fill(row, _AFTER, after.results[place].verdict, after.results[place].utilisation)
        self.tally.display(after)

    def _chosen(self) -> Sizing | None:
        return next((self.sizings[place] for place, row in self.rows.items() if row.isSelected()), None)

    def _describe(self) -> None:
        chosen = self._chosen()
        plain.say(self.about, proposal_text(chosen, qt.unit_system()) if chosen else None)
        spotlight.show(self.document, chosen.before if chosen else None)

    def _zoom(self) -> None:
        if (chosen := self._chosen()) is not None:
            spotlight.zoom_to(self.document, chosen.before)
        self._describe()

    def apply(self) -> None:
        self.refresh()
        if self.inputs.problem is not None:
            raise InputError(self.inputs.problem)
        if ticked := self._ticked():
            with running(tr("Size the joints")):
                accepting.apply_sizes(self.document, ticked)


def size_joints(document: host.Document) -> None:
    only = {obj.Name for obj in Gui.Selection.getSelection(document.Name) if storage.is_joint(obj)}
    with running(tr("Size the joints")):
        document.recompute()
        SizePanel(document, only).show()
