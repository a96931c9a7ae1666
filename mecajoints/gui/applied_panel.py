"""The task panel of a load, a support or a combination."""

from collections.abc import Mapping
from typing import Any

from mecajoints import host
from mecajoints.assembly.items import item_of
from mecajoints.assembly.loading import COMBINATION, LOAD, Applied, Role, factors_of
from mecajoints.document import objects, references, results, storage
from mecajoints.errors import InputError
from mecajoints.gui import drafts
from mecajoints.gui.picking import PickList
from mecajoints.gui.running import running
from mecajoints.gui.task import Panel
from mecajoints.gui.upright import keep_up, relies_on_up, up_of
from mecajoints.gui.view import spotlight
from mecajoints.gui.widgets import plain
from mecajoints.gui.widgets.form import Form
from mecajoints.gui.widgets.results import Tally
from mecajoints.joints.base.inputs import Input
from mecajoints.language import Text, tr


def _in_order(role: Role) -> list[Input]:
    """Weights first, since most loads are weights, and a small screen shows few lines."""
    first, last = ("mass", "self_weight"), ("case",)
    return sorted(role.all_inputs, key=lambda d: (d.advanced, (d.key in last) - (d.key in first)))


def _needs_no_pick(draft: Applied) -> bool:
    if draft.role is not LOAD:
        return bool(draft["type"] == "floor")
    on_a_part = any(draft[key] for key in ("mass", "force", "moment", "pressure"))
    return draft["at"] is not None if on_a_part else bool(draft["self_weight"] or draft["acceleration"])


class AppliedPanel(Panel):
    def __init__(
        self,
        document: host.Document,
        role: Role,
        obj: host.DocumentObject | None = None,
        typed: Mapping[str, Any] | None = None,
    ) -> None:
        """`typed` is what a new one starts with."""
        super().__init__(document, role.title, role.key)
        self.role, self.obj = role, obj
        self._name = obj.Label if obj is not None else objects.free_name(document, role.title)
        self.name = plain.name_field(self._name)
        self.picks = PickList(document, role.pick_hint or role.description, lambda picks: None)
        typed = drafts.readable(obj) if obj is not None else dict(typed or {})
        self._took = 10 * len(results.shown_study(document).results)  # a guess, until the first load is tried
        self._start = dict(typed) if obj is None else None
        self.inputs = Form(_in_order(role), typed, self.picks.ask, origins=False, sections=False)
        self.tally = Tally()
        self.cases = plain.label(toned="muted", name="cases")
        naming = plain.row(plain.label(tr("Name")), self.name, spacing=8)
        page = plain.scrolled(self.picks, self.inputs, self.cases, naming)
        plain.column(page, self.picks.message, self.tally, on=self.form).setStretch(0, 1)
        self.inputs.changed.connect(lambda: self.refresh() if self.inputs.problem else self.refresh_after_typing())
        self.picks.changed.connect(self._picked)
        self.name.textEdited.connect(lambda _: self.refresh_after_typing())
        if role.pick_hint is None:
            self.picks.start_without_picks()
        elif obj is None:
            self.picks.start()
        else:
            self.picks.start(results.picks_of(obj), drafts.lost_reference(obj))

    def show(self) -> None:
        super().show()
        self._picked()

    def _picked(self) -> None:
        """The next thing to do is to type how much, and a mass is the commonest load."""
        if self.role is LOAD and self.picks.picks and self.inputs.typed == self._start:
            plain.give_focus(self.inputs.rows["mass"].field.edit)
        self.refresh_soon()

    def _cases(self) -> list[str]:
        applied = results.shown_study(self.document).applied
        return list(dict.fromkeys(item.case for item in applied if item.role is LOAD))

    def _typed(self) -> dict[str, Any]:
        return self.inputs.applicable(self.inputs.values)

    @property
    def problem(self) -> Text | None:
        if self.inputs.problem is None and self.role is COMBINATION:
            try:
                factors_of(self._typed().get("formula", ""), self._cases())
            except InputError as error:
                return error.text
        return self.inputs.problem

    def _draft(self) -> Applied:
        name = self.name.text().strip() or self._name
        asked = storage.asked_name_of(self.obj) if self.obj is not None and self.obj.Label == name else ""
        draft = item_of(
            name, self.role, self._typed(), picks=self.picks.picks, fault=self.picks.fault, asked_name=asked
        )
        assert isinstance(draft, Applied)
        return draft

    def refresh(self) -> None:
        self.tally.display(None)
        self.picks.follow_model()
        self.inputs.display()
        cases = self._cases() if self.role in (LOAD, COMBINATION) else []
        plain.say(self.cases, tr("Load cases so far: {names}", names=cases) if cases else None)
        draft, problem = self._draft(), self.problem
        up = up_of(self.document)
        to_store = up if relies_on_up(draft) else None
        blank = self.role is LOAD and draft.typed == self._start  # it would turn every joint amber
        study = None if problem or blank else results.tried(self.document, self.obj, draft, to_store)
        waiting = tr("Type a mass, a force or a pressure.") if blank and draft.patches else None
        self.tally.display(study, problem or waiting, self.room_for_bars)
        spotlight.show(self.document, draft, instead_of=self.obj, tried=study)
        spotlight.show_up(self.document, None if self.role is COMBINATION else up)

    def apply(self) -> None:
        self.refresh()
        draft = self._draft()
        if problem := self.problem or (self.picks.fault if self.picks.touched else None):
            raise InputError(problem)
        objects.require_free_name(self.document, draft.name, self.obj)
        if self.obj is None:
            if self.role.pick_hint is not None and not draft.patches and not _needs_no_pick(draft):
                raise InputError(self.role.pick_hint)
            with running(self.role.title), objects.transaction(self.document, self.role.title):
                if relies_on_up(draft):
                    keep_up(self.document)
                objects.create(self.document, self.role, draft.name, self.picks.picks, draft.typed)
            return
        with running(self.role.title), objects.transaction(self.document, tr("Edit {name}", name=self._name)):
            if relies_on_up(draft):
                keep_up(self.document)
            if self.obj.Label != draft.name:
                self.obj.Label = draft.name
            drafts.retype(self.obj, draft.typed)
            if self.picks.touched:
                references.set_picks(self.obj, self.picks.picks)

    def depends_on(self, obj: host.DocumentObject) -> bool:
        return obj is self.obj

    def release(self) -> None:
        self.picks.stop()
