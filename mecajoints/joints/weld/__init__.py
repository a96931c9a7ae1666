"""Welds: fillets, butts, flares, plugs, spots and seam welds, alone or in groups."""

from collections.abc import Hashable, Iterable, Mapping, Sequence

import numpy as np

from mecajoints.checks.actions import Actions
from mecajoints.checks.findings import Findings
from mecajoints.drawing.meshes import Drawn
from mecajoints.drawing.sketch import Sketch
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.seams import WeldSite, find_welds, measure_weld
from mecajoints.geometry.search import Search
from mecajoints.geometry.site import Proposal
from mecajoints.joints.base.kind import Family, Kind, Member, ScheduleRow, Size
from mecajoints.joints.base.result import Result
from mecajoints.joints.base.values import Values
from mecajoints.joints.weld import overlay, schedule, sketches, together
from mecajoints.joints.weld.inputs import DRAWN_ONLY, INPUTS
from mecajoints.joints.weld.layout import WeldLayout
from mecajoints.joints.weld.prepare import lay_out
from mecajoints.joints.weld.sizing import standard_sizes
from mecajoints.joints.weld.strength import check_weld
from mecajoints.language import Text, tr
from mecajoints.symbols.callout import Callout
from mecajoints.vectors import Array


class WeldKind(Kind[WeldSite, WeldLayout]):
    key = "weld"
    title = tr("Weld")
    description = tr("Checks a group of welds between two parts, and draws its symbol.")
    family = Family.WELDS
    rank = 10
    pick_hint = tr("Pick the edges where two parts meet, or a face to weld all round.")
    inputs = INPUTS
    scalars = ("tension", "shear", "torque", "bending", "axial")
    find_rank = 90
    held_to_model = ("length", "thickness", "other_thickness", "hole_width", "slot_length")
    shared_checks = together.SHARED_CHECKS

    def measure(self, model: Model, picks: Sequence[Pick]) -> WeldSite:
        return measure_weld(model, picks)

    def find(self, search: Search) -> Iterable[Proposal]:
        return find_welds(search)

    def prepare(self, values: Values, site: WeldSite | None) -> WeldLayout:
        return lay_out(values, site)

    def material_parts(self, site: WeldSite) -> Mapping[str, Sequence[str]]:
        return {"": site.sides[0], "other_": site.sides[1]}

    def is_calculated(self, values: Values) -> bool:
        return values["type"] not in DRAWN_ONLY

    def group_key(self, member: Member) -> Hashable:
        return together.group_key(member)

    def grouped(self, own: Member, others: Sequence[Member]) -> WeldLayout:
        return together.grouped(own, others)

    def check(self, values: Values, layout: WeldLayout, actions: Actions, findings: Findings) -> None:
        check_weld(values, layout, actions, findings)

    def overlay(self, result: Result[WeldSite, WeldLayout]) -> Iterable[Drawn]:
        return overlay.draw(result)

    def callouts(self, result: Result[WeldSite, WeldLayout]) -> Sequence[Callout]:
        return result.layout.callouts() if result.layout else ()

    def sketches(self, result: Result[WeldSite, WeldLayout]) -> Iterable[tuple[Text, Sketch]]:
        return sketches.of(result)

    def schedule(self, result: Result[WeldSite, WeldLayout]) -> Iterable[ScheduleRow]:
        return schedule.rows(result)

    def sizes(self, result: Result[WeldSite, WeldLayout]) -> Iterable[Size]:
        return standard_sizes(result.values, result.layout.own) if result.layout else ()

    def stiffness(self, values: Values, layout: WeldLayout) -> Array:
        """The weld metal as a layer one throat thick that shears. Its width keeps a lone seam from being a hinge."""
        group, throat = layout.field.group, float(layout.field.widths.mean())
        modulus = schedule.metal_property(values, "modulus") / (2 + 2 * schedule.metal_property(values, "poisson"))
        matrix = np.zeros((6, 6))
        matrix[:3, :3] = group.weight * np.eye(3)
        matrix[3:, 3:] = group.inertia + group.weight * throat**2 / 12 * np.eye(3)
        return modulus / throat * matrix


KIND = WeldKind()
