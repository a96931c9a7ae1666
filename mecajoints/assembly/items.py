"""The arguments of `study`, built in the same way for a job file, a document, a panel's draft and the Python API."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from mecajoints.assembly.loading import Applied, Role
from mecajoints.assembly.study import Study, study
from mecajoints.geometry.model import Model, Pick
from mecajoints.geometry.patches import patch_of
from mecajoints.geometry.site import Site
from mecajoints.joints.base.evaluate import Joint, measure
from mecajoints.joints.base.kind import Kind
from mecajoints.joints.base.loads import Loads
from mecajoints.language import Text

Declaration: TypeAlias = Kind[Any, Any] | Role
Item: TypeAlias = Joint | Applied


def item_of(
    name: str,
    declaration: Declaration,
    typed: Mapping[str, Any],
    loads: Loads | None = None,
    model: Model | None = None,
    picks: Sequence[Pick] = (),
    *,
    site: Site | None = None,
    defaults: Mapping[str, Any] | None = None,
    fault: Text | None = None,
    asked_name: str = "",
) -> Item:
    """From plain values. A joint is measured, which may raise a PickError, unless it has its `site` or a `fault`."""
    picks = tuple(dict.fromkeys(picks))
    if isinstance(declaration, Role):
        return Applied(name, declaration, typed, tuple(map(patch_of, picks)), fault, asked_name)
    if site is None and fault is None and model is not None and picks:
        site = measure(declaration, model, picks)
    return Joint(name, declaration, typed, loads or Loads(), site, model, picks, defaults or {}, fault)


def study_items(items: Iterable[Item], model: Model | None = None, before: Study | None = None) -> Study:
    """Its joints, and its loads and supports, each keep their order."""
    listed = list(items)
    joints = [item for item in listed if isinstance(item, Joint)]
    return study(joints, model, [item for item in listed if isinstance(item, Applied)], before)
