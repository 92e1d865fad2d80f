//! SWRL rules.

mod built_ins;
mod grounding;
mod semantics;

/// A rule in functional syntax, from one such as `A(?x), r(?x, b), lessThan(?v, 3) -> B(?x)`.
///
/// A predicate with a capital is a class, `r`, `s` and `t` are object properties, and any other single letter is a
/// data property. One in brackets is a class expression or data range as it stands.
fn rule(text: &str) -> String {
    let (body, head) = text.split_once("->").expect("a rule has an arrow");
    let atoms = |part: &str| -> String {
        let atoms = part.trim().split("), ").filter(|atom| !atom.is_empty());
        atoms.map(|text| atom(text.strip_suffix(')').unwrap_or(text))).collect()
    };
    format!("DLSafeRule(Body({}) Head({}))", atoms(body), atoms(head))
}

fn atom(text: &str) -> String {
    let (predicate, arguments) = match text.strip_prefix('[') {
        Some(rest) => rest.split_once("]("),
        None => text.split_once('('),
    }
    .expect("an atom has arguments");
    let arguments = arguments.split(", ").map(argument).collect::<Vec<_>>().join(" ");
    match predicate {
        _ if text.starts_with("[xsd:") || text.starts_with("[Datatype") => {
            format!("DataRangeAtom({predicate} {arguments})")
        }
        _ if text.starts_with('[') => format!("ClassAtom({predicate} {arguments})"),
        _ if predicate.starts_with(char::is_uppercase) => format!("ClassAtom(:{predicate} {arguments})"),
        "r" | "s" | "t" => format!("ObjectPropertyAtom(:{predicate} {arguments})"),
        "top" => format!("ObjectPropertyAtom(owl:topObjectProperty {arguments})"),
        "same" => format!("SameIndividualAtom({arguments})"),
        "different" => format!("DifferentIndividualsAtom({arguments})"),
        _ if predicate.len() == 1 => format!("DataPropertyAtom(:{predicate} {arguments})"),
        _ => format!("BuiltInAtom(<http://www.w3.org/2003/11/swrlb#{predicate}> {arguments})"),
    }
}

fn argument(text: &str) -> String {
    match text.strip_prefix('?') {
        Some(name) => format!("Variable(:{name})"),
        None if text.starts_with('"') => text.to_owned(),
        None if text.parse::<i64>().is_ok() => format!("\"{text}\"^^xsd:integer"),
        None if text.parse::<f64>().is_ok() => format!("\"{text}\"^^xsd:decimal"),
        None => format!(":{text}"),
    }
}

/// `axioms`, with those that have an arrow read as rules.
fn with_rules(axioms: &[&str]) -> Vec<String> {
    axioms.iter().map(|&axiom| if axiom.contains("->") { rule(axiom) } else { axiom.to_owned() }).collect()
}
