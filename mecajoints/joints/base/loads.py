"""Load cases as they were given, one array per column, and their reduction to a joint's centre."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from mecajoints import units
from mecajoints.checks.actions import Actions
from mecajoints.errors import InputError, located
from mecajoints.joints.base.inputs import Number, Triple, Words, read_all
from mecajoints.language import Text, tr
from mecajoints.vectors import Array, Point, across, cross, unit


def _signed(key: str, label: Text, help: Text, dimension: units.Dimension) -> Number:
    return Number(key, label, help, dimension, least=-math.inf)


PLATE_ROUNDING = 0.05  # a motor's plate may give two figures only
NAME = Words("name", tr("Name"), tr("Names the load case in the results."))
VECTORS = (
    Triple("force", tr("Force"), tr("Force in model axes."), units.FORCE),
    Triple("moment", tr("Moment"), tr("Moment in model axes."), units.MOMENT),
    Triple("at", tr("Point"), tr("Where the force acts. Left empty, it acts at the joint's centre.")),
)
SCALARS = {
    scalar.key: scalar
    for scalar in (
        _signed("torque", tr("Torque"), tr("Moment about the joint's axis."), units.MOMENT),
        _signed("power", tr("Power"), tr("Power transmitted; with the speed it gives a torque."), units.POWER),
        Number("speed", tr("Speed"), tr("Speed of rotation."), units.SPEED, least=0),
        _signed("axial", tr("Axial force"), tr("Force along the joint's axis."), units.FORCE),
        _signed("tension", tr("Tension"), tr("Force that pulls the joint apart."), units.FORCE),
        _signed("shear", tr("Shear"), tr("Force across the joint's axis, in any direction."), units.FORCE),
        _signed("bending", tr("Bending"), tr("Moment across the joint's axis, in any direction."), units.MOMENT),
        Number(
            "cycles", tr("Cycles"), tr("Makes this case a fatigue range, applied so many times."), units.PLAIN, least=0
        ),
    )
}


def _no_rows() -> Array:
    return np.zeros((0, 3))


@dataclass(frozen=True, eq=False)
class Loads:
    names: Sequence[str] = ()
    force: Array = field(default_factory=_no_rows)  # (n, 3)
    moment: Array = field(default_factory=_no_rows)
    at: Array = field(default_factory=_no_rows)  # NaN where no point was given
    scalars: Mapping[str, Array] = field(default_factory=dict)  # (n,) by key of SCALARS; an absent column is zero
    # (n,); True for a case that the load path worked out. It acts on the first side, and may well be zero.
    carried: Array | None = None

    def __len__(self) -> int:
        return len(self.names)

    def scalar(self, key: str) -> Array:
        return self.scalars.get(key, np.zeros(len(self)))

    @property
    def is_carried(self) -> Array:
        return np.zeros(len(self), dtype=bool) if self.carried is None else self.carried

    @classmethod
    def read(cls, cases: Iterable[Mapping[str, object]], scalars: Iterable[str] = SCALARS) -> "Loads":
        """From cases as a job file gives them. `scalars` are those that the joint's kind accepts."""
        inputs = (NAME, *VECTORS, *(SCALARS[key] for key in dict.fromkeys((*scalars, "cycles"))))
        rows = []
        for number, case in enumerate(cases, 1):
            with located(tr("load {name}", name=f'"{case["name"]}"' if case.get("name") else number)):
                row = read_all(inputs, case)
                if row.get("power") and not row.get("speed"):
                    raise InputError(tr("a power needs a speed above zero"))
            rows.append(row | {"name": row.get("name") or str(tr("Load {number}", number=number))})
        return cls.of_rows(rows)

    @classmethod
    def of_rows(cls, rows: Sequence[Mapping[str, Any]]) -> "Loads":
        """From named cases of plain values."""

        def column(key: str, absent: float) -> Array:
            return np.array([row.get(key, (absent,) * 3) for row in rows], dtype=float).reshape(-1, 3)

        used = [key for key in SCALARS if any(key in row for row in rows)]
        scalars = {key: np.array([row.get(key, 0.0) for row in rows], dtype=float) for key in used}
        return cls(
            [row["name"] for row in rows], column("force", 0), column("moment", 0), column("at", np.nan), scalars
        )

    def row(self, case: int) -> dict[str, Any]:
        """One case as plain values, without what was left at zero."""
        row: dict[str, Any] = {"name": self.names[case]}
        row |= {
            key: tuple(v[case].tolist()) for key, v in (("force", self.force), ("moment", self.moment)) if v[case].any()
        }
        if not np.isnan(self.at[case, 0]):
            row["at"] = tuple(self.at[case].tolist())
        return row | {key: float(column[case]) for key, column in self.scalars.items() if column[case]}

    def __add__(self, other: "Loads") -> "Loads":
        if not len(self) or not len(other):
            return self if len(self) else other
        return Loads(
            [*self.names, *other.names],
            np.concatenate([self.force, other.force]),
            np.concatenate([self.moment, other.moment]),
            np.concatenate([self.at, other.at]),
            {key: np.concatenate([self.scalar(key), other.scalar(key)]) for key in {**self.scalars, **other.scalars}},
            np.concatenate([self.is_carried, other.is_carried]),
        )

    def scaled(self, factor: float) -> "Loads":
        scalars = {key: v if key in ("speed", "cycles") else v * factor for key, v in self.scalars.items()}
        return replace(self, force=self.force * factor, moment=self.moment * factor, scalars=scalars)

    def reduced(self, centre: Point, axis: Point, on_second_side: Array | None = None) -> Actions:
        """What the first side feels. The joint is in balance, so a load on the second side counts reversed.

        Raises an InputError for a case that contradicts itself.
        """
        normal = unit(axis)
        force, moment, lever = self.force, self.moment, None
        if not np.isnan(self.at[:, 0]).all():
            lever = np.nan_to_num(self.at - centre)
            moment = moment + cross(lever, force)
        if on_second_side is not None and on_second_side.any():
            sign = np.where(on_second_side & ~self.is_carried, -1.0, 1.0)[:, None]
            force, moment = sign * force, sign * moment
        shear, bending = np.abs(self.scalar("shear")), np.abs(self.scalar("bending"))
        undirected, remarks = (shear != 0) | (bending != 0), _Remarks(self.names)
        if self.scalars.keys() - {"cycles", "speed"}:
            axial, torque, twist = self._axial(remarks), self._torque(remarks), np.zeros(len(self))
            if lever is not None:  # the shear may point any way, so it gets the whole of each lever
                offset = cross(lever, normal)
                moment = moment + offset * axial[:, None]
                bending = bending + shear * np.abs(lever @ normal)
                twist = shear * np.linalg.norm(offset, axis=1)
            # Only a joint that tells its sides apart knows a push from a pull, and none knows which way a torque turns.
            axial = _along(force, normal, axial, remarks, signed=on_second_side is not None)
            torque = _along(moment, normal, torque, remarks)
            force = _rebuilt(force, normal, axial, shear, 0)
            moment = _rebuilt(moment, normal, torque + np.copysign(twist, torque), bending, 1)
        cycles, speed = self.scalar("cycles"), self.scalar("speed")
        return Actions(self.names, force, moment, normal, cycles, speed, undirected, remarks.texts)

    def _axial(self, remarks: "_Remarks") -> Array:
        axial, tension = self.scalar("axial"), self.scalar("tension")
        if (opposed := axial * tension < 0).any():
            cause = tr("axial and tension oppose each other: give one of them, or two loads")
            raise InputError(remarks.placed(opposed, cause))
        remarks.add(axial * tension > 0, tr("axial and tension are both given, and are added"))
        return axial + tension

    def _torque(self, remarks: "_Remarks") -> Array:
        """A motor's plate gives one load in two ways."""
        typed, power = self.scalar("torque"), self.scalar("power")
        with np.errstate(all="ignore"):
            driven = np.where(power != 0, 1000 * power / (self.scalar("speed") * math.pi / 30), 0.0)
            size = np.maximum(np.abs(typed), np.abs(driven))
            apart = np.minimum(np.abs(typed), np.abs(driven)) < (1 - PLATE_ROUNDING) * size
        remarks.add(
            apart & (typed != 0) & (power != 0),
            tr("the torque is not what the power and the speed give: the greater counts, and they are not added"),
        )
        return np.copysign(size, np.where(typed != 0, typed, driven))


@dataclass
class _Remarks:
    names: Sequence[str]
    texts: list[Text] = field(default_factory=list)

    def add(self, cases: Array, text: Text) -> None:
        if cases.any():
            self.texts.append(self.placed(cases, text))

    def placed(self, cases: Array, text: Text) -> Text:
        named = [f'"{self.names[case]}"' for case in np.flatnonzero(cases)[:3]] + ["…"] * int(cases.sum() > 3)
        return tr("{place}: {cause}", place=tr("load {name}", name=", ".join(named)), cause=text)


def _along(vectors: Array, axis: Array, scalar: Array, remarks: _Remarks, signed: bool = False) -> Array:
    """A scalar together with the vectors' own share along the axis."""
    own = vectors @ axis
    opposed = own * scalar < 0
    worth_a_word = opposed & (np.minimum(np.abs(own), np.abs(scalar)) > 0.01 * np.abs(own - scalar))
    if signed:
        remarks.add(worth_a_word, tr("its force and its axial force oppose each other, and only their balance counts"))
        return own + scalar
    remarks.add(
        worth_a_word,
        tr(
            "a force or a moment in model axes opposes the one given about the joint's axis, whose sense is not"
            " sure: their sizes are added. To have them balance, give both in model axes"
        ),
    )
    return np.where(opposed, np.copysign(own - scalar, own + scalar), own + scalar)


def _rebuilt(vectors: Array, axis: Array, along: Array, sideways: Array, default: int) -> Array:
    """With `along` as their share along the axis. A sideways size has no direction, so it is put where it adds most."""
    own = vectors - np.outer(vectors @ axis, axis)
    direction = np.where(np.linalg.norm(own, axis=1, keepdims=True) > 1e-9, unit(own), across(axis)[default])
    return own + np.outer(along, axis) + sideways[:, None] * direction
