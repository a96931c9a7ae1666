"""The solids of a model, each placed in model axes and named once."""

import copy
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from mecajoints import host
from mecajoints.geometry.body import Body
from mecajoints.geometry.parts.part import Part, PartRole, Told
from mecajoints.geometry.parts.source import Source, Unread
from mecajoints.vectors import Array, Point

Element: TypeAlias = Literal["Face", "Edge", "Vertex"]


@dataclass(frozen=True)
class Pick:
    """A face, an edge or a vertex of one part."""

    part: Part
    element: Element
    index: int  # from 0

    @property
    def shape(self) -> host.Shape:
        return self.part.shape.getElement(f"{self.element}{self.index + 1}")


class Model:
    def __init__(
        self, solids: Iterable[tuple[host.Shape, Source]], known: Iterable[Body] = (), unread: Iterable[Unread] = ()
    ) -> None:
        """`solids` are placed in model axes. A `known` body that is still there keeps its tables."""
        bodies, placed = _Bodies(known), list(solids)
        names: dict[str, int] = {}
        made: dict[int, Part] = {}
        # What is left out takes no name from a part that counts.
        for index, (solid, source) in sorted(enumerate(placed), key=lambda item: item[1][1].left_out is not None):
            matrix = np.array(solid.Placement.toMatrix().A).reshape(4, 4)
            name = _unique(source.label or "Solid", names)
            made[index] = Part(name, bodies.of(solid), solid, matrix[:3, :3], matrix[:3, 3], source)
        self.all_unread = tuple(unread)
        self.unread = self.all_unread  # without those that the user ignores
        self.up: Point | None = None  # where the user has set it
        self._hold([made[index] for index in range(len(placed))])

    def _hold(self, parts: list[Part]) -> None:
        self.all_parts = parts
        self.parts = [part for part in parts if not part.is_ignored]
        self._by_name = {part.name: part for part in self.parts}
        self.boxes = np.array([part.box for part in self.parts]).reshape(-1, 2, 3)
        vars(self).pop("_sweep", None)

    def told(self, settings: Mapping[str, Told], up: Point | None = None) -> "Model":
        """The same solids, with what the user says of each by its id, in place of what was said before."""
        model, nothing = copy.copy(self), Told()
        pairs = [(part, settings.get(part.id, nothing)) for part in self.all_parts]
        model._hold([part if part.told == told else replace(part, told=told) for part, told in pairs])
        unread = [(item, settings.get(item.source.id, nothing)) for item in self.all_unread]
        model.unread = tuple(replace(item, mass=told.mass) for item, told in unread if told.role != PartRole.IGNORED)
        model.up = up
        return model

    @classmethod
    def of_shapes(cls, shapes: Mapping[str, host.Shape]) -> "Model":
        """A model with no document behind it."""
        return cls(
            (solid, Source(label=label, solid=index))
            for label, shape in shapes.items()
            for index, solid in enumerate(shape.Solids)
        )

    def __contains__(self, name: str) -> bool:
        return name in self._by_name

    def part(self, name: str) -> Part:
        return self._by_name[name]

    def near(self, points: ArrayLike, margin: float) -> list[Part]:
        """The parts whose boxes come within `margin` of the box round `points`."""
        cloud = np.asarray(points).reshape(-1, 3)
        low, high = cloud.min(0) - margin, cloud.max(0) + margin
        axis, order, starts, reach = self._sweep
        maybe = order[np.searchsorted(reach, low[axis]) : np.searchsorted(starts, high[axis], side="right")]
        close = ((self.boxes[maybe, 0] <= high) & (self.boxes[maybe, 1] >= low)).all(1)
        return [self.parts[i] for i in np.sort(maybe[close])]

    @cached_property
    def _sweep(self) -> tuple[int, Array, Array, Array]:
        """An axis, the parts in their order along it, where each starts, and how far those up to it reach."""
        axis = _most_spread(self.boxes, 0) if self.parts else 0
        order = np.argsort(self.boxes[:, 0, axis])
        return axis, order, self.boxes[order, 0, axis], np.maximum.accumulate(self.boxes[order, 1, axis])

    def pairs(self, margin: float) -> list[tuple[Part, Part]]:
        """Each two parts whose boxes come within `margin` of one another."""
        return [(self.parts[i], self.parts[j]) for i, j in close_boxes(self.boxes, margin)]


def _unique(label: str, taken: dict[str, int]) -> str:
    name = label
    while name in taken:
        taken[label] += 1
        name = f"{label} ({taken[label]})"
    taken[name] = 1
    return name


def _most_spread(boxes: Array, margin: float) -> int:
    return int(np.argmax(boxes.mean(1).std(0) / ((boxes[:, 1] - boxes[:, 0]).mean(0) + margin + 1e-9)))


def close_boxes(boxes: Array, margin: float) -> list[tuple[int, int]]:
    """The index pairs, lesser first, of (n, 2, 3) boxes within `margin`: a sweep along the most spread axis."""
    if len(boxes) < 2:
        return []
    axis = _most_spread(boxes, margin)
    order = np.argsort(boxes[:, 0, axis], kind="stable")
    low, high = boxes[order, 0], boxes[order, 1] + margin
    pairs = []
    for i, stop in enumerate(np.searchsorted(low[:, axis], high[:, axis], side="right")):
        close = ((low[i + 1 : stop] <= high[i]) & (high[i + 1 : stop] >= low[i])).all(1)
        first = int(order[i])
        pairs += [(min(first, j), max(first, j)) for j in order[i + 1 : stop][close].tolist()]
    return sorted(pairs)


class _Bodies:
    """Gives the same body to all solids of one shape, whether the file shares them or copies them."""

    def __init__(self, known: Iterable[Body]) -> None:
        self._alike: dict[object, list[Body]] = {}
        for body in dict.fromkeys(known):
            self._alike.setdefault(self._outline(body.shape), []).append(body)

    @staticmethod
    def _outline(solid: host.Shape) -> object:
        corner = tuple(solid.getElement("Vertex1").Point) if solid.countElement("Vertex") else ()
        return solid.countElement("Face"), solid.countElement("Edge"), tuple(round(x, 6) for x in corner)

    def of(self, solid: host.Shape) -> Body:
        own = solid.Solids[0]  # a second handle on the same geometry, which can be moved by itself
        own.Placement = host.App.Placement()
        alike = self._alike.setdefault(self._outline(own), [])
        body = next((body for body in alike if body.shape.isPartner(own)), None)
        if body is None:
            new = Body(own)
            body = next((body for body in alike if body.signature == new.signature), new)
            if body is new:
                alike.append(new)
        return body
