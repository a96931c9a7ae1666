"""A form made from input declarations."""

from collections.abc import Callable, Iterable, Mapping
from itertools import pairwise
from typing import Any

from mecajoints.gui import qt
from mecajoints.gui.qt import Qt, QtWidgets, Signal
from mecajoints.gui.widgets import plain
from mecajoints.gui.widgets.bars import Bar
from mecajoints.gui.widgets.fields import Asker, field_for, labelled
from mecajoints.gui.widgets.plain import Fold, Pane
from mecajoints.joints.base.inputs import Choice, Input, Section
from mecajoints.joints.base.result import Result
from mecajoints.joints.base.values import Values
from mecajoints.language import Text, tr
from mecajoints.origins import Origin, Value


class _Row(Pane):
    """A field with its label, where its value came from, and what is wrong with it."""

    def __init__(self, declaration: Input, ask: Asker | None, tagged: bool) -> None:
        super().__init__()
        self.field = field_for(declaration, ask)
        self.tag = plain.link("", "", name=f"{declaration.key}.origin")
        self.error = plain.label(toned="error", name=f"{declaration.key}.error")
        # Most rows never show, and a panel opens and closes in a time that grows with the widgets that it holds.
        self._contents = Pane()
        self.destroyed.connect(self._contents.deleteLater)
        self.lines = plain.column(labelled(self.field, self.tag), self.error, on=self._contents, spacing=2)
        self.tag.setVisible(tagged)
        self.error.hide()
        self._toned = ""

    def fill(self) -> bool:
        """Before it shows. Whether it was empty until now."""
        if was_empty := self.layout() is None:
            plain.column(self._contents, on=self)
            self._contents.show()
        return was_empty

    def show_origin(self, entry: Value | None, untyped: Value | None) -> None:
        typed = self.field.problem is not None or (entry is not None and entry is not untyped)
        if not typed and entry is not None and entry.origin is Origin.TYPED:  # on the Parts page, and not here
            text, tip = str(tr("from part")), qt.sentence(entry.note or "")
        elif not typed:
            text = "" if entry is None else str(entry.origin.label)
            tip = "" if entry is None else qt.sentence(entry.note or entry.origin.label)
        elif untyped is None:
            text, tip = f"{Origin.TYPED.label} ↺", str(tr("Click to clear this value."))
        else:
            shown = self.field.declaration.show(untyped.value, qt.unit_system())
            text = f"{Origin.TYPED.label} ↺"
            tip = str(tr("Click to go back to {value} ({origin}).", value=shown, origin=untyped.origin.label))
        self.tag.setText(text)
        self.tag.setToolTip(qt.tip(tip) if tip else "")
        self.tag.setCursor(Qt.PointingHandCursor if typed else Qt.ArrowCursor)
        toned = "accent" if typed else "warning" if entry and entry.origin is Origin.ASSUMED else "muted"
        if toned != self._toned:
            self._toned = toned
            size = "font-size: 11px; min-width: 56px; max-width: 56px;"
            plain.flatten(self.tag, f"color: {plain.tone(toned)}; {size}")


class _Comparison(Pane):
    """The verdict under each option of a choice."""

    def __init__(self, choice: Choice, form: "Form") -> None:
        super().__init__()
        self._choice, self._form, self._opened = choice, form, False
        tip = tr("Show the verdict that each option gives. Click one to choose it.")
        self._link = plain.link("", tip, self._toggle, f"{choice.key}.compare")
        self._bars = {option.value: Bar(f"{choice.key}={option.value}") for option in choice.options}
        plain.column(self._link, *self._bars.values(), on=self, spacing=2)
        for value, bar in self._bars.items():
            bar.clicked.connect(lambda value=value: form.enter(choice.key, value))
        self.refresh()

    def _toggle(self) -> None:
        self._opened = not self._opened
        self.refresh()

    def refresh(self) -> None:
        self._link.setText(f"{'▾' if self._opened else '▸'} {tr('Compare')}")
        for option in self._choice.options:
            bar = self._bars[option.value]
            bar.setVisible(self._opened)
            if self._opened and self._form.try_out is not None:
                result = self._form.try_out({self._choice.key: option.value})
                bar.bold = option.value == self._form.rows[self._choice.key].field.value
                why = result.reasons[0] if result.reasons else result.governing.title if result.governing else ""
                bar.display(str(option), result.verdict, result.utilisation, f"{option}\n{qt.sentence(why)}")


class Form(Pane):
    """`typed` holds what the user entered, as plain values. `display` shows what came of it."""

    changed = Signal()

    def __init__(
        self,
        inputs: Iterable[Input],
        typed: Mapping[str, Any],
        ask: Asker | None = None,
        *,
        origins: bool = True,
        sections: bool = True,
        try_out: Callable[[Mapping[str, Any]], Result[Any, Any]] | None = None,
    ) -> None:
        """`try_out` gives the result with some inputs changed."""
        super().__init__()
        self.inputs, self.typed, self.try_out = tuple(inputs), dict(typed), try_out
        self.rows: dict[str, _Row] = {}
        self.folds: dict[Section, Fold] = {}
        self._groups: list[tuple[Any, Any, list[Input]]] = []
        self._unfolded: set[str] = set()  # advanced inputs that have been shown, and so must not vanish while in use
        self._comparisons: list[_Comparison] = []
        self.values = Values(self.inputs, self.typed)
        page = plain.column(on=self, spacing=8)
        for section in Section if sections else (None,):
            if members := [d for d in self.inputs if section in (None, d.section)]:
                page.addWidget(self._group(section, members, ask, origins))
        self.display(self.values)

    def _group(self, section: Section | None, members: list[Input], ask: Asker | None, origins: bool) -> Any:
        if section is None:
            group = Pane()
            body = plain.column(on=group)
        else:
            opened = section is not Section.FATIGUE or any(d.key in self.typed for d in members)
            tip = tr("Show or hide this section.")
            group = self.folds[section] = Fold(section.value, tip, opened, f"section.{section.name.lower()}")
            body = group.body
        for declaration in members:
            row = self.rows[declaration.key] = _Row(declaration, ask, origins)
            row.field.changed.connect(lambda key=declaration.key: self._edited(key))
            row.tag.clicked.connect(lambda *_, key=declaration.key: self._reset(key))
            if isinstance(declaration, Choice) and declaration.compare and self.try_out is not None:
                self._comparisons.append(_Comparison(declaration, self))
                row.lines.addWidget(self._comparisons[-1])
            body.addWidget(row)
        name = f"more.{section.name.lower()}" if section else "more"
        more = plain.link("", tr("Show or hide the values that are seldom changed."), lambda: self._more(members), name)
        body.addWidget(more)
        self._groups.append((group, more, members))
        return group

    def _hidden(self, members: list[Input]) -> list[str]:
        return [d.key for d in members if d.advanced and d.key not in self._unfolded and self.values.applies(d.key)]

    def _more(self, members: list[Input]) -> None:
        advanced = {d.key for d in members if d.advanced}
        self._unfolded = self._unfolded | advanced if self._hidden(members) else self._unfolded - advanced
        self._arrange()

    def _edited(self, key: str) -> None:
        value = self.rows[key].field.value
        if value is None:
            self.typed.pop(key, None)
        else:
            self.typed[key] = value
        self.changed.emit()

    def enter(self, key: str, value: Any) -> None:
        """As if the user had typed it."""
        self.rows[key].field.put(value)
        self._edited(key)

    def _reset(self, key: str) -> None:
        if key in self.typed or self.rows[key].field.problem:
            self.enter(key, None)

    def load(self, typed: Mapping[str, Any]) -> None:
        """Start again from other values."""
        self.typed = dict(typed)
        for key, row in self.rows.items():
            row.field.put(typed.get(key))
        self.display(Values(self.inputs, self.typed))

    def applicable(self, values: Values) -> dict[str, Any]:
        """What was typed, without the inputs that the present choices hide."""
        return {key: value for key, value in self.typed.items() if values.applies(key)}

    @property
    def problem(self) -> Text | None:
        """What is wrong with the first field that cannot be read."""
        for key, row in self.rows.items():
            if row.field.problem and self.values.applies(key):
                return tr("{place}: {cause}", place=row.field.declaration.label, cause=row.field.problem)
        return None

    def display(self, values: Values | None = None) -> None:
        """`values` holds what was measured and assumed; without it there are the declared defaults alone."""
        values = self.values = values or Values(self.inputs, self.typed)
        for key, row in self.rows.items():
            untyped = values.untyped(key)
            entry = Value(self.typed[key], Origin.TYPED) if key in self.typed else untyped
            row.field.offer(entry.value if entry else None, untyped.value if untyped else None)
            row.show_origin(entry, untyped)
            plain.say(row.error, row.field.problem)
        self._arrange()
        for comparison in self._comparisons:
            comparison.refresh()

    def _arrange(self) -> None:
        self._unfolded |= {key for key, row in self.rows.items() if key in self.typed or row.field.problem}
        filled = False
        for group, more, members in self._groups:
            applying, hidden = [d for d in members if self.values.applies(d.key)], self._hidden(members)
            for declaration in members:
                row, shown = self.rows[declaration.key], declaration in applying and declaration.key not in hidden
                filled |= shown and row.fill()
                row.setVisible(shown)
            more.setText(f"▸ {tr('{count} more', count=len(hidden))}" if hidden else f"▴ {tr('Fewer')}")
            more.setVisible(any(d.advanced and d.key not in self.typed for d in applying))
            group.setVisible(bool(applying))
        if filled:  # Qt puts late comers last
            stops = [w for w in self.findChildren(QtWidgets.QWidget) if self.isAncestorOf(w) and _takes_tab(w)]
            for first, second in pairwise(stops):
                QtWidgets.QWidget.setTabOrder(first, second)


def _takes_tab(widget: Any) -> bool:
    return bool(qt.flag_value(widget.focusPolicy()) & qt.flag_value(Qt.TabFocus)) and widget.focusProxy() is None
