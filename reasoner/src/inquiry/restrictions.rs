//! Keeping an ontology inside OWL 2 DL when axioms on its properties are added.

use absorb_kb::syntax::{Axiom, Ontology};
use absorb_kb::{Interrupt, KnowledgeBase};

use super::Inquiry;
use super::excerpt::Extend;

/// Whether `axiom` bears on which properties are simple, or needs one to be.
fn is_about_roles(axiom: &Axiom) -> bool {
    use Axiom::*;
    matches!(
        axiom,
        SubObjectPropertyOf(..)
            | EquivalentObjectProperties(_)
            | InverseObjectProperties(..)
            | SymmetricObjectProperty(_)
            | TransitiveObjectProperty(_)
            | FunctionalObjectProperty(_)
            | InverseFunctionalObjectProperty(_)
            | AsymmetricObjectProperty(_)
            | IrreflexiveObjectProperty(_)
    )
}

impl Inquiry {
    /// As many of the `inferred` axioms, which are between names, as can be added without breaking a global
    /// restriction. A property with a chain can turn out to be irreflexive, but OWL 2 DL does not let one say so.
    pub fn inside_dl(&self, inferred: Vec<Axiom>) -> Result<Vec<Axiom>, Interrupt> {
        let (risky, mut kept): (Vec<_>, Vec<_>) = inferred.into_iter().partition(is_about_roles);
        if !risky.is_empty() {
            let mut ontology = self.usable_copy(&self.ontology.vocabulary);
            let own = ontology.axioms.len();
            self.add_what_fits(&mut ontology, risky)?;
            kept.extend(ontology.axioms.drain(own..));
        }
        Ok(kept)
    }

    fn add_what_fits(&self, ontology: &mut Ontology, mut axioms: Vec<Axiom>) -> Result<(), Interrupt> {
        self.settings.control.check()?;
        let before = ontology.axioms.len();
        axioms.iter().for_each(|axiom| ontology.add(axiom.clone()));
        let violations = KnowledgeBase::new(ontology).violations;
        if violations.is_empty() {
            return Ok(());
        }
        ontology.axioms.truncate(before);
        ontology.locations.truncate(before);
        if violations.iter().any(|it| it.axiom.index() < before) {
            // One of them makes an earlier axiom illegal, and may also be why others of them are blamed.
            if axioms.len() <= 1 {
                return Ok(());
            }
            let rest = axioms.split_off(axioms.len() / 2);
            self.add_what_fits(ontology, axioms)?;
            return self.add_what_fits(ontology, rest);
        }
        let mut blamed: Vec<_> = violations.iter().map(|it| it.axiom.index() - before).collect();
        blamed.dedup();
        blamed.iter().rev().for_each(|&position| _ = axioms.remove(position));
        self.add_what_fits(ontology, axioms)
    }
}
