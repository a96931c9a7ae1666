"""Welded frames of solid bars and tubes, solved through the load path."""

import numpy as np

from mecajoints.assembly.loading import ROLES, Applied
from mecajoints.assembly.part_inputs import read_told
from mecajoints.assembly.scan import scan
from mecajoints.assembly.study import study
from mecajoints.examples.shapes import block
from mecajoints.geometry.nearest import pick_at
from mecajoints.geometry.patches import patch_of
from mecajoints.joints import kind_named
from mecajoints.joints.base.evaluate import Joint
from mecajoints.joints.base.inputs import read_all


def _picked(model, spot):
    """A point, or a part's name and a point."""
    return pick_at(model, spot[1], model.part(spot[0])) if len(spot) == 2 else pick_at(model, spot)


def told(model, up=None, **settings):
    """The model, with a dictionary of role, material and mass for some of its parts."""
    return model.told({model.part(name).id: read_told(given) for name, given in settings.items()}, up)


def applied(model, role, *pick, name=None, **typed):
    patches = tuple(patch_of(_picked(model, point)) for point in pick)
    return Applied(name or role, ROLES[role], read_all(ROLES[role].all_inputs, typed), patches)


def joint(model, kind, name, *pick, **typed):
    kind = kind_named(kind)
    picks = tuple(_picked(model, point) for point in pick)
    site = kind.measure(model, picks)
    return Joint(name, kind, read_all(kind.all_inputs, typed), site=site, model=model, picks=picks)


def found_joints(model):
    return [found.joint for found in scan(model).found if found.confident]


def solved(model, joints, *items):
    return study(joints, model, items)


def carried(found, index, part, about, case=0):
    """The force and moment that `part`'s side puts on a joint, about a point."""
    loads = found.path.loads[index]
    sign = 1 if part in found.joints[index].site.sides[0] else -1
    moment = loads.moment[case] + np.cross(loads.at[case] - about, loads.force[case])
    return sign * loads.force[case], sign * moment


def newtons(*components):
    return [f"{x} N" for x in components]


def portal(span=2000.0, height=1500.0, side=30.0):
    """Square bars whose centre lines are `span` and `height`. The beam is let in between the posts."""
    half = side / 2
    return {
        "Left": block((-half, -half - 5, 0), (half, half + 5, height + half + 10)),
        "Right": block((span - half, -half - 5, 0), (span + half, half + 5, height + half + 10)),
        "Beam": block((half, -half, height - half), (span - half, half, height + half)),
    }
