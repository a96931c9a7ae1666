"""What is measured of a keyed, splined or pinned joint. Spans run along the axis, from the site's position."""

from dataclasses import dataclass

from mecajoints.geometry.shafts.spans import Span, Spans
from mecajoints.geometry.site import Site
from mecajoints.vectors import Point


@dataclass(frozen=True, kw_only=True)
class KeySite(Site):
    """The shaft is the first side and the hub the second. None stands for what is not modelled."""

    axis: Point
    radials: tuple[Point, ...]  # from the axis towards each key
    diameter: float
    bore: float
    width: float
    depth: float | None  # of the shaft's seat
    hub_depth: float | None
    height: float | None  # of a modelled key
    key_width: float | None
    protrusion: float | None  # of a key drawn in one piece with its shaft
    chamfer: float  # the flank height lost to chamfers and fillets
    slope: float  # of the keyway's roof or the key's back
    extent: Span  # of the key, else of the seat, else of the keyway
    rounded: tuple[bool, bool] | None  # whether each end of the extent is
    flanks: Spans  # where the key, or the seat, has straight flanks of full height
    hub: Spans | None  # where the hub can bear
    keys: tuple[str, ...] = ()  # names of the modelled keys

    @property
    def hardware(self) -> tuple[str, ...]:
        return self.keys


@dataclass(frozen=True, kw_only=True)
class SplineSite(Site):
    """The shaft is the first side and the hub the second. None stands for what is not modelled."""

    axis: Point
    radial: Point  # towards one of the shaft's teeth
    teeth: int
    straight: bool
    shaft: tuple[float, float] | None  # the diameters of its roots and of its tips
    hub: tuple[float, float] | None  # of its tips and of its roots
    width: float  # of a shaft's tooth, halfway up
    length: float  # that both share
    bore: float


@dataclass(frozen=True, kw_only=True)
class PinSite(Site):
    """The first side is the shaft, the eye, or what loads an overhung pin. The position is the pin's centre of load."""

    arrangement: str
    axis: Point  # of the shaft where there is one, else of the pin
    centre: Point  # on the pin's axis, inside the parts
    pin_axis: Point
    extent: Span  # of the pin, from `centre` along `pin_axis`
    grip: float
    type: str | None  # of a modelled pin
    sizes: tuple[tuple[str, float], ...]  # by the key of the input
    pin: str | None = None  # the name of the modelled pin

    @property
    def hardware(self) -> tuple[str, ...]:
        return (self.pin,) if self.pin else ()

    def json(self) -> dict[str, object]:
        diameter = dict(self.sizes)["diameter"]
        hole = {"centre": list(self.centre), "axis": list(self.pin_axis), "diameter": diameter, "grip": self.grip}
        return {"holes": [hole]}
