//! Why a claim follows.

use absorb_kb::syntax::{Axiom, ClassExpr};
use absorb_owl::manchester::Renderer;

use super::finder::Finder;
use super::finding::{FindingKind, Findings};
use crate::error::Fault;
use crate::expression::Expressions;
use crate::{Justification, Reasoner, Result, RootCause};

impl Reasoner {
    /// Up to `most` justifications of `sub` being a subclass of `sup`, or an individual in it; none if it is not.
    ///
    /// `owl:Thing` below `owl:Nothing` stands for inconsistency.
    pub fn explain(&self, sub: &str, sup: &str, most: usize) -> Result<Vec<Justification>> {
        self.ask(|| {
            let mut expressions = self.expressions();
            let claim = expressions.claim(sub, sup)?;
            let found = self.inquiry()?.justifications(expressions.names(), &claim, most)?;
            Ok(Justification::all(self.syntax(), &Renderer::new(self.syntax()), &found))
        })
    }

    /// The root causes of the unsatisfiable classes, those with the most followers first.
    pub fn root_causes(&self) -> Result<Vec<RootCause>> {
        self.ask(|| {
            self.taxonomy()?;
            let renderer = Renderer::new(self.syntax());
            let roots = self.inquiry()?.root_causes(1)?;
            Ok(roots.iter().map(|root| RootCause::new(self.syntax(), &renderer, root)).collect())
        })
    }

    /// The inconsistency, or else the root unsatisfiable classes; each with up to `most` justifications, and one
    /// at least.
    pub fn diagnose(&self, most: usize) -> Result<Findings> {
        self.ask(|| {
            let mut finder = Finder::new(self.inquiry()?, self.syntax(), most);
            finder.find_incoherence()?;
            Ok(finder.report("The ontology is consistent, and every class is satisfiable."))
        })
    }

    /// Like [`explain`](Self::explain), as a report. In an inconsistent ontology it explains the inconsistency.
    pub fn justify(&self, sub: &str, sup: &str, most: usize) -> Result<Findings> {
        self.ask(|| {
            let mut expressions = self.expressions();
            let claim = expressions.claim(sub, sup)?;
            self.findings_on(&claim, &expressions, most)
        })
    }

    /// Like [`justify`](Self::justify), for the claim that an individual has a `value` for a property: another
    /// individual, or a literal in Manchester syntax. The property `owl:sameAs` claims an equality.
    pub fn justify_value(
        &self,
        individual: &str,
        property: &str,
        value: &str,
        most: usize,
    ) -> Result<Findings> {
        self.ask(|| {
            let mut expressions = self.expressions();
            let claim = expressions.fact(individual, property, value)?;
            self.findings_on(&claim, &expressions, most)
        })
    }

    fn findings_on(&self, claim: &Axiom, expressions: &Expressions, most: usize) -> Result<Findings, Fault> {
        let kind = match claim {
            Axiom::SubClassOf(_, sup) if *sup == ClassExpr::NOTHING => FindingKind::Unsatisfiable,
            Axiom::SubClassOf(..) => FindingKind::Subsumption,
            Axiom::ClassAssertion(..) => FindingKind::Membership,
            Axiom::SameIndividual(_) => FindingKind::Equality,
            _ => FindingKind::Value,
        };
        let mut finder = Finder::new(self.inquiry()?, expressions.context(), most);
        if !finder.find_inconsistency()? {
            finder.justify(kind, claim)?;
        }
        let claim = Renderer::new(expressions.context()).axiom(claim);
        Ok(finder.report(&format!("This does not follow: {claim}")))
    }
}
