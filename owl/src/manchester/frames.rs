//! Whole documents, in two passes: a property may be used before the frame that tells its kind.

use absorb_kb::syntax::{Axiom, ClassExpr};
use absorb_kb::{ClassId, DataPropertyId, DatatypeId, IndividualId, Role};

use super::expressions::{Naming, PROPERTIES, Parser, Property, bare_literal};
use super::lexer::{FRAMES, Sort};
use crate::collector::Collector;
use crate::error::{LoadError, Result, nearest};
use crate::input::Input;
use crate::iri::Prefixes;
use crate::record::{Annotation, EntityKind, IriId, NonLogical};
use crate::structural::Keyword;

type Characteristic = (&'static str, fn(Role) -> Axiom);

const CHARACTERISTICS: [Characteristic; 7] = [
    ("Functional", Axiom::FunctionalObjectProperty),
    ("InverseFunctional", Axiom::InverseFunctionalObjectProperty),
    ("Reflexive", Axiom::ReflexiveObjectProperty),
    ("Irreflexive", Axiom::IrreflexiveObjectProperty),
    ("Symmetric", Axiom::SymmetricObjectProperty),
    ("Asymmetric", Axiom::AsymmetricObjectProperty),
    ("Transitive", Axiom::TransitiveObjectProperty),
];

/// What a frame is about.
enum Subject {
    /// The OWL API lets an expression head a frame, for general axioms.
    Class(ClassExpr),
    Role(Role),
    DataProperty(DataPropertyId),
    Individual(IndividualId),
    Datatype(DatatypeId),
    /// Its IRI, if reading is lossless.
    AnnotationProperty(Option<IriId>),
}

impl Subject {
    fn sections(&self) -> &'static [&'static str] {
        match self {
            Self::Class(_) => &[
                "SubClassOf:",
                "EquivalentTo:",
                "DisjointWith:",
                "DisjointUnionOf:",
                "HasKey:",
                "SuperClassOf:",
                "Individuals:",
            ],
            Self::Role(_) => &[
                "Domain:",
                "Range:",
                "Characteristics:",
                "SubPropertyOf:",
                "EquivalentTo:",
                "DisjointWith:",
                "InverseOf:",
                "SubPropertyChain:",
                "SuperPropertyOf:",
            ],
            Self::DataProperty(_) => {
                &["Domain:", "Range:", "Characteristics:", "SubPropertyOf:", "EquivalentTo:", "DisjointWith:"]
            }
            Self::Individual(_) => &["Types:", "Facts:", "SameAs:", "DifferentFrom:"],
            Self::Datatype(_) => &["EquivalentTo:"],
            Self::AnnotationProperty(_) => &["Domain:", "Range:", "SubPropertyOf:"],
        }
    }
}

/// A document whose header and declarations have been read.
pub(crate) struct Document {
    input: Input<'static>,
    file: u32,
}

impl Document {
    pub fn declare(input: Input<'_>, collector: &mut Collector) -> Result<Self> {
        let file = collector.file;
        let mut parser = Parser::new(input.hold()?, Naming::Prefixed(Prefixes::default()), collector)?;
        while parser.lexer.token.sort != Sort::End {
            parser.survey()?;
        }
        Ok(Self { input: parser.lexer.input, file })
    }

    pub fn read_frames(mut self, collector: &mut Collector) -> Result<()> {
        (self.input.position, collector.file) = (0, self.file);
        let mut parser = Parser::new(self.input, Naming::Prefixed(Prefixes::default()), collector)?;
        parser.ontology_annotations()?;
        while parser.lexer.token.sort != Sort::End {
            parser.frame()?;
        }
        Ok(())
    }
}

/// The kind of entity that a frame is about.
fn entity_kind(heading: &str) -> Option<EntityKind> {
    Some(match heading {
        "Class:" => EntityKind::Class,
        "ObjectProperty:" => EntityKind::ObjectProperty,
        "DataProperty:" => EntityKind::DataProperty,
        "AnnotationProperty:" => EntityKind::AnnotationProperty,
        "Individual:" => EntityKind::NamedIndividual,
        "Datatype:" => EntityKind::Datatype,
        _ => return None,
    })
}

impl Parser<'_> {
    /// Takes the next token of the first pass. Files that were joined have prefixes and headers anywhere.
    fn survey(&mut self) -> Result<()> {
        let line = self.lexer.line();
        let heading = self.lexer.advance()?;
        match heading.word() {
            "Prefix:" => {
                let (name, namespace) = self.prefix()?;
                self.collector.prefix(&name, &namespace);
            }
            "Ontology:" => {
                let (iri, version) = self.ontology_id()?;
                let header = &mut self.collector.header;
                if header.iri.is_none() {
                    (header.iri, header.version) = (iri, version);
                }
            }
            "Import:" => {
                let import = self.name(&[], "an IRI")?;
                self.collector.header.imports.push((import, line));
            }
            heading => {
                if let Some(kind) = entity_kind(heading).filter(|_| self.at_plain_subject()) {
                    self.declare_early(kind)?;
                }
            }
        }
        Ok(())
    }

    /// Whether a frame is about a name, and not an expression.
    fn at_plain_subject(&self) -> bool {
        let following = &self.lexer.following;
        self.lexer.token.is_name() && (following.is_heading || following.sort == Sort::End)
    }

    /// A frame makes any word a name: a document can have a `Thing`, a `value` or a `123` of its own.
    fn declare_early(&mut self, kind: EntityKind) -> Result<()> {
        let mut name = self.lexer.token.clone();
        let is_doubtful = name.is_reserved() || bare_literal(name.word()).is_some();
        name.quote();
        match kind {
            EntityKind::AnnotationProperty => {}
            EntityKind::NamedIndividual if !is_doubtful => {}
            EntityKind::NamedIndividual => _ = self.collector.individual(&self.iri_of(&name, &[])?),
            EntityKind::Datatype if !is_doubtful => _ = self.datatype()?,
            _ => {
                self.lexer.token = name;
                self.subject(kind)?;
            }
        }
        Ok(())
    }

    fn prefix(&mut self) -> Result<(String, String)> {
        let name = &self.lexer.token;
        if name.sort != Sort::Word || !name.text.ends_with(':') || self.lexer.following.sort != Sort::Iri {
            return Err(self.lexer.unexpected("a prefix and its IRI, as in `ex: <http://example.org/>`"));
        }
        self.lexer.prefixes.insert(name.text.clone());
        let name = self.lexer.advance()?.text.trim_end_matches(':').to_owned();
        let namespace = self.lexer.advance()?.text;
        if let Naming::Prefixed(prefixes) = &mut self.naming {
            prefixes.declare(&name, &namespace);
        }
        Ok((name, namespace))
    }

    /// The ontology IRI and the version IRI.
    fn ontology_id(&mut self) -> Result<(Option<String>, Option<String>)> {
        let mut iri = || self.lexer.token.is_name().then(|| self.name(&[], "an IRI")).transpose();
        Ok((iri()?, iri()?))
    }

    fn unexpected_heading(&self, expected: &str, sections: &[&str]) -> LoadError {
        let error = self.lexer.unexpected(expected);
        match nearest(&self.lexer.token.text, FRAMES.iter().chain(sections).copied().chain(["Annotations:"]))
        {
            Some(heading) => error.hint(format!("did you mean `{heading}`?")),
            None => error.hint("items of a list need a `,` between them, and a name cannot hold a blank"),
        }
    }

    fn frame(&mut self) -> Result<()> {
        let line = self.lexer.line();
        let heading = FRAMES.into_iter().find(|heading| self.lexer.token.is(heading));
        let heading = heading.ok_or_else(|| self.unexpected_heading("a frame, such as `Class:`", &[]))?;
        self.lexer.advance()?;
        match heading {
            "Prefix:" => _ = self.prefix()?,
            "Ontology:" => _ = self.ontology_id()?,
            "Import:" => _ = self.name(&[], "an IRI")?,
            _ => return self.axiom_frame(heading, line),
        }
        self.ontology_annotations()
    }

    fn axiom_frame(&mut self, heading: &str, line: u32) -> Result<()> {
        let annotations = self.annotations(None)?;
        if let Some(kind) = entity_kind(heading) {
            return self.entity_frame(kind, annotations, line);
        }
        let axiom = match heading {
            "EquivalentClasses:" => {
                Axiom::EquivalentClasses(self.separated(&[","], Self::class_expr)?.into())
            }
            "DisjointClasses:" => Axiom::DisjointClasses(self.separated(&[","], Self::class_expr)?.into()),
            "SameIndividual:" => Axiom::SameIndividual(self.separated(&[","], Self::individual)?.into()),
            "DifferentIndividuals:" => {
                Axiom::DifferentIndividuals(self.separated(&[","], Self::individual)?.into())
            }
            "EquivalentProperties:" | "DisjointProperties:" => {
                self.property_list(heading == "DisjointProperties:")?
            }
            _ => return self.rule(annotations, line),
        };
        self.collector.push(axiom, annotations, line);
        Ok(())
    }

    /// Properties with optional commas between them, by kind.
    fn properties(&mut self) -> Result<(Vec<Role>, Vec<DataPropertyId>)> {
        let (mut roles, mut data_properties) = (Vec::new(), Vec::new());
        loop {
            match self.property()? {
                Property::Object(role) => roles.push(role),
                Property::Data(property) => data_properties.push(property),
            }
            if !self.lexer.accept(",")? && !self.lexer.token.is_name() {
                return Ok((roles, data_properties));
            }
        }
    }

    fn property_list(&mut self, are_disjoint: bool) -> Result<Axiom> {
        let first = self.lexer.token.clone();
        match (self.properties()?, are_disjoint) {
            ((roles, data), true) if data.is_empty() => Ok(Axiom::DisjointObjectProperties(roles.into())),
            ((roles, data), false) if data.is_empty() => Ok(Axiom::EquivalentObjectProperties(roles.into())),
            ((roles, data), true) if roles.is_empty() => Ok(Axiom::DisjointDataProperties(data.into())),
            ((roles, data), false) if roles.is_empty() => Ok(Axiom::EquivalentDataProperties(data.into())),
            _ => Err(self
                .lexer
                .error_at(&first, "this list mixes object and data properties")
                .hint("give each property a frame")),
        }
    }

    fn subject(&mut self, kind: EntityKind) -> Result<Subject> {
        Ok(match kind {
            EntityKind::Class => Subject::Class(self.class_expr()?),
            EntityKind::ObjectProperty => Subject::Role(self.role()?),
            EntityKind::DataProperty => Subject::DataProperty(self.data_property()?),
            EntityKind::NamedIndividual => Subject::Individual(self.individual()?),
            EntityKind::Datatype => Subject::Datatype(self.datatype()?),
            EntityKind::AnnotationProperty => {
                let iri = self.name(&[], "an annotation property")?;
                Subject::AnnotationProperty(
                    self.collector.is_lossless().then(|| self.collector.recorded_iri(&iri)),
                )
            }
        })
    }

    fn entity_frame(&mut self, kind: EntityKind, annotations: Vec<Annotation>, line: u32) -> Result<()> {
        let kinds: &[Keyword] = if kind == EntityKind::Datatype { &[Keyword::Datatype] } else { &[] };
        let iri = self.at_plain_subject().then(|| self.iri_of(&self.lexer.token, kinds)).transpose()?;
        let subject = self.subject(kind)?;
        if let Some(iri) = &iri {
            self.collector.declare(kind, iri, annotations, line);
        }
        while !self.lexer.at_frame_or_end() {
            if self.lexer.token.is("Annotations:") {
                self.entity_annotations(iri.as_deref())?;
                continue;
            }
            let section = subject.sections().iter().find(|section| self.lexer.token.is(section));
            let section =
                section.ok_or_else(|| self.unexpected_heading("a section or a frame", subject.sections()))?;
            self.lexer.advance()?;
            self.separated(&[","], |parser| parser.item(&subject, section))?;
        }
        Ok(())
    }

    /// One item of a section, which is among those of the subject.
    fn item(&mut self, subject: &Subject, section: &str) -> Result<()> {
        let annotations = self.annotations(None)?;
        let line = self.lexer.line();
        let axiom = match *subject {
            Subject::Class(ref class) => self.class_item(class.clone(), section)?,
            Subject::Role(role) => self.role_item(role, section)?,
            Subject::DataProperty(property) => self.data_property_item(property, section)?,
            Subject::Individual(individual) => self.individual_item(individual, section)?,
            Subject::Datatype(datatype) => Axiom::DatatypeDefinition(datatype, self.data_range()?),
            Subject::AnnotationProperty(property) => {
                let other = self.name(&[], "an IRI")?;
                let Some(property) = property else { return Ok(()) };
                let axiom = match section {
                    "Domain:" => NonLogical::AnnotationPropertyDomain,
                    "Range:" => NonLogical::AnnotationPropertyRange,
                    _ => NonLogical::SubAnnotationPropertyOf,
                };
                let content = axiom(property, self.collector.recorded_iri(&other));
                self.collector.state(content, annotations, line);
                return Ok(());
            }
        };
        self.collector.push(axiom, annotations, line);
        Ok(())
    }

    fn class_item(&mut self, class: ClassExpr, section: &str) -> Result<Axiom> {
        Ok(match section {
            "SubClassOf:" => Axiom::SubClassOf(class, self.class_expr()?),
            "SuperClassOf:" => Axiom::SubClassOf(self.class_expr()?, class),
            "EquivalentTo:" => Axiom::EquivalentClasses([class, self.class_expr()?].into()),
            "DisjointWith:" => Axiom::DisjointClasses([class, self.class_expr()?].into()),
            "Individuals:" => Axiom::ClassAssertion(class, self.individual()?),
            "HasKey:" => {
                let (roles, data_properties) = self.properties()?;
                Axiom::HasKey(class.into(), roles.into(), data_properties.into())
            }
            _ => Axiom::DisjointUnion(self.named(&class)?, self.separated(&[","], Self::class_expr)?.into()),
        })
    }

    fn named(&self, class: &ClassExpr) -> Result<ClassId> {
        match class {
            ClassExpr::Class(class) => Ok(*class),
            _ => Err(self.lexer.error_at(&self.lexer.token, "only a named class can be a disjoint union")),
        }
    }

    fn role_item(&mut self, role: Role, section: &str) -> Result<Axiom> {
        Ok(match section {
            "Domain:" => Axiom::ObjectPropertyDomain(role, self.class_expr()?),
            "Range:" => Axiom::ObjectPropertyRange(role, self.class_expr()?),
            "SubPropertyOf:" => Axiom::SubObjectPropertyOf(role, self.role()?),
            "SuperPropertyOf:" => Axiom::SubObjectPropertyOf(self.role()?, role),
            "EquivalentTo:" => Axiom::EquivalentObjectProperties([role, self.role()?].into()),
            "DisjointWith:" => Axiom::DisjointObjectProperties([role, self.role()?].into()),
            "InverseOf:" => Axiom::InverseObjectProperties(role, self.role()?),
            "SubPropertyChain:" => match self.separated(&["o"], Self::role)?.as_slice() {
                &[only] => Axiom::SubObjectPropertyOf(only, role),
                chain => Axiom::SubPropertyChainOf(chain.into(), role),
            },
            _ => {
                let found = CHARACTERISTICS.into_iter().find(|(name, _)| self.lexer.token.is(name));
                let (_, axiom) =
                    found.ok_or_else(|| self.lexer.unexpected("a characteristic, such as `Transitive`"))?;
                self.lexer.advance()?;
                axiom(role)
            }
        })
    }

    fn data_property_item(&mut self, property: DataPropertyId, section: &str) -> Result<Axiom> {
        Ok(match section {
            "Domain:" => Axiom::DataPropertyDomain(property, self.class_expr()?),
            "Range:" => Axiom::DataPropertyRange(property, self.data_range()?),
            "SubPropertyOf:" => Axiom::SubDataPropertyOf(property, self.data_property()?),
            "EquivalentTo:" => Axiom::EquivalentDataProperties([property, self.data_property()?].into()),
            "DisjointWith:" => Axiom::DisjointDataProperties([property, self.data_property()?].into()),
            _ => self.lexer.expect("Functional").map(|()| Axiom::FunctionalDataProperty(property))?,
        })
    }

    /// Passes the `not` of a negative fact. A property of that name has only its value after it.
    fn accept_negation(&mut self) -> Result<bool> {
        let is_negation = self.lexer.token.is("not") && !self.is_declared(&PROPERTIES);
        Ok(is_negation && self.lexer.accept("not")?)
    }

    fn individual_item(&mut self, individual: IndividualId, section: &str) -> Result<Axiom> {
        Ok(match section {
            "Types:" => Axiom::ClassAssertion(self.class_expr()?, individual),
            "SameAs:" => Axiom::SameIndividual([individual, self.individual()?].into()),
            "DifferentFrom:" => Axiom::DifferentIndividuals([individual, self.individual()?].into()),
            _ => match (self.accept_negation()?, self.property()?) {
                (false, Property::Object(role)) => {
                    Axiom::ObjectPropertyAssertion(role, individual, self.individual()?)
                }
                (true, Property::Object(role)) => {
                    Axiom::NegativeObjectPropertyAssertion(role, individual, self.individual()?)
                }
                (false, Property::Data(property)) => {
                    Axiom::DataPropertyAssertion(property, individual, self.literal()?)
                }
                (true, Property::Data(property)) => {
                    Axiom::NegativeDataPropertyAssertion(property, individual, self.literal()?)
                }
            },
        })
    }
}
