//! Families of ontologies that grow with one number. Equal arguments give equal text.

use std::fmt::Write;

/// A linear congruential generator, so that the families do not change with a dependency.
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }
}

fn literal(name: &str, is_positive: bool) -> String {
    if is_positive { format!(":{name}") } else { format!("ObjectComplementOf(:{name})") }
}

fn everywhere(axioms: &mut String, disjuncts: &[String]) {
    writeln!(axioms, "SubClassOf(owl:Thing ObjectUnionOf({}))", disjuncts.join(" ")).unwrap();
}

fn document(axioms: &str) -> String {
    format!("Prefix(:=<urn:bench#>) Ontology(\nDeclaration(Class(:Goal))\n{axioms})\n")
}

/// Wu's Absorb-or-Death pattern: four general axioms for each copy, which are all absorbed only if two
/// names are negative and a third triggers alone.
pub fn absorb_or_death(copies: usize) -> String {
    let mut axioms = String::new();
    for copy in 0..copies {
        let [a, b, c, d, e, f] = ["A", "B", "C", "D", "E", "F"].map(|name| format!(":{name}{copy}"));
        let some = |filler: &str| format!("ObjectSomeValuesFrom(:r{copy} {filler})");
        let all = |filler: &str| format!("ObjectAllValuesFrom(:r{copy} {filler})");
        let not = |name: &str| format!("ObjectComplementOf({name})");
        let back = format!("ObjectSomeValuesFrom(ObjectInverseOf(:r{copy}) {d})");
        everywhere(&mut axioms, &[not(&a), not(&b), not(&c), some(&back)]);
        for (own, far) in [(&a, &c), (&b, &a)] {
            everywhere(
                &mut axioms,
                &[own.clone(), some(own), some(&some(&all(far))), some(&d), some(&e), some(&f)],
            );
        }
        everywhere(&mut axioms, &[c.clone(), all(&not(&d)), some(&some(&c))]);
    }
    document(&axioms)
}

/// A Horn terminology of about three clauses for each name, with a random half of the names complemented.
pub fn disguised_horn(names: usize) -> String {
    let (mut dice, mut axioms) = (Dice(1), String::new());
    let is_plain: Vec<_> = (0..names).map(|_| dice.below(2) == 0).collect();
    let signed = |name: usize, sign: bool| literal(&format!("N{name}"), is_plain[name] == sign);
    for _ in 0..3 * names {
        // Conclusions have lower numbers than their premises, which keeps the closure of a name small.
        let first = 1 + dice.below(names - 1);
        let (second, head, role) = (dice.below(names), signed(dice.below(first), true), dice.below(4));
        let mut disjuncts = vec![signed(first, false)];
        match dice.below(4) {
            0 => disjuncts.push(head),
            1 => disjuncts.extend([signed(second, false), head]),
            2 => disjuncts.push(format!("ObjectSomeValuesFrom(:r{role} {head})")),
            _ => disjuncts.extend([format!("ObjectAllValuesFrom(:r{role} {})", signed(second, false)), head]),
        }
        everywhere(&mut axioms, &disjuncts);
    }
    writeln!(axioms, "SubClassOf(:Goal {})", signed(names - 1, true)).unwrap();
    document(&axioms)
}

/// A clocked circuit: each bit of the next state is the exclusive or of two bits of this one. `Goal` is
/// the state after `steps` steps from a given start.
pub fn circuit(bits: usize, steps: usize) -> String {
    let (mut dice, mut axioms) = (Dice(2), String::new());
    let bit = |number: usize, value| literal(&format!("Bit{number}"), value);
    for output in 0..bits {
        let first = dice.below(bits);
        let second = (first + 1 + dice.below(bits - 1)) % bits;
        for (x, y) in [(false, false), (false, true), (true, false), (true, true)] {
            let next = format!("ObjectAllValuesFrom(:next {})", bit(output, x != y));
            everywhere(&mut axioms, &[bit(first, !x), bit(second, !y), next]);
        }
    }
    let start: Vec<_> = (0..bits).map(|number| bit(number, dice.below(2) == 0)).collect();
    let mut state = format!("ObjectIntersectionOf({})", start.join(" "));
    for _ in 0..steps {
        state = format!("ObjectSomeValuesFrom(ObjectInverseOf(:next) {state})");
    }
    writeln!(axioms, "SubClassOf(:Goal {state})").unwrap();
    document(&axioms)
}
