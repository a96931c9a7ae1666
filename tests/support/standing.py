"""The fixture that holds what a document stores beyond joints: part settings, up, a floor, names and anchors."""

import warnings

import mecajoints
from mecajoints import host
from support.models import box, tee


def standing_document():
    document = host.App.newDocument("Standing")
    tee(document)
    box(document, "Crate", (60, 60, 60), (-90, -30, 0))
    box(document, "Motor", (30, 30, 30), (150, -15, 0))
    box(document, "Spare", (30, 30, 30), (0, 400, 0))
    mecajoints.set_up(document, "+z")
    mecajoints.set_parts(document, ["Base", "Web"], material="S355")
    mecajoints.set_parts(document, "Motor", role="mass", mass="18 kg")
    mecajoints.set_parts(document, "Spare", role="ignored")
    mecajoints.add_joint(document, "weld", name="Root", pick=[(50, 5, 0), (50, -5, 0)], throat=4)
    mecajoints.add_joint(document, "contact", name="Rest", pick=[(document.Crate, "Face5")], friction=0.3)
    mecajoints.add_support(document, name="Ground", type="floor", friction=0.4)
    mecajoints.add_load(document, name="G", self_weight=True)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        mecajoints.add_load(document, name="G", pick=[(50, 0, 80)], mass="50 kg", at=[50, 0, 90])
    return document
