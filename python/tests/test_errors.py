import pickle

import pytest
from documents import BIKES, OUTSIDE_DL, UNKNOWN_DATATYPE, document

import absorb
from absorb import _call, _native


def test_a_syntax_error_has_file_and_line(tmp_path):
    (path := tmp_path / "broken.ofn").write_text(document("SubClassOf(:A :B)", "SubClassOf(:A)"))
    with pytest.raises(absorb.InputError, match="broken.ofn:3") as caught:
        absorb.load(path)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), copy.file, copy.line) == (absorb.InputError, str(path), 3)


def test_a_missing_import_is_an_error_or_a_warning():
    text = document("Import(<urn:elsewhere>)")
    with pytest.raises(absorb.InputError, match="urn:elsewhere"):
        absorb.parse(text)
    with pytest.warns(absorb.IgnoredLogicWarning, match="urn:elsewhere") as heard:
        reasoner = absorb.Reasoner(absorb.parse(text, ignore_imports=True))
    assert [(it.message.kind, it.filename) for it in heard] == [("missing-import", __file__)]
    assert not reasoner.is_complete


def test_axioms_outside_dl_are_refused_unless_lenient():
    ontology = absorb.parse(document(*OUTSIDE_DL), "a.ofn")
    with pytest.raises(absorb.OutsideDlError, match="lenient") as caught:
        absorb.Reasoner(ontology)
    assert (caught.value.file, caught.value.line) == ("a.ofn", 3)
    with pytest.warns(absorb.IgnoredLogicWarning, match="a.ofn:3"):
        assert absorb.Reasoner(ontology, tolerance="lenient").is_subclass("A", "B")


@pytest.mark.parametrize("task", [absorb.Reasoner, absorb.profile, absorb.compare, absorb.reason])
def test_ignored_logic_is_one_warning_or_under_strict_an_error(task):
    source = document(UNKNOWN_DATATYPE).encode()
    with pytest.warns(absorb.IgnoredLogicWarning, match="strange") as heard:
        task(source)
    assert [(it.message.kind, it.filename) for it in heard] == [("datatype", __file__)]
    with pytest.raises(absorb.IncompleteError, match="strange"):
        task(source, tolerance="strict")


def test_an_unknown_name_gets_a_suggestion():
    with pytest.raises(absorb.QuestionError, match="Bicycle"):
        absorb.Reasoner(BIKES).subclasses("Bicycel")


@pytest.mark.parametrize(
    "setting",
    [
        {"strategy": "fastest"},
        {"tolerance": "fastest"},
        {"task": "fastest"},
        {"search": "fastest"},
        {"disable": ["fastest"]},
        {"weights": {"fastest": 1}},
        {"threads": 0},
        {"budget": -1},
        {"timeout": 0},
        {"timeout": float("nan")},
    ],
)
def test_a_bad_setting_is_named(setting):
    with pytest.raises(absorb.SettingError, match=f"fastest|{next(iter(setting))}"):
        absorb.plan(BIKES, **setting)


def test_an_unknown_keyword_is_not_ignored():
    for task in (absorb.load, absorb.Reasoner, absorb.reason):
        with pytest.raises(TypeError, match="stratgy"):
            task(BIKES, stratgy="none")


def test_a_bad_argument_does_not_cost_the_reasoner_its_work(monkeypatch):
    reasoner = absorb.Reasoner(BIKES)
    monkeypatch.delattr(_native, "prepare")
    with pytest.raises(absorb.SettingError, match="cousins"):
        reasoner.query("Bicycle", "cousins")
    assert reasoner.is_consistent()


def test_a_panic_is_an_exception():
    with pytest.raises(absorb.BugError, match="out of bounds"):
        _call.finish(_native.panic("out of bounds"))
    assert absorb.Reasoner(BIKES).is_consistent()
