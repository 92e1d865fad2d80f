import doctest
import inspect

from documents import EXAMPLES

import absorb


def test_the_examples_of_the_manual(monkeypatch):
    monkeypatch.chdir(EXAMPLES.parent)
    text = (EXAMPLES.parent / "docs" / "python.md").read_text().replace("```", "")
    examples = doctest.DocTestParser().get_doctest(text, {}, "python.md", None, 0)
    outcome = doctest.DocTestRunner().run(examples)
    assert outcome.attempted and not outcome.failed


def test_every_public_item_has_a_docstring():
    items = [getattr(absorb, name) for name in absorb.__all__]
    members = [it for item in items if inspect.isclass(item) for name, it in vars(item).items() if name[0] != "_"]
    described = items + [it for it in members if callable(it) or inspect.isdatadescriptor(it)]
    assert [it for it in described if not it.__doc__] == []
