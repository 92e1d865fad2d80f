//! Why a claim does not follow.

mod render;

use absorb_kb::syntax::{self, Axiom, Entity};
use absorb_owl::manchester::Renderer;
use absorb_reasoner::Sketch;

use crate::error::Fault;
use crate::settings::phrase;
use crate::{Name, Ontology, Reasoner, Result};

/// The telling part of a model of the ontology in which a claim is false. The checker has accepted the whole model.
///
/// It is a [`Report`](crate::Report) in text, JSON and DOT.
#[derive(Clone, Debug)]
pub struct CounterExample {
    claim: String,
    elements: Vec<Element>,
    edges: Vec<Edge>,
}

#[derive(Clone, Debug)]
struct Element {
    /// The first of its individuals, or else a made-up name.
    title: String,
    is_focus: bool,
    individuals: Vec<Name>,
    classes: Vec<Name>,
    outside: Vec<Name>,
    values: Vec<(Name, String)>,
    omitted: usize,
}

#[derive(Clone, Debug)]
struct Edge {
    from: usize,
    property: Name,
    is_inverse: bool,
    to: usize,
    count: u32,
    is_to_copy: bool,
}

impl Reasoner {
    /// A model in which `sub`, a class or an individual, is not within `sup`; none if that follows.
    pub fn counter_example(&self, sub: &str, sup: &str) -> Result<Option<CounterExample>> {
        self.ask(|| {
            let mut expressions = self.expressions();
            let claim = expressions.claim(sub, sup)?;
            self.refute(expressions.context(), &[claim])
        })
    }

    /// A model in which an axiom of `conclusion` is false; none if the ontology [`entails`](Self::entails) it.
    pub fn counter_example_to(&self, conclusion: &Ontology) -> Result<Option<CounterExample>> {
        // This also refuses a conclusion that cannot be asked about.
        if self.entails(conclusion)? {
            return Ok(None);
        }
        self.ask(|| {
            let (written, mut context) = (conclusion.syntax(), crate::ontology::names_of(self.syntax()));
            let axioms: Vec<_> =
                written.axioms.iter().map(|it| context.vocabulary.import(&written.vocabulary, it)).collect();
            self.refute(&context, &axioms)
        })
    }

    /// `context` has the names of the ontology and of the `claims`.
    fn refute(&self, context: &syntax::Ontology, claims: &[Axiom]) -> Result<Option<CounterExample>, Fault> {
        let found = self.inquiry()?.counter_example(&context.vocabulary, claims, phrase)?;
        Ok(found.map(|(position, sketch)| CounterExample::new(context, &claims[position], sketch)))
    }
}

impl CounterExample {
    fn new(context: &syntax::Ontology, claim: &Axiom, sketch: Sketch) -> Self {
        let (names, renderer) = (&context.vocabulary, Renderer::new(context));
        let name = |entity| Name::new(names, &renderer, entity);
        let classes =
            |classes: Vec<_>| Name::sorted(names, &renderer, classes.into_iter().map(Entity::Class));
        let mut numbers = 1..;
        let elements = sketch.elements.into_iter().map(|element| {
            let individuals =
                Name::sorted(names, &renderer, element.individuals.into_iter().map(Entity::Individual));
            let value = |(property, value)| (name(Entity::DataProperty(property)), format!("{value}"));
            Element {
                title: individuals
                    .first()
                    .map_or_else(|| format!("#{}", numbers.next().unwrap_or(0)), Name::to_string),
                is_focus: element.is_focus,
                individuals,
                classes: classes(element.classes),
                outside: classes(element.outside),
                values: element.values.into_iter().map(value).collect(),
                omitted: element.omitted,
            }
        });
        let edges = sketch.edges.into_iter().map(|edge| Edge {
            from: edge.from,
            property: name(Entity::ObjectProperty(edge.role.property())),
            is_inverse: edge.role.is_inverse(),
            to: edge.to,
            count: edge.count,
            is_to_copy: edge.is_to_copy,
        });
        Self { claim: renderer.axiom(claim), elements: elements.collect(), edges: edges.collect() }
    }

    /// The claim that is false, in Manchester syntax.
    pub fn claim(&self) -> &str {
        &self.claim
    }
}
