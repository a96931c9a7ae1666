"""Strength checks of welds, bolts, keys and other joints, measured from FreeCAD models or typed in.

The names in `__all__` are the public API, which later releases keep. Everything in the submodules may change.
"""

import importlib
from typing import TYPE_CHECKING, Any

from mecajoints.version import VERSION as __version__

if TYPE_CHECKING:
    from mecajoints.api.documents import (
        accept,
        add_combination,
        add_joint,
        add_load,
        add_schedule,
        add_support,
        annotate_view,
        check_all,
        edit,
        find_joints,
        import_loads,
        open_model,
        replace_model,
        result_of,
        set_parts,
        set_up,
        size_joints,
        take_over_fem,
    )
    from mecajoints.api.records import CheckResult, JointResult, PartResult, Proposal, Reaction, Results, SizeProposal
    from mecajoints.api.standalone import LoadCases, check, check_file
    from mecajoints.errors import InputError, MecaJointsError, PickError

__all__ = [
    "CheckResult",
    "InputError",
    "JointResult",
    "LoadCases",
    "MecaJointsError",
    "PartResult",
    "PickError",
    "Proposal",
    "Reaction",
    "Results",
    "SizeProposal",
    "__version__",
    "accept",
    "add_combination",
    "add_joint",
    "add_load",
    "add_schedule",
    "add_support",
    "annotate_view",
    "check",
    "check_all",
    "check_file",
    "edit",
    "find_joints",
    "import_loads",
    "open_model",
    "replace_model",
    "result_of",
    "set_parts",
    "set_up",
    "size_joints",
    "take_over_fem",
]


def __getattr__(name: str) -> Any:
    # FreeCAD imports this package as it starts, which must not cost it numpy.
    for home in ("errors", "api.records", "api.standalone", "api.documents") if name in __all__ else ():
        found = getattr(importlib.import_module(f"{__name__}.{home}"), name, None)
        if getattr(found, "__module__", None) == f"{__name__}.{home}":
            return found
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
