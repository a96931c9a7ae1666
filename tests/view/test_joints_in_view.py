"""Joints in the real 3D view, judged by the pixels that FreeCAD draws."""

import numpy as np
import pytest

from mecajoints import host
from mecajoints.checks.findings import Verdict
from mecajoints.document import results, storage
from support.panels import shown_verdicts
from support.viewing import (
    add_joint,
    add_part,
    around,
    box,
    canvas,
    cylinder,
    hues,
    keyed_shaft,
    layer,
    middle_of,
    on_screen,
    saved_picture,
    set_loads,
    switch,
    tags,
    tee,
)
from support.window import in_window

IN_THE_KEY = (15, 0, 52)
LIGHT, HEAVY = {"torque": "60 N*m"}, {"torque": "600 N*m"}


def key_hues(window):
    return {name for name, count in hues(around(window, saved_picture(window), IN_THE_KEY)).items() if count}


def tree_icon_hues(obj):
    from mecajoints.gui.qt import QtGui

    image = obj.ViewObject.Icon.pixmap(64, 64).toImage()
    corner = [QtGui.QColor(image.pixel(x, y)).getRgbF()[:3] for x in range(34, 54) for y in range(34, 54)]
    counts = hues(corner)
    return max(counts, key=counts.get)


@in_window()
def test_a_key_inside_its_hub_shows_its_verdict_in_colour_label_and_tree(window):
    document = window.new_document()
    key = keyed_shaft(document, LIGHT)
    window.look()
    for loads, hue, verdict in (([LIGHT], "green", "pass"), ([HEAVY], "red", "fail"), ([], "amber", "unchecked")):
        set_loads(key, *loads)
        document.recompute()
        assert key_hues(window) == {hue}  # with no turn of the event loop since the change
        window.settle()
        (tag,) = tags(document)
        assert (tag.caption.name, tag.caption.verdict) == ("Key", Verdict(verdict))
        assert tree_icon_hues(key) == hue
    assert tag.caption.figure == "unchecked"
    switch(ShowLegend=False)
    assert hues(saved_picture(window))["green"] == 0


@in_window()
def test_each_screw_in_its_hole_has_its_own_shade(window):
    document = window.new_document()
    holes = [cylinder(6.75, 40, (x, y, -20)) for x in (0, 70, 140) for y in (0, 70)]
    add_part(document, "Plate", box((400, 230, 10), (-30, -80, 0)).cut(holes))  # wide, so that the screws fail first
    add_part(document, "Post", box((200, 300, 15), (-30, -115, -15)).cut(holes))
    document.recompute()
    load = {"force": ["0 N", "-60 kN", "0 N"], "at": [340, 35, 0]}
    add_joint(document, "bolts", "Bolts", [(250, 35, 10)], load, grade="8.8", material="S235")
    document.recompute()
    window.look()
    window.picture("view-bolts")
    switch(ShowLegend=False, ShowLoads=False, ShowLabels=False)
    pixels = saved_picture(window)
    # The corner screws take the most of the moment, and the middle ones the least.
    corner, middle = (around(window, pixels, (x, 0, -8), 1) for x in (140, 70))
    assert hues(corner)["red"] == 9
    assert corner[..., 1].mean() < middle[..., 1].mean() - 0.1
    assert hues(pixels)["green"] == 0


@in_window()
def test_no_green_outlives_a_lost_part_a_fault_or_a_deletion(window):
    from mecajoints.gui.view import provider

    document = window.new_document()
    key = keyed_shaft(document, LIGHT)
    switch(ShowLegend=False)
    window.look()

    def green():
        window.settle()
        return hues(saved_picture(window))["green"]

    assert green() > 500
    for name in ("Shaft", key.Name):
        document.openTransaction("Delete")
        document.removeObject(name)
        document.recompute()
        document.commitTransaction()
        assert green() == 0
        assert [tag.caption.verdict for tag in tags(document)] == [Verdict.UNCHECKED] * (name == "Shaft")
        document.undo()
        document.recompute()
        assert green() > 500

    window.expect("ZeroDivisionError|Traceback|provider.py|test_joints_in_view|~~|\\^\\^")
    kept, provider.look_of = provider.look_of, lambda *given: 1 / 0
    try:
        set_loads(key, {"torque": "61 N*m"})
        document.recompute()
        assert green() == 0
        assert tree_icon_hues(key) == "amber"
    finally:
        provider.look_of = kept


@in_window()
def test_the_model_is_picked_fitted_and_coloured_as_if_there_were_no_joint(window):
    from mecajoints.gui.qt import Gui

    document = window.new_document()
    weld = tee(document, {"force": ["0 N", "0 N", "5 kN"], "at": [50, 0, 5000]})
    colours = [tuple(obj.ViewObject.DiffuseColor) for obj in (document.Plate, document.Web)]
    window.look()
    fitted = window.view.getCameraNode().height.getValue()

    def picks():
        found = []
        for under_the_bead in ((20, -5, 0), (30, -5, 4), (100, -5, 3), (70, -9, 0)):
            window.click_model(under_the_bead)
            found += [(picked.ObjectName, *picked.SubElementNames) for picked in Gui.Selection.getSelectionEx()]
            Gui.Selection.clearSelection()
        return found

    with_weld = picks()
    assert {element[:4] for _, element in with_weld} == {"Edge", "Face"}
    document.removeObject(weld.Name)
    window.look()
    assert picks() == with_weld
    assert window.view.getCameraNode().height.getValue() == pytest.approx(fitted, rel=1e-3)
    assert [tuple(obj.ViewObject.DiffuseColor) for obj in (document.Plate, document.Web)] == colours


@in_window()
def test_a_label_selects_its_joint_and_a_double_click_edits_it(window):
    from mecajoints.gui.qt import Gui

    document = window.new_document()
    key = keyed_shaft(document, LIGHT)
    window.look()

    def click_label(**how):
        window.click(canvas(window), middle_of(window, tags(document)[0]), **how)

    click_label()
    assert Gui.Selection.getSelection() == [key]
    window.settle(0.5)
    click_label(control=True)
    assert Gui.Selection.getSelection() == []
    window.settle(0.5)
    click_label(double=True)
    window.until(Gui.Control.activeDialog)


@in_window()
def test_hiding_a_joint_or_its_folder_and_each_switch_take_effect(window):
    document = window.new_document()
    key = keyed_shaft(document, LIGHT)
    window.look()
    for hidden in (key, document.getObject(storage.GROUP)):
        hidden.ViewObject.Visibility = False
        assert not any(hues(saved_picture(window)).values())
        hidden.ViewObject.Visibility = True
        assert key_hues(window) == {"green"}
    window.command("ShowLegend", 0)
    assert hues(saved_picture(window))["red"] == 0
    assert hues(saved_picture(window))["blue"] > 100
    window.command("ShowLoads", 0)
    assert hues(saved_picture(window))["blue"] == 0
    for name in ("ShowBodies", "ShowThroughParts"):
        window.command(name, 0)
        assert key_hues(window) == set()
        window.command(name, 1)
    window.command("ShowLabels", 0)
    assert key_hues(window) == {"green"}
    window.settle()
    assert tags(document) == []


@in_window()
def test_size_and_colours_follow_the_preferences_but_not_the_zoom(window):
    from mecajoints.gui.view import style

    document = window.new_document()
    keyed_shaft(document, LIGHT)
    window.look()

    def label_width():
        window.settle()
        return tags(document)[0].box[2] - tags(document)[0].box[0]

    usual = label_width()
    for camera in ("Perspective", "Orthographic"):
        window.view.setCameraType(camera)
        window.view.zoomOut()
        assert label_width() == usual
        assert tags(document)[0].tip == pytest.approx(on_screen(window, (14.5, 0, 40)), abs=3)
    window.look()
    style.parameters().SetInt("SymbolSize", 200)
    assert label_width() == pytest.approx(2 * usual, rel=0.05)
    style.parameters().SetInt("SymbolSize", 100)
    style.parameters().SetUnsigned("PassColour", 0x0050FFFF)
    assert key_hues(window) == {"blue"}


@in_window()
def test_a_second_view_and_pictures_of_any_size_show_the_joint(window):
    from mecajoints.gui.qt import Gui

    document = window.new_document()
    keyed_shaft(document, HEAVY)
    window.look()
    before = tags(document)
    small, large = (hues(saved_picture(window, size)) for size in ((700, 900), (2800, 1800)))
    assert small["blue"] > 100
    assert large["blue"] == pytest.approx(4 * small["blue"], rel=0.5)
    assert tags(document) == before  # the mouse still finds the window's own labels
    Gui.runCommand("Std_ViewCreate")
    window.settle(0.3)
    assert [tag.caption.name for tag in layer(document, 1).annotations.placed if tag.caption] == ["Key"]
    Gui.runCommand("Std_CloseActiveWindow")
    window.settle(0.2)
    set_loads(storage.joints_of(document)[0], LIGHT)
    document.recompute()
    assert key_hues(window) == {"green"}


@in_window()
def test_a_section_view_cuts_the_model_but_not_the_labels(window):
    document = window.new_document()
    keyed_shaft(document, LIGHT)
    window.look()
    whole = hues(saved_picture(window))
    app = host.App
    for turn in (90, -90, 0, 180):
        plane = app.Placement(app.Vector(0, 0, 40), app.Rotation(app.Vector(1, 0, 0), turn))
        window.view.toggleClippingPlane(1, False, True, plane)
        window.settle(0.1)
        cut = hues(saved_picture(window))
        window.view.toggleClippingPlane(0)
        assert (cut["red"], cut["blue"]) == pytest.approx((whole["red"], whole["blue"]), rel=0.2)


@in_window()
def test_a_spotlight_and_a_zoom_leave_the_document_alone(window):
    from mecajoints.gui.view import spotlight
    from mecajoints.gui.view.layer import free_span

    document = window.new_document()
    key = keyed_shaft(document, LIGHT)
    window.look()
    plain, undo_steps, objects = saved_picture(window), document.UndoCount, document.Objects
    result, model = results.result_of(key), results.model_of(document)
    spotlight.show(document, result, [model.part("Shaft")], [model.part("Hub")])
    lit = saved_picture(window, keep="view-spotlight")
    assert len(tags(document, pictured=True)) == 1
    red, _, blue = around(window, lit, (0, 0, 100)).mean((0, 1))
    assert blue > red + 0.15
    spotlight.clear(document)
    assert np.abs(saved_picture(window) - plain).mean() < 0.002
    assert (document.UndoCount, document.Objects) == (undo_steps, objects)
    assert not any("Touched" in obj.State for obj in objects)

    for camera in ("Perspective", "Orthographic"):
        window.view.setCameraType(camera)
        spotlight.zoom_to(document, result)
        window.settle()
        ends = np.array([on_screen(window, (14.5, 0, z)) for z in (20, 60)])
        width, height = window.view.getSize()
        assert ends[:, 0].mean() == pytest.approx(np.mean(free_span(width, height)), abs=0.03 * width)
        assert ends[:, 1].mean() == pytest.approx(height / 2, abs=0.03 * height)
        assert 0.1 * height < np.ptp(ends[:, 1]) < 0.5 * height
        spotlight.fit_model(document)
        window.settle()
        extremes = np.array([on_screen(window, at) for at in ((0, 0, -20), (0, 0, 100), (25, 25, 40), (-25, -25, 40))])
        left, right = free_span(width, height)
        assert ((extremes > (left, 0)) & (extremes < (right, height))).all()
        assert np.ptp(extremes[:, 1]) > 0.4 * height


@in_window()
def test_a_frozen_joint_that_is_edited_does_not_stay_green(window):
    import FreeCADGui as Gui

    if "Std_ToggleFreeze" not in Gui.listCommands():
        pytest.skip("this FreeCAD cannot freeze an object")
    document = window.new_document()
    weld = tee(document, {"force": ["60 kN", "0 N", "0 N"]})
    window.look()
    window.command("CheckAll")
    Gui.Selection.addSelection(weld)
    Gui.runCommand("Std_ToggleFreeze")
    Gui.Selection.clearSelection()
    assert (window.until(lambda: tags(document))[0].caption.verdict.value, shown_verdicts(window)) == ("pass", {"pass"})
    weld.Throat = "1 mm"
    window.until(lambda: tags(document)[0].caption.verdict.value != "pass", 5)
    window.until(lambda: "pass" not in shown_verdicts(window), 5)
