"""Arrows, support marks and leaders, drawn flat on the screen and always of one size."""

import math
from collections.abc import Sequence
from itertools import pairwise

from mecajoints.drawing.sketch import XY, arc
from mecajoints.gui.view import sprites
from mecajoints.gui.view.canvas import Canvas, Sprite
from mecajoints.gui.view.lens import Lens
from mecajoints.gui.view.look import Push, Stand, direction_text
from mecajoints.gui.view.room import Room, moved
from mecajoints.gui.view.style import INK, PAPER, Colour, rgb
from mecajoints.language import tr
from mecajoints.vectors import Point

_FORCE_LENGTH, _MOMENT_RADIUS = 72.0, 27.0
_END_ON = 0.2  # a force that is foreshortened to less than this is drawn as its point or its tail
_STEEL = rgb(0xB8C4D0)


def _ring(x: float, y: float, radius: float) -> tuple[XY, ...]:
    return arc((x, y), radius)


def _ground(x: float) -> tuple[tuple[XY, ...], ...]:
    return ((x, -13), (x, 13)), *(((x, y), (x + 6, y - 6)) for y in range(-11, 14, 6))


# Each touches the part at the origin, and stands off it along x.
_STANDS = {
    "fixed": (((0, 0), (7, 0)), ((7, -13), (7, 13), (10, 13), (10, -13), (7, -13)), *_ground(10)),
    "pinned": (((0, 0), (16, -10), (16, 10), (0, 0)), *_ground(16)),
    "bearing": (((3, 0), (18, -10), (18, 10), (3, 0)), _ring(3, 0, 4), *_ground(18)),
    "floating-bearing": (((0, 0), (14, -9), (14, 9), (0, 0)), _ring(17, -5, 3), _ring(17, 5, 3), *_ground(20)),
    "floor": _ground(1),
}


def worst_point(scale: float) -> Sprite:
    return sprites.figure((_ring(0, 0, 6.5),), INK, 1.6, None, scale)


def load_key(colour: Colour, scale: float) -> Sprite:
    return sprites.figure((((-7, 0), (1, 0)), ((7, 0), (1, 2.5), (1, -2.5), (7, 0))), colour, 2, colour, scale)


def stand_key(scale: float) -> Sprite:
    return sprites.figure((((0, 5), (-5, -4), (5, -4), (0, 5)), ((-7, -4), (7, -4))), INK, 1.2, _STEEL, scale)


class Pencil:
    """Draws one frame's marks, and keeps labels off them."""

    def __init__(self, canvas: Canvas, lens: Lens, room: Room, scale: float, dark: bool) -> None:
        self._ink, self._halo = (PAPER, INK) if dark else (INK, PAPER)  # of leaders; either reads on anything
        self.canvas, self.lens, self.room, self.scale = canvas, lens, room, scale

    def _stroke(
        self, points: Sequence[XY], colour: Colour, width: float, head: XY | None, halo: Colour = PAPER
    ) -> None:
        scale, tip, before = self.scale, points[-1], points[-2]
        length = math.dist(before, tip)
        if head and length:  # the line stops inside the head, which keeps the tip sharp
            share = min(1.0, 0.7 * head[0] * scale / length)
            points = [*points[:-1], (tip[0] + share * (before[0] - tip[0]), tip[1] + share * (before[1] - tip[1]))]
        self.canvas.line(sprites.pen(halo, (width + 2 * sprites.HALO) * scale, 0.8), points)
        if head:
            self.canvas.turn(sprites.head(colour, *head, scale, halo), tip, (tip[0] - before[0], tip[1] - before[1]))
        self.canvas.line(sprites.pen(colour, width * scale), points)

    def leader(self, points: Sequence[XY], arrowed: bool) -> None:
        """To its last point, where it ends in an arrowhead or a dot."""
        self._stroke(points, self._ink, 1.5, (10, 4) if arrowed else None, self._halo)
        if not arrowed:
            self.canvas.put(sprites.figure((_ring(0, 0, 1.6),), INK, 1.2, INK, self.scale), points[-1])

    def push(self, push: Push, colour: Colour) -> tuple[XY, XY] | None:
        """Gives where its text belongs and the way out from there, unless it is off the screen."""
        at, lever = self.lens.pixels([push.at, push.lever or push.at]).tolist()
        if push.lever is not None:
            self._dashes(lever, at, colour)
        if not (0 <= at[0] < self.lens.width and 0 <= at[1] < self.lens.height):
            return None
        direction = self.lens.turned(push.direction).tolist()
        return (self._moment if push.moment else self._force)(push, (at[0], at[1]), direction, colour)

    def _force(self, push: Push, at: XY, direction: Sequence[float], colour: Colour) -> tuple[XY, XY]:
        (x, y), (right, up, near), scale = at, direction, self.scale
        flat = math.hypot(right, up)
        if flat < _END_ON:
            inner = (_ring(0, 0, 1.2),) if near > 0 else (((-5, -5), (5, 5)), ((-5, 5), (5, -5)))
            self.canvas.put(sprites.figure((_ring(0, 0, 8), *inner), colour, 2, PAPER, scale), at)
            self.room.keep_clear((x - 8 * scale, y), (x + 8 * scale, y))
            return (x + 8 * scale, y + 8 * scale), (0.7, 0.7)
        way = (-1 if push.arriving else 1) / flat
        length = max(12.0, _FORCE_LENGTH * push.share * (0.5 + 0.5 * flat)) * scale
        far = x + way * right * length, y + way * up * length
        width, head = (3.0, (14, 10)) if push.share == 1 else (1.8, (8, 6))
        self._stroke((far, at) if push.arriving else (at, far), colour, width, head)
        if push.share == 1 and not push.arriving:
            self.canvas.put(sprites.figure((_ring(0, 0, 2),), colour, 2, colour, scale), at)
        self.room.keep_clear(at, far)
        return far, (way * right, way * up)

    def _moment(self, push: Push, at: XY, direction: Sequence[float], colour: Colour) -> tuple[XY, XY]:
        """An arc round the axis, open at the back. The axis is drawn too, so that one sees which half is in front."""
        (x, y), (right, up, near) = at, direction
        flat, radius = math.hypot(right, up), _MOMENT_RADIUS * max(push.share, 0.5) * self.scale
        u, v = (right / flat, up / flat) if flat > 1e-3 else (0.0, 1.0)
        squash = math.copysign(max(abs(near), 0.4), near)  # seen edge-on, a circle would not show its sense
        points = []
        for degrees in (*range(-135, 111, 20), 140):
            ahead, aside = -squash * radius * math.cos(math.radians(degrees)), radius * math.sin(math.radians(degrees))
            points.append((x + ahead * u + aside * v, y + ahead * v - aside * u))
        reach = 1.45 * radius * flat
        if flat > _END_ON:
            self._stroke(((x - reach * u, y - reach * v), (x + reach * u, y + reach * v)), colour, 1.2, None)
        self._stroke(points, colour, 2.6, (12, 9))
        for start, end in pairwise((*points[::3], points[-1])):
            self.room.keep_clear(start, end)
        way = 1.1 if (v, -u) > (0, 0) else -1.1
        return (x + way * radius * v, y - way * radius * u), (way * v, -way * u)

    def compass(self, up: Point, at: XY) -> None:
        """Which way is up, on a dial about `at`."""
        (x, y), (right, high, near), radius = at, self.lens.turned(up).tolist(), 24 * self.scale
        self.canvas.put(sprites.figure((_ring(0, 0, 29),), _STEEL, 1, PAPER, self.scale), at)
        if math.hypot(right, high) < _END_ON:
            self._force(Push(up, up), at, (right, high, near), INK)
        else:
            ends = [(x + way * radius * right, y + way * radius * high) for way in (-1, 1)]
            self._stroke(ends, INK, 3.0, (14, 11))
        words = sprites.note(str(tr("Up: {direction}", direction=direction_text(up))), INK, False, self.scale)
        self.canvas.put(words, (x, y - 40 * self.scale))
        self.room.take(moved((-45 * self.scale, -50 * self.scale, 45 * self.scale, 32 * self.scale), x, y))

    def _dashes(self, start: Sequence[float], end: Sequence[float], colour: Colour) -> None:
        length = math.dist(start, end)
        if length < 4 * (self.lens.width + self.lens.height):
            count = min(40, int(length / (9 * self.scale)))
            halo, pen = sprites.pen(PAPER, 3.4 * self.scale, 0.6), sprites.pen(colour, 1.8 * self.scale)
            for dash in range(count):
                shares = (dash + 0.2) / count, (dash + 0.8) / count
                ends = [(start[0] + t * (end[0] - start[0]), start[1] + t * (end[1] - start[1])) for t in shares]
                self.canvas.line(halo, ends)
                self.canvas.line(pen, ends)

    def stand(self, stand: Stand) -> tuple[XY, XY] | None:
        x, y = self.lens.pixels(stand.at).tolist()
        if not (0 <= x < self.lens.width and 0 <= y < self.lens.height):
            return None
        right, up, _ = self.lens.turned(stand.outward).tolist()
        flat = math.hypot(right, up)
        way = (right / flat, up / flat) if flat > _END_ON else (0.0, -1.0)
        lines = _STANDS.get(stand.form, _STANDS["fixed"])
        sprite = sprites.figure(lines, INK, 1.4, _STEEL, self.scale)
        self.canvas.turn(sprite, (x, y), way)
        far = x + sprite.box[2] * way[0], y + sprite.box[2] * way[1]
        for aside in (-10 * self.scale, 0, 10 * self.scale):
            dx, dy = -aside * way[1], aside * way[0]
            self.room.keep_clear((x + dx, y + dy), (far[0] + dx, far[1] + dy))
        return far, way
