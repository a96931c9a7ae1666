"""Results are keyed on content: two joints with one key have one result, whatever was or was not announced between."""

from collections.abc import Hashable

import numpy as np

from mecajoints.geometry.contacts import ContactSite
from mecajoints.joints.base.evaluate import Joint
from mecajoints.joints.base.loads import Loads


def key_of(joint: Joint) -> Hashable:
    """It holds while the joint is kept. A body stands for its shape: the model gives alike solids the same one."""
    site, model = joint.site, joint.model
    parts = [model.part(name) for name in site.parts if name in model] if site and model else []
    # Which side a typed point belongs to may depend on any part that lies there.
    around = id(model) if not np.isnan(joint.loads.at[~joint.loads.is_carried]).all() else None
    return (
        joint.name,
        joint.kind,
        repr((joint.typed, joint.defaults, joint.as_if)),
        tuple(joint.materials.items()),
        joint.fault,
        joint.obstacles,
        joint.remarks,
        _contact(site) if isinstance(site, ContactSite) else id(site),
        tuple((part.body, part.rotation.tobytes(), part.translation.tobytes()) for part in parts),
        around,
        _loads(joint.loads),
    )


def _contact(site: ContactSite) -> Hashable:
    held = np.array(site.carried.rows if site.carried else (), dtype=np.float32)
    return site.sides, site.points.tobytes(), site.normals.tobytes(), site.area, site.strength, held.tobytes()


def _loads(loads: Loads) -> Hashable:
    """Seven figures, so that the solver's last digits do not make a new load."""
    columns = (loads.force, loads.moment, loads.at, loads.is_carried, *loads.scalars.values())
    exact = np.float32 if loads.is_carried.all() else np.float64
    return tuple(loads.names), tuple(loads.scalars), tuple(column.astype(exact).tobytes() for column in columns)
