"""The page of the overview that lists the doubts, each with its remedies, and then the warnings."""

from collections.abc import Callable
from functools import partial

from mecajoints import host
from mecajoints.assembly.doubts import Doubt, Remedy
from mecajoints.assembly.study import Study
from mecajoints.document import accepting, objects
from mecajoints.gui import qt
from mecajoints.gui.running import running
from mecajoints.gui.upright import keep_up
from mecajoints.gui.view import spotlight
from mecajoints.gui.widgets import plain
from mecajoints.language import tr

_MOST = 20  # of each; settling these brings the next ones up
_TIPS = {
    Remedy.WELD: tr("Add the welds that can be found on it."),
    Remedy.REST: tr("Add contacts with what it touches. They push, and hold by friction."),
    Remedy.MASS: tr("It then weighs on what it touches, and is not checked."),
    Remedy.IGNORE: tr("Leave it out of the assembly, with its weight."),
}


class Doubts(plain.Pane):
    def __init__(self, document: host.Document, later: Callable[[Callable[[], object]], None]) -> None:
        """`later` runs an action outside the event of the button, which the action takes away."""
        super().__init__()
        self._document, self._later = document, later
        self._list = plain.column(spacing=8)
        plain.column(plain.scrolled(self._list), on=self)
        self.title = ""  # empty while there is nothing to list

    def display(self, study: Study) -> None:
        self._study = study
        plain.empty(self._list)
        doubts = sorted(study.doubts, key=lambda doubt: -len(doubt.joints))
        said = {doubt.reason for doubt in doubts}
        warnings = [warning for warning in study.warnings if warning not in said]
        for number, doubt in enumerate(doubts[:_MOST]):
            self._list.addWidget(self._card(doubt, f"doubt.{number}"))
        for warning in warnings[:_MOST]:
            self._list.addWidget(plain.label(f"⚠ {qt.sentence(warning)}", "warning", name="trouble"))
        if hidden := len(doubts[_MOST:]) + len(warnings[_MOST:]):
            self._list.addWidget(plain.label(tr("{count} more", count=hidden), "muted"))
        word, count = (tr("Doubts"), len(doubts)) if doubts else (tr("Warnings"), len(warnings))
        self.title = f"{word} ({count})" if count else ""

    def _card(self, doubt: Doubt, name: str) -> plain.Card:
        card = plain.Card()
        show = plain.link(tr("Show"), tr("Zoom to it in the model."), partial(self._show, doubt), f"{name}.show")
        count = len(doubt.joints)
        effect = plain.label(tr("Joints left unchecked: {count}", count=count) if count else "", "muted")
        buttons = [
            plain.button(
                one.value, _TIPS[one], partial(self._later, partial(self._remedy, doubt, one)), one.name.lower()
            )
            for one in doubt.remedies
        ]
        rows = [plain.row(*buttons[first : first + 2]) for first in range(0, len(buttons), 2)]
        reason = plain.label(qt.sentence(doubt.reason), name=f"{name}.reason")
        line = plain.row(effect, show)
        line.setStretch(0, 1)
        plain.column(reason, line, *rows, on=card, margin=6)
        return card

    def _show(self, doubt: Doubt) -> None:
        parts = [part for part in self._study.parts if part.name in doubt.parts]
        unread = self._study.model.all_unread if self._study.model else ()
        boxes = [item.box for item in unread if item.name in doubt.parts and item.box is not None]
        spotlight.show(self._document, None, parts)
        spotlight.zoom_to_boxes(self._document, [*(part.box for part in parts), *boxes])

    def _remedy(self, doubt: Doubt, remedy: Remedy) -> None:
        with running(remedy.value), objects.transaction(self._document, remedy.value):
            if remedy is Remedy.REST:
                keep_up(self._document)
            accepting.remedy(self._document, doubt, remedy)
