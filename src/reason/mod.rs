//! `robot reason`: checks a document, adds the inferences, and removes what they make redundant.

mod changes;
mod generators;
mod options;

use std::fmt;
use std::io::{self, Write};

use absorb_kb::syntax::{self, Entity};
use absorb_kb::{ClassId, Control, Phase};
use absorb_owl::record::{Header, NonLogical};
use absorb_owl::{Content, Item};
use absorb_reasoner::PropertyKind;

use self::changes::Changes;
use self::generators::Generators;
pub use self::options::{Generator, Keep, ReasonOptions, Tautologies};
use crate::error::Fault;
use crate::report::write_checked;
use crate::stack::deep;
use crate::{
    Depth, Document, FindingKind, Findings, Format, Name, Ontology, Reasoner, Report, Result, Settings,
};

/// A document with its inferences: what `absorb reason` writes.
pub struct Reasoned {
    input: Document,
    changes: Changes,
    /// The names of the input, and any further literals of the inferences.
    names: Ontology,
    keep: Keep,
    is_annotated: bool,
    control: Control,
}

/// Why a document failed the check of [`Document::reason`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rejection {
    /// The root causes, with their justifications.
    pub findings: Findings,
    /// The classes that can have no member; none if the ontology is inconsistent.
    pub unsatisfiable_classes: Vec<Name>,
    /// The object properties that relate nothing.
    pub empty_properties: Vec<Name>,
    /// The ⊥-locality module of those classes and properties, if there are any.
    pub module: Option<Ontology>,
}

impl Document {
    /// Does what `robot reason` does, but never loses an entailment.
    ///
    /// The inner result is a [`Rejection`] if the ontology is inconsistent, or has an unsatisfiable class, an empty
    /// object property or an equivalence that `options` do not allow.
    ///
    /// ```
    /// use absorb::{Format, Loader, ReasonOptions, Report, Settings};
    ///
    /// let text = r#"Prefix(:=<urn:pets#>) Ontology(<urn:pets>
    ///     AnnotationAssertion(rdfs:label :Cat "cat")
    ///     SubClassOf(:Cat ObjectIntersectionOf(:Furry :Pet)))"#;
    /// let document = Loader::new().parse_document(text, "pets.ofn")?;
    /// let reasoned = document.reason(&ReasonOptions::default(), &Settings::new())?.expect("it is coherent");
    /// let written = reasoned.render(Format::Functional)?;
    /// assert!(written.contains("SubClassOf(:Cat :Pet)") && written.contains("\"cat\""));
    /// # Ok::<(), absorb::Error>(())
    /// ```
    pub fn reason(
        &self,
        options: &ReasonOptions,
        settings: &Settings,
    ) -> Result<Result<Reasoned, Box<Rejection>>> {
        deep(|| {
            let reasoner = Reasoner::with_settings(self.ontology(), settings)?;
            let findings =
                reasoner.check_with(&[PropertyKind::Object], options.equivalent_classes_allowed, 1)?;
            if !findings.is_empty() {
                return Ok(Err(Box::new(Rejection::new(&reasoner, findings)?)));
            }
            let mut generators = Generators::new(
                &reasoner,
                if options.include_indirect { Depth::All } else { Depth::Direct },
            )?;
            let mut inferred = Vec::new();
            for &generator in Generator::ALL.iter().filter(|it| options.axiom_generators.contains(it)) {
                inferred.append(&mut generators.run(generator)?);
            }
            let has_values = options.axiom_generators.contains(&Generator::PropertyAssertion);
            let more_names = if has_values { reasoner.all_values()?.names.as_ref() } else { None };
            let names =
                more_names.map_or_else(|| self.ontology().clone(), |more| self.ontology().renamed(more));
            let inferred = reasoner.inquiry()?.inside_dl(inferred)?;
            Ok(Ok(Reasoned {
                input: self.clone(),
                changes: Changes::new(self, &reasoner, inferred, &names.syntax().vocabulary, options)?,
                names,
                keep: options.keep,
                is_annotated: options.annotate_inferred_axioms,
                control: settings.control().clone(),
            }))
        })
    }
}

impl Rejection {
    fn new(reasoner: &Reasoner, findings: Findings) -> Result<Self, Fault> {
        let ontology = reasoner.syntax();
        let classes = reasoner
            .engine()
            .classify()?
            .map_or(&[][..], |taxonomy| &taxonomy.equivalents(ClassId::NOTHING)[1..]);
        let empty = findings.iter().filter(|finding| finding.kind() == FindingKind::EmptyProperty);
        let empty_properties: Vec<_> = empty.flat_map(|finding| finding.subjects()).cloned().collect();
        let properties =
            empty_properties.iter().filter_map(|name| ontology.vocabulary.object_properties.get(name.iri()));
        let signature: Vec<_> = classes
            .iter()
            .copied()
            .map(Entity::Class)
            .chain(properties.map(Entity::ObjectProperty))
            .collect();
        let module = (!signature.is_empty()).then(|| module(reasoner, &signature)).transpose()?;
        let unsatisfiable_classes = reasoner.ontology().class_names(classes.iter().copied());
        Ok(Self { findings, unsatisfiable_classes, empty_properties, module })
    }
}

/// The ⊥-module of `signature`, with only its own names and their labels.
fn module(reasoner: &Reasoner, signature: &[Entity]) -> Result<Ontology> {
    let whole = reasoner.syntax();
    let mut module = syntax::Ontology {
        files: whole.files.clone(),
        prefixes: whole.prefixes.clone(),
        ..Default::default()
    };
    for id in reasoner.inquiry()?.bottom_module(signature) {
        let axiom = &whole.axioms[id.index()];
        for iri in axiom.entities().into_iter().map(|entity| whole.vocabulary.iri(entity)) {
            whole
                .vocabulary
                .label(iri)
                .into_iter()
                .for_each(|label| module.vocabulary.set_label(iri, label, false));
        }
        let axiom = module.vocabulary.import(&whole.vocabulary, axiom);
        module.push(axiom, whole.locations[id.index()]);
    }
    Ok(Ontology::new(module, reasoner.ontology().title().to_owned(), Vec::new()))
}

impl Reasoned {
    /// The axioms that were added, as an ontology.
    pub fn added(&self) -> Ontology {
        self.names.derive(self.changes.added.clone())
    }

    /// The logical axioms that were removed, as an ontology.
    pub fn removed(&self) -> Result<Ontology> {
        let (ontology, removed) = (self.input.ontology(), &self.changes.removed);
        let axioms = self.input.own_axioms().filter(|id| removed.contains(id));
        let axioms: Vec<_> = axioms.collect();
        deep(|| {
            Ok(ontology
                .derive(axioms.iter().map(|id| ontology.syntax().axioms[id.index()].clone()).collect()))
        })
    }
}

/// The whole document, laid out as Protégé does.
impl Report for Reasoned {
    fn formats(&self) -> &'static [Format] {
        Document::FORMATS
    }

    fn write(&self, format: Format, out: &mut (dyn Write + Send)) -> io::Result<()> {
        self.control.enter(Phase::Writing, 0);
        write_checked(self, format, || {
            let axioms = self.input.own_axioms().filter(|id| !self.changes.removed.contains(id));
            let statements = self.input.own_statements().filter(|statement| match self.keep {
                Keep::All => true,
                Keep::Annotations => matches!(statement.content, NonLogical::AnnotationAssertion { .. }),
                Keep::Header => false,
            });
            let mut document = self.input.with(axioms, statements);
            document.vocabulary = &self.names.syntax().vocabulary;
            let annotations: &[_] = if self.is_annotated { &self.input.is_inferred } else { &[] };
            document.items.extend(
                self.changes.added.iter().map(|it| Item { content: Content::Logical(it), annotations }),
            );
            let alone = Header { imports: Vec::new(), ..document.header.clone() };
            if self.keep != Keep::All {
                (document.header, document.imported) = (&alone, Vec::new());
            }
            document.write(out, format.syntax().expect("the format is a syntax"))
        })
    }
}

impl fmt::Debug for Reasoned {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Reasoned"))
            .field("input", &self.input)
            .field("added", &self.changes.added.len())
            .field("removed", &self.changes.removed.len())
            .finish_non_exhaustive()
    }
}
