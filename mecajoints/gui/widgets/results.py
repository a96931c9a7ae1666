"""A joint's result: the verdict that stays in sight, and the page of details."""

import html
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from mecajoints import units
from mecajoints.assembly.study import Study
from mecajoints.checks.findings import Check, Verdict, percent
from mecajoints.checks.formula import Line, typeset
from mecajoints.gui import qt
from mecajoints.gui.qt import Qt, Signal
from mecajoints.gui.view.look import is_quiet
from mecajoints.gui.widgets import plain
from mecajoints.gui.widgets.bars import Bar, colour
from mecajoints.gui.widgets.plain import Pane
from mecajoints.gui.widgets.sketches import SketchView
from mecajoints.joints.base.result import Result
from mecajoints.language import Text, tr
from mecajoints.report.listing import worst_first


def ranked(result: Result[Any, Any]) -> list[Check]:
    """Worst first; rules that are met come last, since they say nothing of the strength in hand."""
    return sorted(result.checks, key=lambda check: (check.rule and check.verdict is Verdict.PASS, -check.utilisation))


class Banner(Pane):
    """A verdict on its colour."""

    def __init__(self) -> None:
        super().__init__()
        self.verdict = Verdict.UNCHECKED
        self.text = plain.label(name="verdict")
        plain.row(self.text, on=self)

    def display(self, verdict: Verdict, words: Text | str) -> None:
        self.verdict, fill = verdict, colour(verdict)
        ink = "#1f2933" if 0.3 * fill.red() + 0.59 * fill.green() + 0.11 * fill.blue() > 150 else "white"
        self.text.setText(f"{verdict.mark}  {words}")
        self.text.setStyleSheet(
            f"QLabel {{ background: {fill.name()}; color: {ink}; font-weight: bold; padding: 4px; border-radius: 3px }}"
        )


class Summary(Pane):
    """The verdict and the highest bars."""

    chosen = Signal(str)  # a check's id, or nothing for the page as a whole

    def __init__(self) -> None:
        super().__init__()
        self.banner = Banner()
        self.reason = plain.label(name="reason")
        self.bars = [Bar(f"summary.{place}") for place in range(3)]
        self.warnings = plain.link("", tr("Show the warnings."), lambda: self.chosen.emit(""), "warnings")
        plain.flatten(self.warnings, f"color: {plain.tone('warning')};")
        self._ids: list[str] = []
        for place, bar in enumerate(self.bars):
            bar.bold = place == 0
            bar.clicked.connect(lambda place=place: self.chosen.emit(self._ids[place]))
        plain.column(plain.row(self.banner, self.warnings), self.reason, *self.bars, on=self, spacing=3)

    def display(self, result: Result[Any, Any], bars: int) -> None:
        verdict = result.verdict
        figure = "" if result.utilisation is None else f"  ·  {percent(result.utilisation)}"
        self.banner.display(verdict, f"{verdict.title}{figure}")
        self.warnings.setText(f" ⚠ {len(result.warnings)} ")
        self.warnings.setToolTip(qt.tip("\n".join(map(qt.sentence, result.warnings))))
        self.warnings.setVisible(bool(result.warnings))
        self.warnings.setFixedWidth(self.warnings.sizeHint().width())
        plain.say(self.reason, result.reasons[0] if result.reasons and bars else None)
        checks = [c for c in ranked(result) if not c.rule or c.verdict is Verdict.FAIL]
        checks = checks[: max(0, bars - 2) if result.reasons else bars]
        self._ids = [check.id for check in checks]
        for place, bar in enumerate(self.bars):
            bar.setVisible(place < len(checks))
            if place < len(checks):
                bar.display_check(checks[place], verdict)


def counted(study: Study) -> Text:
    counts = Counter(result.verdict for result in (*study.results, *study.floors))
    return tr(
        "{failed} fail, {unchecked} unchecked, {passed} pass",
        failed=counts[Verdict.FAIL],
        unchecked=counts[Verdict.UNCHECKED],
        passed=counts[Verdict.PASS],
    )


class Tally(Pane):
    """The verdict on all the joints, and the bars of the worst."""

    def __init__(self) -> None:
        super().__init__()
        self.banner, self.reason = Banner(), plain.label(name="reason")
        self.bars = [Bar(f"summary.{place}") for place in range(3)]
        plain.column(self.banner, self.reason, *self.bars, on=self, spacing=3)

    def display(self, study: Study | None, problem: Text | None = None, bars: int = 0) -> None:
        worst = worst_first(study) if study is not None else []
        if study is None or not worst:
            self.banner.display(Verdict.UNCHECKED, Verdict.UNCHECKED.title if study is None else tr("No joints yet"))
        else:
            self.banner.display(study.verdict, counted(study))
        unchecked = next((result for result in worst if result.verdict is Verdict.UNCHECKED), None)
        incomplete = study.path.warnings if study and study.path and study.path.incomplete else []
        plain.say(self.reason, problem or (unchecked.summary if unchecked else next(iter(incomplete), None)))
        checked = [result for result in worst if result.utilisation is not None and not is_quiet(result)][:bars]
        for place, bar in enumerate(self.bars):
            bar.setVisible(place < len(checked))
            if place < len(checked):
                bar.display(checked[place].name, checked[place].verdict, checked[place].utilisation)


def _working(lines: Sequence[Line], *closing: Text | str) -> Any:
    muted, paragraphs = plain.tone("muted"), []
    for line in lines:
        title = f'<span style="color: {muted}; font-size: 11px">{html.escape(str(line.title or ""))}</span>'
        if line.formula and line.title:
            paragraphs.append(f"{title}<br>{typeset(str(line))}")
        else:
            paragraphs.append(f"{typeset(str(line))}&nbsp; {title}")
    paragraphs += [f'<span style="color: {muted}">{html.escape(str(text))}</span>' for text in closing if text]
    label = plain.label(name="working")
    label.setTextFormat(Qt.RichText)
    label.setTextInteractionFlags(Qt.TextSelectableByMouse)
    label.setText("".join(f'<p style="margin: 0 0 3px 12px">{paragraph}</p>' for paragraph in paragraphs))
    return label


class Details(Pane):
    """Every check, with its working on a click; then the figures, the sketches and the remarks."""

    def __init__(self) -> None:
        super().__init__()
        self.unfolded: set[str] = set()
        self._result: Result[Any, Any] | None = None
        self._page = plain.column(on=self)

    def _toggle(self, key: str) -> None:
        self.unfolded ^= {key}
        if self._result is not None:
            self.display(self._result)

    def display(self, result: Result[Any, Any]) -> None:
        self._result = result
        plain.empty(self._page)
        self._remarks(tr("Not checked, because"), result.reasons, "error")
        self._remarks(tr("Warnings"), result.warnings, "warning")
        if result.checks:
            self._add(plain.label(tr("Checks"), bold=True))
        for check in ranked(result):
            self._check(check, result)
        if result.loaded_parts:
            self._add(plain.label(tr("The load acts on {parts}.", parts=result.loaded_parts), "muted"))
        self._figures(result)
        for caption, sketch in result.kind.sketches(result) if result.layout else ():
            self._add(plain.label(caption, bold=True), SketchView(sketch, name="sketch"))
        self._remarks(tr("Not covered"), result.not_covered)
        self._remarks(tr("Assumptions"), result.assumptions)

    def _add(self, *widgets: Any) -> None:
        for widget in widgets:
            self._page.addWidget(widget)
            widget.show()  # at once, or the page would shrink for a moment and lose its place

    def _remarks(self, title: Text, texts: Iterable[Text], toned: str | None = None) -> None:
        if lines := [plain.label(f"• {qt.sentence(text)}", toned) for text in texts]:
            self._add(plain.label(title, bold=True), *lines)

    def _check(self, check: Check, result: Result[Any, Any]) -> None:
        opened, bar = check.id in self.unfolded, Bar(f"check.{check.id}")
        bar.bold = check is result.governing
        bar.display_check(check, result.verdict, "▾ " if opened else "▸ ")
        bar.clicked.connect(lambda: self._toggle(check.id))
        self._add(bar)
        if opened:
            demand, capacity = (units.show(x, check.unit, qt.unit_system()) for x in (check.demand, check.capacity))
            comparison = f"{demand} {'≤' if check.verdict is Verdict.PASS else '>'} {capacity}"
            source = check.source if check.confirmed else tr("{source}, not confirmed", source=check.source)
            outcome = f"{comparison} ({check.load})" if check.load else comparison
            self._add(_working(check.working, outcome, tr("Based on {source}", source=source)))

    def _figures(self, result: Result[Any, Any]) -> None:
        if result.readings:
            self._add(plain.label(tr("Figures"), bold=True))
        for reading in result.readings:
            value, line = reading.value, Pane()
            text = str(value) if isinstance(value, str) else units.show(value, reading.unit, qt.unit_system())
            shown = plain.label(text)
            shown.setAlignment(Qt.AlignRight)
            shown.setToolTip(qt.tip("\n".join(map(str, reading.working)) or reading.title))
            cells = plain.row(on=line)
            cells.addWidget(plain.label(reading.title), 2)
            cells.addWidget(shown, 1)
            self._add(line)
