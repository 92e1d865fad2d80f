import io
import pickle
from html.parser import HTMLParser

import pytest
from documents import BIKES, DRAFT, EXAMPLES, document, short

import absorb

MEALS = EXAMPLES / "meals.ofn"
MARKUP = "<blink onload=x>&amp;</script>"


def test_a_plan_is_cheaper_than_none():
    planned, unplanned = absorb.plan(MEALS), absorb.plan(MEALS, strategy="none")
    assert planned.is_optimal and planned.lower_bound == pytest.approx(planned.cost) and planned.cost < unplanned.cost
    assert not planned.general and unplanned.general[0].file == str(MEALS)
    assert sum(planned.operators.values()) == len(planned.steps) == 4
    assert planned.steps[0].triggers == ["not Vegan"]
    assert len(absorb.plan(MEALS, verbose=True).render()) > len(planned.render())


def test_settings_reach_the_planner(tmp_path):
    (weights := tmp_path / "weights.toml").write_text("branch = 1000\n")
    costs = [absorb.plan(BIKES, weights=it).cost for it in (None, {"branch": 1000}, weights)]
    assert costs[0] < costs[1] == costs[2]
    assert absorb.plan(BIKES, task=("sat", "Wheel")).cost < costs[0]


def test_a_profile_blames_axioms():
    profile = absorb.profile(
        io.StringIO(document("SubClassOf(:Kitten :Pet)", "SubClassOf(:Pet ObjectUnionOf(:Tame :Wild))"))
    )
    assert profile.interruption is None and profile.steps >= profile.axioms[0].steps > 0
    assert profile.axioms[0].axiom == absorb.Axiom("Pet SubClassOf Tame or Wild", "<memory>", 3)


def test_a_comparison_has_a_row_for_each_strategy():
    runs = absorb.compare(BIKES, ["none", "planned"], limit=600).runs
    assert [(run["strategy"], run["answer"]) for run in runs] == [
        (it, "16 direct subsumptions") for it in ("none", "planned")
    ]
    assert len(absorb.compare(MEALS).runs) > 2


def test_reason_adds_removes_and_keeps_annotations(tmp_path):
    axioms = "SubClassOf(:A ObjectIntersectionOf(:B :D))", "SubClassOf(:B :C)", "SubClassOf(:A :C)"
    source = document(*axioms, 'AnnotationAssertion(rdfs:comment :A "first")').encode()
    reasoned = absorb.reason(source, exclude_duplicate_axioms=True, threads=1, labels="de")
    assert sorted(reasoned.added.axioms) == ["A SubClassOf B", "A SubClassOf D"]
    assert reasoned.removed.axioms == ["A SubClassOf C"]
    reasoned.save(output := tmp_path / "release.ttl")
    assert output.read_text().startswith("@prefix") and '"first"' in output.read_text()
    assert "A SubClassOf D" in absorb.load(output).axioms
    assert '"first"' not in absorb.reason(source, keep="header").render()


def test_reason_takes_generators():
    assert "commuter Type NeedsInsurance" in absorb.reason(BIKES, axiom_generators=["ClassAssertion"]).added.axioms


def test_reason_rejects_what_fails_the_check():
    with pytest.raises(absorb.RejectedError, match="ERacer is unsatisfiable") as caught:
        absorb.reason(DRAFT)
    assert len(caught.value.explanation) == 1
    copy = pickle.loads(pickle.dumps(caught.value))
    assert short(copy.unsatisfiable_classes) == ["ERacer", "ERacerFleet", "GravelERacer"]
    assert (copy.file, copy.line) == (str(DRAFT), 6)
    with pytest.raises(absorb.RejectedError):
        absorb.reason(document("EquivalentClasses(:A :B)").encode(), equivalent_classes_allowed="none")


def test_a_format_that_does_not_fit_leaves_the_file_alone(tmp_path):
    (old := tmp_path / "plan.ttl").write_text("old")
    for path, cause in [(old, "it has text, json"), (tmp_path / "plan.xyz", "names no format")]:
        with pytest.raises(absorb.OutputError, match=cause):
            absorb.plan(MEALS).save(path)
    assert old.read_text() == "old"


class Page(HTMLParser):
    """The tags and the text that a browser finds, also inside frames."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        inner = Page(dict(attrs)["srcdoc"]) if tag == "iframe" else None
        self.tags |= {tag, *(inner.tags if inner else ())}
        self.text += inner.text if inner else ""

    def handle_data(self, data):
        self.text += data


@pytest.mark.parametrize("report", [absorb.plan, absorb.profile, lambda it: absorb.Reasoner(it).explain()])
def test_labels_stay_text_in_a_notebook(report):
    axioms = (
        "SubClassOf(:A ObjectUnionOf(:B :C))",
        "SubClassOf(ObjectUnionOf(:B :C) ObjectComplementOf(:A))",
        "SubClassOf(:F :A)",
    )
    labels = [f'AnnotationAssertion(rdfs:label :{name} "{MARKUP}{name}")' for name in "AF"]
    page = Page(report(absorb.parse(document(*axioms, *labels), name="<blink>"))._repr_html_())
    assert "table" in page.tags and "blink" not in page.tags
    assert MARKUP in page.text
