"""The table of a joint's load cases, with a form for the one that is selected."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from mecajoints import units
from mecajoints.checks.findings import Verdict
from mecajoints.gui import qt
from mecajoints.gui.qt import Qt, QtCore, QtWidgets, Signal
from mecajoints.gui.widgets import plain
from mecajoints.gui.widgets.bars import BarCell, reading
from mecajoints.gui.widgets.fields import Asker
from mecajoints.gui.widgets.form import Form
from mecajoints.joints.base.inputs import Input
from mecajoints.joints.base.kind import COMPONENTS, Kind
from mecajoints.joints.base.loads import NAME, SCALARS, VECTORS, Loads
from mecajoints.joints.base.result import Result
from mecajoints.language import Text, tr

_MOST_ROWS = 4  # shown without scrolling


def sliced(loads: Loads, rows: slice) -> Loads:
    scalars = {key: column[rows] for key, column in loads.scalars.items()}
    return Loads(loads.names[rows], loads.force[rows], loads.moment[rows], loads.at[rows], scalars)


def described(loads: Loads, case: int, system: units.System) -> str:
    row = loads.row(case)
    sizes = [
        units.show(float(np.linalg.norm(row[key])), dimension.unit, system, 3)
        for key, dimension in (("force", units.FORCE), ("moment", units.MOMENT))
        if key in row
    ]
    sizes += [units.show(row[key], d.dimension.unit, system, 3) for key, d in SCALARS.items() if key in row]
    return "  ".join(sizes)


def by_case(result: Result[Any, Any]) -> Any:
    """The highest utilisation under each case."""
    count = len(result.loads)
    rows = [
        check.ratios.reshape(count, -1).max(1)
        for check in result.checks
        if check.case is not None and len(check.ratios) == count
    ]
    return np.max(rows, axis=0) if rows else None


def _inputs(kind: Kind[Any, Any], loads: Loads) -> list[Input]:
    """Vectors come first for a joint that carries everything, else the scalars that suit it."""
    scalars = [SCALARS[key] for key in dict.fromkeys((*kind.load_scalars, *loads.scalars))]
    if set(kind.carries) == set(COMPONENTS) or not kind.scalars:
        first: list[Input] = [VECTORS[0], VECTORS[2], VECTORS[1]]
    else:
        first = [scalar for scalar in scalars if scalar.key != "cycles"]
    return [*first, NAME, *(replace(other, advanced=True) for other in (*scalars, *VECTORS) if other not in first)]


class _Cases(QtCore.QAbstractTableModel):
    """Reads rows as they come into sight, since a load table may hold a million."""

    def __init__(self, parent: Any) -> None:
        super().__init__(parent)
        self.loads, self.system, self.verdict = Loads(), qt.unit_system(), Verdict.UNCHECKED
        self.utilisations: Any = None

    def display(self, loads: Loads, result: Result[Any, Any] | None) -> None:
        resized = len(loads) != len(self.loads)
        if resized:
            self.beginResetModel()
        self.loads, self.verdict = loads, result.verdict if result else Verdict.UNCHECKED
        self.utilisations = by_case(result) if result else None
        if result and self.utilisations is not None and result.connection:  # its cases are those of all its joints
            used = dict(zip(result.loads.names, self.utilisations.tolist(), strict=True))
            self.utilisations = np.array([used.get(name, np.nan) for name in loads.names])
        elif result and len(result.loads) != len(loads):
            self.utilisations = None
        if resized:
            self.endResetModel()

    def rowCount(self, parent: Any = None) -> int:
        return len(self.loads)

    def columnCount(self, parent: Any = None) -> int:
        return 3

    def headerData(self, section: int, orientation: Any, role: Any = Qt.DisplayRole) -> str | None:
        titles = (tr("Load case"), tr("Load"), tr("Utilisation"))
        return str(titles[section]) if role == Qt.DisplayRole and orientation == Qt.Horizontal else None

    def data(self, index: Any, role: Any = Qt.DisplayRole) -> Any:
        case, column = index.row(), index.column()
        if column < 2 and role in (Qt.DisplayRole, Qt.ToolTipRole):
            text = described(self.loads, case, self.system) if column else self.loads.names[case]
            if self.loads.is_carried[case] and role == Qt.ToolTipRole:
                text += f"\n{tr('Worked out from the loads on the assembly.')}"
            elif self.loads.is_carried[case] and not column:
                text = f"↳ {text}"
            return text if role == Qt.DisplayRole else qt.tip(text)
        if column == 2 and self.utilisations is not None and role in (Qt.DisplayRole, Qt.UserRole):
            if np.isnan(used := float(self.utilisations[case])):
                return None
            verdict = Verdict.FAIL if used > 1 else self.verdict if self.verdict is Verdict.UNCHECKED else Verdict.PASS
            return reading(verdict, used) if role == Qt.DisplayRole else f"{verdict.value} {used}"
        return None


class LoadCases(plain.Pane):
    """`loads` are the joint's own cases. Those that the load path brings come after them, read-only."""

    changed = Signal()

    def __init__(self, kind: Kind[Any, Any], loads: Loads, ask: Asker, importer: Callable[[], Loads | None]) -> None:
        super().__init__()
        self._loads, self._case, self._importer = loads, 0, importer
        self.cases = _Cases(self)
        self.table = QtWidgets.QTableView()
        self.table.setObjectName("load-cases")
        self.table.setToolTip(qt.tip(tr("Each case is checked by itself, as typed: no factor is added to it.")))
        self.table.setModel(self.cases)
        self.table.setItemDelegateForColumn(2, BarCell(self.table))
        self.table.setSelectionBehavior(QtWidgets.QAbstractItemView.SelectRows)
        self.table.setSelectionMode(QtWidgets.QAbstractItemView.SingleSelection)
        self.table.setShowGrid(False)
        self.table.setWordWrap(False)
        self.table.setStyleSheet("QTableView { margin: 0; padding: 0 } QTableView::item { padding: 0 3px }")
        self.table.ensurePolished()
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setMinimumSectionSize(1)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 12)
        self.table.horizontalHeader().setSectionResizeMode(QtWidgets.QHeaderView.Stretch)
        self.table.horizontalHeader().setHighlightSections(False)
        self.table.selectionModel().currentRowChanged.connect(lambda index, _: self._chosen(index.row()))
        self.form = Form(_inputs(kind, loads), {}, ask, origins=False, sections=False)
        self.form.changed.connect(self._edited)
        self.carried = plain.label(toned="muted", name="carried")
        self.remove = plain.link(tr("Remove"), tr("Remove the selected load case."), self._remove, "remove-case")
        add = plain.link(tr("Add a case"), tr("Add a load case."), self._add, "add-case")
        tip = tr("Add the cases of a table: a CSV file, the clipboard or a spreadsheet.")
        links = plain.row(add, self.remove, None, plain.link(tr("Import…"), tip, self._import, "import"), spacing=14)
        plain.column(self.table, self.carried, links, self.form, on=self)
        self._select(0)

    @property
    def loads(self) -> Loads:
        """A lone case that was left empty is no case."""
        blank = len(self._loads) == 1 and self._loads.row(0).keys() == {"name"}
        return Loads() if blank else self._loads

    @property
    def problem(self) -> Text | None:
        if self.form.typed.get("power") and not self.form.typed.get("speed"):
            return self.form.problem or tr("a power needs a speed above zero")
        return self.form.problem

    def display(self, result: Result[Any, Any], loads: Loads) -> None:
        """`loads` are the joint's own cases, then those that the load path brings to it."""
        carried = bool(loads.is_carried.any())
        self.cases.display(loads if len(loads) >= len(self._loads) else self._loads, result)
        self.form.display()
        rows = min(len(self.cases.loads), _MOST_ROWS) or 1  # so that nothing moves as the first value is typed
        frame = self.table.contentsMargins()
        around = self.table.horizontalHeader().sizeHint().height() + frame.top() + frame.bottom()
        self.table.setFixedHeight(around + rows * self.table.verticalHeader().defaultSectionSize() + 2)
        self.table.viewport().update()
        self.remove.setVisible(self._case < len(self._loads))
        if self._case < len(self._loads) and self.table.currentIndex().row() < 0:
            self.table.selectRow(self._case)
        notes = [tr("The cases marked ↳ come from the loads on the assembly.")] if carried else []
        if others := [joint.name for place, joint in enumerate(result.connection) if place != result.place]:
            notes.append(tr("It is checked as one with {joints}, whose loads add to these.", joints=others))
        plain.say(self.carried, " ".join(map(str, notes)))

    def _free_name(self) -> str:
        taken = set(self._loads.names)
        names = (str(tr("Load {number}", number=number)) for number in range(1, len(taken) + 2))
        return next(name for name in names if name not in taken)

    def _select(self, case: int) -> None:
        self._case = case
        self.form.load(self._loads.row(case) if case < len(self._loads) else {})

    def _chosen(self, case: int) -> None:
        if 0 <= case < len(self._loads) and case != self._case:
            if self.problem is None:
                self._select(case)
            else:  # leaving the case would drop the unreadable value in silence
                QtCore.QTimer.singleShot(0, lambda: self.table.selectRow(self._case))

    def _put(self, rows: Loads) -> None:
        before, after = sliced(self._loads, slice(self._case)), sliced(self._loads, slice(self._case + 1, None))
        self._loads = before + rows + after

    def _edited(self) -> None:
        name = self._loads.names[self._case] if self._case < len(self._loads) else self._free_name()
        if self._case >= len(self._loads):
            self.form.typed.setdefault("name", name)
        self._put(Loads.of_rows([self.form.typed | {"name": self.form.typed.get("name") or name}]))
        self.changed.emit()

    def _show(self, case: int) -> None:
        self._select(case)
        self.cases.display(Loads(), None)
        self.changed.emit()

    def _add(self) -> None:
        if self.problem is None:
            self._loads += Loads.of_rows([{"name": self._free_name()}])
            self._show(len(self._loads) - 1)

    def _remove(self) -> None:
        self._put(Loads())
        self._show(max(0, min(self._case, len(self._loads) - 1)))

    def _import(self) -> None:
        if self.problem is None and (imported := self._importer()) is not None:
            self._loads = self.loads + imported
            self._show(len(self._loads) - len(imported))
