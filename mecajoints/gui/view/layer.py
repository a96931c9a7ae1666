"""What one 3D view draws on top of the model.

The view's scene graph gets a single callback, which draws our nodes from outside the graph. So picking, Fit all and
export never meet them, and laying them out during a frame does not ask for another frame.
"""

import weakref
from contextlib import suppress
from functools import cache
from typing import TYPE_CHECKING, Any

from pivy import coin

from mecajoints.drawing.sketch import XY
from mecajoints.gui.qt import QtCore, QtWidgets, main_window
from mecajoints.gui.view.annotations import Annotations
from mecajoints.gui.view.lens import Lens
from mecajoints.gui.view.room import Box

if TYPE_CHECKING:
    from mecajoints.gui.view.scene import Scene

_OVERLAYS = ("OverlayLeft", "OverlayRight", "OverlayTop", "OverlayBottom")
_ORDINARY_PICTURE = (1400, 900)  # in a larger saved picture, labels grow with the rest


class Layer:
    def __init__(self, scene: "Scene", view: Any) -> None:
        self.scene, self.view = scene, view
        self.annotations = Annotations()
        self.held: dict[tuple[str, int], XY] = {}
        self.pictured: Annotations | None = None  # those of saved pictures, which the mouse must not find
        callback = coin.SoCallback()
        callback.setCallback(_visit, weakref.ref(self))
        self.node = coin.SoAnnotation()  # drawn after all the rest, transparent parts included
        self.node.renderCaching = coin.SoSeparator.OFF
        self.node.addChild(callback)
        view.getSceneGraph().insertChild(self.node, 0)
        view.getSceneGraph().addChild(scene.extent.node)

    def belongs_to(self, view: Any) -> bool:
        return bool(view.getSceneGraph().findChild(self.node) >= 0)

    def hold(self, held: dict[tuple[str, int], XY]) -> None:
        if held != self.held:
            self.held = held
            self.node.touch()

    def _is_clipped(self) -> bool:
        """A section view puts its planes first in the graph, where they would cut the labels too."""
        graph = self.view.getSceneGraph()
        ahead = (graph.getChild(index) for index in range(graph.findChild(self.node)))
        return any(node.isOfType(coin.SoClipPlane.getClassTypeId()) for node in ahead)

    def _step_ahead(self) -> None:
        with suppress(RuntimeError, ReferenceError):  # the view may have been closed since
            graph = self.view.getSceneGraph()
            graph.removeChild(self.node)
            graph.insertChild(self.node, 0)

    def draw(self, action: Any) -> None:
        state, scene = action.getState(), self.scene
        coin.SoCacheElement.invalidate(state)
        if self._is_clipped():
            QtCore.QTimer.singleShot(0, self._step_ahead)
        scene.refresh()
        if not scene.entries and not scene.keys and not scene.spotlight.tints:
            self.annotations.placed = []
            return
        size = coin.SoViewportRegionElement.get(state).getViewportSizePixels()
        width, height = size[0], size[1]  # some builds of pivy cannot unpack it
        if min(width, height) < 1:
            return
        scale, covered = main_window().devicePixelRatioF(), tuple[Box, ...]()
        window_sized = (width, height) == tuple(self.view.getSize())
        # Not by asking `getViewer()` for its action: FreeCAD 1.1 crashes on closing a view whose viewer was asked for.
        if window_sized and action.getTypeId() != coin.SoGLRenderAction.getClassTypeId():
            annotations, covered = self.annotations, _covered(width, height, scale)
        else:
            annotations = self.pictured = self.pictured or Annotations()
            if not window_sized:
                scale = max(1.0, round(4 * min(width / _ORDINARY_PICTURE[0], height / _ORDINARY_PICTURE[1])) / 4)
        viewing, projection = (
            tuple(value for row in element.get(state).getValue() for value in row)
            for element in (coin.SoViewingMatrixElement, coin.SoProjectionMatrixElement)
        )
        lens = Lens(viewing, projection, width, height, scale, covered)
        annotations.draw(scene.entries, scene.keys, scene.model_points, scene.style, lens, self.held)
        scene.bodies.aim(lens)
        action.traverse(scene.bodies.node)
        action.traverse(annotations.canvas.node)


def _covered(width: int, height: int, ratio: float) -> tuple[Box, ...]:
    """What lies over the view: the navigation cube, the axis cross and, from FreeCAD 1.0, overlaid panels."""
    cube = width - 145 * ratio, height - 145 * ratio, width, height
    return cube, (width - 80 * ratio, 0, width, 80 * ratio), *_panel_boxes(height, ratio)


def free_span(width: int, height: int) -> tuple[float, float]:
    """The left and right ends, in pixels, of the part of a view that no panel at its sides covers."""
    boxes = _panel_boxes(height, main_window().devicePixelRatioF())
    left = max((box[2] for box in boxes if box[2] < width / 2), default=0)
    right = min((box[0] for box in boxes if box[0] > width / 2), default=width)
    return (left, right) if right - left > width / 4 else (0, width)


def _panel_boxes(height: int, ratio: float) -> tuple[Box, ...]:
    boxes = []
    area, panels = _overlaid_panels()
    for panel in panels:
        if panel.isVisible() and panel.count():
            corner = area.mapFromGlobal(panel.mapToGlobal(QtCore.QPoint(0, 0)))
            left, top = ratio * corner.x(), height - ratio * corner.y()
            boxes.append((left, top - ratio * panel.height(), left + ratio * panel.width(), top))
    return tuple(boxes)


@cache
def _overlaid_panels() -> tuple[Any, list[Any]]:
    """The area that the views fill, and the panels that may lie over it."""
    panels = [tabs for tabs in main_window().findChildren(QtWidgets.QTabWidget) if tabs.objectName() in _OVERLAYS]
    return main_window().findChild(QtWidgets.QMdiArea), panels


def _visit(owner: "weakref.ref[Layer]", action: Any) -> None:
    if action.isOfType(coin.SoGLRenderAction.getClassTypeId()) and (layer := owner()) is not None:
        layer.draw(action)
