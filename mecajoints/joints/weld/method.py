"""Which method a weld is checked by, and which of the typed factors that method has no use for."""

from collections.abc import Sequence

from mecajoints.checks.welds.detailing import THIN_SHEET, THINNEST_TUBE
from mecajoints.joints.base.materials import other_metal
from mecajoints.joints.base.values import Values
from mecajoints.joints.weld.inputs import ALONG_SEAMS, DRAWN_ONLY, EUROCODE, IN_HOLES
from mecajoints.joints.weld.layout import Remarks, Weld
from mecajoints.language import Text, tr

_EUROCODE_FACTORS = ("gamma_m2", "gamma_m0", "correlation_factor")


def settle_method(values: Values, welds: Sequence[Weld], measured: bool, remarks: Remarks) -> None:
    type = values["type"]
    if type in DRAWN_ONLY:
        values.rule_out(*_EUROCODE_FACTORS)
    elif type not in (*ALONG_SEAMS, *IN_HOLES):  # spot and seam welds
        values.rule_out("gamma_m0", "correlation_factor")
    if type not in ALONG_SEAMS:
        return
    asked = any(map(values.is_typed, ("method", *_EUROCODE_FACTORS)))
    thin = _too_thin(values, welds, measured)
    cause = other_metal(values, "", "other_") or (thin if values["method"] in EUROCODE else None)
    if cause and not asked and values["method"] != "allowable":
        values.assumed("method", "allowable", cause)
    if (entry := values.entry("method")) and entry.note:
        remarks.warnings.append(tr("Checked by allowable stress, since {cause}", cause=entry.note))
    if values["method"] != "allowable" and thin:
        if values["method"] not in EUROCODE:
            remarks.warnings.append(tr("This method may not hold for so thin a part: {cause}", cause=thin))
        else:
            remarks.reasons.append(tr('{cause}: use the method "allowable"', cause=thin))
    if values["method"] not in EUROCODE:
        values.rule_out(*_EUROCODE_FACTORS)
    if type == "butt":  # it has no throat
        values.rule_out("gamma_m2", "correlation_factor", "grade_factor")


def _too_thin(values: Values, welds: Sequence[Weld], measured: bool) -> Text | None:
    # With no model, a closed outline stands for a tube.
    on_tube = values.get("wall_form") in ("rectangular", "round")
    typed = not measured and not any(any(weld.seam.free_ends) for weld in welds), on_tube
    for weld in welds:
        for side, thickness in enumerate(weld.seam.thicknesses):
            hollow = weld.seam.tubes[side] is not None or typed[side] or (weld.butted and typed[0])
            if 0 < thickness < (THINNEST_TUBE if hollow else THIN_SHEET) - 0.01:
                return tr(
                    "EN 1993-1-8 covers plates from 4 mm and tubes from 2.5 mm, and a wall is {thickness} mm thick",
                    thickness=thickness,
                )
    return None
