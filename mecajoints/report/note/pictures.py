"""Pictures of the model and of one joint, as SVG: a rendering with sharp labels over it."""

import base64
import itertools
import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from mecajoints import units
from mecajoints.assembly.loading import LOAD, SUPPORT, up_of
from mecajoints.assembly.study import Study
from mecajoints.checks.findings import Verdict, percent
from mecajoints.drawing import raster
from mecajoints.drawing.meshes import Mesh
from mecajoints.drawing.sketch import THIN, XY, Label, Sketch, Stroke, arc, arrowhead, sketch
from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.part import Part
from mecajoints.joints.base.result import Result
from mecajoints.language import tr
from mecajoints.report.note.wording import quantity
from mecajoints.vectors import Array, unit

COLOURS = {Verdict.PASS: (0.25, 0.72, 0.35), Verdict.FAIL: (0.9, 0.15, 0.15), Verdict.UNCHECKED: (1.0, 0.72, 0.15)}
_STEEL = (0.93, 0.95, 0.98)
_MOST_LABELS = 40
_VIEWS = [(x, y, z) for z in (0.75, -0.75) for x, y in ((0.8, -1.2), (-0.8, -1.2), (0.8, 1.2), (-0.8, 1.2))]


@dataclass(frozen=True)
class Picture:
    svg: str
    width: float  # mm on paper
    height: float

    @classmethod
    def of(cls, drawn: Sketch) -> "Picture":
        left, bottom, right, top = drawn.bounds()
        return cls(drawn.svg(), right - left + 2, top - bottom + 2)


class _Scene:
    def __init__(self, parts: Sequence[Part], results: Sequence[Result[Any, Any]]) -> None:
        skins = [np.empty((0, 3, 3))]
        for part in parts:
            with suppress(RuntimeError):  # a solid that the kernel cannot mesh is left out of the picture
                skins.append(part.placed(part.body.triangles))
        bodies = [
            (result, mesh.vertices[mesh.triangles])
            for result in results
            for mesh in (result.kind.overlay(result) if result.layout else ())
            if isinstance(mesh, Mesh)
        ]
        self.parts, self.joints = np.concatenate(skins), np.concatenate([skins[0], *(body for _, body in bodies)])
        self._solids = np.repeat(np.arange(len(skins)), [len(skin) for skin in skins])
        self._colours = np.repeat(
            [COLOURS[r.verdict] for r, _ in bodies], [len(body) for _, body in bodies], axis=0
        ).reshape(-1, 3)

    def best_view(self, points: Array, views: Sequence[Sequence[float]]) -> Sequence[float]:
        """The first that shows about as much of the joints as any."""
        everything, seen = np.concatenate([self.parts, self.joints]), []
        for view in views:
            camera = raster.Camera.framing(points, view, (160, 120), (0.9, 0.9))
            seen.append((raster.rasterise(everything, camera).triangle >= len(self.parts)).sum())
        return next(view for view, count in zip(views, seen, strict=True) if count >= 0.7 * max(seen))

    def png(self, camera: raster.Camera) -> bytes:
        parts, joints = raster.rasterise(self.parts, camera), raster.rasterise(self.joints, camera)
        image = raster.shaded(parts, self.parts, np.tile(_STEEL, (len(self.parts), 1)), self._solids, camera)
        coloured = raster.shaded(joints, self.joints, self._colours, np.zeros(len(self.joints)), camera)
        there = joints.triangle >= 0
        # What lies inside a part, such as a key, shows through it.
        cover = np.where(joints.nearness[there] >= parts.nearness[there] - 1, 1.0, 0.45)[:, None]
        image[there] += cover * (coloured[there] - image[there])
        return raster.png(image)


class _Sheet:
    """A camera on paper, in mm with y up."""

    def __init__(self, scene: _Scene, points: Array, view: Sequence[float], size: XY, fill: XY, per_mm: int) -> None:
        self.scene, self.size, self.per_mm = scene, size, per_mm
        self.camera = raster.Camera.framing(points, view, (int(size[0] * per_mm), int(size[1] * per_mm)), fill)
        self.items: list[Stroke | Label] = []
        self.tags: list[Label] = []  # on a white ground, since they lie over the parts
        for name, axis in zip("xyz", np.eye(3), strict=True):
            dx, dy = self.camera.axes[:2] @ axis
            tip = 9 + 5 * dx, 8 + 5 * dy
            self.items += [Stroke(((9, 8), tip), THIN), arrowhead((9, 8), tip, 1.5)]
            self.items.append(Label(name, (9 + 7 * dx, 7.2 + 7 * dy), 2.6, "middle"))

    def place(self, point: Any) -> XY:
        column, row, _ = self.camera.pixels(np.asarray(point)) / self.per_mm
        return float(column), float(self.size[1] - row)

    def arrow(self, at: Any, vector: Any, text: str, moment: bool = False) -> None:
        tail, along = np.array(self.place(at)), self.camera.axes[:2] @ unit(vector) * 13
        tip = tail + along
        self.items += [Stroke((tuple(tail), tuple(tip)), 0.5), arrowhead(tuple(tail), tuple(tip), 3)]
        if moment:
            self.items.append(arrowhead(tuple(tail), tuple(tail + along * 0.8), 3))
        beyond = tip + unit(along) * [1.5 + Label(text, (0, 0), 2.8).width / 2, 3]
        self.tags.append(Label(text, (beyond[0], beyond[1] - 1), 2.8, "middle"))

    def picture(self) -> Picture:
        width, height = self.size
        data = base64.b64encode(self.scene.png(self.camera)).decode()
        namespaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
        drawn = sketch([*self.items, *self.tags])
        grounds = "".join(
            f'<rect x="{tag.left:.2f}" y="{height - tag.at[1] - 2.7:.2f}" width="{tag.width:.2f}" height="3.5" '
            'fill="white"/>'
            for tag in self.tags
        )
        left, _, _, top = drawn.bounds()
        elements = drawn.svg(margin=0).split("\n", 1)[1].removesuffix("</svg>")
        return Picture(
            f'<svg {namespaces} width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}">'
            f'<image width="{width}" height="{height}" xlink:href="data:image/png;base64,{data}"/>'
            f'{grounds}<g transform="translate({left:.3f},{height - top:.3f})">{elements}</g></svg>',
            width,
            height,
        )


def model_picture(study: Study, system: units.System = "metric") -> Picture | None:
    """Every joint in its colour; the worst ones named in two columns."""
    if study.model is None or not study.model.parts:
        return None
    placed = [result for result in study.worst_first if result.site is not None and result.position is not None]
    scene = _Scene(study.model.parts, placed)
    if not len(scene.parts):
        return None
    points, named = scene.parts.reshape(-1, 3), placed[:_MOST_LABELS]
    size = 175.0, max(95.0, 14 + 5.5 * len(named) / 2)
    sheet = _Sheet(scene, points, scene.best_view(points, _VIEWS[:4]), size, (0.54, 0.8), 13)
    marks = [(sheet.place(_on_joint(result)), result) for result in named]
    marks.sort(key=lambda mark: mark[0][0])
    half = len(marks) // 2 if len(marks) > 1 else int(bool(marks) and marks[0][0][0] < size[0] / 2)
    for column, x, anchor in ((marks[:half], 37.0, "end"), (marks[half:], size[0] - 37, "start")):
        column.sort(key=lambda mark: mark[0][1])
        for (at, result), y in zip(column, _apart([at[1] for at, _ in column], 5.0, 17, size[1] - 4), strict=True):
            name = result.name if len(result.name) <= 12 else result.name[:11] + "…"
            if result.utilisation is not None:  # without the colon, "Weld 2 9 %" would read as 29
                name = str(tr("{place}: {cause}", place=name, cause=percent(result.utilisation)))
            sheet.items += [
                Stroke(((x + (1 if anchor == "end" else -1), y + 1), at), THIN),
                Stroke(arc(at, 0.5), fill=1),
            ]
            sheet.items.append(
                Label(f"{result.verdict.mark} {name}", (x, y), 2.7, "end" if anchor == "end" else "start")
            )
    for item in study.applied:
        where = item["at"] if item.role is LOAD and item["at"] else item.patches[0].centre if item.patches else None
        arrows = []
        if item.role is LOAD and any(item["force"] or ()):
            arrows.append((item["force"], quantity(math.hypot(*item["force"]), "N", system)))
        if item.role is LOAD and item["mass"]:
            down = item["down"] or [-x for x in up_of(study.model, study.applied)]
            arrows.append((down, quantity(item["mass"], "kg", system)))
        for direction, amount in arrows if where else ():
            sheet.arrow(where, direction, str(tr("{place}: {cause}", place=item.name[:12], cause=amount)))
        for x, y in (sheet.place(patch.centre) for patch in item.patches if item.role is SUPPORT):
            sheet.items.append(Stroke(((x, y), (x - 1.8, y - 3), (x + 1.8, y - 3), (x, y)), fill=0.6))
    return sheet.picture()


def _on_joint(result: Result[Any, Any]) -> Any:
    """On the weld itself, rather than at the group's centre."""
    return next((callout.at for callout in (result.kind.callouts(result) if result.layout else ())), result.position)


def _apart(wanted: list[float], pitch: float, low: float, high: float) -> list[float]:
    rising = list(itertools.accumulate(wanted, lambda before, y: max(y, before + pitch), initial=low - pitch))[1:]
    return list(itertools.accumulate(rising[::-1], lambda above, y: min(y, above - pitch), initial=high + pitch))[:0:-1]


def joint_picture(model: Model | None, result: Result[Any, Any], system: units.System = "metric") -> Picture | None:
    """The joint on its own parts, with the governing load."""
    scene = _Scene([model.part(name) for name in result.parts] if model else [], [result])
    if not len(scene.joints):
        return None
    points = scene.joints.reshape(-1, 3)
    fill = (0.45, 0.45) if len(scene.parts) else (0.7, 0.7)
    sheet = _Sheet(scene, points, scene.best_view(points, _VIEWS), (64.0, 54.0), fill, 14)
    if result.actions is not None and result.case is not None:
        for vectors, shown_in in ((result.actions.force, "N"), (result.actions.moment, "N·mm")):
            if (size := float(np.linalg.norm(vectors[result.case]))) > 1e-3:
                sheet.arrow(
                    result.position, vectors[result.case], units.show(size, shown_in, system, 3), shown_in != "N"
                )
    return sheet.picture()
