//! The words for a failed verification.

use absorb_checker::{PreModel, Rejection};
use absorb_kb::{ClassId, Interrupt};

use super::{Audit, Holder};

/// A node is described by at most so many of its names.
const SHOWN_NAMES: usize = 12;

fn failure(cause: std::fmt::Arguments) -> Interrupt {
    Interrupt::Bug(format!("verification failed: {cause}"))
}

fn describe(audit: &Audit, pre_model: &PreModel, id: u32) -> String {
    let (names, node) = (&audit.ontology.vocabulary, &pre_model.nodes[id as usize]);
    let individuals = node.individuals.iter().map(|&it| format!("{{{}}}", names.individuals.name(it)));
    let classes = node.classes.iter().filter(|class| class.index() < names.classes.len());
    let mut all = individuals.chain(classes.map(|&class| format!("<{}>", names.classes.name(class))));
    let mut shown: Vec<_> = all.by_ref().take(SHOWN_NAMES).collect();
    shown.extend(all.next().map(|_| "...".to_owned()));
    format!("node {id} [{}]", shown.join(", "))
}

pub(super) fn rejected(audit: &Audit, pre_model: &PreModel, rejection: Rejection) -> Interrupt {
    match rejection {
        Rejection::Interrupted(interrupt) => interrupt,
        Rejection::Malformed { flaw, node } => {
            let place = node.map(|node| format!(", at {}", describe(audit, pre_model, node)));
            failure(format_args!("{flaw}{}", place.unwrap_or_default()))
        }
        Rejection::Axiom { axiom, node } => {
            let ontology = &*audit.ontology;
            let location = ontology.locations.get(axiom.index()).filter(|location| location.line > 0);
            let place = location
                .and_then(|it| Some(format!("{}:{}  ", ontology.files.get(it.file as usize)?, it.line)));
            let text = (audit.phrasing)(ontology, &ontology.axioms[axiom.index()]);
            let node = describe(audit, pre_model, node);
            failure(format_args!("an axiom does not hold at {node}\n  {}{text}", place.unwrap_or_default()))
        }
    }
}

pub(super) fn misses_subject(
    audit: &Audit,
    pre_model: &PreModel,
    node: u32,
    class: ClassId,
    is_negated: bool,
) -> Interrupt {
    let (node, class) = (describe(audit, pre_model, node), audit.ontology.vocabulary.classes.name(class));
    failure(format_args!("{node} should {}be in <{class}>", if is_negated { "not " } else { "" }))
}

/// No accepted model has `holder` outside `class`, or none has it at all.
pub(super) fn unsupported(audit: &Audit, holder: Holder, class: Option<ClassId>) -> Interrupt {
    let names = &audit.ontology.vocabulary;
    let subject = match holder {
        Holder::Class(class) => format!("a member of <{}>", names.classes.name(class)),
        Holder::Individual(individual) => format!("<{}>", names.individuals.name(individual)),
    };
    let outside = class.map(|class| format!(" outside <{}>", names.classes.name(class)));
    failure(format_args!("no checked model has {subject}{}", outside.unwrap_or_default()))
}
