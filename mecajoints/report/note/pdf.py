"""Laying the note's blocks out on A4 pages, with the Qt that FreeCAD ships."""

import base64
import importlib
import math
import re
import sys
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from mecajoints import host
from mecajoints.language import tr
from mecajoints.report.note.markup import PIXELS_PER_MM, STYLE, Block

# In the pixels of the HTML, 96 to the inch.
_LEFT, _TOP, _WIDTH, _HEIGHT = (mm * PIXELS_PER_MM for mm in (18, 15, 177, 264))
_SHARPNESS = 3  # of the pictures, in dots per pixel
_IMAGE = re.compile(r'<img width="(\d+)" height="(\d+)"([^>]*?) src="data:image/svg\+xml;base64,([^"]*)">')


@cache
def _qt() -> tuple[Any, Any, Any]:
    """QtCore, QtGui, and the application that fonts need, which must stay alive."""
    assert host.App is not None  # puts its PySide on the path
    try:
        core, gui = (importlib.import_module(f"PySide.{name}") for name in ("QtCore", "QtGui"))
    except ImportError:
        raise host.FreeCADMissing(
            tr("a PDF needs the Qt of a full FreeCAD, which was not found: write .html instead")
        ) from None
    application = gui.QGuiApplication.instance()
    if application is None:
        arguments = ["mecajoints", *(("-platform", "offscreen") if sys.platform == "linux" else ())]
        core.qInstallMessageHandler(lambda *message: None)  # with no desktop, Qt complains of folders it will not use
        application = gui.QGuiApplication(arguments)
        core.qInstallMessageHandler(None)
    return core, gui, application


def rendered(svg: bytes, width: int, height: int) -> Any:
    """A QImage, on white."""
    core, gui, _ = _qt()
    # Not through QImageReader, whose plug-in for SVG some installations lack.
    renderer = importlib.import_module("PySide.QtSvg").QSvgRenderer(core.QByteArray(svg))
    image = gui.QImage(width, height, gui.QImage.Format_RGB32)
    image.fill(gui.QColor("white"))
    painter = gui.QPainter(image)
    painter.setRenderHint(gui.QPainter.SmoothPixmapTransform)
    renderer.render(painter)
    painter.end()
    return image


def _laid_out(block: Block, device: Any) -> Any:
    core, gui, _ = _qt()
    document = gui.QTextDocument()
    document.documentLayout().setPaintDevice(device)
    document.setDocumentMargin(0)
    document.setDefaultStyleSheet(STYLE)

    def resource(match: re.Match[str]) -> str:
        name = f"picture-{match.start()}"
        image = rendered(base64.b64decode(match[4]), *(_SHARPNESS * int(size) for size in match.group(1, 2)))
        document.addResource(2, core.QUrl(name), image)  # 2 is ImageResource, which PySide 2 and 6 spell differently
        return f'<img width="{match[1]}" height="{match[2]}" src="{name}">'

    # Qt gives headings a size of its own, whatever the style says.
    html = re.sub(r"</h\d>", "</p>", re.sub(r"<(h\d)", r'<p class="\1"', _IMAGE.sub(resource, block.html)))
    document.setHtml(f"<body>{html}</body>")
    document.setTextWidth(_WIDTH)
    return document


def _pieces(blocks: Sequence[Block], device: Any) -> Iterator[tuple[int, str, float, Any, float, float]]:
    """The page, its chapter, the place on it, the text, and the top and height of what to draw of it."""
    core, page, chapter, y = _qt()[0], 0, "", 0.0
    for block in blocks:
        document, chapter = _laid_out(block, device), block.starts or chapter
        height = document.size().height()
        gap = 0 if not y else 9 if block.html.startswith("<h") else 3
        if y and (block.starts or y + gap + height > _HEIGHT):
            page, y, gap = page + 1, 0.0, 0
        if height > _HEIGHT:  # Qt then breaks it between rows, and repeats a table's header
            document.setPageSize(core.QSizeF(_WIDTH, _HEIGHT))
            height = document.documentLayout().frameBoundingRect(document.rootFrame()).height()
            height = min(height, document.pageCount() * _HEIGHT)
        for part in range(max(1, math.ceil(height / _HEIGHT))):
            page, top = page + (part > 0), 0 if part else y + gap
            drawn = min(_HEIGHT, height - part * _HEIGHT)
            yield page, chapter, top, document, part * _HEIGHT, drawn
            y = top + drawn


def as_pdf(blocks: Sequence[Block], title: str, footer: str) -> bytes:
    """Made in memory, since Qt does not tell when it could not write a file to its end."""
    core, gui, _ = _qt()
    buffer = core.QBuffer()
    buffer.open(core.QIODevice.WriteOnly)
    writer = gui.QPdfWriter(buffer)
    writer.setPageLayout(gui.QPageLayout(gui.QPageSize(gui.QPageSize.A4), gui.QPageLayout.Portrait, core.QMarginsF()))
    writer.setResolution(96)
    writer.setTitle(title)
    writer.setCreator("MecaJoints")
    pieces = list(_pieces(blocks, writer))
    painter, pages, current = gui.QPainter(writer), pieces[-1][0] + 1, -1
    try:
        for page, chapter, top, document, start, height in pieces:
            if page != current:
                if current >= 0:
                    writer.newPage()
                current = page
                _footer(painter, footer, chapter, str(tr("Page {number} of {count}", number=page + 1, count=pages)))
            context = gui.QAbstractTextDocumentLayout.PaintContext()
            palette = gui.QPalette()
            palette.setColor(gui.QPalette.Text, gui.QColor("black"))  # not the theme's, which may be white
            context.palette, context.clip = palette, core.QRectF(-1, start, _WIDTH + 2, height + 1)
            painter.save()
            painter.translate(_LEFT, _TOP + top - start)
            painter.setClipRect(context.clip)
            document.documentLayout().draw(painter, context)
            painter.restore()
    finally:
        painter.end()
    return bytes(buffer.data().data())


def _footer(painter: Any, left: str, chapter: str, numbering: str) -> None:
    """A loose page must tell which joint its figures belong to."""
    core, gui, _ = _qt()
    font = gui.QFont("DejaVu Sans")
    font.setPixelSize(9)
    painter.setFont(font)
    painter.setPen(gui.QColor("#495057"))
    y, metrics = _TOP + _HEIGHT + 26, painter.fontMetrics()
    painter.drawLine(core.QLineF(_LEFT, y - 13, _LEFT + _WIDTH, y - 13))
    painter.drawText(core.QPointF(_LEFT, y), metrics.elidedText(left, core.Qt.ElideRight, int(_WIDTH * 0.52)))
    right = " – ".join(filter(None, [metrics.elidedText(chapter, core.Qt.ElideRight, int(_WIDTH * 0.3)), numbering]))
    painter.drawText(core.QPointF(_LEFT + _WIDTH - metrics.horizontalAdvance(right), y), right)
