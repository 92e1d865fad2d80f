//! Why an entailment holds, in the axioms that the author wrote.

mod roots;
mod search;

use absorb_kb::syntax::{Axiom, Vocabulary};
use absorb_kb::{AxiomId, Interrupt, Phase};
pub use roots::RootCause;

use super::{Inquiry, InquiryError};
use search::Search;

impl Inquiry {
    /// Up to `most` justifications of `claim`: sets of axioms that entail it, and no longer do once any
    /// axiom is dropped. There is none if it does not follow. `⊤ ⊑ ⊥` claims inconsistency.
    pub fn justifications(
        &self,
        names: &Vocabulary,
        claim: &Axiom,
        most: usize,
    ) -> Result<Vec<Vec<AxiomId>>, InquiryError> {
        self.settings.control.enter(Phase::Explaining, 0);
        let found = self.justify(names, claim, most)?;
        // The search has seen a model of the module only.
        if found.is_empty()
            && most > 0
            && self.settings.verify.is_some()
            && self.entails(names, std::slice::from_ref(claim))?.unentailed.is_none()
        {
            let cause = "verification failed: a claim follows from the ontology, but not from its module";
            return Err(Interrupt::Bug(cause.into()).into());
        }
        Ok(found)
    }

    fn justify(
        &self,
        names: &Vocabulary,
        claim: &Axiom,
        most: usize,
    ) -> Result<Vec<Vec<AxiomId>>, InquiryError> {
        let module = self.module(std::slice::from_ref(claim));
        Search::new(names, &self.ontology.axioms, &module, claim, &self.settings).justifications(most)
    }
}
