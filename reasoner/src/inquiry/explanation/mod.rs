//! Why an entailment holds, in the axioms that the author wrote.

mod roots;
mod search;

use absorb_kb::syntax::{Axiom, Vocabulary};
use absorb_kb::{AxiomId, Phase};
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
        self.justify(names, claim, most)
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
