//! A document with all that it says.

use std::fmt;
use std::io::{self, Write};
use std::sync::Arc;

use absorb_kb::AxiomId;
use absorb_kb::syntax::Location;
use absorb_owl::record::{Annotation, NonLogical, Record, Statement, Value};
use absorb_owl::{Content, Item};

use crate::report::write_checked;
use crate::stack::Deep;
use crate::{Format, Ontology, Report};

const IS_INFERRED: &str = "http://www.geneontology.org/formats/oboInOwl#is_inferred";

/// One document with its header, prefixes, declarations, annotations and rules, and the documents that it imports.
///
/// It comes from [`Loader::load_document`](crate::Loader::load_document), and takes more memory than an
/// [`Ontology`]. It does not change, and a clone shares its content.
#[derive(Clone)]
pub struct Document {
    ontology: Ontology,
    record: Arc<Deep<Record>>,
    /// The mark of an inferred axiom, in the ids of the record.
    pub(crate) is_inferred: [Annotation; 1],
}

/// Whether something was written in the document itself, and not in an import.
pub(crate) fn is_own(location: Location) -> bool {
    location.file == 0
}

impl Document {
    pub(crate) const FORMATS: &[Format] =
        &[Format::Functional, Format::RdfXml, Format::Turtle, Format::OwlXml];

    pub(crate) fn new(ontology: Ontology, mut record: Record) -> Self {
        let property = record.iris.intern(IS_INFERRED);
        let value = Value::Literal(record.literals.intern_literal("true", absorb_kb::DatatypeId::STRING));
        let is_inferred = [Annotation { property, value, annotations: Box::default() }];
        Self { ontology, record: Arc::new(Deep::new(record)), is_inferred }
    }

    /// The logic of the document and its imports.
    pub fn ontology(&self) -> &Ontology {
        &self.ontology
    }

    pub(crate) fn record(&self) -> &Record {
        &self.record
    }

    pub(crate) fn annotations(&self, axiom: AxiomId) -> &[Annotation] {
        self.record.axiom_annotations.get(&axiom).map_or(&[], |annotations| annotations)
    }

    /// The logical axioms of the document itself.
    pub(crate) fn own_axioms(&self) -> impl Iterator<Item = AxiomId> {
        let locations = (0..).map(AxiomId).zip(&self.ontology.syntax().locations);
        locations.filter(|(_, location)| is_own(**location)).map(|(id, _)| id)
    }

    /// The other axioms of the document itself.
    pub(crate) fn own_statements(&self) -> impl Iterator<Item = &Statement> {
        self.record.statements.iter().filter(|statement| is_own(statement.location))
    }

    /// The document's header and prefixes around these of its `axioms` and `statements`.
    pub(crate) fn with<'a>(
        &'a self,
        axioms: impl Iterator<Item = AxiomId>,
        statements: impl Iterator<Item = &'a Statement>,
    ) -> absorb_owl::Document<'a> {
        let (ontology, record) = (self.ontology.syntax(), self.record());
        let logical = axioms.map(|id| Item {
            content: Content::Logical(&ontology.axioms[id.index()]),
            annotations: self.annotations(id),
        });
        let others =
            statements.map(|it| Item { content: Content::Other(&it.content), annotations: &it.annotations });
        let imported = record.statements.iter().filter_map(|statement| match statement.content {
            NonLogical::Declaration(kind, iri) if !is_own(statement.location) => Some((kind, iri)),
            _ => None,
        });
        absorb_owl::Document {
            vocabulary: &ontology.vocabulary,
            record,
            header: &record.headers[0],
            items: logical.chain(others).collect(),
            imported: imported.collect(),
        }
    }
}

/// The document itself, laid out as Protégé does. Its imports stay imports.
impl Report for Document {
    fn formats(&self) -> &'static [Format] {
        Self::FORMATS
    }

    fn write(&self, format: Format, out: &mut (dyn Write + Send)) -> io::Result<()> {
        write_checked(self, format, || {
            let syntax = format.syntax().expect("the format is a syntax");
            self.with(self.own_axioms(), self.own_statements()).write(out, syntax)
        })
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Document").field("ontology", &self.ontology).finish_non_exhaustive()
    }
}
