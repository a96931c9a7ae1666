"""The holes, shanks and rings of a model in model axes, worked out only for the parts that are asked about."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from typing import Any

import numpy as np

from mecajoints.geometry.body import Body
from mecajoints.geometry.holes.bands import spindles_of
from mecajoints.geometry.holes.bores import Bore, Mouth, bores_of
from mecajoints.geometry.holes.hardware import Hardware, hardware_of
from mecajoints.geometry.model import Model
from mecajoints.geometry.parts.part import Part
from mecajoints.vectors import Array

_PARALLEL = float(np.cos(np.radians(1.5)))


@dataclass(frozen=True, eq=False)
class Feature:
    """Something round on a part: a bore, the shank or ring of a piece of hardware, or any other solid cylinder."""

    part: Part
    middle: Array
    axis: Array
    half_length: float  # from mouth to mouth
    radius: float
    half_slot: Array
    bore: Bore | None  # None for what is solid, and for nuts and washers
    hardware: Hardware | None

    @property
    def role(self) -> str | None:
        return self.hardware.role if self.hardware else None


@dataclass(frozen=True, eq=False)
class Seen:
    """A feature on a line. Heights are along that line, and the mouths are in its order."""

    feature: Feature
    low: float
    high: float
    offset: float  # from the line to the feature's axis, or to the centre line of a slot
    sense: int  # 1 where the feature's axis runs with the line

    @property
    def radius(self) -> float:
        return self.feature.radius

    @property
    def part(self) -> Part:
        return self.feature.part

    @property
    def bore(self) -> Bore:
        assert self.feature.bore is not None
        return self.feature.bore

    @property
    def mouths(self) -> tuple[Mouth, ...]:
        return self.bore.mouths[:: self.sense]

    @property
    def bearing(self) -> tuple[float, float]:
        """The heights between which a bore has its own diameter."""
        bore = self.bore
        insets = (bore.start - bore.mouths[0].height, bore.mouths[1].height - bore.end)[:: self.sense]
        return self.low + insets[0], self.high - insets[1]

    @property
    def thread(self) -> tuple[float, float] | None:
        """The heights between which the document says that a bore is threaded."""
        feature, (low, high) = self.feature, self.bearing
        axis, middle, spans = self.sense * feature.axis, (self.low + self.high) / 2, []
        for thread in self.part.source.threads:
            offset, way = np.array(thread.mouth) - feature.middle, float(axis @ thread.inwards)
            aside = np.linalg.norm(offset - (offset @ axis) * axis)
            if abs(way) > _PARALLEL and aside < 0.5 * self.radius and thread.diameter > 1.9 * self.radius:
                start, end = sorted(middle + float(offset @ axis) + np.array([0, np.sign(way) * thread.depth]))
                spans += [(max(start, low), min(end, high))] if start < high - 0.01 and end > low + 0.01 else []
        # Of a hole that is threaded from both ends, the screw meets the upper thread.
        return max(spans, key=lambda span: span[1], default=None)

    @property
    def threaded(self) -> bool:
        return self.bore.threaded or self.thread is not None

    def overlap(self, low: float, high: float) -> float:
        return min(self.high, high) - max(self.low, low)

    def reversed(self) -> "Seen":
        return Seen(self.feature, -self.high, -self.low, self.offset, -self.sense)


class Survey:
    def __init__(
        self, model: Model, guarding: Callable[[Part], AbstractContextManager[None]] = lambda part: nullcontext()
    ) -> None:
        """`guarding` may swallow what goes wrong with one part, which then has no features."""
        self.model = model
        self.kept: dict[Feature, Any] = {}  # for what has been worked out from a feature
        self._guarding = guarding
        self._features: dict[Part, tuple[list[Feature], Array]] = {}

    def features(self, part: Part) -> list[Feature]:
        return self._placed(part)[0]

    def _placed(self, part: Part) -> tuple[list[Feature], Array]:
        if part not in self._features:
            self._features[part] = [], np.empty((0, 11))
            with self._guarding(part):
                owners, own = part.body.study(_table)
                if part.source.catalogue:
                    owners = [(bore, _listed(bore, hardware)) for bore, hardware in owners]
                rows = np.c_[part.placed(own[:, :3]), part.turned(own[:, 3:6]), part.turned(own[:, 6:9]), own[:, 9:]]
                features = [
                    Feature(part, row[:3], row[3:6], float(row[9]), float(row[10]), row[6:9], *owner)
                    for row, owner in zip(rows, owners, strict=True)
                ]
                self._features[part] = features, rows
        return self._features[part]

    def along(self, origin: Array, axis: Array, low: float, high: float, within: float) -> list[Seen]:
        """The features parallel to a stretch of line whose axes pass `within` that distance of it, lowest first."""
        tables = [self._placed(part) for part in self.model.near([origin + low * axis, origin + high * axis], within)]
        tables = [table for table in tables if table[0]]
        if not tables:
            return []
        rows = np.concatenate([rows for _, rows in tables])
        offsets, senses, slots = rows[:, :3] - origin, rows[:, 3:6] @ axis, rows[:, 6:9]
        heights = offsets @ axis
        offsets -= heights[:, None] * axis
        along_slot = np.clip((offsets * slots).sum(1) / ((slots * slots).sum(1) + 1e-12), -1, 1)
        gaps = np.sqrt(((offsets - along_slot[:, None] * slots) ** 2).sum(1))
        lows, highs = heights - rows[:, 9], heights + rows[:, 9]
        close = np.flatnonzero((gaps <= within) & (np.abs(senses) > _PARALLEL) & (lows <= high) & (highs >= low))
        starts = np.cumsum([0] + [len(features) for features, _ in tables])
        owners = np.searchsorted(starts, close, side="right") - 1
        seen = [
            Seen(
                tables[k][0][i - starts[k]], float(lows[i]), float(highs[i]), float(gaps[i]), 1 if senses[i] > 0 else -1
            )
            for i, k in zip(close.tolist(), owners.tolist(), strict=True)
        ]
        return sorted(seen, key=lambda item: round(item.low + item.high, 4))


def _listed(bore: Bore | None, hardware: Hardware | None) -> Hardware | None:
    """A Fasteners object with a hole is a nut of some kind, whatever its shape, unless it is a washer."""
    if bore is None or (hardware is not None and hardware.role != "sleeve"):
        return hardware
    return Hardware("nut", bore.origin, bore.axis, bore.radius, bore.start, bore.end)


def _table(body: Body) -> tuple[list[tuple[Bore | None, Hardware | None]], Array]:
    """A body's features: what each is, and rows of middle, axis, half slot, half length and radius."""
    found = list(_features(body))
    rows = [
        [*(origin + axis * (low + high) / 2), *axis, *(bore.half_slot if bore else (0, 0, 0)), (high - low) / 2, radius]
        for bore, _, origin, axis, low, high, radius in found
    ]
    return [row[:2] for row in found], np.array(rows).reshape(-1, 11)


def _features(body: Body) -> Iterator[tuple[Bore | None, Hardware | None, Array, Array, float, float, float]]:
    hardware = body.study(hardware_of)
    if hardware is not None and hardware.role in ("screw", "rod"):
        yield None, hardware, hardware.origin, hardware.axis, hardware.start, hardware.end, hardware.radius
        if hardware.certain:
            return
    elif hardware is not None and (hardware.certain or not body.study(bores_of)):
        yield None, hardware, hardware.origin, hardware.axis, hardware.start, hardware.end, hardware.radius
        return
    ring = hardware if hardware is not None and hardware.role not in ("screw", "rod") else None
    for bore in body.study(bores_of):
        yield bore, ring, bore.origin, bore.axis, bore.mouths[0].height, bore.mouths[1].height, bore.radius
    if hardware is None or hardware.role == "sleeve":
        for spindle in body.study(spindles_of):
            for band in spindle.bands:
                if not band.hollow and band.straight and band.coverage > 0.6:
                    yield None, None, spindle.origin, spindle.axis, band.start, band.end, max(band.radii)
