//! A short notation for the functional syntax: `sub(:A some(:r :B))`.

use std::fmt;

use absorb_kb::KnowledgeBase;
use absorb_kb::syntax::Ontology;

use crate::oracle::planted::Plant;

/// What a term can stand in for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Class,
    Role,
    DataRange,
    Other,
}

/// The short and the full name of each constructor.
const CONSTRUCTORS: [(Sort, &str); 4] = [
    (
        Sort::Class,
        "and=ObjectIntersectionOf or=ObjectUnionOf not=ObjectComplementOf one=ObjectOneOf
         some=ObjectSomeValuesFrom all=ObjectAllValuesFrom value=ObjectHasValue self=ObjectHasSelf
         min=ObjectMinCardinality max=ObjectMaxCardinality exact=ObjectExactCardinality
         dsome=DataSomeValuesFrom dall=DataAllValuesFrom dvalue=DataHasValue
         dmin=DataMinCardinality dmax=DataMaxCardinality dexact=DataExactCardinality",
    ),
    (Sort::Role, "inv=ObjectInverseOf"),
    (
        Sort::DataRange,
        "dand=DataIntersectionOf dor=DataUnionOf dnot=DataComplementOf done=DataOneOf facet=DatatypeRestriction",
    ),
    (
        Sort::Other,
        "sub=SubClassOf equiv=EquivalentClasses disjoint=DisjointClasses partition=DisjointUnion
         rsub=SubObjectPropertyOf chain=ObjectPropertyChain requiv=EquivalentObjectProperties
         rdisjoint=DisjointObjectProperties inverses=InverseObjectProperties
         domain=ObjectPropertyDomain range=ObjectPropertyRange functional=FunctionalObjectProperty
         injective=InverseFunctionalObjectProperty reflexive=ReflexiveObjectProperty
         irreflexive=IrreflexiveObjectProperty symmetric=SymmetricObjectProperty
         asymmetric=AsymmetricObjectProperty transitive=TransitiveObjectProperty
         dsub=SubDataPropertyOf ddisjoint=DisjointDataProperties ddomain=DataPropertyDomain
         drange=DataPropertyRange dfunctional=FunctionalDataProperty key=HasKey list=
         same=SameIndividual different=DifferentIndividuals is=ClassAssertion
         edge=ObjectPropertyAssertion noedge=NegativeObjectPropertyAssertion
         has=DataPropertyAssertion hasnot=NegativeDataPropertyAssertion",
    ),
];

#[derive(Clone, PartialEq, Eq)]
pub enum Term {
    Leaf(String),
    Call { name: &'static str, sort: Sort, arguments: Vec<Term> },
}

impl Term {
    /// Reads terms that are separated by white space.
    pub fn parse_all(text: &str) -> Vec<Self> {
        let mut open = vec![("", Vec::new())];
        let spaced = text.replace('(', "( ").replace(')', " ) ");
        for token in spaced.split_whitespace() {
            let term = match token.strip_suffix('(') {
                Some(short) => {
                    open.push((short, Vec::new()));
                    continue;
                }
                None if token == ")" => open.pop().map(|(short, inner)| Self::call(short, inner)).unwrap(),
                None => Self::Leaf(token.into()),
            };
            open.last_mut().expect("balanced brackets").1.push(term);
        }
        assert_eq!(open.len(), 1, "unbalanced brackets in {text}");
        open.remove(0).1
    }

    fn call(short: &str, arguments: Vec<Self>) -> Self {
        let entries =
            CONSTRUCTORS.iter().flat_map(|(sort, names)| names.split_whitespace().map(|n| (*sort, n)));
        let mut matching =
            entries.filter_map(|(sort, entry)| Some((sort, entry.strip_prefix(short)?.strip_prefix('=')?)));
        let (sort, name) = matching.next().unwrap_or_else(|| panic!("no constructor {short}"));
        Self::Call { name, sort, arguments }
    }

    pub fn sort(&self) -> Sort {
        match self {
            Self::Call { sort, .. } => *sort,
            Self::Leaf(text) => match text.as_bytes() {
                [b':', b'A'..=b'Z'] | b"owl:Thing" | b"owl:Nothing" => Sort::Class,
                [b':', b'r'..=b'w'] => Sort::Role,
                _ if text.starts_with("xsd:") && !text.ends_with("clusive") => Sort::DataRange,
                _ => Sort::Other,
            },
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Leaf(text) => out.write_str(text),
            Self::Call { name, arguments, .. } => {
                write!(out, "{name}({})", arguments.iter().map(Self::to_string).collect::<Vec<_>>().join(" "))
            }
        }
    }
}

/// An ontology, which prints as a document in functional syntax.
#[derive(Clone)]
pub struct Case {
    pub axioms: Vec<Term>,
    /// Chooses the shuffles and the combinations of settings.
    pub seed: u64,
    /// The kind of model, made from the seed, that the axioms were chosen to be true in.
    pub plant: Option<Plant>,
}

impl Case {
    pub fn parse(axioms: &str) -> Self {
        Self { axioms: Term::parse_all(axioms), seed: 0, plant: None }
    }

    pub fn ontology(&self) -> Ontology {
        let text = format!("{self:?}");
        let loaded = absorb_owl::load_bytes(text.as_bytes(), "case.ofn", &Default::default());
        let ontology = loaded.unwrap_or_else(|error| panic!("{error}{text}")).ontology;
        assert_eq!(ontology.axioms.len(), self.axioms.len(), "{text}");
        ontology
    }

    /// The positions of the axioms that are outside OWL 2 DL, ascending.
    pub fn violations(&self) -> Vec<usize> {
        KnowledgeBase::new(&self.ontology())
            .violations
            .iter()
            .map(|violation| violation.axiom.index())
            .collect()
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "\nPrefix(:=<http://example.org/case#>)\nOntology(<http://example.org/case>")?;
        self.axioms.iter().try_for_each(|axiom| writeln!(out, "{axiom}"))?;
        writeln!(out, ")")
    }
}
