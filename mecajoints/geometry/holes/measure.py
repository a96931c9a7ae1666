"""From picks to the stacks of holes under them."""

from collections.abc import Sequence

from mecajoints.errors import PickError
from mecajoints.geometry.holes.bands import neighbours
from mecajoints.geometry.holes.bores import Bore, bore_by_face
from mecajoints.geometry.holes.hardware import LARGEST
from mecajoints.geometry.holes.patterns import is_centre_bore, judge, patterns_of
from mecajoints.geometry.holes.runs import Run, runs_at
from mecajoints.geometry.holes.site import HoleSite
from mecajoints.geometry.holes.stacks import site_of
from mecajoints.geometry.holes.survey import Survey
from mecajoints.geometry.holes.tally import Tally
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.site import CONFIDENT
from mecajoints.geometry.surfaces import Form
from mecajoints.language import Text, tr


def measure_holes(model: Model, picks: Sequence[Pick]) -> HoleSite:
    """Each pick is a hole's rim, bore or chamfer, a face with holes, or a modelled fastener."""
    if not picks:
        raise PickError(tr("pick a hole's rim or bore, or a face with holes"))
    survey = Survey(model)
    under = [_runs_under(survey, pick) for pick in picks]
    tally = Tally(run for chosen, _ in under for run in chosen)
    passed_over = Tally(run for _, others in under for run in others if not tally.has(run))
    return site_of(model, tally.runs, _left_out(passed_over.runs))


def _runs_under(survey: Survey, pick: Pick) -> tuple[list[Run], list[Run]]:
    """The runs that a pick stands for, and the other holes of a picked face."""
    part, body = pick.part, pick.part.body
    features = survey.features(part)
    faces = _faces_of(pick)
    by_face = body.study(bore_by_face)
    touched = list(dict.fromkeys(by_face[face] for face in faces if face in by_face))
    piece = next((feature for feature in features if feature.role in ("screw", "rod", "nut", "washer")), None)
    if piece is not None and not any(f.bore in touched and f is not piece for f in features):
        if runs := runs_at(survey, piece):
            return runs, []
        if piece.hardware is not None and piece.hardware.certain:
            raise PickError(tr("{part} is a fastener, but it is in no hole: pick the holes instead", part=part.name))

    def runs_in(bores: list[Bore]) -> list[Run]:
        wanted = set(bores)
        return Tally(run for feature in features if feature.bore in wanted for run in runs_at(survey, feature)).runs

    if not touched and pick.element == "Face":
        opening = list(dict.fromkeys(by_face[face] for face in sorted(neighbours(body, faces)) if face in by_face))
        runs = runs_in(opening)
        runs = [run for run in runs if not _is_flange_bore(run)]
        if not runs:
            raise PickError(
                tr(
                    "this face of {part} has no bolt hole: pick a round or slotted hole, or a face with some",
                    part=part.name,
                )
            )
        best, *others = sorted(patterns_of(runs), key=_rank, reverse=True)
        return best, [run for pattern in others for run in pattern]
    runs = runs_in(touched[:1])
    if not runs:
        raise PickError(
            tr(
                "this is not a hole of {part}: pick the rim or bore of a round or slotted hole, or a face with holes",
                part=part.name,
            )
        )
    if _is_flange_bore(runs[0]):
        diameter = round(2 * touched[0].radius, 2)
        raise PickError(tr("Ø{diameter} is the bore of {part}: pick a bolt hole", diameter=diameter, part=part.name))
    return runs, []


def _faces_of(pick: Pick) -> list[int]:
    """The picked face, or those that meet at the picked edge or vertex."""
    body = pick.part.body
    if pick.element == "Edge":
        return body.edge_faces[pick.index]
    if pick.element == "Face":
        by_face = body.study(bore_by_face)
        beside = neighbours(body, [pick.index])
        bores = {by_face.get(face) for face in beside}
        # The floor of a counterbore lies between two faces of one hole.
        is_seat = len(bores) == 1 and None not in bores and body.surfaces[pick.index].form == Form.PLANE
        return sorted(beside) if is_seat else [pick.index]
    vertex = body.shape.Vertexes[pick.index]
    edges = [i for i, edge in enumerate(body.edges) if any(vertex.isSame(end) for end in edge.Vertexes)]
    return [face for edge in edges for face in body.edge_faces[edge]]


def _is_flange_bore(run: Run) -> bool:
    if run.shank is None and 2 * min(wall.radius for wall in run.walls) > LARGEST:
        return True
    empty = not run.hardware and not (run.filling and run.filling.feature.role == "rod")
    return empty and any(is_centre_bore(wall.part.body, wall.bore, 3) for wall in run.walls)


def _rank(pattern: list[Run]) -> tuple[bool, float, int, float]:
    confidence = judge(pattern)[0]
    radius = min(wall.radius for wall in pattern[0].walls)
    return confidence >= CONFIDENT, CONFIDENT if CONFIDENT <= confidence <= 0.9 else confidence, len(pattern), -radius


def _left_out(runs: list[Run]) -> list[Text]:
    diameters = sorted({round(2 * min(wall.radius for wall in run.walls), 2) for run in runs})
    text = tr(
        "{count} other holes of the picked face (Ø{diameters}) differ in size or in the parts they join, and are left out: pick them too if they share the load.",  # noqa: E501
        count=len(runs),
        diameters=diameters,
    )
    return [text] if runs else []
