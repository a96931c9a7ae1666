"""mecajoints size"""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any

from mecajoints.assembly.sizing import TARGET, size
from mecajoints.cli.check import add_loads_option
from mecajoints.cli.output import STATUS, Output, as_json
from mecajoints.errors import located
from mecajoints.jobs.running import run
from mecajoints.language import tr
from mecajoints.report.as_json import sizing_json
from mecajoints.report.as_text import sizing_text


def add_to(commands: Any) -> None:
    purpose = str(tr("propose the smallest standard size of each joint"))
    parser = commands.add_parser("size", help=purpose, description=purpose)
    parser.add_argument("file", type=Path, metavar="JOB.toml|MODEL.FCStd")
    parser.add_argument("--target", default="1", help=str(tr("the utilisation not to pass, such as 0.8 (default: 1)")))
    add_loads_option(parser)
    parser.add_argument("--json", action="store_true", help=str(tr("print the result as JSON")))
    parser.set_defaults(run=_size)


def _size(arguments: Namespace) -> Output:
    """The exit status is the verdict with the proposals applied."""
    with located("--target"):
        target = TARGET.read(arguments.target)
    with run(arguments.file, arguments.loads) as done:
        found = done.study
    sizings = size(found, target)
    status = STATUS[replace(found, results=tuple(sizing.after for sizing in sizings.values())).verdict.value]
    if arguments.json:
        return as_json(sizing_json(found, sizings), status)
    return Output(sizing_text(found, sizings), status)
