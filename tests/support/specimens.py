"""One modelled joint or more of every kind, with seeded loads, to be turned, mirrored, reordered and split."""

import random
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, partial

import numpy as np

from mecajoints import host
from mecajoints.geometry.model import Model
from mecajoints.geometry.nearest import pick_at
from mecajoints.joints import kind_named
from mecajoints.joints.base.evaluate import Joint
from mecajoints.joints.base.inputs import read_all
from mecajoints.joints.base.loads import Loads
from support import element_models as elements
from support import fit_models as fits
from support import plates, weldments
from support import shaft_models as shafts
from support.weldments import box


@dataclass(frozen=True, eq=False)
class Specimen:
    kind: str
    build: Callable[[], dict]
    picks: tuple
    typed: dict = field(default_factory=dict)
    size: float = 10e3  # N, of its loads
    mask: tuple = (1, 1, 1, 1, 1, 1)  # the components of force and moment that it is given

    @property
    def shapes(self):
        return _built(self.build)

    def loads(self, seed, count=4):
        """Rows of plain values. Every other one has a point, which may lie in the air."""
        rng = np.random.default_rng(seed)
        rows = []
        for number in range(count):
            wrench = rng.normal(size=6) * self.mask * self.size * np.repeat([1, 30], 3)
            rows.append({"name": f"Case {number}", "force": wrench[:3], "moment": wrench[3:]})
            if number % 2 and all(self.mask):
                rows[-1]["at"] = np.mean(self.picks, axis=0) + rng.normal(size=3) * 40
        return rows


@cache
def _built(build):
    return build()


def joint_of(kind, model, picks, rows=(), name="Joint", **typed):
    """`rows` are loads of plain values; the inputs are written as in a job file."""
    kind, picks = kind_named(kind), tuple(pick_at(model, tuple(point)) for point in picks)
    loads = Loads.of_rows(list(rows)) if rows else Loads()
    return Joint(name, kind, read_all(kind.all_inputs, typed), loads, kind.measure(model, picks), model, picks)


class Motion:
    """A seeded turn and shift that is built into the geometry, with or without a mirror. It also shuffles."""

    def __init__(self, seed, mirror=False):
        rng, app = np.random.default_rng(seed), host.App
        turn = app.Rotation(app.Vector(*rng.normal(size=3)), float(rng.uniform(20, 340)))
        if seed % 3 == 0:  # upside down, which a model often is exactly
            turn = app.Rotation(app.Vector(1, 0, 0), 180)
        self._placement, self._mirror = app.Placement(app.Vector(*rng.normal(size=3) * 200), turn), mirror
        matrix = np.array(self._placement.toMatrix().A).reshape(4, 4)
        self._linear, self._shift = matrix[:3, :3] * (-1 if mirror else 1, 1, 1), matrix[:3, 3]
        self._random = random.Random(seed)

    def model(self, shapes):
        """The parts come in another order, under names that sort the other way."""
        app, moved = host.App, []
        for rank, name in enumerate(sorted(shapes, reverse=True)):
            shape = shapes[name].mirror(app.Vector(), app.Vector(1, 0, 0)) if self._mirror else shapes[name]
            moved.append((f"{rank} {name}", shape.transformed(self._placement.toMatrix(), True)))
        return Model.of_shapes(dict(self.shuffled(moved)))

    def shuffled(self, items):
        return self._random.sample(list(items), len(items))

    def point(self, xyz):
        return self._linear @ xyz + self._shift

    def load(self, row):
        moved = row | {"force": self._linear @ row["force"]}
        moved["moment"] = self._linear @ row["moment"] * (-1 if self._mirror else 1)
        return moved | ({"at": self.point(row["at"])} if "at" in row else {})


def tee():
    return {"Rib": box((0, 100), (-5, 5), (0, 80)), "Base": weldments.base()}


def plate_on_tube():
    """A 6 mm plate, 80 long, along the top of a 100 × 100 × 3 tube."""
    tube = weldments.tube((-300, 300), (-50, 50), (-100, 0), 3, 6, 0)
    return {"Plate": box((-40, 40), (-3, 3), (0, 60)), "Tube": tube}


def _post():
    return {"Post": box((-30, 30), (-20, 20), (0, 200)), "Base": weldments.base()}


def _lap():
    return {"Strip": box((0, 300), (-40, 40), (0, 8)), "Plate": box((-200, 120), (-80, 80), (-10, 0))}


def _butt():
    return {"Long": box((0, 200), (-40, 40), (0, 10)), "Short": box((-120, 0), (-40, 40), (0, 10))}


def _butted_bars():
    return {"Long": box((0, 200), (-20, 20), (-20, 20)), "Short": box((-120, 0), (-20, 20), (-20, 20))}


def _ring():
    return {"Pipe": weldments.pipe(60, 4, (0, 0, 0), (0, 0, 150)), "Base": weldments.base()}


def _one_solid():
    return {"Weldment": weldments.fused(*tee().values())}


def bare_plate():
    return {"Plate": plates.plate((-80, 90), (-70, 70), (0, 20), plates.SQUARE)}


def base_plate():
    return bare_plate() | {"Post": box((-20, 20), (-15, 15), (20, 300))}


def strap():
    """100 × 6, with two rows of three Ø18 holes."""
    holes = [(x, y) for x in (40, 100, 160) for y in (-25, 25)]
    return {
        "Strap": plates.plate((0, 500), (-50, 50), (0, 6), holes),
        "Gusset": plates.plate((-200, 220), (-150, 150), (-20, 0), holes),
    }


def _twins():
    return {
        "Left": plates.plate((-70, 300), (-65, 65), (0, 10), plates.SQUARE),
        "Right": plates.plate((-300, 70), (-65, 65), (-10, 0), plates.SQUARE),
    }


def _tapped_block():
    return {"Block": plates.cover()["Block"]}


def _screw():
    return {"Screw": shafts.rod(24, 0, 300), "Nut": shafts.rod(50, 100, 140).cut(shafts.rod(24, 100, 140))}


def rims(z, diameter=18, holes=plates.SQUARE):
    return tuple((x + diameter / 2, y, z) for x, y in holes)


def _of(kind, build, typed=None, **more):
    """From a builder that knows its pick."""
    return lambda: Specimen(kind, lambda: build().shapes, (build().pick,), typed or {}, **more)


def _picked(*arguments, **more):
    return partial(Specimen, *arguments, **more)


_THROAT, _SIDES = {"throat": 4}, ((50, 5, 0), (50, -5, 0))
_ALONG, _ACROSS, _TURNING = (0, 0, 1, 0, 0, 0), (1, 1, 0, 0, 0, 0), (0, 0, 0, 0, 0, 1)
STRAP_HOLES = rims(6, holes=[(x, y) for y in (-25, 25) for x in (40, 100, 160)])
_SPECIMENS = {
    "tee": _picked("weld", tee, _SIDES, _THROAT),
    "lone fillet": _picked("weld", tee, _SIDES[:1], _THROAT, 1e3),
    "post": _picked("weld", _post, ((0, 20, 0), (30, 0, 0), (0, -20, 0), (-30, 0, 0)), _THROAT),
    "plate on tube": _picked("weld", plate_on_tube, ((0, 3, 0), (0, -3, 0)), {"throat": 3}, 3e3),
    "lap": _picked("weld", _lap, ((60, 40, 0), (0, 0, 0), (60, -40, 0)), _THROAT, 3e3),
    "butt": _picked("weld", _butt, ((0, 0, 10), (0, 0, 0))),
    "butted bars": _picked("weld", _butted_bars, ((0, 0, 20), (0, 20, 0), (0, 0, -20), (0, -20, 0))),
    "ring": _picked("weld", _ring, ((0, 30, 0),), _THROAT),
    "one solid": _picked("weld", _one_solid, _SIDES, _THROAT),
    "strap": _picked("bolts", strap, STRAP_HOLES),
    "preloaded": _picked("bolts", strap, STRAP_HOLES, {"method": "preloaded"}, 3e3),
    "about the edge": _picked("bolts", strap, STRAP_HOLES, {"tension_about": "edge"}),
    "one row": _picked("bolts", plates.lap, rims(10, holes=plates.PAIR)),
    "twin plates": _picked("bolts", _twins, rims(10), {"method": "allowable"}),
    "cover": _picked("bolts", plates.cover, rims(10, 9), size=3e3),
    "base plate": _picked("bolts", base_plate, rims(20)),
    "bare plate": _picked("bolts", bare_plate, rims(20)),
    "tapped block": _picked("bolts", _tapped_block, rims(0, 6.8), size=3e3),
    "rivets": _picked("rivets", strap, STRAP_HOLES, {"setting": "hot"}),
    "riveted base": _picked("rivets", base_plate, rims(20), {"setting": "hot"}),
    "key": _of("key", shafts.keyed, size=3e3),
    "taper key": _of("taper-key", shafts.taper_keyed, mask=_TURNING),
    "spline": _of("spline", shafts.straight_splined),
    "cross pin": _of("pin", shafts.cross_pinned, size=1e3),
    "axial pin": _of("pin", shafts.axially_pinned, mask=_TURNING),
    "clevis": _of("pin", shafts.clevis, mask=(1, 1, 0, 1, 1, 0)),
    "overhung pin": _of("pin", shafts.overhung_pin, size=300, mask=(1, 1, 0, 1, 1, 0)),
    "press fit": _of("press-fit", fits.pressed, {"fit": "H7/u6"}, size=2e3),
    "cone": _of("cone", fits.coned, {"draw_force": "20 kN"}, size=2e3),
    "collar": _of("clamp", fits.split_collar, size=300),
    "lever": _of("clamp", fits.slit_lever, size=300),
    "power screw": _picked("power-screw", _screw, ((12, 0, 50),), mask=_ALONG),
    "discs": _of("spring", elements.disc_stack, size=2e3, mask=_ALONG),
    "leaf": _of("spring", elements.leaf, size=50, mask=_ALONG),
    "bar": _of("member", elements.flat_bar, size=3e3),
    "channel": _of("member", elements.channel, size=3e3),
    "shoulder": _of("member", elements.stepped_shaft, size=3e3),
}
NAMES = list(_SPECIMENS)
# Those whose picks can be shared out between joints.
SPLITTING = [name for name, make in _SPECIMENS.items() if isinstance(make, partial) and len(make.args[2]) > 1]


@cache
def specimen(name):
    return _SPECIMENS[name]()
