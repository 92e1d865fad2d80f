//! Decides ALCI with role inclusions and transitivity by type elimination.
//!
//! A type gives a truth value to each name and each existential restriction. Start from all types that meet
//! the axioms, and drop every type with a true `∃r.C` for which no fitting neighbour is left. The types that
//! remain are exactly those that occur in models.

use absorb_kb::syntax::{Axiom, ClassExpr, Ontology};
use absorb_kb::{ClassId, ObjectPropertyId, Role};

use crate::facts::{Fact, Facts};

/// There are two to the power of this many types.
const MAX_ATOMS: usize = 15;

type Type = u32;

#[derive(Clone, PartialEq)]
enum Formula {
    Atom(usize),
    Not(Box<Formula>),
    And(Vec<Formula>),
}

impl Formula {
    fn negated(self) -> Self {
        if let Self::Not(inner) = self { *inner } else { Self::Not(Box::new(self)) }
    }

    fn holds(&self, at: Type) -> bool {
        match self {
            Self::Atom(atom) => at >> atom & 1 == 1,
            Self::Not(inner) => !inner.holds(at),
            Self::And(parts) => parts.iter().all(|part| part.holds(at)),
        }
    }
}

#[derive(PartialEq)]
enum Atom {
    Name(ClassId),
    Some(Role, Formula),
}

#[derive(Default)]
struct Theory {
    atoms: Vec<Atom>,
    /// What no element may be.
    forbidden: Vec<Formula>,
    inclusions: Vec<(Role, Role)>,
    transitive: Vec<Role>,
}

impl Theory {
    fn atom(&mut self, atom: Atom) -> Formula {
        Formula::Atom(self.atoms.iter().position(|known| *known == atom).unwrap_or_else(|| {
            self.atoms.push(atom);
            self.atoms.len() - 1
        }))
    }

    fn class(&mut self, class: ClassId) -> Formula {
        match class {
            ClassId::THING => Formula::And(Vec::new()),
            ClassId::NOTHING => Formula::And(Vec::new()).negated(),
            _ => self.atom(Atom::Name(class)),
        }
    }

    fn some(&mut self, role: Role, filler: Formula) -> Option<Formula> {
        (role.property() > ObjectPropertyId::BOTTOM).then(|| self.atom(Atom::Some(role, filler)))
    }

    fn formula(&mut self, class: &ClassExpr) -> Option<Formula> {
        Some(match class {
            ClassExpr::Class(class) => self.class(*class),
            ClassExpr::ComplementOf(inner) => self.formula(inner)?.negated(),
            ClassExpr::IntersectionOf(parts) => {
                Formula::And(parts.iter().map(|part| self.formula(part)).collect::<Option<_>>()?)
            }
            ClassExpr::UnionOf(parts) => {
                let parts = parts.iter().map(|part| self.formula(part).map(Formula::negated));
                Formula::And(parts.collect::<Option<_>>()?).negated()
            }
            ClassExpr::SomeValuesFrom(role, filler) => {
                self.formula(filler).and_then(|f| self.some(*role, f))?
            }
            ClassExpr::AllValuesFrom(role, filler) => {
                self.formula(filler).and_then(|f| self.some(*role, f.negated()))?.negated()
            }
            _ => return None,
        })
    }

    fn include(&mut self, sub: &ClassExpr, sup: &ClassExpr) -> Option<()> {
        let exception = Formula::And(vec![self.formula(sub)?, self.formula(sup)?.negated()]);
        self.forbidden.push(exception);
        Some(())
    }

    fn add(&mut self, axiom: &Axiom) -> Option<()> {
        match axiom {
            Axiom::SubClassOf(sub, sup) => self.include(sub, sup)?,
            Axiom::EquivalentClasses(pair) if pair.len() == 2 => {
                self.include(&pair[0], &pair[1]).and(self.include(&pair[1], &pair[0]))?
            }
            Axiom::DisjointClasses(pair) if pair.len() == 2 => {
                self.include(&ClassExpr::IntersectionOf(pair.clone()), &ClassExpr::NOTHING)?
            }
            Axiom::ObjectPropertyDomain(role, class) => {
                self.include(&ClassExpr::SomeValuesFrom(*role, Box::new(ClassExpr::THING)), class)?
            }
            Axiom::SubObjectPropertyOf(sub, sup) => {
                self.inclusions.extend([(*sub, *sup), (sub.inverse(), sup.inverse())])
            }
            Axiom::SymmetricObjectProperty(role) => {
                self.add(&Axiom::SubObjectPropertyOf(*role, role.inverse()))?
            }
            Axiom::TransitiveObjectProperty(role) => self.transitive.extend([*role, role.inverse()]),
            _ => return None,
        }
        Some(())
    }

    fn is_below(&self, sub: Role, sup: Role) -> bool {
        let mut above = vec![sub];
        while let Some(next) = self.inclusions.iter().find(|(a, b)| above.contains(a) && !above.contains(b)) {
            above.push(next.1);
        }
        above.contains(&sup)
    }

    fn restrictions(&self) -> Vec<(usize, Role, Formula)> {
        let restriction = |(index, atom): (usize, &Atom)| match atom {
            Atom::Some(role, filler) => Some((index, *role, filler.clone())),
            Atom::Name(_) => None,
        };
        self.atoms.iter().enumerate().filter_map(restriction).collect()
    }

    /// The restrictions that an element must have if its `role`-neighbour meets the formula: `∃s.C` for a
    /// neighbour in `C`, and for one in `∃t.C` if `role ⊑ t ⊑ s` and `t` is transitive.
    fn effects(&mut self, role: Role) -> Vec<(usize, Formula)> {
        let mut effects = Vec::new();
        for (index, sup, filler) in self.restrictions() {
            for between in self.transitive.clone() {
                if self.is_below(role, between) && self.is_below(between, sup) {
                    effects.push((index, self.atom(Atom::Some(between, filler.clone()))));
                }
            }
            effects.extend(self.is_below(role, sup).then_some((index, filler)));
        }
        effects
    }
}

/// All that the ontology entails, unless it is outside the logic or too large.
pub fn entailed(ontology: &Ontology) -> Option<Facts> {
    let mut theory = Theory::default();
    ontology.axioms.iter().try_for_each(|axiom| theory.add(axiom))?;
    let classes: Vec<_> = ontology.vocabulary.classes.ids().map(|class| theory.class(class)).collect();
    let roles = (0..2 * ontology.vocabulary.object_properties.len() as u32).map(Role);
    // The first pass adds the restrictions on transitive roles.
    roles.clone().for_each(|role| drop(theory.effects(role)));
    let effects: Vec<_> = roles.map(|role| theory.effects(role)).collect();
    if theory.atoms.len() > MAX_ATOMS {
        return None;
    }
    let forced = |at: Type| {
        let by_role =
            effects.iter().map(|effects| effects.iter().filter(move |(_, formula)| formula.holds(at)));
        by_role.map(|active| active.fold(0, |all, (atom, _)| all | 1 << atom)).collect::<Vec<Type>>()
    };
    let allowed =
        (0..1 << theory.atoms.len()).filter(|&at| !theory.forbidden.iter().any(|bad| bad.holds(at)));
    let mut types: Vec<_> = allowed.map(|at| (at, forced(at))).collect();
    let mut before = usize::MAX;
    while std::mem::replace(&mut before, types.len()) != types.len() {
        for (atom, role, filler) in theory.restrictions() {
            let (forward, backward) = (role.index(), role.inverse().index());
            // Of a witness, only what it forces and which of the restrictions that point back it has matter.
            let visible = effects[backward].iter().fold(0, |all, (atom, _)| all | 1 << atom);
            let witnesses = types.iter().filter(|(at, _)| filler.holds(*at));
            let mut witnesses: Vec<_> =
                witnesses.map(|(at, forces)| (forces[forward], !at & visible)).collect();
            witnesses.sort_unstable();
            witnesses.dedup();
            types.retain(|(at, forces)| {
                at >> atom & 1 == 0
                    || witnesses
                        .iter()
                        .any(|(needed, lacking)| needed & !at == 0 && forces[backward] & lacking == 0)
            });
        }
    }
    let mut facts = Fact::candidates(&ontology.vocabulary);
    facts.retain(|fact| {
        let Fact::Subclass(sub, sup) = fact else { unreachable!("there are no individuals") };
        types.iter().all(|&(at, _)| !classes[sub.index()].holds(at) || classes[sup.index()].holds(at))
    });
    Some(facts)
}
