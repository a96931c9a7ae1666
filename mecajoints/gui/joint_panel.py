"""The task panel of a joint, made from its kind's declaration."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from mecajoints import host
from mecajoints.assembly.items import item_of
from mecajoints.assembly.study import Study
from mecajoints.document import objects, properties, references, results, storage
from mecajoints.errors import InputError
from mecajoints.geometry.model import Pick
from mecajoints.geometry.site import Site
from mecajoints.gui import drafts, importing, preferences, qt
from mecajoints.gui.load_cases import LoadCases
from mecajoints.gui.picking import PickList
from mecajoints.gui.qt import QtWidgets
from mecajoints.gui.running import running
from mecajoints.gui.task import Panel
from mecajoints.gui.view import spotlight
from mecajoints.gui.widgets import plain
from mecajoints.gui.widgets.form import Form
from mecajoints.gui.widgets.results import Details, Summary
from mecajoints.gui.widgets.sketches import SketchView
from mecajoints.joints.base.evaluate import Joint, evaluate, measure
from mecajoints.joints.base.inputs import Section
from mecajoints.joints.base.kind import Kind
from mecajoints.joints.base.loads import Loads
from mecajoints.joints.base.result import Result
from mecajoints.language import Text, tr
from mecajoints.symbols.layout import pictured

_MOST_SYMBOLS = 3


class JointPanel(Panel):
    def __init__(self, document: host.Document, kind: Kind[Any, Any], obj: host.DocumentObject | None = None) -> None:
        super().__init__(document, kind.title, kind.key)
        self.kind, self.obj = kind, obj
        self._sites: dict[tuple[Pick, ...], Site] = {}
        self._typed = drafts.readable(obj) if obj is not None else {}
        self._defaults = storage.defaults_of(obj) if obj is not None else preferences.defaults_for(kind)
        self._name = obj.Label if obj is not None else objects.free_name(document, kind.title)
        self.joint = Joint(self._name, kind)  # with all its loads
        self._tried: Study | None = None
        self.result: Result[Any, Any] = self._unchecked(tr("no load"))

        self.name = plain.name_field(self._name)
        self.picks = PickList(document, kind.pick_hint, self._site)
        self.inputs = Form(kind.all_inputs, self._typed, self.picks.ask, try_out=self._try_out)
        loads = storage.loads_of(obj) if obj is not None else Loads()
        self.loads = LoadCases(kind, loads, self.picks.ask, lambda: importing.cases_for(document, kind, self._label()))
        self.details, self.summary = Details(), Summary()
        self._symbols = plain.Pane()
        plain.column(on=self._symbols)
        if Section.DRAWING in self.inputs.folds:
            self.inputs.folds[Section.DRAWING].body.insertWidget(0, self._symbols)
        self.tabs = QtWidgets.QTabWidget()
        self.tabs.setObjectName("pages")
        heading = plain.row(plain.label(tr("Name")), self.name, spacing=8)
        pages = (
            (tr("Joint"), tr("What is picked, its dimensions, material and method."), heading, self.picks, self.inputs),
            (tr("Loads"), tr("The load cases."), self.loads),
            (tr("Checks"), tr("Every check with its working, and what is not covered."), self.details),
        )
        for title, tip, *content in pages:
            self.tabs.setTabToolTip(self.tabs.addTab(plain.scrolled(*content), str(title)), qt.tip(tip))
        plain.column(self.tabs, self.picks.message, self.summary, on=self.form).setStretch(0, 1)

        for source in (self.picks, self.inputs, self.loads):
            source.changed.connect(self._changed)
        self.name.textEdited.connect(lambda _: self.refresh_soon())
        self.tabs.currentChanged.connect(lambda _: self._show_result())
        self.summary.chosen.connect(self._unfold)
        if obj is None:
            self.picks.start()
        else:
            self.picks.start(results.picks_of(obj), drafts.lost_reference(obj))

    def _label(self) -> str:
        return self.name.text().strip() or self._name

    def _site(self, picks: Sequence[Pick]) -> Site | None:
        """Measured once for each set of picks, however much is typed."""
        if picks and tuple(picks) not in self._sites:
            self._sites[tuple(picks)] = measure(self.kind, results.model_of(self.document), picks)
        return self._sites.get(tuple(picks))

    @property
    def problem(self) -> Text | None:
        return self.inputs.problem or self.loads.problem

    def _changed(self) -> None:
        if self.problem is None:
            self.refresh_after_typing()
        else:
            self.refresh()

    def _unchecked(self, reason: Text) -> Result[Any, Any]:
        return evaluate(replace(self.joint, fault=reason))

    def _try_out(self, changes: Mapping[str, Any]) -> Result[Any, Any]:
        return self._guarded(self._studied({**self.joint.typed, **changes}).results[self._place])

    def _guarded(self, result: Result[Any, Any]) -> Result[Any, Any]:
        """What was computed without a value that cannot be read says nothing of the joint."""
        problem = self.problem
        return result if problem is None else replace(result, checks=(), figures=(), reasons=(problem,))

    @property
    def _place(self) -> int:
        return -1 if self.obj is None else storage.joints_of(self.document).index(self.obj)

    def _studied(self, typed: Mapping[str, Any]) -> Study:
        picks, fault, model = self.picks.picks, self.picks.fault, results.model_of(self.document)
        site = self._site(picks) if fault is None else None
        name, loads = self._label(), self.loads.loads
        draft = item_of(name, self.kind, typed, loads, model, picks, site=site, defaults=self._defaults, fault=fault)
        return results.tried(self.document, self.obj, draft)

    def _checked(self, typed: Mapping[str, Any]) -> Result[Any, Any]:
        study, place = self._studied(typed), self._place
        self.joint, self._tried = study.joints[place], study
        return study.results[place]

    def refresh(self) -> None:
        self._tried = None
        try:
            self.picks.follow_model()
            result = self._checked(dict(self.inputs.typed))
            if self.picks.fault is None and (typed := self.inputs.applicable(result.values)) != self.inputs.typed:
                result = self._checked(typed)
            self.inputs.display(result.values)
            self.result = self._guarded(result)
        except Exception as error:  # a fault of ours must not leave the old bars standing
            self.result = self._unchecked(tr("MecaJoints met an internal error: {cause}", cause=repr(error)))
            raise
        finally:
            self._show_result()
            self.loads.display(self.result, self.joint.loads)
            self._show_symbols()
            shown, tried = self.result if self.result.position else None, None if self.problem else self._tried
            spotlight.show(self.document, shown, instead_of=self.obj, tried=tried)

    def _show_result(self) -> None:
        on_details = self.tabs.currentIndex() == self.tabs.count() - 1
        waiting = not self.picks.picks and self.result.layout is None and not self.inputs.typed and self.obj is None
        shown = self._unchecked(tr("nothing is picked yet")) if waiting else self.result
        self.summary.display(shown, 0 if on_details else self.room_for_bars)
        if on_details:
            self.details.display(self.result)

    def _show_symbols(self) -> None:
        callouts = list(self.kind.callouts(self.result)) if self.result.layout is not None else []
        plain.empty(self._symbols.layout())
        for symbol in list(dict.fromkeys(callout.symbol for callout in callouts))[:_MOST_SYMBOLS]:
            self._symbols.layout().addWidget(SketchView(pictured(symbol), 110, "symbol"))

    def _unfold(self, check: str) -> None:
        self.details.unfolded |= {check}
        self.tabs.setCurrentIndex(self.tabs.count() - 1)

    def apply(self) -> None:
        self.refresh()
        if problem := self.problem or (self.picks.fault if self.picks.touched else None):
            raise InputError(problem)
        objects.require_free_name(self.document, self._label(), self.obj)
        typed, loads = dict(self.joint.typed), self.loads.loads
        if self.obj is None:
            if not (self.picks.picks or typed or len(loads)):
                raise InputError(self.kind.pick_hint)
            with running(self.kind.title), objects.transaction(self.document, self.kind.title):
                objects.create(self.document, self.kind, self._label(), self.picks.picks, typed, loads, self._defaults)
            return
        with running(self.kind.title), objects.transaction(self.document, tr("Edit {name}", name=self._name)):
            if self.obj.Label != self._label():
                self.obj.Label = self._label()
            drafts.retype(self.obj, typed)
            properties.set_loads(self.obj, loads)
            if self.picks.touched:
                references.set_picks(self.obj, self.picks.picks)

    def depends_on(self, obj: host.DocumentObject) -> bool:
        return obj is self.obj

    def release(self) -> None:
        self.picks.stop()
