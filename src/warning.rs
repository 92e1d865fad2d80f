//! What was left out of an ontology, and whether that is acceptable.

use std::fmt::{self, Write};

use absorb_kb::syntax::{Entity, Ontology};
use absorb_kb::{Violation, ViolationKind};
use absorb_owl::manchester::Renderer;
use absorb_reasoner::{RuleFlaw, rule_flaw};

use crate::escape::clipped;
use crate::{Error, ErrorKind, Result, Statement};

/// The kinds of [`Warning`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// A SWRL rule was left out.
    Rules,
    /// An import was not loaded.
    MissingImport,
    /// Part of a document maps to no axiom.
    Unmapped,
    /// A reader had to guess, and lost no logic that it knows of.
    Assumption,
    /// A datatype, facet or literal is not interpreted.
    Datatype,
    /// An axiom outside OWL 2 DL was left out.
    OutsideDl,
}

/// Something that was ignored or assumed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Warning {
    kind: WarningKind,
    message: String,
}

impl Warning {
    pub(crate) fn of_reader(warning: &absorb_owl::Warning) -> Self {
        let kind = match warning.kind() {
            absorb_owl::WarningKind::Rules => WarningKind::Rules,
            absorb_owl::WarningKind::MissingImport => WarningKind::MissingImport,
            _ if warning.leaves_out_logic() => WarningKind::Unmapped,
            _ => WarningKind::Assumption,
        };
        Self { kind, message: warning.to_string() }
    }

    /// One for each rule that cannot be applied.
    pub(crate) fn of_rules(ontology: &Ontology) -> Vec<Self> {
        let renderer = Renderer::new(ontology);
        let warning = |(id, rule)| {
            let cause = match rule_flaw(rule, &ontology.vocabulary)? {
                RuleFlaw::Empty => "it has no atoms".to_owned(),
                RuleFlaw::UnknownBuiltIn(iri) => {
                    format!("the built-in <{}> is not known", clipped(&iri, usize::MAX))
                }
                RuleFlaw::Arity(iri, count) => {
                    format!("the built-in <{iri}> takes another number of arguments than {count}")
                }
                RuleFlaw::Constant(reason) => reason,
                RuleFlaw::Sort(argument) => {
                    format!(
                        "{} would have to be both an individual and a data value",
                        renderer.argument(&argument)
                    )
                }
                RuleFlaw::Unbound(variable) => format!("nothing binds {}", renderer.argument(&variable)),
            };
            let message = format!("left out {:#}\n  {cause}", Statement::new(ontology, &renderer, id));
            Some(Self { kind: WarningKind::Rules, message })
        };
        ontology.rules().filter_map(warning).collect()
    }

    pub(crate) fn of_datatypes(warnings: &[impl ToString]) -> Vec<Self> {
        warnings.iter().map(|it| Self { kind: WarningKind::Datatype, message: it.to_string() }).collect()
    }

    /// What it is about.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// Whether logic was lost. What is said to follow still does, but more may follow than is found.
    pub fn leaves_out_logic(&self) -> bool {
        self.kind != WarningKind::Assumption
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

/// What to do about logic that absorb cannot reason with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Tolerance {
    /// Refuse an ontology of which any logic would be ignored.
    Strict,
    /// Refuse axioms that break a global restriction of OWL 2 DL. Ignore the rest, such as unknown
    /// built-ins and datatypes, with a warning.
    #[default]
    Normal,
    /// Also leave out, with a warning, the axioms that break a global restriction.
    Lenient,
}

impl Tolerance {
    /// Fails if `warnings` tell of more than is tolerated.
    pub(crate) fn accept(self, warnings: &[Warning]) -> Result<()> {
        let losses = warnings.iter().filter(|warning| self == Self::Strict && warning.leaves_out_logic());
        let list: String = losses.map(|warning| indented(&warning.message)).collect();
        match list.is_empty() {
            true => Ok(()),
            false => Err(Error::new(ErrorKind::Incomplete, format!("some logic would be ignored:{list}"))),
        }
    }

    /// A warning for each axiom that is left out, if that is tolerated.
    pub(crate) fn leave_out(self, ontology: &Ontology, violations: &[Violation]) -> Result<Vec<Warning>> {
        let Some(first) = violations.first() else { return Ok(Vec::new()) };
        let renderer = Renderer::new(ontology);
        let descriptions = violations.iter().map(|violation| describe(violation, ontology, &renderer));
        if self == Self::Lenient {
            let warn = |text| Warning { kind: WarningKind::OutsideDl, message: format!("left out {text}") };
            return Ok(descriptions.map(warn).collect());
        }
        let list: String = descriptions.map(|text| indented(&text)).collect();
        let location = Statement::new(ontology, &renderer, first.axiom).location().cloned();
        Err(Error::new(ErrorKind::OutsideDl, format!("the ontology is outside OWL 2 DL:{list}")).at(location))
    }
}

fn indented(text: &str) -> String {
    text.lines().flat_map(|line| ["\n  ", line]).collect()
}

fn describe(violation: &Violation, ontology: &Ontology, renderer: &Renderer) -> String {
    let mut text = format!("{:#}\n  ", Statement::new(ontology, renderer, violation.axiom));
    let _ = match violation.kind {
        ViolationKind::IrregularChain => {
            write!(text, "is irregular: the chain depends on its own result other than at one end")
        }
        ViolationKind::CompositeRole(role) => {
            let property = renderer.name(Entity::ObjectProperty(role.property()));
            write!(text, "needs a simple property, which {property} is not")
        }
    };
    if !violation.causes.is_empty() {
        text.push_str(", because of");
    }
    for &cause in &violation.causes {
        let _ = write!(text, "\n    {:#}", Statement::new(ontology, renderer, cause));
    }
    text
}
