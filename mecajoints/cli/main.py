"""The `mecajoints` command. Each subcommand is a module with `add_to(commands)`, which sets `run(arguments)`."""

import argparse
import atexit
import gc
import importlib
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from mecajoints import host, language
from mecajoints.cli import relaunch
from mecajoints.cli.output import BAD_INPUT, one_line
from mecajoints.cli.waiting import progress_shown
from mecajoints.errors import InputError, MecaJointsError
from mecajoints.language import tr
from mecajoints.version import VERSION

COMMANDS = ("check", "scan", "size", "symbols", "kinds")
EXAMPLES = """\
  mecajoints scan frame.step -o frame.toml
  mecajoints check frame.toml --report note.pdf
  mecajoints check frame.FCStd --loads loads.csv --json
  mecajoints size frame.toml
  mecajoints symbols frame.toml -o symbols
  mecajoints kinds weld"""


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: object) -> None:
        super().__init__(formatter_class=argparse.RawDescriptionHelpFormatter, allow_abbrev=False, **options)  # type: ignore[arg-type]

    def error(self, message: str) -> NoReturn:
        raise InputError(tr("{cause}; see {command} --help", cause=message, command=self.prog))


def _parser(words: Sequence[str] = ()) -> argparse.ArgumentParser:
    """With only the command that `words` begin with, since each one has much to import; else with all."""
    parser = _Parser(
        prog="mecajoints",
        description=str(tr("Check welds, bolts, keys and other joints, measured from a model or typed in.")),
        epilog=f"{tr('Examples:')}\n{EXAMPLES}\n\n{tr('Exit status: 0 pass, 1 fail, 2 bad input, 3 unchecked.')}",
    )
    parser.add_argument("--version", action="version", version=f"MecaJoints {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name in [word for word in words[:1] if word in COMMANDS] or COMMANDS:
        importlib.import_module(f"mecajoints.cli.{name}").add_to(commands)
    for name, command in commands.choices.items():
        examples = "\n".join(line for line in EXAMPLES.splitlines() if line.split()[1] == name)
        command.epilog = command.epilog or f"{tr('Examples:')}\n{examples}"
    for command in (parser, *commands.choices.values()):
        command.add_argument("--lang", choices=language.LANGUAGES, help=str(tr("the language of all that is written")))
    return parser


def _language(words: Sequence[str]) -> str:
    """Read ahead of the parser, whose own help and errors are translated."""
    parser = _Parser(add_help=False)
    parser.add_argument("--lang", default="en")
    return parser.parse_known_args(words)[0].lang


def _tune_own_process() -> None:
    gc.set_threshold(1_000_000)  # tables of faces hold no cycles worth looking for
    atexit.register(gc.freeze)  # nor need they be taken apart at the end
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # on such small matrices, its other threads only spin


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    if argv is None:
        _tune_own_process()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        with language.using(_language(words)):
            return _run(words)
    except MecaJointsError as error:
        return _refuse(error)
    except KeyboardInterrupt:
        return 130


def _run(words: list[str]) -> int:
    try:
        try:
            arguments = _parser(words).parse_args(words)
            with host.silenced(), progress_shown():
                output = arguments.run(arguments)
        except (host.FreeCADMissing, ModuleNotFoundError) as error:
            if isinstance(error, ModuleNotFoundError) and error.name != "numpy":
                raise
            return relaunch.under_freecad(words, error)
    except MecaJointsError as error:
        return _refuse(error)
    except Exception as error:  # Python's own exit status, 1, would read as a verdict
        if os.environ.get("MECAJOINTS_DEBUG"):
            raise
        return _refuse(tr("internal error, which MECAJOINTS_DEBUG=1 shows in full: {cause}", cause=repr(error)))
    try:
        print(output.text, flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return output.status


def _refuse(cause: object) -> int:
    print(f"mecajoints: {one_line(cause)}", file=sys.stderr)
    return BAD_INPUT
