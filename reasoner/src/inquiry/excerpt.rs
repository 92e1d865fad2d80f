//! Small ontologies cut from a large one, and fresh names for them.

use absorb_kb::syntax::{Axiom, Entity, Interner, Location, Ontology, Vocabulary};
use absorb_kb::{AxiomId, ClassId, DataPropertyId, IndividualId, Role};

/// Some axioms with a vocabulary of their own, so that reasoning over them costs only their size.
pub(super) struct Excerpt<'a> {
    source: &'a Vocabulary,
    pub ontology: Ontology,
}

impl<'a> Excerpt<'a> {
    /// The `chosen` of `axioms`, in that order.
    pub fn new(source: &'a Vocabulary, axioms: &[Axiom], chosen: &[AxiomId]) -> Self {
        let mut excerpt = Self { source, ontology: Ontology::default() };
        for id in chosen {
            let axiom = excerpt.translate(&axioms[id.index()]);
            excerpt.ontology.add(axiom);
        }
        // Rules also bind the individuals that no chosen axiom names. All those can be one element.
        if excerpt.ontology.rules().next().is_some()
            && let Some(individual) = source.named_individuals().next()
        {
            excerpt.ontology.vocabulary.adopt(source, Entity::Individual(individual));
        }
        excerpt
    }

    /// The `chosen` axioms of `original` with their places, over all of `source` and so with its ids.
    pub fn whole<'o>(
        source: &'a Vocabulary,
        original: &Ontology,
        chosen: impl Iterator<Item = (AxiomId, &'o Axiom)>,
    ) -> Self {
        let mut ontology =
            Ontology { vocabulary: source.clone(), files: original.files.clone(), ..Ontology::default() };
        chosen.for_each(|(id, axiom)| _ = ontology.push(axiom.clone(), original.locations[id.index()]));
        Self { source, ontology }
    }

    /// Has just these properties of the source count as mixing dates.
    pub fn settle_mixed_dates(&mut self, properties: &[DataPropertyId]) {
        let adopt =
            |&it| DataPropertyId(self.ontology.vocabulary.adopt(self.source, Entity::DataProperty(it)));
        let mut adopted: Vec<_> = properties.iter().map(adopt).collect();
        adopted.sort_unstable();
        self.ontology.mixed_dates = Some(adopted);
    }

    /// An axiom over the source's ids, in the excerpt's ids.
    pub fn translate(&mut self, axiom: &Axiom) -> Axiom {
        self.ontology.vocabulary.import(self.source, axiom)
    }
}

/// Adding what no author wrote to an ontology.
pub(crate) trait Extend {
    fn add(&mut self, axiom: Axiom);
    fn fresh_class(&mut self) -> ClassId;
    fn fresh_role(&mut self) -> Role;
    fn fresh_data_property(&mut self) -> DataPropertyId;
    /// Keys apply to it.
    fn fresh_named_individual(&mut self) -> IndividualId;
    /// Keys do not apply to it, so it can stand for any element.
    fn fresh_anonymous_individual(&mut self) -> IndividualId;
}

const FRESH: &str = "urn:absorb:fresh:";

fn fresh<Id: From<u32> + Into<u32>>(names: &mut Interner<Id>, prefix: &str) -> Id {
    let mut name = format!("{prefix}{}", names.len());
    while names.get(&name).is_some() {
        name.push('x');
    }
    names.intern(&name)
}

impl Extend for Ontology {
    fn add(&mut self, axiom: Axiom) {
        self.push(axiom, Location::default());
    }

    fn fresh_class(&mut self) -> ClassId {
        fresh(&mut self.vocabulary.classes, FRESH)
    }

    fn fresh_role(&mut self) -> Role {
        fresh(&mut self.vocabulary.object_properties, FRESH).role()
    }

    fn fresh_data_property(&mut self) -> DataPropertyId {
        fresh(&mut self.vocabulary.data_properties, FRESH)
    }

    fn fresh_named_individual(&mut self) -> IndividualId {
        fresh(&mut self.vocabulary.individuals, FRESH)
    }

    fn fresh_anonymous_individual(&mut self) -> IndividualId {
        fresh(&mut self.vocabulary.individuals, "_:fresh")
    }
}
