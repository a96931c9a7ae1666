"""The guide: the steps, the page of one of them, and which way is up. Each action in it is an undo step of its own."""

from functools import partial
from typing import Any

from mecajoints import host
from mecajoints.assembly.part_inputs import UP
from mecajoints.assembly.study import Study
from mecajoints.document import objects, results, settings
from mecajoints.gui import qt
from mecajoints.gui.guide.pages import JointsPage, LoadsPage, SupportsPage
from mecajoints.gui.guide.parts import PartsPage
from mecajoints.gui.guide.stepper import Stepper
from mecajoints.gui.guide.steps import State, Status, Step, statuses
from mecajoints.gui.overview import Verdicts
from mecajoints.gui.qt import Gui
from mecajoints.gui.reporting import report
from mecajoints.gui.running import running
from mecajoints.gui.task import Panel
from mecajoints.gui.upright import up_of
from mecajoints.gui.view import spotlight
from mecajoints.gui.view.look import direction_text
from mecajoints.gui.widgets import plain
from mecajoints.language import tr

TITLE = tr("Check step by step")
_PAGES = dict(zip(Step, (PartsPage, JointsPage, SupportsPage, LoadsPage, Verdicts), strict=True))
_AXES = [UP.read(f"{sign}{axis}") for sign in "+-" for axis in "zyx"]


class Guide(Panel):
    has_ok = False

    def __init__(self, document: host.Document, step: Step | None = None, was: State | None = None) -> None:
        """With no step, it opens on the first one for a new model, and else on the first that needs something."""
        super().__init__(document, TITLE, "guide")
        self.step, self._was = step or self._first_needed(), was
        self.statuses: dict[Step, Status] = {}
        self.page: Any = None
        self._shown: tuple[Study, Step] | None = None
        self.stepper, self.need = Stepper(), plain.label(name="need")
        self._holder = plain.column()
        self.up = plain.Combo()
        self.up.setObjectName("up")
        self.up.setMinimumContentsLength(12)
        self.up.setToolTip(
            qt.tip(tr("Which way is up in this model. Weights act the other way, and the floor lies there."))
        )
        self.next = plain.button("", tr("Go to the next step."), lambda: self.go_to(self.step.next), "next")
        tip = tr("Write the calculation note, as a web page or a PDF.")
        self.report = plain.button(tr("Report…"), tip, lambda: self.later(partial(report, document)), "report")
        footer = plain.row(plain.label(UP.label), self.up, None, self.next, self.report, spacing=6)
        plain.column(self.stepper, self.need, self._holder, footer, on=self.form, spacing=6).setStretch(2, 1)
        self.stepper.chosen.connect(self.go_to)
        self.up.activated.connect(lambda index: self.later(partial(self._set_up, index)))

    def _first_needed(self) -> Step:
        study = results.shown_study(self.document)
        if not study.given and not study.applied:
            return Step.PARTS
        return next((step for step, status in statuses(study).items() if status.state is State.TO_DO), Step.RESULTS)

    def reopen(self) -> None:
        Guide(self.document, self.step, self._was).show()

    def go_to(self, step: Step | None) -> None:
        if step is not None:
            self.step, self._was = step, None
        self.refresh_soon(0)

    def refresh(self) -> None:
        with running(TITLE):
            study = results.shown_study(self.document)
            if (study, self.step) != self._shown:
                self.statuses = statuses(study, qt.unit_system())
                if self._was is State.TO_DO and self.statuses[self.step].state is not State.TO_DO:
                    self.step = self.step.next or self.step  # it has just had what it needed
                self._was = self.statuses[self.step].state
                self._show_page(study)
                self._show_up()
                self._shown = study, self.step
        self.stepper.display(self.statuses, self.step)

    def _show_page(self, study: Study) -> None:
        if not isinstance(self.page, _PAGES[self.step]):
            self.release()
            spotlight.clear(self.document)
            plain.empty(self._holder)
            self.page = _PAGES[self.step](self)
            self._holder.addWidget(self.page)
        status = self.statuses[self.step]
        plain.say(self.need, status.text if status.verdict is None else None)
        plain.retone(self.need, "warning" if status.state is State.IN_DOUBT else None, status.state is State.TO_DO)
        self.next.setVisible(self.step.next is not None)
        self.report.setVisible(self.step.next is None and bool(study.results))
        if self.step.next is not None:
            self.next.setText(f"{self.step.next.value} ›")
        self.page.display(study)

    def _show_up(self) -> None:
        up, proposed = up_of(self.document), settings.up_of(self.document) is None
        self._ups = _AXES if up in _AXES else [*_AXES, up]
        self.up.clear()
        for one in self._ups:
            text = direction_text(one)
            self.up.addItem(str(tr("{direction} (proposed)", direction=text)) if proposed and one == up else text)
        self.up.setCurrentIndex(self._ups.index(up))
        spotlight.show_up(self.document, up)

    def _set_up(self, index: int) -> None:
        with running(TITLE), objects.transaction(self.document, tr("Set which way is up")):
            settings.set_up(self.document, self._ups[index])
        _frame(self.document)

    def release(self) -> None:
        if isinstance(self.page, PartsPage):
            self.page.release()


def _frame(document: host.Document) -> None:
    spotlight.stand_upright(document, up_of(document))
    spotlight.fit_model(document)


def show(document: host.Document) -> None:
    with running(TITLE):
        document.recompute()
        results.study_of(document)
        Gui.Selection.clearSelection()
        Guide(document).show()
    _frame(document)
