"""Labels, weld symbols, arrows and the legend: what one frame shows of them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from mecajoints import language
from mecajoints.checks.findings import Verdict
from mecajoints.drawing.sketch import XY
from mecajoints.gui.view import marks, sprites
from mecajoints.gui.view.canvas import Canvas, Sprite
from mecajoints.gui.view.lens import Lens
from mecajoints.gui.view.look import Caption
from mecajoints.gui.view.room import Box, Room, moved
from mecajoints.gui.view.style import EMPHASIS, INK, Colour, Style
from mecajoints.gui.view.tags import Arranger, Entry, Shown, Sighting, Tags, fixed
from mecajoints.language import tr
from mecajoints.symbols.layout import arrow_line
from mecajoints.symbols.symbol import Symbol
from mecajoints.vectors import Array

Keys: TypeAlias = tuple[tuple[Colour, str], ...]  # colours that the legend explains besides the verdicts'
Held: TypeAlias = Mapping[tuple[str, int], XY]  # the place of a tag that is being dragged

_AREA_PER_TAG = 170 * 150  # of the screen; in a crowd, only the worst joints are labelled
_MOST_LOADED = 8  # with more loaded joints than this in sight, only the worst and the selected show their arrows
_LEGIBLE = 60.0  # pixels across, under which the mark of a joint's worst point would hide the joint
_CLOSE = 160.0  # pixels across, from which a joint shows what each of its members carries
_STOCKED = 300


@dataclass(frozen=True)
class Placed:
    """Something that shows in the last frame, and that the mouse can find."""

    name: str
    box: Box
    number: int | None = None  # among its object's tags; None for what cannot be dragged
    tip: XY = (0.0, 0.0)
    offset: XY = (0.0, 0.0)
    symbols: tuple[Symbol, ...] = ()
    caption: Caption | None = None


class Annotations:
    """For one view, or for the pictures saved from it."""

    def __init__(self) -> None:
        self.canvas = Canvas()
        self.placed: list[Placed] = []
        self.scale = 1.0
        self._arranger = Arranger()
        self._drawn: object = None
        self._prepared: tuple[object, ...] = (None,)

    def draw(self, entries: Sequence[Entry], keys: Keys, model: Array, style: Style, lens: Lens, held: Held) -> None:
        """`entries` is a new list whenever anything changes. `model` is a cloud of points in the parts."""
        self.scale = lens.scale * style.size
        if self._prepared[0] is not entries or self._prepared[1:] != (self.scale, style):
            self._prepare(entries, keys, style, lens.scale)
            self._prepared, self._drawn = (entries, self.scale, style), None
        if self._drawn != (lens, held):
            self.placed = []
            self.canvas.begin()
            self._draw(model, style, lens, held)
            self.canvas.finish(lens.width, lens.height)
            self._drawn = lens, dict(held)  # only now, or a frame that failed would leave the last one standing

    def under(self, at: XY) -> Placed | None:
        x, y = at
        hit = [item for item in self.placed if item.box[0] <= x <= item.box[2] and item.box[1] <= y <= item.box[3]]
        return hit[-1] if hit else None

    def _prepare(self, entries: Sequence[Entry], keys: Keys, style: Style, screen_scale: float) -> None:
        entries = sorted(entries, key=lambda entry: (not entry.emphasised, entry.look.severity))
        self._tags = Tags(entries, style, self.scale)
        outline = np.concatenate([np.zeros((0, 3)), *(entry.look.outline for entry in entries)])
        self._outline = outline[:: max(1, len(outline) // 1000)]
        self._others = [entry for entry in entries if entry.look.caption is None or entry.look.stands]
        self._up = next((entry.look.up for entry in entries if entry.look.up), None)
        joints = [entry for entry in entries if entry.look.caption and entry.look.box is not None]
        self._loaded = [entry for entry in joints if entry.look.pushes or entry.look.inner_pushes]
        self._extents = np.reshape([np.asarray(entry.look.box) for entry in self._loaded], (-1, 2, 3))
        self._legend = _legend(entries, keys, style, screen_scale) if style.legend and (joints or keys) else None
        self.canvas.stock(piece[0] for tag in self._tags.all[:_STOCKED] for pieces in tag.pieces for piece in pieces)

    def _draw(self, model: Array, style: Style, lens: Lens, held: Held) -> None:
        room = Room(lens.width, lens.height, self.scale)
        pencil = marks.Pencil(self.canvas, lens, room, self.scale, style.dark)
        margin = 8 * lens.scale
        on_the_left = [right for left, _, right, _ in lens.covered if left < margin and right < lens.width / 2]
        corner = margin + max(on_the_left, default=0), margin
        for box in (*lens.covered, *([moved(self._legend.box, *corner)] if self._legend else ())):
            room.take(box, crossable=True)
        if self._up is not None:
            pencil.compass(self._up, (corner[0] + 52 * self.scale, lens.height - 52 * self.scale))
        sighting = self._tags.in_sight(lens)
        most = max(4, int(lens.width * lens.height / (_AREA_PER_TAG * self.scale**2)))
        room.keep_points_clear(sighting.tips[:most])
        crowded = len(sighting.tags) > most  # there is then no room to keep off the parts
        room.spare(lens.pixels(self._outline), lens.pixels(model[:0] if crowded else model))
        places = [held.get(tag.key) or tag.entry.places.get(tag.number) for tag in sighting.tags]
        shown = [fixed(sighting.tags[i], sighting.ends(i), place, room) for i, place in enumerate(places) if place]
        notes = self._loads(pencil, style, lens) if style.loads else []
        shown += self._arranger.arrange(sighting, [i for i, place in enumerate(places) if not place][:most], lens, room)
        self._mark(shown, sighting, style, lens)
        self._draw_tags(shown, pencil)
        for sprite, at in notes:
            self.canvas.put(sprite, at)
        if self._legend:
            self.canvas.put(self._legend, corner)

    def _mark(self, shown: Sequence[Shown], sighting: Sighting, style: Style, lens: Lens) -> None:
        """The worst points; and a badge on what has no room for a label and has not passed."""
        labelled = {tag.key for tag, _, _ in shown}
        badges = {verdict: sprites.badge(verdict, style.verdict(verdict), self.scale) for verdict in Verdict}
        for tag, tip in zip(sighting.tags[::-1], sighting.tips[::-1].tolist(), strict=True):
            if tag.caption and tag.caption.verdict is not Verdict.PASS and tag.key not in labelled:
                self.canvas.put(badges[tag.caption.verdict], tip)
        entries = [tag.entry for tag, _, _ in shown if tag.caption and tag.entry.look.worst]
        if entries:
            sizes = lens.sizes(np.array([entry.look.box for entry in entries])).tolist()
            legible = [
                e for e, size in zip(entries, sizes, strict=True) if e.emphasised or size > _LEGIBLE * self.scale
            ]
            for at in lens.pixels(np.reshape([at for e in legible for at in e.look.worst], (-1, 3))).tolist():
                self.canvas.put(marks.worst_point(self.scale), at)

    def _draw_tags(self, shown: Sequence[Shown], pencil: marks.Pencil) -> None:
        zoom, middle = sprites.PIXELS_PER_MM * self.scale, max(1, round(self.scale)) % 2 / 2
        for item in reversed(shown):
            tag, ends, origin = item
            x, y, tip = round(origin[0]), round(origin[1]), ends[0].tip
            if not tag.symbols:
                pencil.leader([(x, y), tip], arrowed=False)
            for sprite, u, v in tag.pieces[item.leftwards]:
                self.canvas.put(sprite, (x + u, y + v))
            for row, end, arrival in ends if tag.symbols else ():
                start = x + middle, y + tag.rows[row] + middle
                reach = (end[0] - start[0]) / zoom, (end[1] - start[1]) / zoom
                bends = arrow_line(tag.symbols[row], reach, arrival)[1:-1]
                pencil.leader([start, *((start[0] + zoom * u, start[1] + zoom * v) for u, v in bends), end], True)
            box, offset = moved(tag.boxes[item.leftwards], x, y), (origin[0] - tip[0], origin[1] - tip[1])
            self.placed.append(Placed(tag.entry.name, box, tag.number, tip, offset, tag.symbols, tag.caption))

    def _loads(self, pencil: marks.Pencil, style: Style, lens: Lens) -> list[tuple[Sprite, XY]]:
        """Draws the arrows and the supports, and gives their texts with their places."""
        ends = lens.pixels(self._extents)
        rows = np.flatnonzero(lens.shows(ends).any(1) | lens.shows(ends.mean(1))).tolist()
        if len(rows) > _MOST_LOADED:
            rows = [rows[0], *(row for row in rows[1:_MOST_LOADED] if self._loaded[row].emphasised)]
        wanted = []
        for row, size in zip(rows[::-1], lens.sizes(self._extents[rows[::-1]]).tolist(), strict=True):
            entry, close = self._loaded[row], size > _CLOSE * self.scale
            inner = [push for push in entry.look.inner_pushes if entry.emphasised or (close and not push.text)]
            for push in (*inner, *entry.look.pushes):
                wanted.append((entry, push.text, style.load, pencil.push(push, style.load if push.text else INK)))
        for entry in self._others:
            colour = EMPHASIS if entry.emphasised else style.load
            wanted += [(entry, push.text, style.load, pencil.push(push, colour)) for push in entry.look.pushes]
            wanted += [(entry, stand.text, INK, pencil.stand(stand)) for stand in entry.look.stands]
        notes = []
        for entry, text, colour, place in reversed(wanted):
            if text and place:
                sprite = sprites.note(text, colour, entry.emphasised and entry.look.caption is None, self.scale)
                if at := _beside(sprite.box, *place, pencil.room):
                    notes.append((sprite, at))
                    self.placed.append(Placed(entry.name, moved(sprite.box, *at)))
        return notes


def _legend(entries: Sequence[Entry], keys: Keys, style: Style, scale: float) -> Sprite:
    rows: list[tuple[Sprite | Colour, str]] = []
    if style.labels and any(entry.look.worst for entry in entries):
        rows.append((marks.worst_point(0.8 * scale), str(tr("Worst point"))))
    if style.loads and any(entry.look.pushes for entry in entries):
        rows.append((marks.load_key(style.load, scale), str(tr("Load"))))
    if style.loads and any(entry.look.stands for entry in entries):
        rows.append((marks.stand_key(scale), str(tr("Support"))))
    return sprites.legend(style, (*rows, *keys), scale, language.current())


def _beside(box: Box, at: XY, way: XY, room: Room) -> XY | None:
    """Room for a text next to a point, as nearly in the given direction as can be."""
    for gap in (7 * room.scale, 18 * room.scale):
        for turn in (0, 0.8, -0.8, 1.6, -1.6, 2.4, -2.4):
            angle = math.atan2(way[1], way[0]) + turn
            u, v = math.cos(angle), math.sin(angle)
            reach = max(abs(u), abs(v))
            x, y = at[0] + u / reach * (box[2] + gap), at[1] + v / reach * (box[3] + gap)
            if room.is_free(moved(box, x, y)):
                room.take(moved(box, x, y))
                return x, y
    return None
