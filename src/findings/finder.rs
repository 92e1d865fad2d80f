//! Collecting findings.

use absorb_kb::syntax::{Axiom, ClassExpr, Entity, Ontology, Vocabulary};
use absorb_owl::manchester::Renderer;
use absorb_reasoner::Inquiry;

use super::finding::{Finding, FindingKind as Kind, Findings};
use crate::error::Fault;
use crate::{Justification, Name, RootCause};

/// Collects findings.
pub struct Finder<'a> {
    inquiry: &'a Inquiry,
    /// The names and literals of the claims, which include the ontology's.
    names: &'a Vocabulary,
    renderer: Renderer<'a>,
    most: usize,
    findings: Vec<Finding>,
}

impl<'a> Finder<'a> {
    pub fn new(inquiry: &'a Inquiry, context: &'a Ontology, most: usize) -> Self {
        let (names, renderer) = (&context.vocabulary, Renderer::new(context));
        Self { inquiry, names, renderer, most: most.max(1), findings: Vec::new() }
    }

    /// Adds the inconsistency, and says whether there is one.
    pub fn find_inconsistency(&mut self) -> Result<bool, Fault> {
        let is_inconsistent = !self.inquiry.reasoner().is_consistent()?;
        if is_inconsistent {
            let claim = Axiom::SubClassOf(ClassExpr::THING, ClassExpr::NOTHING);
            self.justify(Kind::Inconsistent, &claim)?;
        }
        Ok(is_inconsistent)
    }

    /// Adds the inconsistency, or else the root causes of the unsatisfiable classes.
    pub fn find_incoherence(&mut self) -> Result<(), Fault> {
        if self.find_inconsistency()? {
            return Ok(());
        }
        for root in self.inquiry.root_causes(self.most)? {
            let root = RootCause::new(self.inquiry.ontology(), &self.renderer, &root);
            self.findings.push(Finding {
                kind: Kind::Unsatisfiable,
                headline: format!("{} is unsatisfiable", root.class().marked()),
                subjects: vec![root.class().clone()],
                justifications: root.justifications().to_vec(),
                followers: root.followers().to_vec(),
            });
        }
        Ok(())
    }

    /// Adds `claim` if it follows, and says whether it does.
    pub fn justify(&mut self, kind: Kind, claim: &Axiom) -> Result<bool, Fault> {
        let found = self.inquiry.justifications(self.names, claim, self.most)?;
        if found.is_empty() {
            return Ok(false);
        }
        let mut entities = claim.entities();
        if matches!(kind, Kind::Inconsistent | Kind::Unsatisfiable | Kind::EmptyProperty) {
            entities.retain(|entity| !matches!(entity, Entity::Class(id) if id.index() < 2));
        }
        entities.retain(|entity| !matches!(entity, Entity::Datatype(_)));
        let subjects: Vec<_> =
            entities.into_iter().map(|id| Name::new(self.names, &self.renderer, id)).collect();
        let headline = match (kind, claim, subjects.as_slice()) {
            (Kind::Inconsistent, ..) => "The ontology is inconsistent".to_owned(),
            (Kind::EmptyProperty, _, [property]) => format!("The property {property} is empty"),
            (Kind::Unsatisfiable, Axiom::SubClassOf(class, _), _) => {
                format!("{} is unsatisfiable", self.renderer.class_expr(class))
            }
            _ => self.renderer.axiom(claim),
        };
        let justifications = Justification::all(self.inquiry.ontology(), &self.renderer, &found);
        self.findings.push(Finding { kind, headline, subjects, justifications, followers: Vec::new() });
        Ok(true)
    }

    /// The findings under a summary, which is `all_clear` if there are none.
    pub fn report(self, all_clear: &str) -> Findings {
        let summary = if self.findings.is_empty() { all_clear.to_owned() } else { summarise(&self.findings) };
        Findings { passed: None, summary, findings: self.findings, ignored: Vec::new() }
    }
}

/// Counts the findings, unless there is just one, which speaks for itself.
fn summarise(findings: &[Finding]) -> String {
    let of_kind = |kind| findings.iter().filter(move |finding| finding.kind == kind);
    let roots = of_kind(Kind::Unsatisfiable).count();
    let followers: usize = of_kind(Kind::Unsatisfiable).map(|root| root.followers.len()).sum();
    if findings.len() + followers == 1 {
        return String::new();
    }
    let count = |number: usize, one: &str, many: &str| match number {
        0 => None,
        1 => Some(format!("1 {one}")),
        _ => Some(format!("{number} {many}")),
    };
    let classes = count(roots + followers, "unsatisfiable class", "unsatisfiable classes");
    let parts = [
        classes
            .zip(count(roots, "root cause", "root causes"))
            .map(|(all, roots)| format!("{all} with {roots}")),
        count(of_kind(Kind::EmptyProperty).count(), "empty property", "empty properties"),
        count(of_kind(Kind::Equivalence).count(), "forbidden equivalence", "forbidden equivalences"),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ") + "."
}
