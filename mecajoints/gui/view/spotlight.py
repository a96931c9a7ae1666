"""Pointing out a joint, a proposal or some parts in the 3D view, with no change to the document."""

import itertools
import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from pivy import coin

from mecajoints import host
from mecajoints.assembly.loading import Applied
from mecajoints.assembly.study import Study
from mecajoints.document import results, storage
from mecajoints.geometry.parts.part import Part
from mecajoints.gui import qt
from mecajoints.gui.upright import up_of
from mecajoints.gui.view import style
from mecajoints.gui.view.applied import floor_of, look_of_applied
from mecajoints.gui.view.bodies import Tint
from mecajoints.gui.view.layer import free_span
from mecajoints.gui.view.look import Look, look_of
from mecajoints.gui.view.scene import Spotlight, scene_of
from mecajoints.gui.view.tags import Entry
from mecajoints.joints.base.result import Result
from mecajoints.vectors import Array, Point, across, unit

_SURROUNDINGS = 2.5  # the view takes in this many times the joint's size ...
_NEAREST = 250.0  # ... and is at least this many millimetres wide
_ROUNDS, _ROUND = 6, 100  # how often a fit is made again, and after how many ms
_AXES = np.eye(3).tolist()
_ISOMETRIC = (0.424708, 0.17592, 0.339851, 0.820473)  # FreeCAD's own, as a quaternion


def show(
    document: host.Document,
    result: Result[Any, Any] | Applied | Sequence[Result[Any, Any]] | None = None,
    parts: Sequence[Part] = (),
    other_parts: Sequence[Part] = (),
    instead_of: host.DocumentObject | None = None,
    tried: Study | None = None,
    labelled: bool = True,
) -> None:
    """Draw some joints, a load or a support on top, and tint two sets of parts, until the next call or `clear`.

    The object `instead_of` is not drawn meanwhile, which makes this a preview of it. The document's joints show
    their results in the study `tried`, where they must come first and in order.
    """
    scene = scene_of(document)
    shown = [] if result is None else list(result) if isinstance(result, Sequence) else [result]
    names = scene.names_of(shown) if instead_of is None else [instead_of.Name]
    entries = [Entry(name, _look(document, item), True) for name, item in zip(names, shown, strict=False)]
    tints = [Tint(side, colour) for side, colour in zip((parts, other_parts), style.SIDES, strict=True) if side]
    joints = (obj.Name for obj in storage.joints_of(document))
    outcomes = dict(zip(joints, tried.results, strict=False)) if tried is not None else {}
    for obj, item in zip(storage.applied_of(document), tried.applied if tried else (), strict=False):
        if tried is not None and (floor := floor_of(tried, item)) is not None:
            outcomes[obj.Name] = floor
    scene.spotlight = Spotlight(entries, tints, frozenset(names), outcomes, labelled)
    scene.invalidate()


def show_up(document: host.Document, up: Point | None) -> None:
    """Draw which way is up in a corner of the view, until None is given."""
    scene = scene_of(document)
    if up != scene.up:
        scene.up = up
        scene.invalidate()


def clear(document: host.Document) -> None:
    if document.Name in host.App.listDocuments():
        scene_of(document).spotlight = Spotlight()
        scene_of(document).invalidate()


def zoom_to(document: host.Document, result: Result[Any, Any] | Applied) -> None:
    """Fill the view with a joint and its surroundings, seen from the same direction."""
    _frame(document, _look(document, result).box, _SURROUNDINGS, _NEAREST)


def zoom_to_boxes(document: host.Document, boxes: Sequence[ArrayLike]) -> None:
    _frame(document, np.array(boxes) if boxes else None, 1.6, _NEAREST)


def fit_model(document: host.Document) -> None:
    """Like Fit all, but in the part of the view that no overlaid panel covers, and with room for labels.

    FreeCAD lays a new view or panel out a moment later, so the fit follows until then, unless the camera is moved.
    """
    name, boxes = document.Name, results.model_of(document).boxes

    def fit(rounds: int, pose: object = None) -> None:
        shown = host.App.listDocuments().get(name)
        view = None if shown is None else qt.active_view(shown)
        if view is not None and pose in (None, _pose(view)):
            _frame(shown, boxes if len(boxes) else None, 1.3, 1.0)
            if rounds:
                qt.QtCore.QTimer.singleShot(_ROUND, partial(fit, rounds - 1, _pose(view)))

    fit(_ROUNDS)


def _pose(view: Any) -> object:
    """Without the depth of the camera, which FreeCAD adjusts by itself."""
    camera = view.getCameraNode()
    orientation = camera.orientation.getValue()
    x, y, _ = orientation.inverse().multVec(camera.position.getValue()).getValue()
    is_parallel = camera.isOfType(coin.SoOrthographicCamera.getClassTypeId())
    zoom = camera.height if is_parallel else camera.focalDistance
    return round(x, 1), round(y, 1), zoom.getValue(), tuple(orientation.getValue())


def turn_isometric(document: host.Document) -> None:
    """At once: an animated turn would still be under way when the model is fitted."""
    if (view := qt.active_view(document)) is not None:
        view.getCameraNode().orientation.setValue(*_ISOMETRIC)


def stand_upright(document: host.Document, up: Point) -> None:
    """Look at the model from above and askew, with `up` towards the top of the screen. A view that does so is kept."""
    if (view := qt.active_view(document)) is None:
        return
    orientation, normal = view.getCameraNode().orientation, unit(up)
    right, top, back = (np.array(orientation.getValue().multVec(coin.SbVec3f(*a)).getValue()) for a in _AXES)
    if abs(right @ normal) < 0.2 and top @ normal > 0.4 and back @ normal > 0.1:
        return
    side = np.array(_AXES[0]) if abs(normal[0]) < 1e-9 else across(normal)[0]
    back = unit(0.6 * side + np.cross(side, normal) + 0.6 * normal)
    right = unit(np.cross(normal, back))
    axes = (host.App.Vector(*axis) for axis in (right, np.cross(back, right), back))
    orientation.setValue(*host.App.Rotation(*axes, "ZXY").Q)


def _frame(document: host.Document, boxes: Array | None, surroundings: float, least: float) -> None:
    view = qt.active_view(document)
    if boxes is None or view is None:
        return
    camera, (width, height) = view.getCameraNode(), view.getSize()
    orientation = camera.orientation.getValue()
    axes = np.array([orientation.multVec(coin.SbVec3f(*axis)).getValue() for axis in _AXES])
    corners = np.array([list(itertools.product(*box.T)) for box in boxes.reshape(-1, 2, 3)]).reshape(-1, 3) @ axes.T
    wide, high, deep = np.ptp(corners, axis=0)
    left, right = free_span(width, height)
    per_pixel = max(surroundings * high / max(height, 1), max(surroundings * wide, least) / max(right - left, 1))
    size = max(per_pixel * min(width, height), 1e-3)  # Coin applies a camera's height to the shorter side of the view
    middle = (corners.min(0) + corners.max(0)) / 2 + (per_pixel * (width - left - right) / 2, 0, 0)
    if camera.isOfType(coin.SoOrthographicCamera.getClassTypeId()):
        camera.height = float(size)
        distance = max(camera.focalDistance.getValue(), deep)
    else:
        distance = size / 2 / math.tan(camera.heightAngle.getValue() / 2) + deep / 2
    camera.position.setValue(*(middle @ axes + distance * axes[2]).tolist())
    camera.focalDistance = float(distance)


def _look(document: host.Document, shown: Result[Any, Any] | Applied) -> Look:
    if isinstance(shown, Applied):
        return look_of_applied(shown, results.model_of(document), up_of(document), qt.unit_system())
    return look_of(shown, style.current(), qt.unit_system())
