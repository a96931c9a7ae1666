"""TechDraw views: what they show, and where on the page. What differs between FreeCAD's versions is settled here."""

import itertools
import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from mecajoints import host
from mecajoints.drawing.sketch import XY, Sketch
from mecajoints.errors import InputError
from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.parts.source import Source
from mecajoints.language import tr
from mecajoints.symbols.sight import Sight
from mecajoints.vectors import Array, unit

# Qt reads an SVG's size as whole pixels at 90 to the inch, which TechDraw before 1.1 draws at 96.
_PIXEL, PIXELS_PER_MM = 1 / 3.543307, 3.78
_UNSUPPORTED = ("TechDraw::DrawComplexSection", "TechDraw::DrawBrokenView", "TechDraw::DrawViewMulti")
_GENERAL = "User parameter:BaseApp/Preferences/Mod/TechDraw/General"
_BORDER = 10.0
_TITLE_BLOCK = (185.0, 50.0)  # mm from the bottom right corner; ISO 7200 blocks are 180 wide


def is_view(obj: host.DocumentObject) -> bool:
    return obj.isDerivedFrom("TechDraw::DrawViewPart")


def holder_of(view: host.DocumentObject) -> host.DocumentObject | None:
    """The projection group or the clip that the view's position refers to, else its page."""
    # By name: some of TechDraw's calls hand out a second Python object for the same view.
    holders = [user for user in view.InList if view.Name in (each.Name for each in getattr(user, "Views", ()))]
    return min(holders, key=lambda holder: holder.isDerivedFrom("TechDraw::DrawPage"), default=None)


def page_of(view: host.DocumentObject) -> host.DocumentObject | None:
    holder = holder_of(view)
    return holder if holder is None or holder.isDerivedFrom("TechDraw::DrawPage") else page_of(holder)


def position_of(view: host.DocumentObject) -> Array:
    """Of its centre, from the page's bottom left corner."""
    own, holder = np.array([view.X.Value, view.Y.Value]), holder_of(view)
    return own if holder is None or holder.isDerivedFrom("TechDraw::DrawPage") else own + position_of(holder)


def views_on(page: host.DocumentObject) -> Iterator[host.DocumentObject]:
    for view in page.Views:
        yield from views_on(view) if hasattr(view, "Views") else (view,)


def frame_of(page: host.DocumentObject) -> tuple[Array, list[Array]]:
    """The drawing area, and the title block if there is one."""
    template = page.Template
    width, height = (template.Width.Value, template.Height.Value) if template is not None else (0.0, 0.0)
    if not width * height:
        return np.array([-1e6, -1e6, 1e6, 1e6]), []
    block = np.array([width - _BORDER - _TITLE_BLOCK[0], 0, width, _BORDER + _TITLE_BLOCK[1]])
    frame = np.array([_BORDER, _BORDER, width - _BORDER, height - _BORDER])
    return frame, [block] if getattr(template, "EditableTexts", None) else []


def _scale_of(view: host.DocumentObject) -> float:
    holder = holder_of(view)
    if holder is not None and holder.isDerivedFrom("TechDraw::DrawProjGroup"):
        return _scale_of(holder)
    page = page_of(view)
    return page.Scale if view.ScaleType == "Page" and page is not None else view.Scale


def _base_of(view: host.DocumentObject) -> host.DocumentObject | None:
    return getattr(view, "BaseView", None)


def settings_of(view: host.DocumentObject) -> tuple[object, ...]:
    """All of the view's own that its picture depends on."""
    names = ("Direction", "XDirection", "SectionNormal", "SectionOrigin", "AnchorPoint")
    base = _base_of(view)
    return (
        *(tuple(getattr(view, name, ())) for name in names),
        *(float(getattr(view, name, 0)) for name in ("Rotation", "Radius", "Perspective")),
        _scale_of(view),
        tuple(source.FullName for source in (*view.Source, *view.XSource)),
        base and settings_of(base),
    )


def hidden_in(view: host.DocumentObject) -> frozenset[str]:
    """A container is drawn without its hidden parts, from the time that the view is next recomputed."""
    return frozenset(obj.FullName for obj in view.OutListRecursive if not obj.Visibility)


def require_page(view: host.DocumentObject) -> host.DocumentObject:
    page = page_of(view)
    if page is None:
        raise InputError(tr("{view} is on no page", view=view.Label))
    return page


def require_supported(view: host.DocumentObject) -> None:
    base = _base_of(view)
    require_page(view)
    if view.Perspective or view.TypeId in _UNSUPPORTED or (_is_section(view) and base and _is_section(base)):
        raise InputError(
            tr(
                "{view} cannot take weld symbols: only parallel views, simple sections and details can",
                view=view.Label,
            )
        )
    if base is not None and view.isDerivedFrom("TechDraw::DrawViewDetail"):
        require_supported(base)


def _release() -> tuple[int, ...]:
    """For the changes of behaviour that no feature gives away."""
    return tuple(map(int, host.App.Version()[:2]))


def _container_placement(obj: host.DocumentObject) -> Any:
    container = obj.getParentGeoFeatureGroup()
    return host.App.Placement() if container is None else container.getGlobalPlacement()


def _is_section(view: host.DocumentObject) -> bool:
    return view.isDerivedFrom("TechDraw::DrawViewSection")


@dataclass
class Picture:
    """One view, projected as TechDraw does it: centred on the box round its shapes, scaled, then turned."""

    view: host.DocumentObject
    model: Model  # the document's, whose meshes are used again

    @cached_property
    def sight(self) -> Sight:
        view, base = self.view, _base_of(self.view)
        angle = math.radians(view.Rotation.Value)
        turn = np.array([[math.cos(angle), -math.sin(angle), 0], [math.sin(angle), math.cos(angle), 0], [0, 0, 1]])
        if view.isDerivedFrom("TechDraw::DrawViewDetail") and base is not None:
            whole = Picture(base, self.model)
            centre = whole.sight.centre + np.array(view.AnchorPoint)[:2] @ whole._axes[:2]
            scale = _scale_of(view)
            return Sight(turn @ whole._axes, centre, scale, whole.sight.triangles, whole.sight.cut, view.Radius * scale)
        parts = Model(((solid, Source()) for solid in self._shown.Solids), (p.body for p in self.model.parts)).parts
        triangles = np.concatenate([part.placed(part.body.triangles) for part in parts] or [np.zeros((0, 3, 3))])
        cut = (np.array(self._frame.multVec(view.SectionOrigin)), self._axes[2]) if _is_section(view) else None
        return Sight(turn @ self._axes, self._extent.mean(axis=0) @ self._axes, _scale_of(view), triangles, cut)

    @cached_property
    def box(self) -> Array:
        """Round the picture, from the view's centre."""
        if hasattr(self.view, "Radius"):
            half = np.full(2, self.view.Radius)
        else:
            cos, sin = (abs(of(math.radians(self.view.Rotation.Value))) for of in (math.cos, math.sin))
            half = np.array([[cos, sin], [sin, cos]]) @ np.ptp(self._extent, axis=0)[:2] / 2
        return np.concatenate([-half, half]) * _scale_of(self.view)

    @property
    def is_as_drawn(self) -> bool:
        """False where TechDraw has the parts elsewhere than the model has: FreeCAD 0.20 misplaces some links."""
        edges = [] if hasattr(self.view, "Radius") else self.view.getVisibleEdges()
        if not edges:
            return True
        app, drawn = host.App, host.Part.Compound(edges)
        # The edges have y pointing down, so this turn undoes the view's.
        drawn.Placement = app.Placement(app.Vector(), app.Rotation(app.Vector(0, 0, 1), self.view.Rotation.Value))
        box = drawn.optimalBoundingBox()
        ours = np.ptp(self._extent, axis=0)[:2] * _scale_of(self.view)
        return bool(np.allclose((box.XLength, box.YLength), ours, atol=1.0))

    def shows(self, part: Part) -> bool:
        """A part that only touches what is drawn shares at most half its corners with it."""
        corners = np.array([tuple(vertex.Point) for vertex in part.shape.Vertexes]).reshape(-1, 3)
        corners = corners[:: max(1, len(corners) // 24)]
        near = ((self._corners >= part.box[0] - 1) & (self._corners <= part.box[1] + 1)).all(axis=1)
        found = (np.abs(corners[:, None] - self._corners[near]).max(axis=2) < 0.01).any(axis=1)
        return bool(found.sum() > 0.6 * len(corners))

    @cached_property
    def _corners(self) -> Array:
        return np.array([tuple(vertex.Point) for vertex in self._whole.Vertexes]).reshape(-1, 3)

    @cached_property
    def _axes(self) -> Array:
        towards = unit(tuple(self.view.SectionNormal if _is_section(self.view) else self.view.Direction))
        for hint in (tuple(self.view.XDirection), np.cross((0, 0, 1), towards), (1, 0, 0)):
            up = np.cross(towards, hint)
            if np.linalg.norm(up) > 1e-6:
                break
        turn = np.reshape(self._frame.toMatrix().A, (4, 4))[:3, :3]
        return np.array([np.cross(unit(up), towards), unit(up), towards]) @ turn.T

    @cached_property
    def _sources(self) -> list[host.DocumentObject]:
        view = self.view
        while (base := _base_of(view)) is not None:
            view = base
        return [*view.Source, *view.XSource]

    @cached_property
    def _frame(self) -> Any:
        """That the view's directions are given in. FreeCAD 0.20 draws a part in the axes of its container."""
        if _release() < (0, 21) and self._sources:
            return _container_placement(self._sources[0])
        return host.App.Placement()

    @cached_property
    def _whole(self) -> host.Shape:
        shapes = []
        for source in self._sources:
            shape = host.Part.getShape(source)
            if not shape.isNull():
                shape.Placement = _container_placement(source).multiply(shape.Placement)
                shapes.append(shape)
        return host.Part.Compound(shapes)

    @cached_property
    def _shown(self) -> host.Shape:
        if not _is_section(self.view) or not self._whole.Solids:
            return self._whole
        app, box, origin = host.App, self._whole.BoundBox, self._frame.multVec(self.view.SectionOrigin)
        reach = box.DiagonalLength + (box.Center - origin).Length
        tool = host.Part.makeCylinder(reach, reach, origin, app.Vector(*self._axes[2]))
        return host.Part.Compound([piece for solid in self._whole.Solids for piece in solid.cut(tool).Solids])

    @cached_property
    def _extent(self) -> Array:
        """The least and the greatest corner, along the view's own axes."""
        if not self._shown.Vertexes:
            return np.zeros((2, 3))
        matrix = np.eye(4)
        matrix[:3, :3] = self._axes
        # FreeCAD 0.20 boxes the facets of the 3D view, however coarse they are set. A copy has none.
        faceted = _release() < (0, 21) and not _is_section(self.view)
        turned = host.Part.Compound([self._shown if faceted else self._shown.copy()])
        turned.Placement = host.App.Placement(host.App.Matrix(*matrix.ravel().tolist()))
        box = turned.optimalBoundingBox()  # with arguments, FreeCAD 0.20 crashes
        return np.array([[box.XMin, box.YMin, box.ZMin], [box.XMax, box.YMax, box.ZMax]])


def snaps() -> bool:
    """From 1.0, TechDraw draws a view in line with any other that is nearly so, even where no hand has dragged it."""
    return bool(host.App.GuiUp) and _release() >= (1, 0) and host.App.ParamGet(_GENERAL).GetBool("SnapViews", True)


@contextmanager
def unsnapped() -> Iterator[None]:
    """Inside, views are drawn at the very position that they are given."""
    if not snaps():
        yield
        return
    preferences = host.App.ParamGet(_GENERAL)
    was_set = "SnapViews" in preferences.GetBools()
    preferences.SetBool("SnapViews", False)
    try:
        yield
    finally:
        preferences.SetBool("SnapViews", True)
        if not was_set:
            preferences.RemBool("SnapViews")


def framed(drawn: Sketch) -> tuple[str, XY]:
    """The SVG for a TechDraw symbol, and the point of the sketch that TechDraw puts at the symbol's position."""
    left, bottom, right, top = drawn.bounds()
    # Some versions round the size to millimetres and others to pixels, so it is made nearly whole in both.
    width, height = (
        next(mm for mm in itertools.count(math.ceil(size + 1)) if 0.01 < mm / _PIXEL % 1 < 0.2)
        for size in (right - left, top - bottom)
    )
    return drawn.svg(size=(width, height)), ((left + right) / 2, (bottom + top) / 2)


def true_scale(symbol: host.DocumentObject) -> float:
    """The scale at which this FreeCAD draws a millimetre of SVG as a millimetre."""
    if symbol.ViewObject is not None:
        shrinks = getattr(symbol.ViewObject, "LegacyScaling", True)
    else:
        shrinks = _release() < (1, 1)
    return _PIXEL * PIXELS_PER_MM if shrinks else 1.0
