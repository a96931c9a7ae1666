"""Beads, bolts, keys and tinted parts as Coin nodes."""

from collections.abc import Sequence
from itertools import compress
from typing import Any

import numpy as np
from pivy import coin

from mecajoints.gui.view.canvas import depth_test, flat_state
from mecajoints.gui.view.lens import Lens
from mecajoints.gui.view.look import Look
from mecajoints.gui.view.style import Colour
from mecajoints.vectors import Array, unit

# The shading is painted on. The colours then match the legend, whatever lights the view has.
_LIGHT = unit((0.35, -0.5, 0.8))
_THROUGH, _THROUGH_FAILING, _THROUGH_EMPHASISED = 0.6, 0.8, 0.9  # the opacity of a face behind a part
_TINT = 0.4
_LINE_WIDTH = 3.0  # pixels
_MOST_MESHED, _MOST_TRIANGLES = 200, 60_000  # past these, a part's box is tinted in its place
_SIDES = ((0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3))
_BOX = np.array([t for a, b, c, d in _SIDES for t in ((a, b, c), (a, c, d))])[..., None] >> (2, 1, 0) & 1


class _Skin:
    """Triangles that are drawn twice: faintly through everything, then solid where they are in sight."""

    def __init__(self, corners: Array, colours: Array, opacity: float) -> None:
        normals = unit(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]))
        shaded = colours * (0.68 + 0.32 * np.abs(normals @ _LIGHT))[:, None, None]
        codes = _codes(shaded.reshape(-1, 3))
        points, binding = coin.SoCoordinate3(), coin.SoMaterialBinding()
        points.point.setValues(0, len(codes), corners.reshape(-1, 3).tolist())
        binding.value = coin.SoMaterialBinding.PER_VERTEX
        self.faint, self.solid = coin.SoSeparator(), coin.SoSeparator()
        for node, alpha in ((self.faint, round(255 * opacity)), (self.solid, 255)):
            # Packed, since Coin drops a material's transparency when it sends plain colours in a buffer.
            paints, faces = coin.SoPackedColor(), coin.SoFaceSet()
            paints.orderedRGBA.setValues(0, len(codes), (codes + alpha).tolist())
            faces.numVertices.setValues(0, len(corners), [3] * len(corners))
            node.renderCaching = coin.SoSeparator.ON
            for child in (paints, binding, points, faces):
                node.addChild(child)


def _line(look: Look) -> Any:
    node, width, paint = coin.SoSeparator(), coin.SoDrawStyle(), coin.SoPackedColor()
    points, lines = coin.SoCoordinate3(), coin.SoLineSet()
    width.lineWidth = _LINE_WIDTH
    paint.orderedRGBA.setValues(0, 1, (_codes(np.array([look.colour])) + 255).tolist())
    points.point.setValues(0, 2 * len(look.seams), look.seams.reshape(-1, 3).tolist())
    lines.numVertices.setValues(0, len(look.seams), [2] * len(look.seams))
    node.renderCaching = coin.SoSeparator.ON
    for child in (width, paint, points, lines):
        node.addChild(child)
    return node


def _codes(colours: Array) -> Array:
    return (255 * colours).round().astype(np.int64) @ (1 << 24, 1 << 16, 1 << 8)


class Bodies:
    """Each frame draws only those that are on the screen, and a line for each bead too thin to be seen."""

    def __init__(self) -> None:
        self._skins: dict[tuple[Look | Tint, float], _Skin] = {}
        self._lines: dict[Look, Any] = {}
        self.node, self._faint, self._solid = coin.SoSeparator(), coin.SoGroup(), coin.SoGroup()
        self.node.renderCaching = coin.SoSeparator.OFF
        faint_pass = _sides(False), depth_test(False), self._faint
        solid_pass = _sides(True), depth_test(True), self._solid
        for child in (*flat_state(), *faint_pass, *solid_pass):
            self.node.addChild(child)
        self.show((), (), (), through=True)

    def show(self, looks: Sequence[Look], emphasised: Sequence[Look], tints: Sequence["Tint"], through: bool) -> None:
        self._tints = [tint for tint in tints if len(tint.corners)]
        # Each with its opacity behind a part. The worst come last, so that nothing is blended over them.
        shown = [(look, through * (_THROUGH_FAILING if look.failing else _THROUGH)) for look in looks]
        shown += [(look, _THROUGH_EMPHASISED) for look in emphasised]
        self._shown = sorted((item for item in shown if len(item[0].corners)), key=lambda item: item[0].failing)
        self._boxes = np.reshape([np.asarray(look.box) for look, _ in self._shown], (-1, 2, 3))
        self._slenderness = np.array([look.slenderness if opacity else np.inf for look, opacity in self._shown])
        kept = {*self._tints, *looks, *emphasised}
        self._skins = {key: skin for key, skin in self._skins.items() if key[0] in kept}
        self._lines = {look: line for look, line in self._lines.items() if look in kept}
        self._drawn: object = None

    def aim(self, lens: Lens) -> None:
        sizes, middles = lens.sizes(self._boxes), lens.pixels(self._boxes.mean(1))
        half = np.array([lens.width, lens.height]) / 2
        behind = sizes <= 0  # its middle is behind the eye, but an end may be in sight
        near = (behind | (np.abs(middles - half) < half + 0.7 * sizes[:, None]).all(1)).tolist()
        thick = (behind | (np.maximum(sizes, 1e-9) * self._slenderness > _LINE_WIDTH)).tolist()
        if (near, thick) == self._drawn:
            return
        self._faint.removeAllChildren()
        self._solid.removeAllChildren()
        for tint in self._tints:
            self._faint.addChild(self._skin(tint, _TINT).faint)
        for (look, opacity), whole in compress(zip(self._shown, thick, strict=True), near):
            if whole:
                self._solid.addChild(self._skin(look, opacity).solid)
            elif look not in self._lines:
                self._lines[look] = _line(look)
            if opacity:
                self._faint.addChild(self._skin(look, opacity).faint if whole else self._lines[look])
        self._drawn = near, thick

    def _skin(self, item: "Look | Tint", opacity: float) -> _Skin:
        if (item, opacity) not in self._skins:
            self._skins[item, opacity] = _Skin(item.corners, item.colours, opacity)
        return self._skins[item, opacity]


def _sides(both: bool) -> Any:
    hints = coin.SoShapeHints()
    hints.vertexOrdering = coin.SoShapeHints.COUNTERCLOCKWISE
    hints.shapeType = coin.SoShapeHints.UNKNOWN_SHAPE_TYPE if both else coin.SoShapeHints.SOLID
    return hints


class Extent:
    """Two unseen points that span what we draw, for the view's clipping planes and for Fit selection."""

    def __init__(self) -> None:
        self.node, self._corners, self._points = coin.SoSeparator(), coin.SoCoordinate3(), coin.SoPointSet()
        unseen, unpicked = coin.SoDrawStyle(), coin.SoPickStyle()
        unseen.style, unpicked.style = coin.SoDrawStyle.INVISIBLE, coin.SoPickStyle.UNPICKABLE
        self._points.numPoints = 0
        self._span: list[list[float]] = []
        for child in (unseen, unpicked, self._corners, self._points):
            self.node.addChild(child)

    def cover(self, looks: Sequence[Look]) -> None:
        boxes = np.reshape([look.box for look in looks if look.box is not None], (-1, 3))
        span = [boxes.min(0).tolist(), boxes.max(0).tolist()] if len(boxes) else []
        if span != self._span:
            self._span = span
            if span:
                self._corners.point.setValues(0, 2, span)
            self._points.numPoints = len(span)


class Tint:
    """A veil of colour over some parts. The parts themselves are left as they are."""

    def __init__(self, parts: Sequence[Any], colour: Colour) -> None:
        skins, room = [np.zeros((0, 3, 3))], _MOST_TRIANGLES * (len(parts) <= _MOST_MESHED)
        for part in parts:
            skin = part.body.triangles if room > 0 else part.body.box[_BOX, [0, 1, 2]]
            skins.append(part.placed(skin))
            room -= len(skin)
        self.corners = np.concatenate(skins)
        self.colours = np.broadcast_to(colour, self.corners.shape)
