"""Tests that run inside the real FreeCAD window.

    @in_window(language="fr", theme="dark")
    def test_the_panel_opens(window):
        window.command("Weld")
        window.picture("weld-panel")

The body runs in FreeCAD, where `window` is a `support.desk.Desk`; other arguments must be parameters that JSON can
carry. Import FreeCADGui and `mecajoints.gui` inside the body. A traceback or a warning in the Report view fails the
test. Tests that ask for the same settings share one FreeCAD, on its own X server and in a throw-away profile.
"""

import atexit
import functools
import inspect
import json
import os
import select
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import pytest

from support.shared import PROJECT

START_SECONDS = 180
_CONFIGURATION = """<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp"><FCParamGroup Name="Preferences">
<FCParamGroup Name="General">
  <FCText Name="AutoloadModule">PartWorkbench</FCText><FCText Name="Language">{language}</FCText>
  <FCBool Name="ShowSplasher" Value="0"/>
</FCParamGroup>
<FCParamGroup Name="MainWindow">{theme}</FCParamGroup>
<FCParamGroup Name="Themes">
  <FCUInt Name="ThemeAccentColor1" Value="1252392959"/><FCUInt Name="ThemeAccentColor2" Value="3027763199"/>
  <FCUInt Name="ThemeAccentColor3" Value="{paper}"/>
</FCParamGroup>
<FCParamGroup Name="Dialog"><FCBool Name="DontUseNativeDialog" Value="1"/></FCParamGroup>
<FCParamGroup Name="Document"><FCBool Name="AutoSaveEnabled" Value="0"/></FCParamGroup>
<FCParamGroup Name="NotificationArea"><FCBool Name="NonIntrusiveNotificationsEnabled" Value="0"/></FCParamGroup>
<FCParamGroup Name="OutputWindow">
  <FCBool Name="checkShowReportViewOnWarning" Value="0"/><FCBool Name="checkShowReportViewOnError" Value="0"/>
</FCParamGroup>
<FCParamGroup Name="View">
  <FCBool Name="UseNavigationAnimations" Value="0"/><FCInt Name="AntiAliasing" Value="0"/>{background}
  <FCInt Name="DockOverlayDelay" Value="0"/><FCInt Name="DockOverlayAnimationDuration" Value="0"/>
</FCParamGroup>
<FCParamGroup Name="Mod"><FCParamGroup Name="Spreadsheet">{cells}</FCParamGroup><FCParamGroup Name="Start">
  <FCBool Name="ShowOnStartup" Value="0"/><FCBool Name="FirstStart2024" Value="0"/>
</FCParamGroup></FCParamGroup>
</FCParamGroup></FCParamGroup></FCParamGroup></FCParameters>
"""


@dataclass(frozen=True)
class Settings:
    language: str = "en"
    theme: str = "light"
    screen: tuple[int, int] = (1366, 768)


def freecad_program():
    """That of this Python's own installation, such as a conda environment, or else the one on the path."""
    path = os.pathsep.join([str(Path(sys.base_prefix, "bin")), os.environ.get("PATH", "")])
    return shutil.which("freecad", path=path) or shutil.which("FreeCAD", path=path)


def _theme(theme):
    """The style sheet and the background that this FreeCAD ships for a theme."""
    share = Path(freecad_program()).parents[1] / "share"
    sheets = next(share.glob("freecad"), share) / "Gui" / "Stylesheets"  # Debian's, or conda's
    name = f"FreeCAD {theme.title()}"
    if (sheets / "FreeCAD.qss").exists():
        texts = {"StyleSheet": "FreeCAD.qss", "Theme": name, "QtStyle": "FreeCAD"}
    elif (sheets / f"{name}.qss").exists():
        texts = {"StyleSheet": f"{name}.qss", "Theme": name}
    else:
        texts = {"StyleSheet": "ProDark.qss"} if theme == "dark" else {}
    colour = 0x1F1F1FFF if theme == "dark" else 0xF7F7F7FF
    plain = '<FCBool Name="Gradient" Value="0"/><FCBool Name="Simple" Value="1"/>'
    background = f'{plain}<FCUInt Name="BackgroundColor" Value="{colour}"/>' if "Theme" in texts else ""
    return "".join(f'<FCText Name="{key}">{value}</FCText>' for key, value in texts.items()), background


def make_profile(folder, settings, addon=PROJECT):
    """Fill `folder` with a user's files, `addon` linked into Mod. Gives FreeCAD's command line and environment."""
    (folder / "Mod").mkdir(parents=True, exist_ok=True)
    if addon is not None:
        (folder / "Mod" / "MecaJoints").symlink_to(addon)
    theme, background = _theme(settings.theme)
    language = {"en": "English", "fr": "French"}[settings.language]
    paper = 0x181D2AFF if settings.theme == "dark" else 0xC7DEF9FF  # of task panels in FreeCAD 1.0's themes
    # Choosing "FreeCAD Dark" sets these too; its style sheet alone leaves a spreadsheet's text black.
    inks = ("TextColor", "PositiveNumberColor", "NegativeNumberColor") if "FreeCAD Dark" in theme else ()
    cells = "".join(f'<FCText Name="{name}">#f8f9fa</FCText>' for name in inks)
    configuration = _CONFIGURATION.format(
        language=language, theme=theme, background=background, paper=paper, cells=cells
    )
    (folder / "user.cfg").write_text(configuration)
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("XDG_", "WAYLAND", "QT_"))}
    environment |= {name: str(folder) for name in ("HOME", "FREECAD_USER_HOME", "XDG_RUNTIME_DIR", "TMPDIR")}
    environment |= {"QT_QPA_PLATFORM": "xcb", "LIBGL_ALWAYS_SOFTWARE": "1", "LP_NUM_THREADS": "0", "LANG": "C.UTF-8"}
    return [freecad_program(), "-u", str(folder / "user.cfg"), "-s", str(folder / "system.cfg")], environment


def start_display(screen):
    """An X server that ends by itself once its last client has gone, and its name."""
    reading, writing = os.pipe()
    size = "{}x{}x24".format(*screen)
    options = ["-displayfd", str(writing), "-screen", "0", size, "-dpi", "96", "-nolisten", "tcp", "-terminate", "20"]
    server = subprocess.Popen(["Xvfb", *options], pass_fds=[writing], stderr=subprocess.DEVNULL)
    os.close(writing)
    with os.fdopen(reading) as pipe:
        return server, f":{pipe.readline().strip()}"


class Session:
    """One running FreeCAD. With `profile`, it starts from a folder that the caller has filled and will remove."""

    def __init__(self, settings, profile=None):
        self._scratch = tempfile.TemporaryDirectory(prefix="mecajoints-window-")
        self.folder = Path(self._scratch.name)
        command, environment = make_profile(profile or self.folder, settings, None if profile else PROJECT)
        self.display, name = start_display(settings.screen)
        their_orders, orders = os.pipe()
        answers, their_answers = os.pipe()
        log, script = self.folder / "freecad.log", self.folder / "serve_tests.py"
        script.write_text(
            f"import sys\nsys.path.insert(0, {str(PROJECT / 'tests')!r})\nfrom support import desk\n"
            f"desk.serve({their_orders}, {their_answers}, {str(log)!r}, {settings.language!r}, {settings.theme!r})\n"
        )
        with (self.folder / "output").open("w") as output:
            self.process = subprocess.Popen(
                [*command, "--log-file", str(log), str(script)],
                env=environment | {"DISPLAY": name},
                cwd=self.folder,
                pass_fds=[their_orders, their_answers],
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
            )
        os.close(their_orders)
        os.close(their_answers)
        self._orders, self._answers = os.fdopen(orders, "w"), os.fdopen(answers)
        self.running = True
        if failure := self._answer(START_SECONDS).get("failure"):
            self.close()
            pytest.fail(failure, pytrace=False)

    def run(self, function, arguments, seconds=180):
        """Call a module-level function in FreeCAD, and give what it returns."""
        order = {"file": inspect.getfile(function), "name": function.__name__, "arguments": arguments}
        print(json.dumps(order | {"seconds": seconds}, default=str), file=self._orders, flush=True)
        answer = self._answer(seconds + 5)
        print(answer.get("printed", ""), end="")
        if "skip" in answer:
            pytest.skip(answer["skip"])
        if "failure" in answer:
            pytest.fail(answer["failure"], pytrace=False)
        return answer.get("value")

    def _answer(self, seconds):
        ready = select.select([self._answers], [], [], seconds)[0]
        if line := ready and self._answers.readline():
            return json.loads(line)
        output = (self.folder / "output").read_text(errors="replace")
        output = "\n".join(line[:200] for line in output.splitlines() if "Binary file" not in line)[-8000:]
        self.close()
        return {"failure": f"FreeCAD {'ended' if ready else 'did not answer'}:\n{output}"}

    def close(self):
        if self.running:
            self.running = False
            self.process.kill()
            self.process.wait()
            self.display.terminate()
            self.display.wait()
            self._orders.close()
            self._answers.close()
            self._scratch.cleanup()


_sessions = {}


def require_window():
    if missing := [name for name in ("Xvfb", "xdotool") if not shutil.which(name)] + ["freecad"] * (
        not freecad_program()
    ):
        pytest.skip(f"GUI tests need {', '.join(missing)}")


def shared_session(settings):
    if settings not in _sessions or not _sessions[settings].running:
        _sessions[settings] = Session(settings)
        atexit.register(_sessions[settings].close)
    return _sessions[settings]


def in_window(language="en", theme="light", screen=(1366, 768), fresh=False, seconds=180):
    """`fresh` starts a FreeCAD for this test alone, in which the workbench has never been activated."""
    settings = Settings(language, theme, screen)

    def decorate(function):
        @functools.wraps(function)
        def test(**arguments):
            require_window()
            session = Session(settings) if fresh else shared_session(settings)
            try:
                session.run(function, arguments, seconds)
            finally:
                if fresh:
                    session.close()

        signature = inspect.signature(function)
        test.__signature__ = signature.replace(parameters=list(signature.parameters.values())[1:])
        return pytest.mark.gui(test)

    return decorate
