"""mecajoints check"""

import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from mecajoints.checks.findings import Verdict, overall
from mecajoints.cli.output import BAD_INPUT, STATUS, Output, as_json, one_line
from mecajoints.document.opening import require_document_name
from mecajoints.errors import InputError
from mecajoints.files import require_writable
from mecajoints.jobs.running import run
from mecajoints.language import tr
from mecajoints.report.as_json import envelope, study_json
from mecajoints.report.as_text import study_text, table


def add_to(commands: Any) -> None:
    purpose = str(tr("check the joints of job files or FreeCAD documents"))
    parser = commands.add_parser("check", help=purpose, description=purpose)
    parser.add_argument("files", nargs="+", type=Path, metavar="JOB.toml|MODEL.FCStd")
    add_loads_option(parser)
    parser.add_argument("--json", action="store_true", help=str(tr("print the result as JSON")))
    parser.add_argument(
        "--report", type=Path, metavar="NOTE", help=str(tr("write the calculation note (.html or .pdf)"))
    )
    parser.add_argument("--units", choices=("metric", "us"), default="metric", help=str(tr("the units of the note")))
    parser.add_argument("--save", type=Path, metavar="OUT.FCStd", help=str(tr("save the model with its joints")))
    parser.set_defaults(run=_check)


def add_loads_option(parser: Any) -> None:
    help = str(tr("add the load cases of a CSV table; may be given more than once"))
    parser.add_argument("--loads", type=Path, action="append", default=[], metavar="TABLE", help=help)


def _check(arguments: Namespace) -> Output:
    if len(arguments.files) > 1:
        if arguments.report or arguments.save or arguments.loads:
            raise InputError(tr("--loads, --report and --save go with one file only"))
        return _check_several(arguments.files, arguments.json)
    if arguments.report:
        from mecajoints.report.note import require_note_name, write_note

        require_note_name(arguments.report)
        require_writable(arguments.report)
    if arguments.save:
        require_document_name(arguments.save)
        require_writable(arguments.save)
    with run(arguments.files[0], arguments.loads) as done:
        if arguments.report:
            write_note(arguments.report, done.study, done.title, arguments.units)
        for renaming in done.save(arguments.save) if arguments.save else ():
            print(f"mecajoints: {one_line(renaming)}", file=sys.stderr)
    status = STATUS[done.study.verdict.value]
    return as_json(study_json(done.study), status) if arguments.json else Output(study_text(done.study), status)


def _check_several(paths: list[Path], json: bool) -> Output:
    """A bad file does not stop the others, and keeps the whole from passing."""
    files: list[dict[str, Any]] = []
    joints, texts = [], []
    for number, path in enumerate(paths, 1):
        print(f"[{number}/{len(paths)}] {one_line(path)}", file=sys.stderr, flush=True)
        try:
            with run(path) as done:
                study = done.study
        except InputError as error:
            print(f"mecajoints: {one_line(error)}", file=sys.stderr)
            files.append({"file": str(path), "verdict": Verdict.UNCHECKED.value, "error": str(error)})
            continue
        files.append({"file": str(path), "verdict": study.verdict.value})
        if json:
            content = study_json(study)
            joints += [joint | {"file": str(path)} for joint in content["joints"]]
            files[-1] |= {key: content[key] for key in ("warnings", "parts", "doubts")}
        else:
            texts.append(f"{one_line(path)}\n{study_text(study)}")
    verdict = overall([Verdict(entry["verdict"]) for entry in files])
    status = BAD_INPUT if any("error" in entry for entry in files) else STATUS[verdict.value]
    if json:
        return as_json(envelope(verdict, joints) | {"files": files}, status)
    rows = [(e["file"], tr("Bad input") if "error" in e else Verdict(e["verdict"]).title) for e in files]
    return Output("\n\n".join([*texts, table([*rows, (tr("All files"), verdict.title)])]), status)
