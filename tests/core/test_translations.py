import ast
import functools
import json
import string

import pytest

from mecajoints import language
from support.shared import PROJECT

pytestmark = pytest.mark.pure


@functools.cache
def marked():
    return list(_marked())


def _marked():
    """Each literal given to `tr`, with the file it stands in and the values it is given."""
    for file in sorted((PROJECT / "mecajoints").rglob("*.py")):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "tr":
                assert isinstance(node.args[0], ast.Constant), f"{file}:{node.lineno}: tr needs a literal"
                yield node.args[0].value, file.relative_to(PROJECT), {keyword.arg for keyword in node.keywords}


def holes(text):
    return {name for _, name, _, _ in string.Formatter().parse(text) if name}


def test_every_text_is_translated():
    french = language.catalogue("fr")
    missing = {text: file for text, file, _ in marked() if not french.get(text)}
    assert not missing, "\n" + "\n".join(
        f"{file}: {json.dumps(text, ensure_ascii=False)}" for text, file in missing.items()
    )


def test_no_translation_is_left_over():
    assert not set(language.catalogue("fr")) - {text for text, _, _ in marked()}


def test_both_languages_have_the_holes_that_are_filled():
    french = language.catalogue("fr")
    assert not [text for text, _, given in marked() if not holes(text) == holes(french.get(text, text)) == given]


def test_catalogues_agree_with_one_another():
    seen, clashes = {}, []
    for file in sorted((language.CATALOGUES / "fr").glob("*.json")):
        for english, french in json.loads(file.read_text(encoding="utf-8")).items():
            if seen.setdefault(english, (french, file.name))[0] != french:
                clashes.append((english, *seen[english], french, file.name))
    assert not clashes


def test_a_text_is_translated_when_shown_not_when_made():
    text = language.tr("must be above zero, not {value}", value=-2.5)
    with language.using("fr"):
        assert str(text) == "doit être supérieur à zéro, et non -2,5"
    assert str(text) == "must be above zero, not -2.5"
