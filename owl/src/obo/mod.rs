//! The OBO flat file format, mapped to axioms as the OWL API maps it.

mod identifiers;
mod syntax;

use absorb_kb::syntax::{Axiom, ClassExpr};
use absorb_kb::{ClassId, IndividualId, Role};
use rustc_hash::FxHashSet;

use self::identifiers::{Identifiers, is_url};
use self::syntax::{Clause, File, Stanza, StanzaKind, unescape};
use crate::collector::{Collector, cardinality, join};
use crate::error::{LoadError, Result, shorten};
use crate::input::Input;
use crate::iri::{LABEL, OBO};
use crate::structural;
use crate::warning::WarningKind;

pub(crate) fn read(mut input: Input<'_>, collector: &mut Collector) -> Result<()> {
    let file = File::read(&mut input)?;
    let ontology =
        file.clauses(&file.stanzas[0]).find(|clause| clause.tag == "ontology").map(|clause| clause.value);
    let mut mapper = Mapper {
        file: &file,
        input: &input,
        collector,
        identifiers: Identifiers::new(ontology),
        annotation_relations: FxHashSet::default(),
        class_level_relations: FxHashSet::default(),
        view: None,
    };
    for stanza in file.stanzas.iter().filter(|stanza| stanza.kind == StanzaKind::Typedef) {
        mapper.survey_relation(stanza)?;
    }
    for stanza in &file.stanzas {
        input.control().check()?;
        match stanza.kind {
            StanzaKind::Header => mapper.header(stanza, ontology)?,
            _ => mapper.entity(stanza)?,
        }
    }
    Ok(())
}

struct Mapper<'a> {
    file: &'a File,
    input: &'a Input<'a>,
    collector: &'a mut Collector,
    identifiers: Identifiers<'a>,
    annotation_relations: FxHashSet<&'a str>,
    /// Relations that hold between classes as individuals.
    class_level_relations: FxHashSet<&'a str>,
    /// The relation through which each logical definition is meant.
    view: Option<&'a str>,
}

impl<'a> Mapper<'a> {
    fn error(&self, clause: Clause<'_>, message: &str) -> LoadError {
        let message = format!("`{}: {}` {message}", shorten(clause.tag), shorten(clause.value));
        LoadError::new(self.input.name(), clause.line, message)
    }

    fn words<const N: usize>(&self, clause: Clause<'a>) -> Result<[&'a str; N]> {
        let mut words = clause.words();
        let found = std::array::from_fn(|_| words.next().unwrap_or_default());
        if found.contains(&"") || words.next().is_some() {
            let error = self
                .error(clause, if N == 1 { "must have one identifier" } else { "must have two identifiers" });
            return Err(error.hint("a comment starts with `!`"));
        }
        Ok(found)
    }

    fn id(&self, stanza: &Stanza) -> Result<&'a str> {
        let mut ids = self.file.clauses(stanza).filter(|clause| clause.tag == "id");
        let id = ids
            .next()
            .ok_or_else(|| LoadError::new(self.input.name(), stanza.line, "this stanza has no `id`"))?;
        if let Some(second) = ids.find(|other| other.value != id.value) {
            return Err(self
                .error(second, "is the second identifier of its stanza")
                .hint("put `[Term]` before it"));
        }
        self.words(id).map(|[id]| id)
    }

    fn class(&mut self, id: &str) -> ClassId {
        self.collector.vocabulary().classes.intern(&self.identifiers.iri(id))
    }

    fn class_expr(&mut self, id: &str) -> ClassExpr {
        ClassExpr::Class(self.class(id))
    }

    fn role(&mut self, id: &str) -> Role {
        self.collector.vocabulary().object_properties.intern(&self.identifiers.iri(id)).role()
    }

    fn individual(&mut self, id: &str) -> IndividualId {
        self.collector.individual(&self.identifiers.iri(id))
    }

    fn only_class(&mut self, clause: Clause<'a>) -> Result<ClassExpr> {
        self.words(clause).map(|[id]| self.class_expr(id))
    }

    fn only_role(&mut self, clause: Clause<'a>) -> Result<Role> {
        self.words(clause).map(|[id]| self.role(id))
    }

    fn unmapped(&mut self, clause: Clause<'_>) {
        let example =
            || Some(format!("{}: {} (line {})", shorten(clause.tag), shorten(clause.value), clause.line));
        self.collector.warn(WarningKind::UnmappedClauses, clause.line, example);
    }

    /// Notes what changes the reading of the terms that use a relation.
    fn survey_relation(&mut self, stanza: &Stanza) -> Result<()> {
        let id = self.id(stanza)?;
        for clause in self.file.clauses(stanza) {
            match (clause.tag, clause.words().next()) {
                ("xref" | "xref_analog", Some(xref)) => self.identifiers.cross_reference(id, xref),
                ("is_metadata_tag", Some("true")) => _ = self.annotation_relations.insert(id),
                ("is_class_level", Some("true")) => _ = self.class_level_relations.insert(id),
                _ => {}
            }
        }
        Ok(())
    }

    fn header(&mut self, stanza: &Stanza, ontology: Option<&str>) -> Result<()> {
        for clause in self.file.clauses(stanza) {
            let value = clause.value;
            match clause.tag {
                "idspace" => {
                    let mut words = clause.words();
                    let (prefix, namespace) = words
                        .next()
                        .zip(words.next())
                        .ok_or_else(|| self.error(clause, "must have a prefix and an IRI"))?;
                    self.identifiers.spaces.insert(prefix, namespace);
                    self.collector.prefix(prefix, namespace);
                }
                "import" => {
                    let is_address = is_url(value) || value.contains('.');
                    let import = if is_address { unescape(value) } else { format!("{OBO}{value}.owl") };
                    self.collector.header.imports.push((import, clause.line));
                }
                "data-version" => {
                    self.collector.header.version =
                        ontology.filter(|id| !is_url(id)).map(|id| format!("{OBO}{id}/{value}/{id}.owl"));
                }
                "logical-definition-view-relation" => self.view = Some(value),
                "owl-axioms" => self.embedded_axioms(clause)?,
                tag if tag.starts_with("treat-xrefs-as-") => self.unmapped(clause),
                _ => {}
            }
        }
        self.collector.header.iri =
            ontology.map(|id| if is_url(id) { id.to_owned() } else { format!("{OBO}{id}.owl") });
        Ok(())
    }

    /// Reads the functional syntax in which the OWL API keeps what OBO cannot say.
    fn embedded_axioms(&mut self, clause: Clause<'_>) -> Result<()> {
        let name = format!("{}:{}: in owl-axioms", self.input.name(), clause.line);
        let start = self.collector.ontology.locations.len();
        structural::read_functional(
            Input::of_text(unescape(clause.value), 1, &name, self.input.control()),
            self.collector,
        )?;
        self.collector.ontology.locations[start..]
            .iter_mut()
            .for_each(|location| location.line = clause.line);
        Ok(())
    }

    fn entity(&mut self, stanza: &Stanza) -> Result<()> {
        let id = self.id(stanza)?;
        let iri = self.identifiers.iri(id);
        if let Some(name) = self.file.clauses(stanza).find(|clause| clause.tag == "name") {
            self.collector.annotate(&iri, LABEL, &unescape(name.value), "");
        }
        match stanza.kind {
            StanzaKind::Term => return self.term(stanza, id),
            StanzaKind::Instance => _ = self.individual(id),
            _ if self.annotation_relations.contains(id) => {
                self.collector.vocabulary().annotation_properties.intern(&iri);
                return Ok(());
            }
            _ => _ = self.role(id),
        }
        for clause in self.file.clauses(stanza) {
            let axiom = if stanza.kind == StanzaKind::Instance {
                self.instance_clause(id, clause)
            } else {
                self.relation_clause(id, clause)
            };
            if let Some(axiom) = axiom? {
                self.collector.push(axiom, clause.line);
            }
        }
        Ok(())
    }

    fn term(&mut self, stanza: &Stanza, id: &str) -> Result<()> {
        let class = self.class_expr(id);
        let (mut conjuncts, mut disjuncts) = (Vec::new(), Vec::new());
        for clause in self.file.clauses(stanza) {
            let axiom = match clause.tag {
                "is_a" => Axiom::SubClassOf(self.subject(&class, clause), self.only_class(clause)?),
                "relationship"
                    if clause
                        .words()
                        .next()
                        .is_some_and(|relation| self.annotation_relations.contains(relation)) =>
                {
                    continue;
                }
                "relationship" => Axiom::SubClassOf(self.subject(&class, clause), self.restriction(clause)?),
                "disjoint_from" => {
                    Axiom::DisjointClasses([self.subject(&class, clause), self.only_class(clause)?].into())
                }
                "equivalent_to" => {
                    Axiom::EquivalentClasses([self.subject(&class, clause), self.only_class(clause)?].into())
                }
                "intersection_of" | "union_of" => {
                    let operand = if clause.words().count() == 1 {
                        self.only_class(clause)
                    } else {
                        self.restriction(clause)
                    };
                    (if clause.tag == "union_of" { &mut disjuncts } else { &mut conjuncts })
                        .push((operand?, clause.line));
                    continue;
                }
                "alt_id" => {
                    self.only_class(clause)?;
                    continue;
                }
                _ => continue,
            };
            self.collector.push(axiom, clause.line);
        }
        self.define(&class, conjuncts, ClassExpr::IntersectionOf);
        self.define(&class, disjuncts, ClassExpr::UnionOf);
        Ok(())
    }

    fn define(
        &mut self,
        class: &ClassExpr,
        operands: Vec<(ClassExpr, u32)>,
        connective: fn(Box<[ClassExpr]>) -> ClassExpr,
    ) {
        let Some(&(_, line)) = operands.first() else { return };
        let mut definition = join(operands.into_iter().map(|(operand, _)| operand).collect(), connective);
        if let Some(view) = self.view {
            definition = ClassExpr::SomeValuesFrom(self.role(view), definition.into());
        }
        self.collector.push(Axiom::EquivalentClasses([class.clone(), definition].into()), line);
    }

    /// The class, narrowed by the clause's `gci_relation` and `gci_filler`.
    fn subject(&mut self, class: &ClassExpr, clause: Clause<'_>) -> ClassExpr {
        let Some((relation, filler)) = clause.qualifier("gci_relation").zip(clause.qualifier("gci_filler"))
        else {
            return class.clone();
        };
        let context = ClassExpr::SomeValuesFrom(self.role(relation), self.class_expr(filler).into());
        ClassExpr::IntersectionOf([class.clone(), context].into())
    }

    fn restriction(&mut self, clause: Clause<'a>) -> Result<ClassExpr> {
        let [relation, target] = self.words(clause)?;
        let number = |name| {
            clause
                .qualifier(name)
                .map(cardinality)
                .transpose()
                .map_err(|message| LoadError::new(self.input.name(), clause.line, message))
        };
        let bounds = (number("cardinality")?, number("minCardinality")?, number("maxCardinality")?);
        let is_set = |name| clause.qualifier(name) == Some("true");
        let (role, class) = (self.role(relation), self.class(target));
        let filler = || Box::new(ClassExpr::Class(class));
        let both = |one, other| ClassExpr::IntersectionOf([one, other].into());
        Ok(match bounds {
            (Some(exact @ 1..), ..) => ClassExpr::ExactCardinality(exact, role, filler()),
            (Some(0), ..) | (.., Some(0)) => {
                ClassExpr::AllValuesFrom(role, ClassExpr::ComplementOf(filler()).into())
            }
            (_, Some(min), Some(max)) => both(
                ClassExpr::MinCardinality(min, role, filler()),
                ClassExpr::MaxCardinality(max, role, filler()),
            ),
            (_, Some(min), None) => ClassExpr::MinCardinality(min, role, filler()),
            (_, None, Some(max)) => ClassExpr::MaxCardinality(max, role, filler()),
            _ if is_set("all_only") && is_set("all_some") => {
                both(ClassExpr::SomeValuesFrom(role, filler()), ClassExpr::AllValuesFrom(role, filler()))
            }
            _ if is_set("all_only") => ClassExpr::AllValuesFrom(role, filler()),
            _ if self.class_level_relations.contains(relation) => {
                ClassExpr::HasValue(role, self.individual(target))
            }
            _ => ClassExpr::SomeValuesFrom(role, filler()),
        })
    }

    fn relation_clause(&mut self, id: &str, clause: Clause<'a>) -> Result<Option<Axiom>> {
        let role = self.role(id);
        Ok(Some(match (clause.tag, clause.value) {
            ("is_a", _) => Axiom::SubObjectPropertyOf(role, self.only_role(clause)?),
            ("domain", _) => Axiom::ObjectPropertyDomain(role, self.only_class(clause)?),
            ("range", _) => Axiom::ObjectPropertyRange(role, self.only_class(clause)?),
            ("inverse_of", _) => Axiom::InverseObjectProperties(role, self.only_role(clause)?),
            ("equivalent_to", _) => Axiom::EquivalentObjectProperties([role, self.only_role(clause)?].into()),
            ("disjoint_from", _) => Axiom::DisjointObjectProperties([role, self.only_role(clause)?].into()),
            ("transitive_over", _) => Axiom::SubPropertyChainOf([role, self.only_role(clause)?].into(), role),
            ("holds_over_chain" | "equivalent_to_chain", _) => {
                Axiom::SubPropertyChainOf(self.words::<2>(clause)?.map(|link| self.role(link)).into(), role)
            }
            ("is_transitive", "true") => Axiom::TransitiveObjectProperty(role),
            ("is_symmetric", "true") => Axiom::SymmetricObjectProperty(role),
            ("is_asymmetric", "true") => Axiom::AsymmetricObjectProperty(role),
            ("is_reflexive", "true") => Axiom::ReflexiveObjectProperty(role),
            ("is_functional", "true") => Axiom::FunctionalObjectProperty(role),
            ("is_inverse_functional", "true") => Axiom::InverseFunctionalObjectProperty(role),
            ("intersection_of" | "union_of", _) => {
                self.unmapped(clause);
                return Ok(None);
            }
            _ => return Ok(None),
        }))
    }

    fn instance_clause(&mut self, id: &str, clause: Clause<'a>) -> Result<Option<Axiom>> {
        Ok(match clause.tag {
            "instance_of" => Some(Axiom::ClassAssertion(self.only_class(clause)?, self.individual(id))),
            "relationship" => {
                let [relation, target] = self.words(clause)?;
                let is_logical = !self.annotation_relations.contains(relation);
                is_logical.then(|| {
                    Axiom::ObjectPropertyAssertion(
                        self.role(relation),
                        self.individual(id),
                        self.individual(target),
                    )
                })
            }
            _ => None,
        })
    }
}
