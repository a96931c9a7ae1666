"""The Joints, Supports and Loads pages: the usual actions as buttons, over a list of what the document has."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from mecajoints import host, units
from mecajoints.assembly.loading import COMBINATION, LOAD, SUPPORT, Applied
from mecajoints.assembly.study import Study
from mecajoints.document import objects, results, storage
from mecajoints.geometry.model import Pick
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.surfaces import Form
from mecajoints.gui import editing, finding, qt
from mecajoints.gui.guide.steps import weight_text
from mecajoints.gui.qt import Gui, Qt, QtWidgets
from mecajoints.gui.running import running
from mecajoints.gui.task import Panel
from mecajoints.gui.upright import keep_up, relies_on_up, up_of
from mecajoints.gui.view import spotlight
from mecajoints.gui.view.look import size_text
from mecajoints.gui.widgets import plain
from mecajoints.joints.base.inputs import Flag, Triple
from mecajoints.language import Text, some, tr
from mecajoints.vectors import Point


class _Page(plain.Pane):
    def __init__(self, panel: Panel, titles: list[Text]) -> None:
        super().__init__()
        self.panel, self.document = panel, panel.document
        self.rows: list[Any] = []
        self._actions = plain.column()
        self.table = plain.table(
            titles, "listed", tr("Click a row to see it in the model, and double-click to edit it.")
        )
        self.table.setSelectionMode(QtWidgets.QAbstractItemView.ExtendedSelection)
        self.table.setHorizontalScrollBarPolicy(Qt.ScrollBarAlwaysOff)
        self.table.setIndentation(14)
        self.table.itemSelectionChanged.connect(self._chosen_changed)
        self.table.itemDoubleClicked.connect(lambda *_: panel.later(self._edit))
        self._edit_link = plain.link(tr("Edit"), tr("Open its panel."), lambda: panel.later(self._edit), "edit")
        tip = tr("Delete what is selected in the list.")
        self._remove_link = plain.link(tr("Remove"), tip, lambda: panel.later(self._remove), "remove")
        self._listed = plain.Pane()
        plain.column(
            self.table, plain.row(None, self._edit_link, self._remove_link, spacing=14), on=self._listed, spacing=0
        )
        plain.column(self._actions, self._listed, on=self, spacing=6).addStretch(0)
        self.layout().setStretch(1, 1)

    def offer(self, *actions: tuple[str, Text, Text, Callable[[], object], str]) -> None:
        """Each has an icon, a title, an explanation, what it does and a name. They shrink once there is a list."""
        plain.empty(self._actions)
        holder = plain.Pane()
        line = (plain.row if self.rows and len(actions) < 3 else plain.column)(on=holder)
        for icon, title, words, action, name in actions:
            run = partial(self.panel.later, action)
            if self.rows:
                button = plain.button(f" {title}", words, run, name)
                button.setIcon(qt.icon(icon))
            else:
                button = plain.Offer(icon, title, words, run, name)
            line.addWidget(button)
        self._actions.addWidget(holder)
        self._listed.setVisible(bool(self.rows))

    def clear(self) -> None:
        self.table.clear()
        self.rows = []

    def add(self, parent: Any, icon: str, texts: list[str], names: list[str]) -> Any:
        row = QtWidgets.QTreeWidgetItem(parent, texts)
        row.setIcon(0, qt.icon(icon))
        row.setData(0, Qt.UserRole, " ".join(names))
        row.setToolTip(1, qt.tip(texts[1]))
        self.rows.append(row)
        return row

    def list_applied(self, study: Study, wanted: Callable[[Applied], bool]) -> None:
        self.clear()
        for obj, item in zip(storage.applied_of(self.document), study.applied, strict=True):
            if wanted(item):
                self.add(self.table, item.role.key, [item.name, _described(item)], [obj.Name])
        plain.fit_columns(self.table, 150)
        self._chosen_changed()

    def chosen(self) -> list[host.DocumentObject]:
        names = (name for row in self.table.selectedItems() for name in row.data(0, Qt.UserRole).split())
        return [obj for obj in map(self.document.getObject, dict.fromkeys(names)) if obj is not None]

    def _chosen_changed(self) -> None:
        chosen = self.chosen()
        self._edit_link.setVisible(len(chosen) == 1)
        self._remove_link.setVisible(bool(chosen))
        if len(chosen) == 1 and not storage.is_joint(chosen[0]):
            spotlight.show(self.document, results.applied_of(chosen[0]), instead_of=chosen[0])
        else:
            spotlight.show(self.document, [results.result_of(obj) for obj in chosen if storage.is_joint(obj)])

    def _edit(self) -> None:
        if len(chosen := self.chosen()) == 1:
            editing.edit(chosen[0])

    def _remove(self) -> None:
        names = [obj.Name for obj in self.chosen()]
        self.table.clearSelection()
        with running(tr("Remove")), objects.transaction(self.document, tr("Remove")):
            for name in names:
                self.document.removeObject(name)

    def create(self, title: Text, items: Iterable[tuple[Applied, list[Pick]]]) -> None:
        with running(title), objects.transaction(self.document, title):
            for item, picks in items:
                if relies_on_up(item):
                    keep_up(self.document)
                taken = bool(self.document.getObjectsByLabel(item.name))
                objects.create(self.document, item.role, None if taken else item.name, picks, item.typed)


def _described(item: Applied) -> str:
    if item.fault is not None:
        return f"⚠ {qt.sentence(item.fault)}"
    system, words = qt.unit_system(), []
    for declaration in item.role.all_inputs:
        key, value = declaration.key, item[declaration.key]
        if not value or declaration.advanced or key in ("case", "friction"):
            continue
        if isinstance(declaration, Triple):
            words.append(size_text(value, declaration.dimension is units.MOMENT, system))
        else:
            words.append(
                str(declaration.label).lower() if isinstance(declaration, Flag) else declaration.show(value, system)
            )
    if item.role is LOAD and any(item["acceleration"] or ()):
        words.append(str(tr("Acceleration")).lower())
    where = list(dict.fromkeys(patch.part for patch in item.patches)) if item.role is SUPPORT else []
    case = [item["case"]] if item.role is LOAD and item["case"] else []
    return qt.sentence(" · ".join([" + ".join(words), *case, *([", ".join(where)] if where else [])]))


class JointsPage(_Page):
    def __init__(self, panel: Panel) -> None:
        super().__init__(panel, [tr("Joint"), tr("Parts")])
        self.table.setRootIsDecorated(True)
        self.table.setExpandsOnDoubleClick(True)

    def display(self, study: Study) -> None:
        opened = {row.text(0).rpartition(" (")[0] for row in self.rows if row.isExpanded()}
        self.clear()
        by_kind: dict[Any, list[tuple[str, Any]]] = {}
        for obj, result in zip(storage.joints_of(self.document), study.results, strict=True):
            by_kind.setdefault(result.kind, []).append((obj.Name, result))
        for kind, members in by_kind.items():
            top = self.add(self.table, kind.key, [f"{kind.title} ({len(members)})", ""], [name for name, _ in members])
            for name, result in members:
                self.add(top, kind.key, [result.name, ", ".join(result.parts)], [name])
            top.setExpanded(str(kind.title) in opened)
        self.table.setColumnWidth(0, 160)
        self._chosen_changed()
        words = tr("Welds, bolts, keys, and parts that rest on others. You review them before they are kept.")
        self.offer(("find", tr("Find joints"), words, self._find, "find"))
        by_hand = tr("To add one yourself, select its edges or faces and press its button in the toolbar.")
        self._actions.addWidget(plain.label(by_hand, "muted"))

    def _find(self) -> None:
        Gui.Selection.clearSelection()
        finding.find_joints(self.document)


class SupportsPage(_Page):
    def __init__(self, panel: Panel) -> None:
        super().__init__(panel, [tr("Support"), tr("Type")])

    def display(self, study: Study) -> None:
        self.list_applied(study, lambda item: item.role is SUPPORT)
        supports = [item for item in study.applied if item.role is SUPPORT]
        held = {patch.part for item in supports for patch in item.patches}
        grounded = [
            part for part in study.parts if part.source.grounded and not part.is_ignored and part.name not in held
        ]
        actions: list[tuple[str, Text, Text, Callable[[], object], str]] = []
        if grounded:
            words = tr(
                "Grounded in the Assembly: {parts}",
                parts=some([part.name for part in grounded], 4),
            )
            actions.append(
                ("grounded", tr("Fix the grounded parts"), words, partial(self._ground, grounded), "grounded")
            )
        if not any(item["type"] == "floor" for item in supports):
            words = tr("On its lowest parts. Sliding and tipping over are checked.")
            actions.append(("floor", tr("Stands on the floor"), words, self._stand, "floor"))
        words = tr("Click the faces that are fixed, pinned or in bearings.")
        self.offer(*actions, ("support", tr("Pick a support…"), words, partial(editing.create, SUPPORT), "pick"))

    def _stand(self) -> None:
        self.create(tr("Stands on the floor"), [(Applied(str(tr("Floor")), SUPPORT, {"type": "floor"}), [])])

    def _ground(self, parts: list[Part]) -> None:
        up, name = up_of(self.document), tr("Ground")
        self.create(name, [(Applied(str(name), SUPPORT), [_underside(part, up) for part in parts])])


def _underside(part: Part, up: Point) -> Pick:
    """Grounding says that a part is held, and not where. Its largest flat face is taken, the lower of two alike."""

    def merit(index: int) -> tuple[bool, float, float]:
        face = part.body.faces[index]
        height = float(part.placed(tuple(face.CenterOfMass)) @ up)
        return part.body.surfaces[index].form is Form.PLANE, float(f"{face.Area:.1g}"), -height

    return Pick(part, "Face", max(range(len(part.body.faces)), key=merit))


class LoadsPage(_Page):
    def __init__(self, panel: Panel) -> None:
        super().__init__(panel, [tr("Load"), tr("Value")])

    def display(self, study: Study) -> None:
        self.list_applied(study, lambda item: item.role is not SUPPORT)
        start = _starting_values(study)
        words = tr("Click where it acts, and type a mass in kg, a force or a pressure.")
        actions = [("load", tr("Put a load on it…"), words, partial(editing.create, LOAD, start), "put-load")]
        if start.get("self_weight"):
            words = tr("{mass}, from the materials and masses of the parts.", mass=weight_text(study, qt.unit_system()))
            title = tr("Add its own weight") if self.rows else tr("Only its own weight")
            weight = Applied(str(tr("Self-weight")), LOAD, start)
            actions.append(("weight", title, words, partial(self.create, title, [(weight, [])]), "own-weight"))
        self.offer(*actions)


def _starting_values(study: Study) -> dict[str, Any]:
    """While there is one load case, a new load joins it, and brings the assembly's weight if that is not in yet."""
    loads = [item for item in study.applied if item.role is LOAD]
    cases = {load.case for load in loads} or {str(tr("In use"))}
    if (
        len(cases) > 1
        or any(item.role is COMBINATION for item in study.applied)
        or any(load["cycles"] for load in loads)
    ):
        return {}
    return {"case": cases.pop()} | ({} if any(load["self_weight"] for load in loads) else {"self_weight": True})
