"""The document's one "up": proposed from the model until something relies on it, and stored from then on."""

from mecajoints import host
from mecajoints.assembly import loading
from mecajoints.assembly.loading import LOAD, SUPPORT, Applied
from mecajoints.document import results, settings
from mecajoints.vectors import Point

_last: dict[object, Point] = {}  # the view asks at each redraw, and a proposal takes a second for 2,000 parts


def up_of(document: host.Document) -> Point:
    model, applied = results.model_of(document), results.shown_study(document).applied
    key = model.up, model.boxes.tobytes(), applied
    if key not in _last:
        _last.clear()
        _last[key] = loading.up_of(model, applied)
    return _last[key]


def relies_on_up(item: Applied) -> bool:
    if item.role is SUPPORT:
        return bool(item["type"] == "floor")
    return item.role is LOAD and bool(item["mass"] or item["self_weight"]) and item["down"] is None


def keep_up(document: host.Document) -> None:
    """Inside the transaction that adds what relies on it, and before that is added."""
    if settings.up_of(document) is None:
        settings.set_up(document, up_of(document))
