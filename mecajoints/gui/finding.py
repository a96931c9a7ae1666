"""Find joints: the search, and the list in which the proposals are reviewed."""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from mecajoints import host, progress, units
from mecajoints.assembly.scan import Found, FoundMass, Scan
from mecajoints.checks.findings import percent
from mecajoints.document import accepting, objects, results
from mecajoints.errors import InputError
from mecajoints.gui import preferences, qt
from mecajoints.gui.qt import Gui, Qt, QtWidgets
from mecajoints.gui.running import running
from mecajoints.gui.selecting import under_selection
from mecajoints.gui.task import Panel
from mecajoints.gui.upright import keep_up
from mecajoints.gui.view import spotlight
from mecajoints.gui.view.look import is_quiet
from mecajoints.gui.widgets import plain
from mecajoints.gui.widgets.form import Form
from mecajoints.joints.base.evaluate import evaluate
from mecajoints.joints.base.inputs import Choice, Flag, Input, Number, Section, Table
from mecajoints.joints.base.kind import DOUBTFUL
from mecajoints.joints.base.result import Result
from mecajoints.joints.base.values import Values
from mecajoints.language import tr

_TITLE = tr("Find joints")
_ROWS_IN_SIGHT = 7
Proposed = Found | FoundMass


def find_joints(document: host.Document) -> None:
    with running(_TITLE):
        parts = results.model_of(document).parts
        selected = under_selection(document, (part.source for part in parts))
        only = {part.name for part in parts if part.id in selected} or None
        scan = accepting.scan_document(document, only)
        review = Review(document, scan, only) if scan.found or scan.masses else None
    if review is None:
        none = tr("no new joint was found") if only is None else tr("no new joint was found on the selected parts")
        qt.tell("\n".join(map(qt.sentence, (none, *scan.warnings[:10]))))
        return
    with qt.busy():
        Gui.Selection.clearSelection()
        review.show()
    if only is None:
        spotlight.fit_model(document)


def _bulk_inputs(chosen: Sequence[Result[Any, Any]]) -> list[Input]:
    """Size, grade and material: what sizing would change, and the materials."""
    kind = chosen[0].kind
    sizes = (size for r in chosen if r.layout is not None for size in itertools.islice(kind.sizes(r), 12))
    sized = {key for size in sizes for key in size.inputs}
    return [
        replace(d, when={}, advanced=False)
        for d in kind.all_inputs
        if any(result.values.applies(d.key) for result in chosen)
        and (d.key in sized or (d.section is Section.MATERIAL and isinstance(d, Choice) and not d.advanced))
    ]


def _rounded(declaration: Input, value: Any) -> str:
    if isinstance(declaration, Number):
        return units.show(value, declaration.dimension.unit, qt.unit_system(), figures=3)
    return declaration.show(value, qt.unit_system())


def _dimensions(result: Result[Any, Any]) -> dict[str, str]:
    """The main ones, by label."""
    return {
        str(d.label): _rounded(d, entry.value)
        for d, entry in result.values.listed()
        if d.section is Section.DIMENSIONS and not d.advanced and not isinstance(d, Flag | Table)
    }


class Review(Panel):
    def __init__(self, document: host.Document, scan: Scan, only: set[str] | None) -> None:
        super().__init__(document, _TITLE, "find")
        self.scan, self._model = scan, results.model_of(document)
        self.typed: dict[Found, dict[str, Any]] = {one: dict(one.joint.typed) for one in scan.found}
        self._defaults = {kind.key: preferences.defaults_for(kind) for kind in {one.joint.kind for one in scan.found}}
        self._results: dict[Found, Result[Any, Any]] = {}
        self.rows: list[tuple[Any, Sequence[Proposed]]] = []  # each with the proposals that it stands for
        self.confirmed: set[Proposed] = set()  # those that the user has ticked with them in sight
        self._sizes: dict[Found, dict[str, str]] = {}
        self.bulk: Form | None = None
        self._entered: dict[str, Any] = {}
        self._scope = "" if only is None else f" · {tr('selected parts: {count}', count=len(only))}"

        titles = [tr("Joint"), tr("Sure"), tr("Dimensions")]
        self.tree = plain.table(titles, "proposals", tr("Tick the joints to keep. Select a row to see its joint."))
        self.tree.setRootIsDecorated(True)
        self.tree.setIndentation(14)
        self.tree.setSelectionMode(QtWidgets.QAbstractItemView.ExtendedSelection)
        self.tree.setHorizontalScrollBarPolicy(Qt.ScrollBarAlwaysOff)
        self._fill()
        self.count = plain.label(bold=True, name="count")
        self.reason = plain.label(toned="muted", name="reason")
        tip = tr("It is a joint. Until you say so, the result says that it relies on a doubtful one.")
        self._confirm = plain.link(tr("Confirm"), tip, self._confirm_chosen, "confirm")
        self._bulk_holder = plain.Pane()
        plain.column(on=self._bulk_holder)
        warnings = plain.label(toned="warning", name="warnings")
        plain.say(warnings, f"⚠ {qt.sentence(scan.warnings[0])}" if scan.warnings else None)
        warnings.setToolTip(qt.tip("\n".join(map(qt.sentence, scan.warnings))))
        below = plain.scrolled(self.reason, self._confirm, self._bulk_holder)
        layout = plain.column(self.count, warnings, self.tree, below, on=self.form)
        layout.setStretch(2, 3)
        layout.setStretch(3, 2)
        self.tree.itemSelectionChanged.connect(self._chosen_changed)
        self.tree.itemChanged.connect(self._tick_changed)
        self.tree.itemDoubleClicked.connect(lambda *_: self._zoom())

    def show(self) -> None:
        super().show()
        self.tree.setCurrentItem(self.tree.topLevelItem(0))

    def result(self, one: Found) -> Result[Any, Any]:
        if one not in self._results:
            joint = replace(one.joint, typed=self.typed[one], defaults=self._defaults[one.joint.kind.key])
            self._results[one] = evaluate(joint)
        return self._results[one]

    def _row(self, parent: Any, title: str, members: Sequence[Proposed]) -> Any:
        found = [one for one in members if isinstance(one, Found)]
        row = QtWidgets.QTreeWidgetItem(parent, [title])
        if found and parent is not self.tree:
            row.setText(1, percent(min(one.proposal.confidence for one in found)))
        row.setData(0, Qt.UserRole, len(self.rows))
        row.setFlags(row.flags() | Qt.ItemIsUserCheckable | Qt.ItemIsAutoTristate)
        row.setCheckState(0, Qt.Checked if not found or found[0].active else Qt.Unchecked)
        self.rows.append((row, members))
        return row

    def _fill(self) -> None:
        by_kind: dict[Any, dict[object, list[Found]]] = {}
        for one in progress.each(tr("Measuring the joints"), self.scan.found):
            by_kind.setdefault(one.joint.kind, {}).setdefault((one.likeness, one.needed), []).append(one)
            self.result(one)
        room = _ROWS_IN_SIGHT - len(by_kind) - bool(self.scan.masses)
        for kind, alike in by_kind.items():
            members = [one for one in self.scan.found if one.joint.kind is kind]
            top = self._row(self.tree, f"{kind.title} ({len(members)})", members)
            top.setIcon(0, qt.icon(kind.key))
            # A long list would push the next kinds out of sight.
            top.setExpanded(not is_quiet(members[0].result) and (len(by_kind) == 1 or len(alike) <= room))
            room -= len(alike) * top.isExpanded()
            for group in alike.values():
                parent = self._row(top, str(tr("{count} alike", count=len(group))), group) if len(group) > 1 else top
                for one in group:
                    row = self._row(parent, one.joint.name, [one])
                    row.setToolTip(0, qt.tip("\n".join(one.proposal.site.parts)))
                    row.setToolTip(1, qt.tip(qt.sentence(one.proposal.reason)))
        if masses := self.scan.masses:
            top = self._row(self.tree, str(tr("Masses ({count})", count=len(masses))), masses)
            top.setIcon(0, qt.icon("weight"))
            for mass in masses:
                row = self._row(top, ", ".join(mass.parts), [mass])
                row.setText(2, qt.sentence(mass.reason))
                row.setToolTip(0, qt.tip("\n".join(mass.parts[:30])))
        self.tree.setColumnWidth(0, 150)
        self.tree.setColumnWidth(1, 58)

    def _members(self, rows: Iterable[Any]) -> list[Proposed]:
        return list(dict.fromkeys(one for row in rows for one in self.rows[row.data(0, Qt.UserRole)][1]))

    def chosen(self) -> list[Found]:
        return [one for one in self._members(self.tree.selectedItems()) if isinstance(one, Found)]

    def _chosen_masses(self) -> list[FoundMass]:
        return [one for one in self._members(self.tree.selectedItems()) if isinstance(one, FoundMass)]

    def _ticked(self) -> list[Proposed]:
        return self._members(row for row, _ in self.rows if not row.childCount() and row.checkState(0) == Qt.Checked)

    def ticked(self) -> list[Found]:
        return [one for one in self._ticked() if isinstance(one, Found)]

    def _unconfirmed(self) -> list[Found]:
        return [one for one in self.ticked() if not one.confident and one not in self.confirmed]

    def _tick_changed(self, row: Any, column: int) -> None:
        """Ticking a whole kind at once says nothing of each of its doubtful joints."""
        if row is self.tree.currentItem() and row.parent() is not None and row.checkState(0) == Qt.Checked:
            self.confirmed.update(self._members([row]))
        self.refresh_soon()

    def _confirm_chosen(self) -> None:
        self.confirmed.update(self.chosen())
        self.refresh()

    def _zoom(self) -> None:
        if chosen := self.chosen():
            spotlight.zoom_to(self.document, self.result(chosen[0]))
        else:
            names = (name for mass in self._chosen_masses() for name in mass.parts)
            spotlight.zoom_to_boxes(self.document, [self._model.part(name).box for name in names])

    def _chosen_changed(self) -> None:
        chosen = self.chosen()
        plain.empty(self._bulk_holder.layout())
        self.bulk = None
        if not chosen and self._chosen_masses():
            reason = str(tr("A mass weighs on what it touches, and is not checked."))
        elif len(chosen) == 1:
            reason = f"{', '.join(chosen[0].proposal.site.parts)}\n{qt.sentence(chosen[0].proposal.reason)}"
            if chosen[0].needed:
                reason += f"\n{tr('It is doubtful, and comes ticked because nothing else holds a part.')}"
        elif len({one.joint.kind for one in chosen}) == 1:
            reason = str(tr("What you set here goes to the {count} selected joints.", count=len(chosen)))
        else:
            reason = str(tr("Select joints of one kind to set their size, grade or material together."))
        self.reason.setText(reason)
        if len({one.joint.kind for one in chosen}) == 1:
            inputs = _bulk_inputs([self.result(one) for one in chosen])
            shared = self.typed[chosen[0]].items()
            common = {key: value for key, value in shared if all(self.typed[one].get(key) == value for one in chosen)}
            self.bulk = Form(inputs, {d.key: common[d.key] for d in inputs if d.key in common}, sections=False)
            self._entered = dict(self.bulk.typed)
            self.bulk.changed.connect(self._bulk_changed)
            self._bulk_holder.layout().addWidget(self.bulk)
        self.refresh()

    def _bulk_changed(self) -> None:
        assert self.bulk is not None
        before, self._entered = self._entered, dict(self.bulk.typed)
        changed = {key for key in {**before, **self._entered} if before.get(key) != self._entered.get(key)}
        for one in self.chosen():
            own = {key for key in changed if self.result(one).values.applies(key)}
            kept = {key: value for key, value in self.typed[one].items() if key not in own}
            self.typed[one] = kept | {key: self._entered[key] for key in own if key in self._entered}
            self._results.pop(one, None)
            self._sizes.pop(one, None)
        self.refresh_soon()

    def _shared_values(self, inputs: Sequence[Input], chosen: Sequence[Result[Any, Any]]) -> Values:
        """A value on which the selected joints differ is left blank."""
        values = Values([replace(d, default=None) for d in inputs], self._entered)
        for key in values.declared:
            concerned = [result.values for result in chosen if result.values.applies(key)]
            entries = [own.untyped(key) if key in self._entered else own.entry(key) for own in concerned]
            if (first := next(iter(entries), None)) and all(entry and entry.value == first.value for entry in entries):
                values.offer(key, first.value, first.origin, first.note)
        return values

    def _shared_sizes(self, members: Sequence[Found]) -> dict[str, str]:
        for one in members:
            if one not in self._sizes:
                self._sizes[one] = _dimensions(self.result(one))
        first, *others = (self._sizes[one] for one in members)
        return {name: text for name, text in first.items() if all(other.get(name) == text for other in others)}

    def refresh(self) -> None:
        ticked = set(self._ticked())
        proposed, unconfirmed = len(self.scan.found) + len(self.scan.masses), set(self._unconfirmed())
        count = tr("{ticked} of {found} ticked", ticked=len(ticked), found=proposed)
        doubted = f" · ⚠ {tr('doubtful: {count}', count=len(unconfirmed))}" if unconfirmed else ""
        self.count.setText(f"{count}{self._scope}{doubted}")
        self.tree.blockSignals(True)
        for row, members in self.rows:
            found = [one for one in members if isinstance(one, Found)]
            mark = "" if unconfirmed.isdisjoint(members) else "⚠ "
            if row.parent() is None:
                count = tr("{ticked} of {found} ticked", ticked=len(ticked.intersection(members)), found=len(members))
                row.setText(2, f"{mark}{count}")
            elif found:
                shared = self._shared_sizes(found)
                row.setText(2, mark + " · ".join(shared.values()))
                row.setToolTip(2, qt.tip("\n".join(f"{name}  {text}" for name, text in shared.items())))
        self.tree.blockSignals(False)
        chosen = [self.result(one) for one in self.chosen()]
        in_sight = all(row.parent() is not None for row in self.tree.selectedItems())
        self._confirm.setVisible(in_sight and not unconfirmed.isdisjoint(self.chosen()))
        if self.bulk is not None:
            self.bulk.display(self._shared_values(self.bulk.inputs, chosen))
        parts = [self._model.part(name) for name in chosen[0].parts] if len(chosen) == 1 else []
        masses = [self._model.part(name) for mass in self._chosen_masses() for name in mass.parts]
        kept = [] if in_sight else [self.result(one) for one in self.chosen() if one in ticked]
        spotlight.show(self.document, kept or chosen, masses or parts[:1], parts[1:])

    def _to_keep(self, one: Found, doubtful: bool) -> Found:
        typed = {key: value for key, value in self.typed[one].items() if key != DOUBTFUL.key}
        if doubtful and DOUBTFUL in one.joint.kind.all_inputs:
            typed[DOUBTFUL.key] = True
        return replace(one, joint=replace(one.joint, typed=typed))

    def apply(self) -> None:
        if self.bulk is not None and self.bulk.problem is not None:
            raise InputError(self.bulk.problem)
        if results.model_of(self.document) is not self._model:
            raise InputError(tr("the model has changed since the search: cancel, and search again"))
        unconfirmed = set(self._unconfirmed())
        found = [self._to_keep(one, one in unconfirmed) for one in self.ticked()]
        masses = [one for one in self._ticked() if isinstance(one, FoundMass)]
        if found or masses:
            with running(_TITLE), objects.transaction(self.document, _TITLE):
                if any(one.joint.kind.key == "contact" for one in found):  # what rests on what was judged by it
                    keep_up(self.document)
                accepting.accept(self.document, found, defaults=self._defaults, masses=masses)
