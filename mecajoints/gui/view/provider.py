"""The view provider of joints, loads, supports and combinations. Saved documents name this module and class."""

import importlib
import traceback
from typing import Any

from mecajoints import host, units
from mecajoints.checks.findings import Verdict
from mecajoints.document import results, storage
from mecajoints.gui import qt
from mecajoints.gui.command import attempt
from mecajoints.gui.upright import up_of
from mecajoints.gui.view import headless, icons, scene
from mecajoints.gui.view.applied import floor_of, look_of_applied
from mecajoints.gui.view.bodies import Extent
from mecajoints.gui.view.look import Look, bare_look, look_of
from mecajoints.gui.view.style import Style
from mecajoints.joints.base.result import Result
from mecajoints.language import tr

_MODE = "Default"


def attach(obj: host.DocumentObject) -> None:
    """Give a new or restored object its view provider, unless it has one."""
    if not isinstance(obj.ViewObject.Proxy, ViewProvider):
        obj.ViewObject.Proxy = ViewProvider()
    headless.reveal(obj.Document)
    scene.invalidate(obj.Document.Name)


class ViewProvider:
    """It stores nothing. The document's scene does the drawing, for all its objects at once."""

    # FreeCAD may ask for the icon of a restored provider before it attaches it.
    _view_object: Any = None
    _badge: Verdict | None = None

    def attach(self, view_object: Any) -> None:
        self._view_object = view_object
        self._look, self._source = Look(), None
        self._icon: object = None
        self.extent = Extent()
        view_object.addDisplayMode(self.extent.node, _MODE)
        shown = scene.scene_of(view_object.Object.Document)
        shown.members.add(view_object.Object.Name)
        shown.invalidate()

    def refreshed(
        self,
        obj: host.DocumentObject,
        style: Style,
        system: units.System,
        language: str,
        tried: Result[Any, Any] | None,
    ) -> Look:
        """What the object shows now, or with what a panel is trying out. The same look comes back until it changes."""
        try:
            self._update(obj, style, system, language, tried)
        except Exception:  # whatever went wrong, the old colour must go
            host.App.Console.PrintError(traceback.format_exc())
            self._look, self._badge = bare_look(obj.Label, self._look), Verdict.UNCHECKED
        icon = self._badge, self._badge and style.verdict(self._badge)
        if icon != self._icon:
            self._icon = icon
            self._view_object.signalChangeIcon()
        return self._look

    def _update(
        self,
        obj: host.DocumentObject,
        style: Style,
        system: units.System,
        language: str,
        tried: Result[Any, Any] | None,
    ) -> None:
        source: Any
        if storage.is_joint(obj):
            stored = results.result_of(obj)
            result = stored if tried is None else tried
            self._badge = stored.verdict  # the tree speaks of the document alone
            source = result, [style.verdict(verdict) for verdict in Verdict], system, language
            if source != self._source:
                self._source = source
                lost = result.position is None
                self._look = bare_look(result.name, self._look) if lost else look_of(result, style, system)
        else:
            applied, model = results.applied_of(obj), results.model_of(obj.Document)
            floor, up = floor_of(results.shown_study(obj.Document), applied), up_of(obj.Document)
            self._badge = Verdict.UNCHECKED if applied.fault is not None else floor.verdict if floor else None
            source = applied, model, up, system, tried or floor, language
            if source != self._source:
                self._source, self._look = source, look_of_applied(*source[:-1])

    def getIcon(self) -> Any:
        name = getattr(self._view_object and self._view_object.Object, "Kind", "mecajoints")
        return qt.icon_path(name) if self._badge is None else icons.badged(name, self._badge)

    def updateData(self, obj: host.DocumentObject, name: str) -> None:
        if obj.Document is not None:
            scene.invalidate(obj.Document.Name)

    def onChanged(self, view_object: Any, name: str) -> None:
        if name == "Visibility":
            self.updateData(view_object.Object, name)

    def doubleClicked(self, view_object: Any) -> bool:
        editing = importlib.import_module("mecajoints.gui.editing")  # the panels are loaded only when one is wanted
        attempt(lambda: editing.edit(view_object.Object))
        return True

    def setupContextMenu(self, view_object: Any, menu: Any) -> bool:
        menu.addAction(str(tr("Edit"))).triggered.connect(lambda: self.doubleClicked(view_object))
        return True

    def getDisplayModes(self, view_object: Any) -> list[str]:
        return [_MODE]

    def getDefaultDisplayMode(self) -> str:
        return _MODE

    def dumps(self) -> None:
        return None

    def loads(self, state: object) -> None:
        return None

    # FreeCAD 0.20 knows only these names.
    __getstate__, __setstate__ = dumps, loads
