//! The mapping from SWRL rules to RDF.

use absorb_kb::IndividualId;
use absorb_kb::syntax::{Argument, Atom, RDF, Rule};

use super::resources::{Mapping, Resource, TYPE, Value};

pub(super) const SWRL: &str = "http://www.w3.org/2003/11/swrl#";

/// How a document refers to an individual.
type Naming<'a, 'n> = &'n dyn Fn(&IndividualId) -> Resource<'a>;

fn swrl(class: &str) -> Resource<'_> {
    Resource::blank().with(TYPE, Resource::named((SWRL, class)))
}

/// The IRIs of the variables of `rule`, each once.
pub(super) fn variables(rule: &Rule) -> Vec<&str> {
    let mut seen = rustc_hash::FxHashSet::default();
    let iris = rule.atoms().flat_map(Atom::arguments).filter_map(|argument| match argument {
        Argument::Variable(iri) => Some(&**iri),
        _ => None,
    });
    iris.filter(|&iri| seen.insert(iri)).collect()
}

pub(super) fn variable_declaration(iri: &str) -> Resource<'_> {
    Resource::named(("", iri)).with(TYPE, Resource::named((SWRL, "Variable")))
}

impl<'a> Mapping<'a> {
    pub fn rule(self, rule: &'a Rule, individual: Naming<'a, '_>) -> Resource<'a> {
        let [body, head] = [&rule.body, &rule.head].map(|atoms| {
            let link = |rest, atom| {
                swrl("AtomList").with((RDF, "first"), self.atom(atom, individual)).with((RDF, "rest"), rest)
            };
            atoms.iter().rev().fold(Resource::named((RDF, "nil")), link)
        });
        swrl("Imp").with((SWRL, "body"), body).with((SWRL, "head"), head)
    }

    fn atom(self, atom: &'a Atom, individual: Naming<'a, '_>) -> Resource<'a> {
        let with = |class, predicate, value: Resource<'a>| swrl(class).with((SWRL, predicate), value);
        let arguments = atom.arguments().into_iter().map(|argument| match argument {
            Argument::Literal(literal) => self.literal(literal),
            Argument::Individual(id) => individual(id).into(),
            Argument::Variable(iri) => Resource::named(("", iri)).into(),
        });
        let node = match atom {
            Atom::Class(class, _) => with("ClassAtom", "classPredicate", self.class_expr(class)),
            Atom::DataRange(range, _) => with("DataRangeAtom", "dataRange", self.data_range(range)),
            Atom::ObjectProperty(role, ..) => {
                with("IndividualPropertyAtom", "propertyPredicate", self.role(role))
            }
            Atom::DataProperty(property, ..) => {
                with("DatavaluedPropertyAtom", "propertyPredicate", self.data_property(property))
            }
            Atom::SameIndividual(..) => swrl("SameIndividualAtom"),
            Atom::DifferentIndividuals(..) => swrl("DifferentIndividualsAtom"),
            Atom::BuiltIn(iri, _) => {
                return with("BuiltinAtom", "builtin", Resource::named(("", iri)))
                    .with((SWRL, "arguments"), Value::List(arguments.collect()));
            }
        };
        let numbered = ["argument1", "argument2"].into_iter().zip(arguments);
        numbered.fold(node, |node, (predicate, argument)| node.with((SWRL, predicate), argument))
    }
}
