//! What each axiom demands of a pre-model.

use absorb_datatypes::DatatypeMap;
use absorb_kb::syntax::{Axiom, ClassExpr, DataRange, Ontology};
use absorb_kb::{
    AxiomId, ClassId, DataBox, DataPropertyId, DatatypeId, IndividualId, ObjectPropertyId, Role,
    properties_that_mix_dates,
};
use rustc_hash::FxHashMap;

use crate::automaton::Roles;
use crate::formula::{Form, Formula, Formulas};
use crate::hierarchy::Hierarchy;

/// One thing to confirm.
pub(crate) enum Obligation {
    Inclusion(Formula, Formula),
    DisjointClasses(Box<[Formula]>),
    DisjointRoles(Box<[Role]>),
    DisjointDataProperties(Box<[DataPropertyId]>),
    Key(Formula, Box<[Role]>, Box<[DataPropertyId]>),
    Same(Box<[IndividualId]>),
    Different(Box<[IndividualId]>),
    Edge(IndividualId, Role, IndividualId),
}

/// The names and formulas that obligations are stated in.
pub(crate) struct Language {
    pub formulas: Formulas,
    pub roles: Roles,
    pub data_properties: Hierarchy,
    pub datatypes: DatatypeMap,
    /// The formula of each class that is read by a definition.
    pub defined: FxHashMap<ClassId, Formula>,
}

/// An obligation without an axiom comes from the meaning of a built-in name.
pub(crate) type Obligations = Vec<(Option<AxiomId>, Obligation)>;

/// `None` if the definitions are cyclic.
pub(crate) fn compile(
    ontology: &Ontology,
    axioms: &[(AxiomId, &Axiom)],
    definitions: &[(ClassId, ClassExpr)],
) -> Option<(Language, Obligations)> {
    let names = &ontology.vocabulary;
    let (mut inclusions, mut data_inclusions) = (Vec::new(), Vec::new());
    let mut data = DataBox::new(names.data_properties.len());
    data.mixed_dates = properties_that_mix_dates(ontology);
    for (_, axiom) in axioms {
        let mut include = |chain: &[Role], sup: Role| inclusions.push((chain.into(), sup));
        match axiom {
            Axiom::SubObjectPropertyOf(sub, sup) => include(&[*sub], *sup),
            Axiom::SubPropertyChainOf(chain, sup) => include(chain, *sup),
            Axiom::EquivalentObjectProperties(roles) => {
                ring(roles).for_each(|(sub, sup)| include(&[sub], sup))
            }
            Axiom::InverseObjectProperties(first, second) => {
                ring(&[*first, second.inverse()]).for_each(|(sub, sup)| include(&[sub], sup));
            }
            Axiom::SymmetricObjectProperty(role) => include(&[*role], role.inverse()),
            Axiom::TransitiveObjectProperty(role) => include(&[*role, *role], *role),
            Axiom::SubDataPropertyOf(sub, sup) => data_inclusions.push((sub.0, sup.0)),
            Axiom::EquivalentDataProperties(all) => {
                data_inclusions.extend(ring(all).map(|(sub, sup)| (sub.0, sup.0)))
            }
            Axiom::DatatypeDefinition(datatype, range) => {
                let range = data.intern(range.clone());
                data.definitions.push((*datatype, range));
            }
            _ => {}
        }
    }
    let unread = definitions.iter().map(|(class, body)| (*class, Some(body))).collect();
    let (formulas, defined, demanded) = Default::default();
    let mut compiler = Compiler { formulas, defined, data, unread, is_cyclic: false, demanded };
    definitions.iter().for_each(|(class, _)| _ = compiler.class(*class));
    compiler.built_in();
    let mut obligations: Obligations = compiler.demanded.drain(..).map(|it| (None, it)).collect();
    for &(id, axiom) in axioms {
        compiler.axiom(axiom);
        obligations.extend(compiler.demanded.drain(..).map(|it| (Some(id), it)));
    }
    let language = Language {
        roles: Roles::new(2 * names.object_properties.len(), &inclusions),
        data_properties: Hierarchy::new(names.data_properties.len(), data_inclusions),
        datatypes: DatatypeMap::new(names, &compiler.data),
        formulas: compiler.formulas,
        defined: compiler.defined,
    };
    (!compiler.is_cyclic).then_some((language, obligations))
}

const ANY_VALUE: DataRange = DataRange::Datatype(DatatypeId::LITERAL);

/// Each item with the next, and the last with the first.
fn ring<T: Copy>(items: &[T]) -> impl Iterator<Item = (T, T)> {
    items.iter().copied().zip(items.iter().copied().cycle().skip(1))
}

struct Compiler<'a> {
    formulas: Formulas,
    defined: FxHashMap<ClassId, Formula>,
    /// Only its table of ranges is used.
    data: DataBox,
    /// The definitions that have no formula yet; `None` while one is being read.
    unread: FxHashMap<ClassId, Option<&'a ClassExpr>>,
    is_cyclic: bool,
    demanded: Vec<Obligation>,
}

impl Compiler<'_> {
    fn built_in(&mut self) {
        let has_edge = self.some(ObjectPropertyId::BOTTOM.role(), Formula::TRUE);
        self.include(has_edge, Formula::FALSE);
        let has_value = self.data_at_least(1, DataPropertyId::BOTTOM, &ANY_VALUE);
        self.include(has_value, Formula::FALSE);
    }

    fn include(&mut self, sub: Formula, sup: Formula) {
        if self.formulas.unfolded(sub) != self.formulas.unfolded(sup) {
            self.demanded.push(Obligation::Inclusion(sub, sup));
        }
    }

    fn equate(&mut self, members: &[Formula]) {
        for &other in members.iter().skip(1) {
            self.include(members[0], other);
            self.include(other, members[0]);
        }
    }

    fn axiom(&mut self, axiom: &Axiom) {
        let (sub, sup) = match axiom {
            Axiom::SubClassOf(sub, sup) => (self.formula(sub), self.formula(sup)),
            Axiom::EquivalentClasses(members) => {
                let members = self.all(members);
                return self.equate(&members);
            }
            Axiom::DisjointClasses(members) => {
                let members = self.all(members);
                return self.demanded.push(Obligation::DisjointClasses(members));
            }
            Axiom::DisjointUnion(class, members) => {
                let members = self.all(members);
                let sides = [self.class(*class), self.formulas.or(members.iter().copied())];
                self.equate(&sides);
                return self.demanded.push(Obligation::DisjointClasses(members));
            }
            Axiom::SubObjectPropertyOf(..)
            | Axiom::SubPropertyChainOf(..)
            | Axiom::EquivalentObjectProperties(_)
            | Axiom::InverseObjectProperties(..)
            | Axiom::SymmetricObjectProperty(_)
            | Axiom::TransitiveObjectProperty(_)
            | Axiom::SubDataPropertyOf(..)
            | Axiom::EquivalentDataProperties(_)
            | Axiom::DatatypeDefinition(..) => return,
            // The caller matches the rules against the accepted model.
            Axiom::Rule(_) => return,
            Axiom::DisjointObjectProperties(roles) => {
                return self.demanded.push(Obligation::DisjointRoles(roles.clone()));
            }
            Axiom::AsymmetricObjectProperty(role) => {
                return self.demanded.push(Obligation::DisjointRoles([*role, role.inverse()].into()));
            }
            Axiom::ObjectPropertyDomain(role, class) => {
                (self.some(*role, Formula::TRUE), self.formula(class))
            }
            Axiom::ObjectPropertyRange(role, class) => {
                (self.some(role.inverse(), Formula::TRUE), self.formula(class))
            }
            Axiom::FunctionalObjectProperty(role) => {
                (self.at_least(2, *role, &ClassExpr::THING), Formula::FALSE)
            }
            Axiom::InverseFunctionalObjectProperty(role) => {
                (self.at_least(2, role.inverse(), &ClassExpr::THING), Formula::FALSE)
            }
            Axiom::ReflexiveObjectProperty(role) => (Formula::TRUE, self.formula(&ClassExpr::HasSelf(*role))),
            Axiom::IrreflexiveObjectProperty(role) => {
                (self.formula(&ClassExpr::HasSelf(*role)), Formula::FALSE)
            }
            Axiom::DisjointDataProperties(properties) => {
                return self.demanded.push(Obligation::DisjointDataProperties(properties.clone()));
            }
            Axiom::DataPropertyDomain(property, class) => {
                (self.data_at_least(1, *property, &ANY_VALUE), self.formula(class))
            }
            Axiom::DataPropertyRange(property, range) => (!self.data_all(*property, range), Formula::FALSE),
            Axiom::FunctionalDataProperty(property) => {
                (self.data_at_least(2, *property, &ANY_VALUE), Formula::FALSE)
            }
            Axiom::HasKey(class, roles, properties) => {
                let class = self.formula(class);
                return self.demanded.push(Obligation::Key(class, roles.clone(), properties.clone()));
            }
            Axiom::SameIndividual(individuals) => {
                return self.demanded.push(Obligation::Same(individuals.clone()));
            }
            Axiom::DifferentIndividuals(individuals) => {
                return self.demanded.push(Obligation::Different(individuals.clone()));
            }
            Axiom::ClassAssertion(class, individual) => (self.nominal(*individual), self.formula(class)),
            Axiom::ObjectPropertyAssertion(role, from, to) => {
                return self.demanded.push(Obligation::Edge(*from, *role, *to));
            }
            Axiom::NegativeObjectPropertyAssertion(role, from, to) => {
                (self.nominal(*from), !self.formula(&ClassExpr::HasValue(*role, *to)))
            }
            Axiom::DataPropertyAssertion(property, individual, literal) => {
                (self.nominal(*individual), self.formula(&ClassExpr::DataHasValue(*property, *literal)))
            }
            Axiom::NegativeDataPropertyAssertion(property, individual, literal) => {
                (self.nominal(*individual), !self.formula(&ClassExpr::DataHasValue(*property, *literal)))
            }
        };
        self.include(sub, sup);
    }

    fn class(&mut self, class: ClassId) -> Formula {
        if let Some(&formula) = self.defined.get(&class) {
            return formula;
        }
        match self.unread.get_mut(&class).map(Option::take) {
            _ if class == ClassId::THING => Formula::TRUE,
            _ if class == ClassId::NOTHING => Formula::FALSE,
            None => self.formulas.intern(Form::Listed(class)),
            Some(None) => {
                self.is_cyclic = true;
                Formula::FALSE
            }
            Some(Some(body)) => {
                let body = self.formula(body);
                *self.defined.entry(class).or_insert(self.formulas.defined_as(body))
            }
        }
    }

    fn all(&mut self, expressions: &[ClassExpr]) -> Box<[Formula]> {
        expressions.iter().map(|expression| self.formula(expression)).collect()
    }

    fn formula(&mut self, expression: &ClassExpr) -> Formula {
        crate::with_stack(|| match expression {
            ClassExpr::Class(class) => self.class(*class),
            ClassExpr::IntersectionOf(members) => {
                let members = self.all(members);
                self.formulas.and(members)
            }
            ClassExpr::UnionOf(members) => {
                let members = self.all(members);
                self.formulas.or(members)
            }
            ClassExpr::ComplementOf(inner) => !self.formula(inner),
            ClassExpr::OneOf(individuals) => {
                let nominals: Vec<_> = individuals.iter().map(|&member| self.nominal(member)).collect();
                self.formulas.or(nominals)
            }
            ClassExpr::SomeValuesFrom(role, filler) => self.at_least(1, *role, filler),
            ClassExpr::AllValuesFrom(role, filler) => {
                let filler = self.formula(filler);
                !self.some(*role, !filler)
            }
            ClassExpr::HasValue(role, individual) => {
                let nominal = self.nominal(*individual);
                self.some(*role, nominal)
            }
            ClassExpr::HasSelf(role) => self.formulas.intern(Form::Loop(role.property().role())),
            ClassExpr::MinCardinality(n, role, filler) => self.at_least(*n, *role, filler),
            ClassExpr::MaxCardinality(n, role, filler) => !self.at_least(n + 1, *role, filler),
            ClassExpr::ExactCardinality(n, role, filler) => {
                let filler = self.formula(filler);
                let formulas = &mut self.formulas;
                let bounds = [formulas.at_least(*n, *role, filler), !formulas.at_least(n + 1, *role, filler)];
                formulas.and(bounds)
            }
            ClassExpr::DataSomeValuesFrom(property, range) => self.data_at_least(1, *property, range),
            ClassExpr::DataAllValuesFrom(property, range) => self.data_all(*property, range),
            ClassExpr::DataHasValue(property, literal) => {
                self.data_at_least(1, *property, &DataRange::OneOf([*literal].into()))
            }
            ClassExpr::DataMinCardinality(n, property, range) => self.data_at_least(*n, *property, range),
            ClassExpr::DataMaxCardinality(n, property, range) => !self.data_at_least(n + 1, *property, range),
            ClassExpr::DataExactCardinality(n, property, range) => {
                let bounds =
                    [self.data_at_least(*n, *property, range), !self.data_at_least(n + 1, *property, range)];
                self.formulas.and(bounds)
            }
        })
    }

    fn nominal(&mut self, individual: IndividualId) -> Formula {
        self.formulas.intern(Form::Nominal(individual))
    }

    fn some(&mut self, role: Role, filler: Formula) -> Formula {
        self.formulas.at_least(1, role, filler)
    }

    fn at_least(&mut self, count: u32, role: Role, filler: &ClassExpr) -> Formula {
        let filler = self.formula(filler);
        self.formulas.at_least(count, role, filler)
    }

    fn data_at_least(&mut self, count: u32, property: DataPropertyId, range: &DataRange) -> Formula {
        let range = self.data.intern_on(property, range.clone());
        if count == 0 {
            Formula::TRUE
        } else {
            self.formulas.intern(Form::DataAtLeast(count, property, range))
        }
    }

    fn data_all(&mut self, property: DataPropertyId, range: &DataRange) -> Formula {
        match range {
            DataRange::ComplementOf(excluded) => !self.data_at_least(1, property, excluded),
            _ => !self.data_at_least(1, property, &DataRange::ComplementOf(range.clone().into())),
        }
    }
}
