"""An editor for each class of input."""

import math
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import numpy as np

from mecajoints import units
from mecajoints.gui import qt
from mecajoints.gui.qt import QtCore, QtWidgets, Signal
from mecajoints.gui.widgets import plain
from mecajoints.gui.widgets.plain import Pane
from mecajoints.gui.widgets.quantity import QuantityEdit, TextEdit
from mecajoints.gui.widgets.sketches import sketch_icon
from mecajoints.joints.base.inputs import Choice, Flag, Input, Number, Table, Triple, Words
from mecajoints.language import Text, tr
from mecajoints.vectors import Point, point, unit

# Asks the user to click in the model: the button that stays down meanwhile, "point" or "direction", and who is told.
Asker: TypeAlias = Callable[[Any, str, Callable[[Point], None]], None]
_FIELD = 128  # pixels
_AROUND_A_CHOICE = 74  # what FreeCAD 1.1's themes keep for the margins and the arrow of a list


class Field(Pane):
    """`value` is None while nothing usable is entered, and `changed` is emitted for the user's edits alone."""

    changed = Signal()
    wide = False  # whether it needs a line to itself
    room = _FIELD  # its width otherwise
    beside: tuple[Any, ...] = ()  # small widgets that stand on the label's line

    def __init__(self, declaration: Input, ask: Asker | None) -> None:
        super().__init__()
        self.declaration, self._ask = declaration, ask

    @property
    def value(self) -> Any:
        raise NotImplementedError

    @property
    def problem(self) -> Text | None:
        return None

    def put(self, value: Any) -> None:
        raise NotImplementedError

    def offer(self, value: Any, fallback: Any) -> None:
        """Show the value that counts; `fallback` is what it would be if not typed."""
        if value != self.value and self.problem is None:
            self.put(value)

    def _named(self, editor: Any, suffix: str = "") -> Any:
        editor.setObjectName(self.declaration.key + suffix)
        editor.setToolTip(qt.tip(self.declaration.help))
        return editor


class LineField(Field):
    def __init__(self, declaration: Input, ask: Asker | None) -> None:
        super().__init__(declaration, ask)
        if isinstance(declaration, Number):
            self.edit = self._named(QuantityEdit(declaration.dimension, declaration.require_range))
        else:
            self.edit = self._named(TextEdit(declaration.read))
        self.edit.changed.connect(self.changed)
        plain.row(self.edit, on=self)

    @property
    def value(self) -> Any:
        return self.edit.value

    @property
    def problem(self) -> Text | None:
        return self.edit.problem

    def put(self, value: Any) -> None:
        self.edit.put(value)

    def offer(self, value: Any, fallback: Any) -> None:
        self.edit.offer(value, fallback)


class FlagField(Field):
    def __init__(self, declaration: Input, ask: Asker | None) -> None:
        super().__init__(declaration, ask)
        self.box = self._named(QtWidgets.QCheckBox())
        self.box.clicked.connect(self._clicked)
        self._value: bool | None = None
        plain.row(self.box, None, on=self)

    def _clicked(self) -> None:
        self._value = self.box.isChecked()
        self.changed.emit()

    @property
    def value(self) -> bool | None:
        return self._value

    def put(self, value: bool | None) -> None:
        self._value = value
        self.box.setChecked(bool(value))


class ChoiceField(Field):
    def __init__(self, declaration: Choice, ask: Asker | None) -> None:
        super().__init__(declaration, ask)
        self.combo, self._values = self._named(plain.Combo()), [option.value for option in declaration.options]
        sketched = any(option.sketch for option in declaration.options)
        if sketched:
            self.combo.setIconSize(QtCore.QSize(40, 26))
        for option in declaration.options:
            self.combo.addItem(str(option))
            if option.sketch is not None:
                self.combo.setItemIcon(self.combo.count() - 1, sketch_icon(option.sketch(), self.combo.iconSize()))
        widths = sorted(self.fontMetrics().horizontalAdvance(str(option)) for option in declaration.options)
        long = widths[len(widths) * 3 // 4] if len(widths) > 8 else max(widths, default=0)  # of a catalogue, most
        self.wide, self.room = sketched or long > 100, max(_FIELD, long + _AROUND_A_CHOICE)
        self.combo.setCurrentIndex(-1)
        self.combo.activated.connect(lambda _: self.changed.emit())
        plain.row(self.combo, on=self)

    @property
    def value(self) -> str | None:
        return self._values[self.combo.currentIndex()] if self.combo.currentIndex() >= 0 else None

    def put(self, value: str | None) -> None:
        if value is not None and value not in self._values:  # a job file may name more than the list offers
            self._values.append(value)
            self.combo.addItem(self.declaration.show(value))
        self.combo.setCurrentIndex(-1 if value is None else self._values.index(value))


class TripleField(Field):
    """A point or a direction. An empty cell beside a filled one is zero."""

    wide = True

    def __init__(self, declaration: Triple, ask: Asker | None) -> None:
        super().__init__(declaration, ask)
        self.cells = [self._named(QuantityEdit(declaration.dimension), f".{axis}") for axis in "xyz"]
        line = plain.row(on=self, spacing=3)
        for axis, cell in zip("xyz", self.cells, strict=True):
            cell.changed.connect(self._cell_changed)
            cell.editingFinished.connect(lambda cell=cell: self._share_unit(cell))
            line.addWidget(plain.label(axis, "muted"))
            line.addWidget(cell, 1)
        if ask is not None:
            self.beside = (self._pick_button(ask, declaration.dimension is units.LENGTH),)

    def _pick_button(self, ask: Asker, is_point: bool) -> Any:
        if is_point:
            what, tip = "point", tr("Click a vertex in the model, or an edge or a face for its centre.")
        else:
            what, tip = "direction", tr("Click a straight edge for its direction, or a face or a circle for its axis.")
        button = plain.icon_button(f"pick-{what}", tip, name=f"{self.declaration.key}.pick")
        button.setCheckable(True)
        button.clicked.connect(lambda *_: ask(button, what, self._picked))
        return button

    def _picked(self, xyz: Point) -> None:
        self.put(xyz)
        self.changed.emit()

    def _cell_changed(self) -> None:
        self.changed.emit()

    def _share_unit(self, source: Any) -> None:
        """After 15 kN, a bare 20 in the next cell must not be read as newtons."""
        for cell in self._lines():
            if source.value and not cell.text():
                cell.unit = source.unit

    def _lines(self) -> list[Any]:
        return self.cells

    @property
    def value(self) -> Point | None:
        if self.problem or all(cell.value is None for cell in self.cells):
            return None
        return point([cell.value or 0.0 for cell in self.cells])

    @property
    def problem(self) -> Text | None:
        return next((cell.problem for cell in self._lines() if cell.problem), None)

    def put(self, value: Point | None) -> None:
        for cell, component in zip(self.cells, value or (None,) * 3, strict=True):
            cell.put(component)

    def offer(self, value: Any, fallback: Any) -> None:
        if not any(cell.hasFocus() for cell in self._lines()):
            super().offer(value, fallback)


class VectorField(TripleField):
    """A force or a moment, by its components or by its size along a direction."""

    def __init__(self, declaration: Triple, ask: Asker | None) -> None:
        super().__init__(declaration, ask)
        self._direction = np.array([0.0, 0.0, -1.0 if declaration.dimension is not units.MOMENT else 1.0])
        self.size_edit = self._named(QuantityEdit(declaration.dimension), ".size")
        self.size_edit.setToolTip(qt.tip(tr("The size. It keeps the direction of the components below.")))
        self.size_edit.setFixedWidth(120)
        self.size_edit.changed.connect(self._size_changed)
        self.size_edit.editingFinished.connect(lambda: self._share_unit(self.size_edit))
        flip = plain.icon_button("reverse", tr("Reverse the direction."), self._reverse, f"{declaration.key}.reverse")
        self.beside = (self.size_edit, *self.beside, flip)

    def _lines(self) -> list[Any]:
        return [*self.cells, self.size_edit]

    def _fill_cells(self, value: Any) -> None:
        for cell, component in zip(self.cells, (0, 0, 0) if value is None else value, strict=True):
            cell.put(float(component) or None)
        self._share_unit(max(self.cells, key=lambda cell: abs(cell.value or 0)))

    def _follow_cells(self) -> None:
        size = math.hypot(*self.value) if self.value else 0.0
        self.size_edit.put(size or None)
        if size:
            self._direction = np.array(self.value) / size

    def _cell_changed(self) -> None:
        self.size_edit.put(None)
        self._follow_cells()
        self.changed.emit()

    def _size_changed(self) -> None:
        self._fill_cells((self.size_edit.value or 0.0) * self._direction)
        self.changed.emit()

    def _picked(self, xyz: Point) -> None:
        self._direction = np.where(np.abs(unit(xyz)) < 1e-9, 0.0, unit(xyz))
        if self.problem is None:
            self._size_changed()

    def _reverse(self) -> None:
        self._picked(point(-self._direction))

    def put(self, value: Point | None) -> None:
        self.size_edit.put(None)
        self._fill_cells(value)
        self._follow_cells()


class TableField(Field):
    """Each row is a small form of its own, since a panel is too narrow for columns."""

    wide = True

    def __init__(self, declaration: Table, ask: Asker | None) -> None:
        super().__init__(declaration, ask)
        self.columns = declaration.columns
        self._rows: dict[Any, dict[str, Field]] = {}
        self._list = plain.column(on=self)
        self.beside = (plain.icon_button("add", tr("Add a row."), self._add, f"{declaration.key}.add"),)

    def _add(self) -> None:
        self._append({})
        self.changed.emit()

    def _append(self, values: Mapping[str, Any]) -> None:
        card = plain.Card()
        lines = plain.column(on=card, margin=4, spacing=2)
        self._rows[card] = {column.key: field_for(column, self._ask) for column in self.columns}
        for field in self._rows[card].values():
            field.put(values.get(field.declaration.key, field.declaration.default))
            field.changed.connect(self.changed)
            lines.addLayout(labelled(field))
        remove = plain.link(tr("Remove"), tr("Remove this row."), lambda: self._remove(card), "remove-row")
        lines.addLayout(plain.row(None, remove))
        self._list.addWidget(card)

    def _remove(self, card: Any) -> None:
        del self._rows[card]
        card.hide()
        card.deleteLater()
        self.changed.emit()

    @property
    def value(self) -> tuple[dict[str, Any], ...] | None:
        if self.problem or not self._rows:
            return None
        return tuple(
            {key: field.declaration.default if field.value is None else field.value for key, field in row.items()}
            for row in self._rows.values()
        )

    @property
    def problem(self) -> Text | None:
        for number, row in enumerate(self._rows.values(), 1):
            for field in row.values():
                missing = field.value is None and field.declaration.default is None
                if cause := field.problem or (missing and tr("{keys} is missing", keys=field.declaration.label)):
                    return tr("{place}: {cause}", place=tr("row {number}", number=number), cause=cause)
        return None

    def put(self, value: Any) -> None:
        self._rows.clear()
        plain.empty(self._list)
        for values in value or ():
            self._append(values)


def field_for(declaration: Input, ask: Asker | None = None) -> Field:
    if isinstance(declaration, Choice):
        return ChoiceField(declaration, ask)
    if isinstance(declaration, Triple):
        is_vector = declaration.dimension not in (units.LENGTH, units.PLAIN)
        return (VectorField if is_vector else TripleField)(declaration, ask)
    if isinstance(declaration, Table):
        return TableField(declaration, ask)
    return (FlagField if isinstance(declaration, Flag) else LineField)(declaration, ask)


def labelled(field: Field, *after: Any) -> Any:
    """The layout of a field with its label, and `after` at the end of the label's line."""
    title = plain.label(field.declaration.label)
    title.setToolTip(qt.tip(field.declaration.help))
    line = plain.row()
    is_text = isinstance(field.declaration, Words)  # a formula or a note takes the rest of the line
    line.addWidget(title, 0 if is_text else 1)
    if is_text:
        title.setMinimumWidth(_FIELD - 16)
        field.setSizePolicy(QtWidgets.QSizePolicy.Expanding, QtWidgets.QSizePolicy.Preferred)
    elif not field.wide:
        field.setFixedWidth(24 if isinstance(field, FlagField) else field.room)
    for widget in (*field.beside, *after) if field.wide else (field, *after):
        line.addWidget(widget)
    return plain.column(line, field, spacing=2) if field.wide else line
