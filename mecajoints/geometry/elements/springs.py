"""Measuring a picked spring of any form that its shape gives away, and finding the helical ones."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from mecajoints.errors import PickError
from mecajoints.geometry.body import Body
from mecajoints.geometry.elements.coils import coil_of
from mecajoints.geometry.elements.sites import SpringSite
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.parts.part import Part
from mecajoints.geometry.search import Search
from mecajoints.geometry.site import Proposal
from mecajoints.geometry.surfaces import Form
from mecajoints.language import tr
from mecajoints.vectors import Array, across, point, unit

_PARALLEL = 0.9999


def measure_spring(model: Model, picks: Sequence[Pick]) -> SpringSite:
    pick = picks[0]
    site = _helical(pick.part) or _disc_stack(model, pick.part) or _cylinder(pick.part) or _slab(pick)
    if site is None:
        raise PickError(
            tr("this is no coil of round wire, Belleville disc, flat leaf or plain block: pick one, or type the sizes")
        )
    if any(other.part.name not in site.parts for other in picks):
        raise PickError(tr("the picks lie on more than one spring"))
    return site


def find_springs(search: Search) -> Iterator[Proposal]:
    for part in search.each(search.model.parts):
        with search.guarding(part):
            if (site := _helical(part)) is not None:
                search.fasteners.add(part.name)  # nothing is welded or bolted to it
                face = next(i for i, surface in enumerate(part.body.surfaces) if surface.form is Form.OTHER)
                reason = tr("a round wire coiled in {turns} turns", turns=site.sizes["total_coils"])
                confidence = 0.9 if site.certain else 0.7
                yield Proposal(site=site, picks=(Pick(part, "Face", face),), confidence=confidence, reason=reason)


def _site(
    part: Part, centre: Array, axis: Array, form: str, sizes: dict[str, float | str], radial: Array | None = None
) -> SpringSite:
    return SpringSite(
        sides=((part.name,), ()),
        position=point(part.placed(centre)),
        axis=point(part.turned(axis)),
        radial=point(part.turned(across(axis)[0] if radial is None else radial)),
        form=form,
        certain=False,
        sizes=sizes,
    )


def _helical(part: Part) -> SpringSite | None:
    coil = part.body.study(coil_of)
    if coil is None:
        return None
    site = _site(part, coil.centre, coil.axis, coil.form, coil.sizes)
    return replace(site, certain=coil.certain, path=tuple(map(point, part.placed(coil.path))))


@dataclass(frozen=True, eq=False)
class _Turned:
    centre: Array
    axis: Array
    outer: float
    inner: float
    height: float


def _turned(body: Body, form: Form) -> _Turned | None:
    """The extent of a body whose faces all turn about the axis of its first face of this form."""
    main = next((surface for surface in body.surfaces if surface.form is form), None)
    if main is None:
        return None
    for surface in body.surfaces:
        astray = np.linalg.norm(np.cross(surface.origin - main.origin, main.axis)) > 0.05
        if surface.form is not Form.OTHER and (
            abs(surface.axis @ main.axis) < _PARALLEL or (astray and surface.form is not Form.PLANE)
        ):
            return None
    cloud = np.concatenate([body.polyline(edge) for edge in range(len(body.edges))]) - main.origin
    heights, radii = cloud @ main.axis, np.linalg.norm(np.cross(cloud, main.axis), axis=1)
    centre = main.origin + (heights.min() + heights.max()) / 2 * main.axis
    return _Turned(centre, main.axis, 2 * float(radii.max()), 2 * float(radii.min()), float(np.ptp(heights)))


def _disc(body: Body) -> tuple[_Turned, float] | None:
    """Its extent, with the axis from the cone's apex, and its thickness."""
    cones = [surface for surface in body.surfaces if surface.form is Form.CONE and surface.half_angle > 70]
    turned = _turned(body, Form.CONE) if len(cones) > 1 else None
    if turned is None or any(
        abs(c.half_angle - cones[0].half_angle) > 0.1 or c.axis @ cones[0].axis < 0 for c in cones
    ):
        return None
    thickness = float(np.ptp([c.origin @ turned.axis for c in cones]) * np.sin(np.radians(cones[0].half_angle)))
    ring = np.pi / 4 * (turned.outer**2 - turned.inner**2) * thickness
    if not (0 < thickness < turned.height and 0.9 * ring < body.volume < 1.1 * ring):
        return None
    return replace(turned, axis=cones[0].axis), thickness


def _disc_stack(model: Model, part: Part) -> SpringSite | None:
    found = part.body.study(_disc)
    if found is None:
        return None
    disc, thickness = found
    centre, axis = part.placed(disc.centre), part.turned(disc.axis)
    alike = []
    for other in model.near(centre + np.outer([-200, 200], disc.height * axis), disc.outer):
        if (twin := other.body.study(_disc)) is not None:
            offset, facing = other.placed(twin[0].centre) - centre, other.turned(twin[0].axis) @ axis
            same = np.allclose([twin[0].outer, twin[0].inner, twin[1]], [disc.outer, disc.inner, thickness], rtol=0.005)
            if same and abs(facing) > _PARALLEL and np.linalg.norm(np.cross(offset, axis)) < 0.03 * disc.outer:
                alike.append((float(offset @ axis), bool(facing > 0), other.name))
    alike.sort()
    runs = np.r_[0, np.cumsum(np.diff([level for level, _, _ in alike]) > 1.15 * disc.height)]
    own = runs[[name for _, _, name in alike].index(part.name)]
    stack = [entry for entry, run in zip(alike, runs, strict=True) if run == own]
    packs = [len(list(pack)) for _, pack in itertools.groupby(stack, key=lambda entry: entry[1])]
    if min(packs) != max(packs):
        raise PickError(tr("the packs of this stack differ: type the sizes of each as a spring of its own"))
    sizes: dict[str, float | str] = {
        "outer_diameter": disc.outer,
        "inner_diameter": disc.inner,
        "thickness": thickness,
        "cone_height": disc.height - thickness,
        "in_series": len(packs),
        "in_parallel": packs[0],
    }
    site = _site(part, disc.centre + (stack[0][0] + stack[-1][0]) / 2 * disc.axis, disc.axis, "belleville", sizes)
    return replace(site, certain=True, sides=(tuple(name for _, _, name in stack), ()))


def _cylinder(part: Part) -> SpringSite | None:
    body = part.body
    turned = _turned(body, Form.CYLINDER)
    if turned is None:
        return None
    bore = 2 * max((s.radius for s in body.surfaces if s.form is Form.CYLINDER and s.hollow), default=0.0)
    if abs(body.volume / (np.pi / 4 * (turned.outer**2 - bore**2) * turned.height) - 1) > 0.02:
        return None
    sizes: dict[str, float | str] = {"outer_diameter": turned.outer, "inner_diameter": bore, "height": turned.height}
    return _site(part, turned.centre, turned.axis, "rubber-cylinder", sizes)


def _slab(pick: Pick) -> SpringSite | None:
    """A rectangle or a trapezoid of even thickness: a leaf if it is thin, else a block bonded on the picked face."""
    body = pick.part.body
    if len(body.faces) != 6 or any(surface.form is not Form.PLANE for surface in body.surfaces):
        return None
    corners = np.array([point(vertex.Point) for vertex in body.shape.Vertexes])
    face = max(range(6), key=lambda index: body.faces[index].Area)
    thickness = float(np.ptp(corners @ body.surfaces[face].axis))
    thin = max(edge.Length for edge in body.edges) > 12 * thickness
    if not thin and pick.element == "Face":
        face = pick.index
    axis = body.surfaces[face].axis
    thickness = float(np.ptp(corners @ axis))
    sides = [line[-1] - line[0] for line in map(body.polyline, body.face_edges[face])]
    pairs = [(a, b) for a, b in itertools.combinations(sides, 2) if abs(unit(a) @ unit(b)) > 1 - 1e-8]
    if not pairs or abs(body.volume / (body.faces[face].Area * thickness) - 1) > 1e-3:
        return None
    ends = min(pairs, key=lambda pair: float(np.linalg.norm(pair[0])))
    tip, root = sorted(ends, key=lambda side: float(np.linalg.norm(side)))
    along = np.cross(axis, unit(root))
    centre = corners.mean(0)
    along = along if (np.array(point(body.shape.CenterOfMass)) - centre) @ along <= 0 else -along
    sizes: dict[str, float | str] = {
        "length": float(np.ptp(corners @ along)),
        "width": float(np.linalg.norm(root)),
        "tip_width": float(np.linalg.norm(tip)),
        "thickness": thickness,
        "height": thickness,
    }
    form = "trapezoidal-leaf" if len(pairs) == 1 else "leaf" if thin else "rubber-block"
    return _site(pick.part, centre, axis, form, sizes, along)
