//! The classes and individuals around a class expression.

use std::io::{self, Write};

use absorb_kb::Interrupt;
use absorb_kb::syntax::Entity;
use absorb_owl::manchester::Renderer;
use absorb_reasoner::Query;
use serde_json::{Map, Value};

use crate::error::Fault;
use crate::report::{write_checked, write_json};
use crate::{Depth, Error, Format, Name, Ontology, Reasoner, Report, Result};

/// How a class or individual stands to a class expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Relation {
    /// The classes strictly above it, `owl:Thing` among them.
    Superclasses,
    /// The classes that are equivalent to it.
    Equivalents,
    /// The satisfiable classes strictly below it.
    Subclasses,
    /// The named individuals in it.
    Instances,
}

impl Relation {
    fn title(self) -> &'static str {
        match self {
            Self::Superclasses => "superclasses",
            Self::Equivalents => "equivalents",
            Self::Subclasses => "subclasses",
            Self::Instances => "instances",
        }
    }

    fn select(self, query: &Query, depth: Depth) -> Result<Vec<Entity>, Interrupt> {
        let classes = match self {
            Self::Superclasses => query.superclasses(depth.inner())?,
            Self::Equivalents => query.equivalents()?,
            Self::Subclasses => query.subclasses(depth.inner())?,
            Self::Instances => {
                return Ok(query.instances(depth.inner())?.into_iter().map(Entity::Individual).collect());
            }
        };
        Ok(classes.into_iter().map(Entity::Class).collect())
    }
}

/// Lists of the names around one class expression: what `absorb query` prints.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Listing {
    is_satisfiable: bool,
    lists: Vec<(Relation, Vec<Name>)>,
}

impl Reasoner {
    /// The satisfiable classes strictly below `class`.
    pub fn subclasses(&self, class: &str, depth: Depth) -> Result<Vec<Name>> {
        self.list(class, Ontology::class_names, |query| query.subclasses(depth.inner()))
    }

    /// The classes strictly above `class`, `owl:Thing` among them.
    pub fn superclasses(&self, class: &str, depth: Depth) -> Result<Vec<Name>> {
        self.list(class, Ontology::class_names, |query| query.superclasses(depth.inner()))
    }

    /// The classes that are equivalent to `class`; itself among them, if it is named.
    pub fn equivalents(&self, class: &str) -> Result<Vec<Name>> {
        self.list(class, Ontology::class_names, |query| query.equivalents())
    }

    /// The named individuals in `class`.
    pub fn instances(&self, class: &str, depth: Depth) -> Result<Vec<Name>> {
        self.list(class, Ontology::individual_names, |query| query.instances(depth.inner()))
    }

    /// A list for each of `relations`, for the cost of one.
    pub fn query(&self, class: &str, relations: &[Relation], depth: Depth) -> Result<Listing> {
        self.ask(|| {
            let query = self.place(class)?;
            let is_satisfiable = query.is_satisfiable()?;
            let (names, renderer) = (&self.syntax().vocabulary, Renderer::new(self.syntax()));
            let list = |&relation: &Relation| {
                Ok((relation, Name::sorted(names, &renderer, relation.select(&query, depth)?)))
            };
            Ok(Listing { is_satisfiable, lists: relations.iter().map(list).collect::<Result<_, Fault>>()? })
        })
    }

    fn list<Id>(
        &self,
        class: &str,
        names: fn(&Ontology, Vec<Id>) -> Vec<Name>,
        select: impl FnOnce(&Query) -> Result<Vec<Id>, Interrupt> + Send,
    ) -> Result<Vec<Name>> {
        self.ask(|| Ok(names(self.ontology(), select(&self.place(class)?)?)))
    }

    fn place(&self, class: &str) -> Result<Query<'_>, Fault> {
        let mut expressions = self.expressions();
        let class = expressions.parse(class)?;
        let query = self.inquiry()?.query(expressions.names(), &class)?.ok_or_else(Error::inconsistent)?;
        self.warn_of_data(query.reasoner().data_warnings())?;
        Ok(query)
    }
}

impl Listing {
    /// Whether the expression can have a member.
    pub fn is_satisfiable(&self) -> bool {
        self.is_satisfiable
    }

    /// Each relation that was asked for, with its names.
    pub fn lists(&self) -> impl Iterator<Item = (Relation, &[Name])> {
        self.lists.iter().map(|(relation, names)| (*relation, names.as_slice()))
    }

    fn write_lines(&self, out: &mut dyn Write, show: fn(&Name) -> String) -> io::Result<()> {
        // A single list has no heading, so that it can be piped on.
        let has_headings = self.lists.len() > 1;
        let indent = if has_headings { "  " } else { "" };
        for (relation, names) in self.lists() {
            if has_headings {
                writeln!(out, "{}:{}", relation.title(), if names.is_empty() { " none" } else { "" })?;
            }
            let mut lines: Vec<_> = names.iter().map(show).collect();
            lines.sort();
            lines.iter().try_for_each(|line| writeln!(out, "{indent}{line}"))?;
        }
        Ok(())
    }
}

impl Report for Listing {
    fn formats(&self) -> &'static [Format] {
        &[Format::Text, Format::Iris, Format::Json]
    }

    fn write(&self, format: Format, out: &mut (dyn Write + Send)) -> io::Result<()> {
        let entry = |(relation, names): (Relation, &[Name])| {
            (relation.title().to_owned(), names.iter().map(Name::to_json).collect::<Value>())
        };
        write_checked(self, format, || match format {
            Format::Json => write_json(out, &self.lists().map(entry).collect::<Map<_, _>>().into()),
            Format::Iris => self.write_lines(out, |name| name.iri().to_owned()),
            _ => self.write_lines(out, Name::marked),
        })
    }
}
