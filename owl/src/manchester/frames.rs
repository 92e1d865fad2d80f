//! Whole documents, in two passes: a property may be used before the frame that tells its kind.

use absorb_kb::syntax::{Axiom, ClassExpr};
use absorb_kb::{ClassId, DataPropertyId, DatatypeId, IndividualId, Role};

use super::expressions::{Naming, Parser, Property};
use super::lexer::Sort;
use crate::collector::{Collector, Header};
use crate::error::{LoadError, Result, nearest};
use crate::input::Input;
use crate::iri::Prefixes;
use crate::structural::Keyword;
use crate::warning::WarningKind;

const FRAMES: [&str; 13] = [
    "Class:",
    "ObjectProperty:",
    "DataProperty:",
    "AnnotationProperty:",
    "Individual:",
    "Datatype:",
    "EquivalentClasses:",
    "DisjointClasses:",
    "EquivalentProperties:",
    "DisjointProperties:",
    "SameIndividual:",
    "DifferentIndividuals:",
    "Rule:",
];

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
    AnnotationProperty,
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
            Self::AnnotationProperty => &["Domain:", "Range:", "SubPropertyOf:"],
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
        parser.collector.header = parser.header()?;
        while parser.lexer.token.sort != Sort::End {
            let heading = parser.lexer.advance()?;
            let is_plain = parser.lexer.token.is_name()
                && (parser.lexer.following.is_heading() || parser.lexer.following.sort == Sort::End);
            match heading.word() {
                "Class:" if is_plain => parser.declare_class()?,
                "ObjectProperty:" | "DataProperty:" | "Datatype:" if is_plain => {
                    _ = parser.subject(heading.word())?
                }
                _ => {}
            }
        }
        Ok(Self { input: parser.lexer.input, file })
    }

    pub fn read_frames(mut self, collector: &mut Collector) -> Result<()> {
        (self.input.position, collector.file) = (0, self.file);
        let mut parser = Parser::new(self.input, Naming::Prefixed(Prefixes::default()), collector)?;
        parser.header()?;
        while parser.lexer.token.sort != Sort::End {
            parser.frame()?;
        }
        Ok(())
    }
}

impl Parser<'_> {
    fn header(&mut self) -> Result<Header> {
        let mut header = Header::default();
        loop {
            let line = self.lexer.line();
            if self.lexer.accept("Prefix:")? {
                self.prefix()?;
            } else if self.lexer.accept("Ontology:")? {
                for name in [&mut header.iri, &mut header.version] {
                    *name = self.lexer.token.is_name().then(|| self.name(&[], "an IRI")).transpose()?;
                }
            } else if self.lexer.accept("Import:")? {
                header.imports.push((self.name(&[], "an IRI")?, line));
            } else if self.lexer.token.is("Annotations:") {
                self.annotations(None)?;
            } else {
                return Ok(header);
            }
        }
    }

    /// Takes the name as quoted, so that a document can have a `Thing` of its own.
    fn declare_class(&mut self) -> Result<()> {
        if self.lexer.token.sort == Sort::Word {
            self.lexer.token.sort = Sort::Quoted;
        }
        self.class().map(drop)
    }

    fn prefix(&mut self) -> Result<()> {
        if !self.lexer.token.is_heading() || self.lexer.following.sort != Sort::Iri {
            return Err(self.lexer.unexpected("a prefix and its IRI, as in `ex: <http://example.org/>`"));
        }
        let (name, namespace) = (self.lexer.advance()?.text, self.lexer.advance()?.text);
        if let Naming::Prefixed(prefixes) = &mut self.naming {
            prefixes.declare(name.trim_end_matches(':'), &namespace);
        }
        self.collector.prefix(name.trim_end_matches(':'), &namespace);
        Ok(())
    }

    /// Reads a list of annotations if one is next. Those at its top level may label `subject`.
    fn annotations(&mut self, subject: Option<&str>) -> Result<()> {
        let mut depth = usize::from(self.lexer.accept("Annotations:")?);
        while depth > 0 {
            while self.lexer.accept("Annotations:")? {
                depth += 1;
            }
            let property = self.name(&[], "an annotation property")?;
            match (self.literal_parts()?, subject.filter(|_| depth == 1)) {
                (Some([text, _, language]), Some(subject)) => {
                    self.collector.annotate(subject, &property, &text, &language)
                }
                (Some(_), None) => {}
                (None, _) => _ = self.name(&[], "the value of the annotation")?,
            }
            depth -= usize::from(!self.lexer.accept(",")?);
        }
        Ok(())
    }

    fn unexpected_heading(&self, expected: &str, sections: &[&str]) -> LoadError {
        let error = self.lexer.unexpected(expected);
        match nearest(&self.lexer.token.text, FRAMES.iter().chain(sections).copied().chain(["Annotations:"]))
        {
            Some(heading) => error.hint(format!("did you mean `{heading}`?")),
            None => error.hint("items of a list need a `,` between them"),
        }
    }

    fn frame(&mut self) -> Result<()> {
        let line = self.lexer.line();
        let heading = FRAMES.into_iter().find(|heading| self.lexer.token.is(heading));
        let heading = heading.ok_or_else(|| self.unexpected_heading("a frame, such as `Class:`", &[]))?;
        self.lexer.advance()?;
        self.annotations(None)?;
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
            "Rule:" => return self.skip_rule(line),
            _ => return self.entity_frame(heading),
        };
        self.collector.push(axiom, line);
        Ok(())
    }

    fn at_frame_or_end(&self) -> bool {
        self.lexer.token.sort == Sort::End || FRAMES.contains(&self.lexer.token.word())
    }

    fn skip_rule(&mut self, line: u32) -> Result<()> {
        self.collector.warn(WarningKind::Rules, line, || None);
        while !self.at_frame_or_end() {
            self.lexer.advance()?;
        }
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
            if !self.lexer.accept(",")? && !self.lexer.token.is_name() && !self.lexer.token.is("inverse") {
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

    fn subject(&mut self, heading: &str) -> Result<Subject> {
        Ok(match heading {
            "Class:" => Subject::Class(self.class_expr()?),
            "ObjectProperty:" => Subject::Role(self.role()?),
            "DataProperty:" => Subject::DataProperty(self.data_property()?),
            "Individual:" => Subject::Individual(self.individual()?),
            "Datatype:" => Subject::Datatype(self.datatype()?),
            _ => {
                let iri = self.name(&[Keyword::AnnotationProperty], "an annotation property")?;
                self.collector.vocabulary().annotation_properties.intern(&iri);
                Subject::AnnotationProperty
            }
        })
    }

    fn entity_frame(&mut self, heading: &str) -> Result<()> {
        let is_named = self.lexer.token.is_name() && self.lexer.following.is_heading();
        let iri = is_named.then(|| self.iri_of(&self.lexer.token, &[]).ok()).flatten();
        let subject = self.subject(heading)?;
        while !self.at_frame_or_end() {
            if self.lexer.token.is("Annotations:") {
                self.annotations(iri.as_deref())?;
                continue;
            }
            let section = subject.sections().iter().find(|section| self.lexer.token.is(section));
            let section =
                section.ok_or_else(|| self.unexpected_heading("a section or a frame", subject.sections()))?;
            self.lexer.advance()?;
            self.separated(&[","], |parser| {
                parser.annotations(None)?;
                let line = parser.lexer.line();
                if let Some(axiom) = parser.item(&subject, section)? {
                    parser.collector.push(axiom, line);
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    /// One item of a section, which is among those of the subject.
    fn item(&mut self, subject: &Subject, section: &str) -> Result<Option<Axiom>> {
        Ok(Some(match *subject {
            Subject::Class(ref class) => self.class_item(class.clone(), section)?,
            Subject::Role(role) => self.role_item(role, section)?,
            Subject::DataProperty(property) => self.data_property_item(property, section)?,
            Subject::Individual(individual) => self.individual_item(individual, section)?,
            Subject::Datatype(datatype) => Axiom::DatatypeDefinition(datatype, self.data_range()?),
            Subject::AnnotationProperty => return self.name(&[], "an IRI").map(|_| None),
        }))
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

    fn individual_item(&mut self, individual: IndividualId, section: &str) -> Result<Axiom> {
        Ok(match section {
            "Types:" => Axiom::ClassAssertion(self.class_expr()?, individual),
            "SameAs:" => Axiom::SameIndividual([individual, self.individual()?].into()),
            "DifferentFrom:" => Axiom::DifferentIndividuals([individual, self.individual()?].into()),
            _ => match (self.lexer.accept("not")?, self.property()?) {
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
