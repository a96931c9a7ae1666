"""Models with joints, and reading what the 3D view draws of them. For tests that run in the window."""

import numpy as np

from mecajoints import host
from mecajoints.document import objects, properties, results
from mecajoints.geometry.nearest import pick_at
from mecajoints.geometry.search import Search
from mecajoints.joints import kind_named
from mecajoints.joints.base.inputs import read_all
from mecajoints.joints.base.loads import Loads


def add_part(document, name, shape):
    part = document.addObject("Part::Feature", name)
    part.Shape = shape
    return part


def box(size, corner):
    return host.Part.makeBox(*size, host.App.Vector(*corner))


def cylinder(radius, height, foot):
    return host.Part.makeCylinder(radius, height, host.App.Vector(*foot))


def add_joint(document, kind, name, points, *loads, **typed):
    """Inputs and loads are written as in a job file."""
    kind, model = kind_named(kind), results.model_of(document)
    picks = [pick_at(model, point) for point in points]
    return objects.create(
        document, kind, name, picks, read_all(kind.all_inputs, typed), Loads.read(loads, kind.scalars)
    )


def add_applied(document, role, name, points, **typed):
    picks = [pick_at(results.model_of(document), point) for point in points]
    made = objects.create(document, role, name, picks, read_all(role.all_inputs, typed))
    document.recompute()
    return made


def frame_welds(document, count):
    """So many of the welds that are found in a model: most pass, some fail and some have no load."""
    kind = kind_named("weld")
    found = [proposal for proposal in kind.find(Search(results.model_of(document))) if proposal.confidence >= 0.5]
    made = []
    for number, proposal in enumerate(found[:: max(1, len(found) // count)][:count]):
        cases = [] if number % 6 == 4 else [{"force": ["1 kN", "1 kN", f"{400 if number % 6 == 1 else 2 + number} kN"]}]
        typed = read_all(kind.all_inputs, {"material": "S235"} | ({"process": "135"} if number % 4 == 0 else {}))
        made.append(
            objects.create(document, kind, None, proposal.picks, {**proposal.inputs, **typed}, Loads.read(cases))
        )
    document.recompute()
    return made


def set_loads(obj, *loads):
    properties.set_loads(obj, Loads.read(loads))


def keyed_shaft(document, *loads, name="Key"):
    """A Ø30 shaft along z. Its 8 × 7 key, from z = 20 to 60, is wholly inside the hub."""
    add_part(document, "Shaft", cylinder(15, 120, (0, 0, -20)).cut(box((10, 8, 40), (11, -4, 20))))
    bore = cylinder(15, 60, (0, 0, 10)).fuse(box((18.3, 8, 60), (0, -4, 10)))
    add_part(document, "Hub", cylinder(35, 60, (0, 0, 10)).cut(bore))
    document.recompute()
    key = add_joint(
        document, "key", name, [(11, 0, 40)], *loads, allowable_pressure="100 MPa", allowable_shear="60 MPa"
    )
    document.recompute()
    return key


def tee(document, *loads, x=0, name="Weld", **typed):
    """A 100 × 10 × 80 web on a plate, with a fillet on each side."""
    add_part(document, "Plate", box((140, 100, 12), (x - 20, -50, -12)))
    add_part(document, "Web", box((100, 10, 80), (x, -5, 0)))
    document.recompute()
    typed = {"throat": "5 mm", "material": "S235"} | typed
    weld = add_joint(document, "weld", name, [(x + 50, -5, 0), (x + 50, 5, 0)], *loads, **typed)
    document.recompute()
    return weld


def bench(document):
    """Drawn with Y up: four legs and two rails of 40 × 40 × 3 tube, two more rails between, and a loose top."""

    def tube(size, corner):
        inner = [length - 6 if length == 40 else length for length in size]
        return box(size, corner).cut(box(inner, [x + 3 * (n == 40) for x, n in zip(corner, size, strict=True)]))

    for z in (0, 460):
        add_part(document, "Rail", tube((900, 40, 40), (0, 660, z)))
        for x in (60, 800):
            add_part(document, "Leg", tube((40, 660, 40), (x, 0, z)))
    for x in (60, 800):
        add_part(document, "Tie", tube((40, 40, 420), (x, 660, 40)))
    add_part(document, "Top", box((1000, 20, 600), (-50, 700, -50)))
    document.recompute()
    return document


def layer(document, number=0):
    from mecajoints.gui.view.scene import scene_of

    return scene_of(document).layers[number]


def tags(document, pictured=False):
    """The labels and symbols of the window's last frame, or of the last saved picture."""
    annotations = layer(document).pictured if pictured else layer(document).annotations
    return [placed for placed in annotations.placed if placed.number is not None]


def canvas(window):
    from mecajoints.gui.qt import QtWidgets

    return window.main.findChild(QtWidgets.QMdiArea).currentSubWindow().findChild(QtWidgets.QGraphicsView).viewport()


def middle_of(window, placed):
    """As a point of the canvas."""
    from mecajoints.gui.qt import QtCore

    left, bottom, right, top = placed.box
    return QtCore.QPoint(int(left + right) // 2, canvas(window).height() - int(bottom + top) // 2)


def overlap(first, second):
    return first[0] < second[2] and second[0] < first[2] and first[1] < second[3] and second[1] < first[3]


def saved_picture(window, size=None, background="White", keep=None):
    """`view.saveImage` as (rows, columns, 3) from 0 to 1, the bottom row first."""
    from mecajoints.gui.qt import QtGui
    from support.desk import PICTURES

    PICTURES.mkdir(parents=True, exist_ok=True)
    file = str(PICTURES / f"{keep}.png" if keep else window.folder / "view.png")
    window.view.saveImage(file, *(size or window.view.getSize()), background)
    image = QtGui.QImage(file).convertToFormat(QtGui.QImage.Format_RGBA8888)
    pixels = np.frombuffer(bytes(image.constBits()), np.uint8).reshape(image.height(), image.width(), 4)
    return pixels[::-1, :, :3] / 255


def hues(pixels):
    """How many pixels are plainly green, red, amber or blue."""
    red, green, blue = np.reshape(pixels, (-1, 3)).T
    return {
        "green": int(((green > red + 0.12) & (green > blue + 0.1)).sum()),
        "red": int(((red > green + 0.25) & (abs(green - blue) < 0.06)).sum()),
        "amber": int(((red > green + 0.08) & (green > blue + 0.2)).sum()),
        "blue": int(((blue > green + 0.22) & (green > red + 0.1)).sum()),
    }


def on_screen(window, point):
    project = getattr(window.view, "getPointOnViewport", None) or window.view.getPointOnScreen
    return project(host.App.Vector(*point))


def around(window, pixels, point, reach=2):
    x, y = on_screen(window, point)
    return pixels[y - reach : y + reach + 1, x - reach : x + reach + 1]


def switch(**states):
    from mecajoints.gui.view import style

    for name, state in states.items():
        style.parameters().SetBool(name, state)
