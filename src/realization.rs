//! The types and values of the individuals.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::{self, Write};

use absorb_kb::syntax::{self, Axiom, ClassExpr, Entity, Vocabulary};
use absorb_kb::{ClassId, Control, IndividualId, Phase};
use absorb_owl::manchester::{Renderer, resolve_individual};
use absorb_reasoner::{Taxonomy, Values};

use crate::answers::marked;
use crate::error::Fault;
use crate::report::write_checked;
use crate::{Depth, Error, ErrorKind, Format, Name, Ontology, Reasoner, Report, Result};

/// What is asked about the individuals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Facts {
    /// Their types. `owl:Thing` is given only for an individual that has no other.
    Types(Depth),
    /// Their object and data property values.
    Values,
    /// The groups of those that are the same.
    Same,
}

/// Facts about the named individuals: what `absorb realize` prints.
#[derive(Clone, Debug)]
pub struct Realization {
    names: Ontology,
    assertions: Vec<Axiom>,
    control: Control,
}

/// What a property relates an individual to.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Value {
    /// A named individual.
    Individual(Name),
    /// A data value. A string with a language is `text@language`, of the datatype `rdf:PlainLiteral`.
    Literal {
        /// The lexical form.
        lexical: String,
        /// The IRI of the datatype.
        datatype: String,
    },
}

impl Reasoner {
    /// These `facts` about every named individual.
    pub fn realize(&self, facts: &[Facts]) -> Result<Realization> {
        self.ask(|| {
            let (mut names, mut assertions) = (self.ontology().clone(), Vec::new());
            // These come first, so that the check of consistency keeps the model which they need.
            if facts.iter().any(|kind| matches!(kind, Facts::Values | Facts::Same)) {
                self.groups()?;
            }
            for &kind in facts {
                match kind {
                    Facts::Types(depth) => {
                        let types = self.engine().realize()?.ok_or_else(Error::inconsistent)?;
                        let taxonomy = (depth == Depth::Direct).then(|| self.taxonomy()).transpose()?;
                        assertions.append(&mut class_assertions(&self.syntax().vocabulary, types, taxonomy));
                    }
                    Facts::Values => {
                        let values = self.all_values()?;
                        names = values.names.as_ref().map_or(names, |more| self.ontology().renamed(more));
                        assertions.extend_from_slice(&values.assertions);
                    }
                    Facts::Same => assertions
                        .extend(self.groups()?.into_iter().map(|it| Axiom::SameIndividual(it.into()))),
                }
            }
            Ok(Realization { names, assertions, control: self.control().clone() })
        })
    }

    /// Each property, other than a top one, with each value that it has for the individual of this name.
    pub fn values(&self, individual: &str) -> Result<Vec<(Name, Value)>> {
        self.ask(|| {
            let (individual, values) = (self.individual(individual)?, self.all_values()?);
            let names = values.names.as_ref().unwrap_or(&self.syntax().vocabulary);
            let pair = |assertion: &Axiom| match *assertion {
                Axiom::ObjectPropertyAssertion(role, _, other) => {
                    let name = |entity| self.ontology().name(entity);
                    Some((
                        name(Entity::ObjectProperty(role.property())),
                        Value::Individual(name(Entity::Individual(other))),
                    ))
                }
                Axiom::DataPropertyAssertion(property, _, literal) => {
                    let literal = names.literal(literal);
                    let (lexical, datatype) =
                        (literal.lexical.into(), names.datatypes.name(literal.datatype).into());
                    Some((
                        self.ontology().name(Entity::DataProperty(property)),
                        Value::Literal { lexical, datatype },
                    ))
                }
                _ => None,
            };
            let mut pairs: Vec<_> = values.of(individual).iter().filter_map(pair).collect();
            pairs.sort();
            Ok(pairs)
        })
    }

    /// The groups of two or more named individuals that are the same.
    pub fn same_individuals(&self) -> Result<Vec<Vec<Name>>> {
        self.ask(|| {
            Ok(self.groups()?.into_iter().map(|group| self.ontology().individual_names(group)).collect())
        })
    }

    pub(crate) fn all_values(&self) -> Result<&Values, Fault> {
        Ok(self.inquiry()?.values()?.ok_or_else(Error::inconsistent)?)
    }

    fn groups(&self) -> Result<Vec<Vec<IndividualId>>, Fault> {
        Ok(self.inquiry()?.same_individuals()?.ok_or_else(Error::inconsistent)?)
    }

    fn individual(&self, name: &str) -> Result<IndividualId> {
        let names = &self.syntax().vocabulary;
        match names.individuals.get(name).map_or_else(|| resolve_individual(name, self.syntax()), Ok) {
            Ok(individual) if !names.is_anonymous(individual) => Ok(individual),
            Ok(_) => Err(Error::new(ErrorKind::Question, format!("{name} is not a named individual"))),
            Err(unknown) => Err(Error::new(ErrorKind::Question, unknown)),
        }
    }

    /// The classes of the individual with this IRI, prefixed name, unique local name or label, without `owl:Thing`.
    pub fn types(&self, individual: &str, depth: Depth) -> Result<Vec<Name>> {
        self.ask(|| {
            let individual = self.individual(individual)?;
            let realization = self.engine().realize()?.ok_or_else(Error::inconsistent)?;
            let types = match depth {
                Depth::Direct => realization.direct_types(individual, self.taxonomy()?),
                Depth::All => realization.types(individual).to_vec(),
            };
            Ok(self.ontology().class_names(types.into_iter().filter(|&class| class != ClassId::THING)))
        })
    }
}

impl Realization {
    /// The assertions, as an ontology.
    pub fn to_ontology(&self) -> Ontology {
        self.names.derive(self.assertions.clone())
    }
}

/// As text, a line for each individual; in any other format, the assertions.
impl Report for Realization {
    fn formats(&self) -> &'static [Format] {
        Format::FOR_AXIOMS
    }

    fn write(&self, format: Format, out: &mut (dyn Write + Send)) -> io::Result<()> {
        self.control.enter(Phase::Writing, 0);
        write_checked(self, format, || match format.syntax() {
            Some(syntax) => absorb_owl::write(out, syntax, self.names.syntax(), &self.assertions),
            None => write_text(out, self.names.syntax(), &self.assertions),
        })
    }
}

/// The types of each named individual: the direct ones if there is a `taxonomy`, and else all.
fn class_assertions(
    names: &Vocabulary,
    realization: &absorb_reasoner::Realization,
    taxonomy: Option<&Taxonomy>,
) -> Vec<Axiom> {
    let mut axioms = Vec::new();
    for individual in names.individuals.ids().filter(|&individual| !names.is_anonymous(individual)) {
        let direct = taxonomy.map(|taxonomy| realization.direct_types(individual, taxonomy));
        let types = match direct.as_deref().unwrap_or_else(|| realization.types(individual)) {
            [] => &[ClassId::THING],
            types => types,
        };
        axioms.extend(types.iter().map(|&class| Axiom::ClassAssertion(ClassExpr::Class(class), individual)));
    }
    axioms
}

/// A line for each individual with its types, and below it one for its equals and one for each property.
fn write_text(out: &mut dyn Write, ontology: &syntax::Ontology, axioms: &[Axiom]) -> io::Result<()> {
    let (renderer, names) = (Renderer::new(ontology), &ontology.vocabulary);
    let shown: Vec<_> = names.individuals.ids().map(|id| renderer.name(Entity::Individual(id))).collect();
    let mut about = vec![Vec::new(); shown.len()];
    for axiom in axioms {
        match axiom {
            Axiom::SameIndividual(members) => {
                members.iter().for_each(|member| about[member.index()].push(axiom))
            }
            Axiom::ClassAssertion(_, subject)
            | Axiom::ObjectPropertyAssertion(_, subject, _)
            | Axiom::DataPropertyAssertion(_, subject, _) => about[subject.index()].push(axiom),
            _ => {}
        }
    }
    let mut order: Vec<_> = (0..shown.len()).filter(|&individual| !about[individual].is_empty()).collect();
    order.sort_by_key(|&individual| &shown[individual]);
    for individual in order {
        let (mut types, mut lines) = (Vec::new(), BTreeMap::<_, Vec<Cow<str>>>::new());
        let mut add = |property: Option<Entity>, value| lines.entry(property).or_default().push(value);
        for axiom in &about[individual] {
            match **axiom {
                Axiom::ClassAssertion(ref class @ ClassExpr::Class(id), _) => {
                    types.push(
                        marked(renderer.class_expr(class), names.is_deprecated(names.classes.name(id)))
                            .into(),
                    );
                }
                // A large group is listed once, under its first member.
                Axiom::SameIndividual(ref members) => {
                    let others = if members[0].index() == individual { &members[1..] } else { &members[..1] };
                    others.iter().for_each(|other| add(None, (&shown[other.index()]).into()));
                }
                Axiom::ObjectPropertyAssertion(role, _, other) => {
                    add(Some(Entity::ObjectProperty(role.property())), (&shown[other.index()]).into());
                }
                Axiom::DataPropertyAssertion(property, _, value) => {
                    add(Some(Entity::DataProperty(property)), renderer.literal(value).into());
                }
                _ => {}
            }
        }
        write_list(out, &shown[individual], types)?;
        let mut lines: Vec<_> =
            lines.into_iter().map(|(key, values)| (key.map(|it| renderer.name(it)), values)).collect();
        lines.sort_by(|first, second| first.0.cmp(&second.0));
        for (property, values) in lines {
            write_list(out, &format!("  {}", property.as_deref().unwrap_or("same as")), values)?;
        }
    }
    Ok(())
}

fn write_list(out: &mut dyn Write, title: &str, mut items: Vec<Cow<str>>) -> io::Result<()> {
    items.sort();
    writeln!(out, "{title}:{}{}", if items.is_empty() { "" } else { " " }, items.join(", "))
}
