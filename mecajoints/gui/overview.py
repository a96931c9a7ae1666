"""Check all: every joint of the document, worst first."""

import math
from typing import Any

from mecajoints import host
from mecajoints.assembly.sizing import load_factors, weakest
from mecajoints.assembly.study import Study
from mecajoints.checks.findings import Verdict, percent
from mecajoints.document import results, storage
from mecajoints.gui import editing, qt
from mecajoints.gui.doubts import Doubts
from mecajoints.gui.qt import Qt, QtWidgets
from mecajoints.gui.reactions import Reactions
from mecajoints.gui.running import running
from mecajoints.gui.task import Panel
from mecajoints.gui.view import spotlight
from mecajoints.gui.view.applied import floor_of
from mecajoints.gui.view.look import is_quiet
from mecajoints.gui.widgets import plain
from mecajoints.gui.widgets.bars import BarCell, reading
from mecajoints.gui.widgets.results import Banner, counted, ranked
from mecajoints.joints.base.result import Result
from mecajoints.language import tr
from mecajoints.report.as_text import factor_text, weakest_text

_NAME, _UTILISATION, _SUMMARY = range(3)
_TITLE = tr("Check all")


class _Row(QtWidgets.QTreeWidgetItem):
    def __init__(self, place: int | None, name: str, result: Result[Any, Any]) -> None:
        """`name` is that of the document's object. A floor has no place among the joints."""
        super().__init__([result.name, "", "⚠ " * bool(result.warnings) + qt.sentence(result.summary)])
        self.place, self.name, self.result = place, name, result
        self.rank = result.severity
        self.setIcon(_NAME, qt.icon("floor" if place is None else result.kind.key))
        self.setToolTip(_NAME, qt.tip(f"{result.name}\n{result.kind.title}\n{', '.join(result.parts)}"))
        self.setToolTip(_SUMMARY, qt.tip("\n".join(map(qt.sentence, (result.summary, *result.warnings)))))
        BarCell.fill(self, _UTILISATION, result.verdict, result.utilisation)

    @classmethod
    def holding(cls, rows: list["_Row"]) -> "_Row":
        """Stands for the worst of some quiet joints, and comes after the others of its verdict."""
        worst = min(rows, key=lambda row: row.rank)
        group = cls(worst.place, worst.name, worst.result)
        group.rank = worst.rank[0], math.inf
        group.setText(_NAME, str(tr("Contacts ({count})", count=len(rows))))
        group.addChildren(rows)
        return group

    def __lt__(self, other: Any) -> bool:
        column = self.treeWidget().sortColumn()
        if column == _UTILISATION:
            return bool(self.rank > other.rank)
        return plain.natural(self.text(column)) < plain.natural(other.text(column))


class Verdicts(plain.Pane):
    """The verdict on the whole, over the joints, the reactions and the doubts."""

    def __init__(self, panel: Panel) -> None:
        super().__init__()
        self.document = panel.document
        self.banner = Banner()
        self.weakest = plain.label(name="weakest")
        titles = [tr("Joint"), tr("Utilisation"), tr("Governed by")]
        self.table = plain.table(titles, "joints", tr("Click a title to sort, and a joint to zoom to it."))
        self.table.setItemDelegateForColumn(_UTILISATION, BarCell(self.table))
        self.table.setHorizontalScrollBarPolicy(Qt.ScrollBarAlwaysOff)
        self.table.setIndentation(12)
        self.table.setSortingEnabled(True)
        self.table.sortByColumn(_UTILISATION, Qt.DescendingOrder)
        self.table.header().setSortIndicatorShown(False)  # its room is better spent on the last column
        self.table.itemSelectionChanged.connect(self._zoom)
        self.table.itemClicked.connect(lambda *_: self._zoom())
        self.table.itemDoubleClicked.connect(lambda row, _: None if row.childCount() else panel.later(self._edit))
        self.about = plain.label(name="about")
        self.reactions, self.doubts, self.tabs = Reactions(), Doubts(self.document, panel.later), QtWidgets.QTabWidget()
        self.tabs.setObjectName("pages")
        self.tabs.setTabBarAutoHide(True)
        self.tabs.setDocumentMode(True)
        self.edit = plain.link(
            tr("Edit"), tr("Open the selected joint's panel."), lambda: panel.later(self._edit), "edit"
        )
        self.edit.setSizePolicy(QtWidgets.QSizePolicy.Fixed, QtWidgets.QSizePolicy.Fixed)
        self._joints = plain.Pane()
        plain.column(self.table, plain.row(self.about, self.edit), on=self._joints).setStretch(0, 1)
        self.tabs.addTab(self._joints, str(tr("Joints")))
        plain.column(self.banner, self.weakest, self.tabs, on=self).setStretch(2, 1)
        self._study: Study | None = None
        self.rows: list[_Row] = []

    def _chosen(self) -> _Row | None:
        return next(iter(self.table.selectedItems()), None)

    def display(self, study: Study) -> None:
        if study is self._study:
            return
        self._factors = load_factors(study)
        self._study = study
        self._list(study)
        self.banner.display(study.verdict, counted(study) if self.rows else tr("No joints yet"))
        first = weakest(study, self._factors)
        if first is not None and first[1] == 0:
            plain.say(self.weakest, tr("Weakest joint: {name}, which fails whatever the load", name=first[0].name))
        else:
            plain.say(self.weakest, weakest_text(*first) if first else None)
        self._show_pages(study)
        self._describe()

    def _list(self, study: Study) -> None:
        chosen = self._chosen()
        name = chosen.name if chosen is not None else None
        joints, supports = storage.joints_of(self.document), storage.applied_of(self.document)
        rows = [_Row(place, obj.Name, study.results[place]) for place, obj in enumerate(joints)]
        for obj, item in zip(supports, study.applied, strict=True):
            if (floor := floor_of(study, item)) is not None:
                rows.append(_Row(None, obj.Name, floor))
        quiet = [row for row in rows if row.place is not None and is_quiet(row.result)]
        self.table.blockSignals(True)
        self.table.clear()
        self.rows, self._groups = rows, [_Row.holding(quiet)] if len(quiet) > 1 else []
        self.table.addTopLevelItems([*(row for row in rows if row.parent() is None), *self._groups])
        self.table.setRootIsDecorated(bool(self._groups))
        for row in rows:
            if row.name == name:
                self.table.setCurrentItem(row)
        self.table.blockSignals(False)
        plain.fit_columns(self.table, 125)
        self.table.setColumnWidth(_UTILISATION, max(76, self.table.header().sectionSizeHint(_UTILISATION)))

    def _show_pages(self, study: Study) -> None:
        """The doubts come to the front while they keep a joint, or the whole, from its verdict."""
        front, path = self.tabs.currentWidget(), study.path
        while self.tabs.count() > 1:
            self.tabs.removeTab(1)
        if path is not None and path.reactions:
            self.reactions.display(path)
            self.tabs.addTab(self.reactions, str(tr("Reactions")))
        self.doubts.display(study)
        if self.doubts.title:
            self.tabs.addTab(self.doubts, f"⚠ {self.doubts.title}")
        if self.doubts.title and (any(doubt.joints for doubt in study.doubts) or (path and path.incomplete)):
            self.tabs.setCurrentWidget(self.doubts)
        elif front is self.reactions and self.tabs.indexOf(front) > 0:
            self.tabs.setCurrentWidget(front)

    def _zoom(self) -> None:
        if (row := self._chosen()) is not None and row.place is not None:
            spotlight.zoom_to(self.document, row.result)
        elif row is not None:
            spotlight.fit_model(self.document)
        self._describe()

    def _describe(self) -> None:
        """The selected joint is drawn with the parts on each of its sides tinted."""
        row, study = self._chosen(), self._study
        self.edit.setVisible(row is not None)
        self.about.setToolTip("")
        if row is None or study is None or study.model is None:
            plain.say(self.about, None)
            spotlight.clear(self.document)
            return
        result = row.result
        if row.place is None:
            support = self.document.getObject(row.name)
            spotlight.show(self.document, results.applied_of(support), instead_of=support)
            checks = [f"{check.title} {reading(check.verdict, check.utilisation)}" for check in ranked(result)]
            plain.say(self.about, " · ".join(checks) if result.utilisation is not None else result.summary)
            return
        sides = (study.path.sides(row.place) if study.path else None) or (
            result.site.sides if result.site else ((), ())
        )
        first, second = ([study.model.part(name) for name in side] for side in sides)
        spotlight.show(self.document, result, first, second)
        plain.say(self.about, "\n".join(_lines(result, self._factors[row.place])))
        self.about.setToolTip(
            qt.tip(tr("On one side: {first}. On the other: {second}.", first=list(sides[0]), second=list(sides[1])))
        )

    def _edit(self) -> None:
        if (row := self._chosen()) is not None:
            editing.edit(self.document.getObject(row.name))


class Overview(Panel):
    has_ok = False

    def __init__(self, document: host.Document) -> None:
        super().__init__(document, _TITLE, "check-all")
        self.page = Verdicts(self)
        plain.column(self.page, on=self.form)

    def reopen(self) -> None:
        _show(self.document)

    def refresh(self) -> None:
        with running(_TITLE):
            self.page.display(results.shown_study(self.document))


def _lines(result: Result[Any, Any], factor: float | None) -> list[str]:
    check = result.governing
    if result.verdict is Verdict.UNCHECKED or check is None:
        lines = [qt.sentence(result.summary)]
    else:
        lines = [f"{check.title}{f' ({check.load})' if check.load else ''}  {percent(check.utilisation)}"]
    if factor:
        lines.append(str(tr("It reaches its limit at {factor} times its loads.", factor=factor_text(factor))))
    return lines


def _show(document: host.Document) -> None:
    with running(_TITLE):
        document.recompute()
        results.study_of(document)
        Overview(document).show()


def check_all(document: host.Document) -> None:
    _show(document)
    spotlight.fit_model(document)
