"""mecajoints scan"""

from argparse import Namespace
from pathlib import Path
from typing import Any

from mecajoints import files
from mecajoints.cli.output import Output, as_json
from mecajoints.document import objects, results
from mecajoints.document.accepting import accept_unseen, scan_document
from mecajoints.document.opening import open_model, require_document_name, save_copy
from mecajoints.errors import InputError, located
from mecajoints.jobs.writing import job_text
from mecajoints.language import tr
from mecajoints.report.as_json import scan_json
from mecajoints.report.as_text import scan_text


def add_to(commands: Any) -> None:
    purpose = str(tr("find the joints of a model"))
    parser = commands.add_parser("scan", help=purpose, description=purpose)
    parser.add_argument("model", type=Path, metavar="MODEL.step|MODEL.FCStd")
    parser.add_argument("--json", action="store_true", help=str(tr("print the result as JSON")))
    parser.add_argument("-o", "--output", type=Path, metavar="JOB.toml", help=str(tr("write the joints as a job file")))
    parser.add_argument("--save", type=Path, metavar="OUT.FCStd", help=str(tr("save the model with the sure joints")))
    parser.set_defaults(run=_scan)


def _scan(arguments: Namespace) -> Output:
    if arguments.output:
        if arguments.output.suffix.lower() != ".toml":
            raise InputError(tr("{file}: a job file's name must end in .toml", file=arguments.output))
        files.require_writable(arguments.output)
    if arguments.save:
        require_document_name(arguments.save)
        files.require_writable(arguments.save)
    document = open_model(arguments.model)
    objects.adopt(document)
    with located(str(arguments.model)):
        found = scan_document(document)
    model = results.model_of(document)
    if arguments.output:
        files.write_text(arguments.output, job_text(found, model, arguments.model, arguments.output))
    if arguments.save:
        accept_unseen(document, found)
        save_copy(document, arguments.save)
    return as_json(scan_json(found, model)) if arguments.json else Output(scan_text(found, model))
