"""The demo where there is no display: `python3 -m mecajoints.examples FOLDER`."""

import sys
from pathlib import Path

from mecajoints import files, host
from mecajoints.api.standalone import check_file
from mecajoints.document.opening import save_copy
from mecajoints.document.results import study_of
from mecajoints.errors import MecaJointsError
from mecajoints.examples import EXAMPLES
from mecajoints.language import tr
from mecajoints.report.note.pdf import rendered
from mecajoints.report.note.pictures import model_picture


def write_demo(folder: Path) -> str:
    folder.mkdir(parents=True, exist_ok=True)
    example = EXAMPLES[0]
    step, saved, png, *notes = (folder / f"{example.key}.{end}" for end in ("step", "FCStd", "png", "html", "pdf"))
    document = example.build()
    with files.replacing(step) as scratch:
        host.Import.export([document.Assembly], str(scratch))
    save_copy(document, saved)
    results = check_file(saved)
    for note in notes:
        results.write_note(note)
    if picture := model_picture(study_of(document)):
        with files.replacing(png) as scratch:
            rendered(picture.svg.encode(), int(8 * picture.width), int(8 * picture.height)).save(str(scratch))
    return f"{results}\n\n{tr('Written: {files}', files=[*notes, png, step, saved])}"


if __name__ == "__main__":
    try:
        with host.silenced():
            printed = write_demo(Path(sys.argv[1] if len(sys.argv) > 1 else "demo"))
    except MecaJointsError as error:
        sys.exit(str(error))
    print(printed)
