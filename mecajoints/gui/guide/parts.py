"""The Parts page: what each part is, and setting the role, the material or the mass of many at once."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from mecajoints import progress, units
from mecajoints.assembly.part_inputs import MASS, MATERIAL, ROLE
from mecajoints.assembly.study import Study
from mecajoints.document import objects, settings
from mecajoints.geometry.body import Body
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.parts.source import Unread
from mecajoints.gui import qt, selecting
from mecajoints.gui.qt import Gui, Qt, QtCore, QtGui, QtWidgets
from mecajoints.gui.running import running
from mecajoints.gui.task import Panel
from mecajoints.gui.view import spotlight
from mecajoints.gui.widgets import plain
from mecajoints.gui.widgets.fields import ChoiceField, LineField
from mecajoints.joints.base.inputs import Option
from mecajoints.language import Text, some, tr
from mecajoints.origins import Origin, Value
from mecajoints.report.listing import ListedPart, parts_of

Item = Part | Unread
Cells = tuple[tuple[str, Origin | None, str], ...]  # form, role, material and mass: the text, its origin and its note
_AUTOMATIC = Option("", tr("Automatic"))


def _outline(body: Body) -> tuple[object, ...]:
    """Equal for like solids, wherever the file has drawn each in its own axes."""
    return body.shape.countElement("Face"), f"{body.volume:.4e}", f"{body.shape.Area:.4e}"


def _cells(part: ListedPart, system: units.System) -> Cells:
    def cell(value: Value[Any] | None, text: Callable[[Any], object]) -> tuple[str, Origin | None, str]:
        return ("", None, "") if value is None else (str(text(value.value)), value.origin, str(value.note or ""))

    return (
        cell(part.form, lambda form: form.label) if part.form else (str(tr("unread")), None, ""),
        cell(part.role, lambda role: role.label),
        cell(part.material, MATERIAL.show),
        cell(part.mass, lambda mass: units.show(mass, "kg", system, figures=3)),
    )


def _title(members: Sequence[Item]) -> str:
    if len(members) == 1:
        return members[0].name
    stems = {re.sub(r"[\d\s()<>._-]+$", "", item.name) or item.name for item in members}
    return f"{len(members)} × {stems.pop() if len(stems) == 1 else members[0].name + '…'}"


class _Row(QtWidgets.QTreeWidgetItem):
    """Some like parts, or one."""

    def __init__(self, members: Sequence[Item], cells: Cells, warnings: Sequence[Text] = ()) -> None:
        super().__init__(["⚠ " * bool(warnings) + _title(members), *(text for text, _, _ in cells)])
        self.members, self.cells, self._warnings = members, cells, warnings
        self.ids = {item.source.id for item in members}
        names = some([item.name for item in members], 12)
        self.setToolTip(0, qt.tip("\n".join([*names, *map(qt.sentence, warnings)])))
        self.setSizeHint(0, QtCore.QSize(0, QtGui.QFontMetrics(self.font(0)).height() + 4))
        self.setData(4, Qt.TextAlignmentRole, qt.flag_value(Qt.AlignRight | Qt.AlignVCenter))
        for column, (text, origin, note) in enumerate(cells, 1):
            said = f"{text} ({origin.label})" if origin else ""
            self.setToolTip(column, qt.tip("\n".join(filter(None, (said, qt.sentence(note))))))
            if origin in (Origin.ASSUMED, Origin.TYPED):
                font = QtGui.QFont()
                font.setItalic(origin is Origin.ASSUMED)
                font.setBold(origin is Origin.TYPED)
                self.setFont(column, font)
        if len(members) > 1:  # its children are made once it is opened
            self.setChildIndicatorPolicy(QtWidgets.QTreeWidgetItem.ShowIndicator)

    def open(self) -> list["_Row"]:
        if len(self.members) > 1 and not self.childCount():
            self._children = [_Row([item], self.cells, self._warnings) for item in self.members]
            self.addChildren(self._children)
        return self._children if self.childCount() else []


class PartsPage(plain.Pane):
    def __init__(self, panel: Panel) -> None:
        super().__init__()
        self._panel, self._document = panel, panel.document
        self.rows: list[_Row] = []
        self._listed: dict[str, ListedPart] = {}
        titles = [tr("Part"), tr("Form"), ROLE.label, MATERIAL.label, MASS.label]
        self.table = plain.table(
            titles, "parts", tr("Italics are assumed, and bold is typed. A mass is that of one part.")
        )
        self.table.setRootIsDecorated(True)
        self.table.setIndentation(12)
        self.table.setSelectionMode(QtWidgets.QAbstractItemView.ExtendedSelection)
        self.table.setHorizontalScrollBarPolicy(Qt.ScrollBarAlwaysOff)
        self.table.setExpandsOnDoubleClick(False)
        self.table.header().setStretchLastSection(False)
        self.table.header().setSectionResizeMode(0, QtWidgets.QHeaderView.Stretch)
        self.table.itemExpanded.connect(lambda row: row.open())
        self.table.itemSelectionChanged.connect(self._chosen_changed)
        self.table.itemDoubleClicked.connect(lambda *_: self._zoom())

        choices = (replace(choice, options=(_AUTOMATIC, *choice.options)) for choice in (ROLE, MATERIAL))
        self.role, self.material = (ChoiceField(choice, None) for choice in choices)
        self.mass = LineField(MASS, None)
        for field in (self.role, self.material):
            field.changed.connect(lambda field=field: self._tell(field.declaration.key, field.value or None))
        self._mass_edited = False
        self.mass.changed.connect(self._mass_changed)
        self.mass.edit.editingFinished.connect(self._mass_finished)
        self.hint = plain.label(tr("Select parts, here or in the model, to set their role, material or mass."), "muted")
        self.error = plain.label(toned="error", name="mass.error")
        self._fields = plain.Pane()
        line = plain.row(on=self._fields, spacing=6)
        self._captions = [
            plain.label(field.declaration.label, "muted") for field in (self.role, self.material, self.mass)
        ]
        for caption, field, share in zip(self._captions, (self.role, self.material, self.mass), (4, 4, 3), strict=True):
            line.addLayout(plain.column(caption, field, spacing=0), share)
            caption.setFixedHeight(self.fontMetrics().height() + 2)
        self.hint.setMinimumHeight(self._fields.sizeHint().height())  # so that the rows stay under the pointer
        plain.column(self.table, self.error, self.hint, self._fields, on=self).setStretch(0, 1)
        self.error.hide()

        self._timer = QtCore.QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._follow_selection)
        self._listener = selecting.Listener(self._heard)
        Gui.Selection.addObserver(self._listener, selecting.FULL_PATHS)

    def release(self) -> None:
        self._mass_finished()
        self._timer.stop()
        Gui.Selection.removeObserver(self._listener)

    def display(self, study: Study) -> None:
        chosen, system = self._chosen_ids(), qt.unit_system()
        opened = {key for row in self.rows if row.isExpanded() for key in row.ids}
        self._listed = {part.id: part for part in parts_of(study)}
        alike: dict[tuple[object, Cells, tuple[Text, ...]], list[Item]] = {}
        items: list[Item] = [*(study.model.all_unread if study.model else ()), *study.parts]
        for item in progress.each(tr("Reading the parts"), items):
            listed = self._listed[item.source.id]
            outline = item.body.study(_outline) if isinstance(item, Part) else listed.id
            alike.setdefault((outline, _cells(listed, system), listed.warnings), []).append(item)
        # What could not be read comes first, then what weighs most: by volume, so that no edit moves a row.
        groups = sorted(alike.items(), key=lambda group: -sum(_bulk(item) for item in group[1]))
        place = self.table.verticalScrollBar().value()
        self.table.blockSignals(True)
        self.table.clear()
        self.rows = [_Row(members, cells, warnings) for (_, cells, warnings), members in groups]
        self.table.addTopLevelItems(self.rows)
        for row in self.rows:
            if row.ids & opened and row.open():
                row.setExpanded(True)
        self.table.blockSignals(False)
        self._fit_columns()
        self.table.doItemsLayout()
        self.table.verticalScrollBar().setValue(place)
        self._choose(chosen)

    def _fit_columns(self) -> None:
        metrics, header = self.table.fontMetrics(), self.table.header()
        for column in range(1, 5):
            texts = {row.text(column) for row in (self.table.headerItem(), *self.rows)}
            widest = max(map(metrics.horizontalAdvance, texts))
            header.resizeSection(column, min(widest + 11, 76))

    def chosen(self) -> list[Item]:
        return list({item.source.id: item for row in self.table.selectedItems() for item in row.members}.values())

    def _chosen_ids(self) -> set[str]:
        return {item.source.id for item in self.chosen()}

    def _choose(self, ids: set[str]) -> None:
        """In one go, since Qt takes ever longer to select one row more."""
        selection, rows = QtCore.QItemSelection(), []
        for row in self.rows:
            if row.ids <= ids:
                rows.append(row)
            elif row.ids & ids:
                rows += [child for child in row.open() if child.ids <= ids]
                row.setExpanded(True)
        for row in rows:
            selection.select(self.table.indexFromItem(row, 0), self.table.indexFromItem(row, 4))
        self.table.blockSignals(True)
        self.table.selectionModel().select(selection, QtCore.QItemSelectionModel.ClearAndSelect)
        self.table.blockSignals(False)
        if len(rows) == 1:
            self.table.scrollToItem(rows[0])
        self._chosen_changed()

    def _heard(self, added: bool, document: str, name: str, path: str) -> None:
        if added and document == self._document.Name:
            self._adding = bool(QtWidgets.QApplication.keyboardModifiers() & Qt.ControlModifier)
            self._timer.start(0)

    def _follow_selection(self) -> None:
        """The list takes over what is clicked in the model or the tree, and tints it. A Ctrl-click adds or removes."""
        clicked = selecting.under_selection(self._document, (item.source for row in self.rows for item in row.members))
        if clicked:
            self._mass_finished()
            Gui.Selection.clearSelection()
            self._choose(self._chosen_ids() ^ clicked if self._adding else clicked)

    def _chosen_changed(self) -> None:
        chosen = self.chosen()
        parts = [item for item in chosen if isinstance(item, Part)]
        self.hint.setVisible(not chosen)
        self._fields.setVisible(bool(chosen))
        self.material.setEnabled(bool(parts))
        self._captions[2].setText(str(MASS.label if len(chosen) < 2 else tr("Mass of each")))
        listed = [self._listed[item.source.id] for item in chosen]
        self.role.put(_shared({part.role.value.value for part in listed}))
        self.material.put(_shared({part.material.value for part in listed if part.material}))
        mass = _shared({part.mass and (float(f"{part.mass.value:.5g}"), part.mass.origin) for part in listed})
        self.mass.put(mass[0] if mass and mass[1] is Origin.TYPED else None)
        self.mass.edit.offer(self.mass.value, float(f"{mass[0]:.3g}") if mass and self.mass.value is None else None)
        self._mass_edited = False
        plain.say(self.error, None)
        spotlight.show(self._document, None, parts, labelled=False)

    def _zoom(self) -> None:
        spotlight.zoom_to_boxes(self._document, [item.box for item in self.chosen() if item.box is not None])

    def _mass_changed(self) -> None:
        self._mass_edited = True
        plain.say(self.error, self.mass.problem)

    def _mass_finished(self) -> None:
        if self._mass_edited and self.mass.problem is None:
            self._mass_edited = False
            self._tell("mass", self.mass.value)

    def _tell(self, key: str, value: object) -> None:
        self._panel.later(partial(_tell, self._panel, self._chosen_ids(), {key: value}))


def _tell(panel: Panel, ids: set[str], changes: dict[str, object]) -> None:
    with running(tr("Parts")), objects.transaction(panel.document, tr("Edit parts")):
        settings.tell(panel.document, ids, **changes)


def _bulk(item: Item) -> float:
    return item.body.volume if isinstance(item, Part) else float("inf")


def _shared(values: set[Any]) -> Any:
    return next(iter(values)) if len(values) == 1 else None
