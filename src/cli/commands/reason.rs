//! `absorb reason`.

use std::path::{Path, PathBuf};

use absorb::{Format, Generator, Keep, ReasonOptions, Rejection, Task, Tautologies};
use clap::builder::BoolishValueParser;
use clap::{ArgAction, Args, ValueEnum, ValueHint};

use crate::cli::flags::{Allowed, by_extension, formats};
use crate::cli::outcome::{Answer, Failure, Outcome};
use crate::cli::process::console;
use crate::cli::process::output::{Destination, Output};
use crate::cli::session::{Session, keep};

formats! {
    enum Syntax {
        /// RDF/XML (.owl, .rdf, .xml)
        RdfXml,
        /// Turtle (.ttl)
        Turtle,
        /// OWL/XML (.owx)
        OwlXml,
        /// OWL functional syntax (.ofn)
        Functional,
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum Excluded {
    False,
    Structural,
    #[value(alias = "true")]
    All,
}

/// The generators of one `--axiom-generators`.
#[derive(Clone)]
struct Generators(Vec<Generator>);

fn generators(names: &str) -> absorb::Result<Generators> {
    names
        .split([' ', ','])
        .filter(|name| !name.is_empty())
        .map(str::parse)
        .collect::<Result<_, _>>()
        .map(Generators)
}

/// ROBOT's switches take a value.
fn switch(flag: clap::Arg) -> clap::Arg {
    if !matches!(flag.get_action(), ArgAction::SetTrue) {
        return flag;
    }
    let default = if flag.get_id() == "remove_redundant_subclass_axioms" { "true" } else { "false" };
    let flag = flag.action(ArgAction::Set).value_name("BOOL").value_parser(BoolishValueParser::new());
    flag.default_value(default).required(false).hide_possible_values(true)
}

#[derive(Args)]
#[command(mut_args = switch, after_help = "\
The flags are those of `robot reason`. Without --output or --format, the ontology is only checked.

Examples:
  absorb reason edit.owl -o release.owl
  absorb reason --input edit.obo --equivalent-classes-allowed asserted-only --exclude-tautologies structural \\
      --output release.owl --output release.ofn
  absorb reason family.ttl -A 'ClassAssertion PropertyAssertion' -n true --format turtle")]
pub struct Reason {
    /// An ontology document in any supported syntax; - is standard input
    #[arg(required_unless_present = "input", conflicts_with = "input", value_hint = ValueHint::FilePath)]
    file: Option<PathBuf>,
    /// The same as FILE
    #[arg(long, short, value_name = "FILE")]
    input: Option<PathBuf>,
    /// Write the whole ontology to this file, in the syntax of its extension; may be repeated
    #[arg(long, short, value_name = "OUT")]
    output: Vec<PathBuf>,
    /// The syntax [default: by the extension of OUT]
    #[arg(long, value_name = "SYNTAX")]
    format: Option<Syntax>,
    /// Has no effect: absorb does the reasoning
    #[arg(long, short, value_name = "NAME")]
    reasoner: Option<String>,
    /// The kinds of axiom to add, separated by spaces: SubClass, EquivalentClass, DisjointClasses, ClassAssertion,
    /// PropertyAssertion, SubObjectProperty, EquivalentObjectProperty, InverseObjectProperties,
    /// ObjectPropertyCharacteristic, ObjectPropertyDomain, ObjectPropertyRange, SubDataProperty,
    /// EquivalentDataProperties, DataPropertyCharacteristic
    #[arg(long, short = 'A', value_name = "NAMES", default_value = "SubClass", value_parser = generators)]
    axiom_generators: Vec<Generators>,
    /// Add indirect superclasses, types and object superproperties too
    #[arg(long, short = 'd')]
    include_indirect: bool,
    /// Remove unannotated subclass axioms whose parent is not direct, if they follow from the rest
    #[arg(long, short = 's')]
    remove_redundant_subclass_axioms: bool,
    /// Has no effect: annotated axioms are never removed
    #[arg(long, short)]
    preserve_annotated_axioms: bool,
    /// Which equivalences between named classes pass
    #[arg(long, short, value_name = "WHICH", default_value = "all", ignore_case = true)]
    equivalent_classes_allowed: Allowed,
    /// Which tautologies not to add
    #[arg(long, short = 't', value_name = "WHICH", default_value = "false", ignore_case = true)]
    exclude_tautologies: Excluded,
    /// Add no axiom that mentions owl:Thing
    #[arg(long, short = 'T')]
    exclude_owl_thing: bool,
    /// Add no axiom that the ontology or its imports state, and none that mentions owl:Thing
    #[arg(long, short = 'x')]
    exclude_duplicate_axioms: bool,
    /// Add no class axiom unless the document itself declares one of its classes
    #[arg(long, short = 'X')]
    exclude_external_entities: bool,
    /// Annotate each inferred axiom with oboInOwl:is_inferred "true"
    #[arg(long, short)]
    annotate_inferred_axioms: bool,
    /// Write only the inferred axioms
    #[arg(long, short = 'n')]
    create_new_ontology: bool,
    /// Write only the inferred axioms and the annotation assertions
    #[arg(long, short = 'm')]
    create_new_ontology_with_annotations: bool,
    /// If classes or properties are unsatisfiable, write the axioms that bear on them to this file
    #[arg(long, short = 'D', value_name = "FILE")]
    dump_unsatisfiable: Option<PathBuf>,
}

impl Reason {
    pub fn run(self, session: &Session) -> Outcome {
        let file = self.file.as_ref().or(self.input.as_ref()).expect("clap requires one of them");
        // The result holds all of the input, so it may take its place.
        let outputs = self.output.iter().map(|path| prepare(path, self.format, &[]));
        let mut outputs = outputs.collect::<Result<Vec<_>, _>>()?;
        if let (Some(syntax), true) = (self.format, outputs.is_empty()) {
            outputs.push(Destination::STDOUT.with_format(syntax.into()));
        }
        let dump = self
            .dump_unsatisfiable
            .as_ref()
            .map(|path| prepare(path, None, std::slice::from_ref(file)))
            .transpose()?;
        if let Some(name) = &self.reasoner {
            session.note(&format!(
                "--reasoner {name} has no effect: absorb does the reasoning, for all of OWL 2 DL"
            ));
        }
        let document = keep(session.loader().load_document(file)?);
        match keep(document.reason(&self.options(), &session.settings(Task::Classify)?)?) {
            Ok(_) if outputs.is_empty() => session.note(&"the check passed; --output FILE writes the result"),
            Ok(reasoned) => {
                // `make` would take the first output for finished if only a later syntax refused the ontology.
                outputs[1..].iter().try_for_each(|output| output.rehearse(reasoned))?;
                outputs.iter().try_for_each(|output| output.write(reasoned))?;
            }
            Err(rejection) => return reject(rejection, dump),
        }
        Ok(Answer::Yes)
    }

    fn options(&self) -> ReasonOptions {
        let mut options = ReasonOptions::default();
        options.axiom_generators = self.axiom_generators.iter().flat_map(|listed| listed.0.clone()).collect();
        options.include_indirect = self.include_indirect;
        options.remove_redundant_subclass_axioms = self.remove_redundant_subclass_axioms;
        options.equivalent_classes_allowed = self.equivalent_classes_allowed.into();
        options.exclude_tautologies = match self.exclude_tautologies {
            Excluded::False => Tautologies::None,
            Excluded::Structural => Tautologies::Structural,
            Excluded::All => Tautologies::All,
        };
        options.exclude_owl_thing = self.exclude_owl_thing;
        options.exclude_duplicate_axioms = self.exclude_duplicate_axioms;
        options.exclude_external_entities = self.exclude_external_entities;
        options.annotate_inferred_axioms = self.annotate_inferred_axioms;
        options.keep = match (self.create_new_ontology_with_annotations, self.create_new_ontology) {
            (true, _) => Keep::Annotations,
            (_, true) => Keep::Header,
            _ => Keep::All,
        };
        options
    }
}

fn prepare(path: &Path, syntax: Option<Syntax>, inputs: &[PathBuf]) -> Result<Output, Failure> {
    let implied =
        if path == Path::new("-") { Some(Format::Functional) } else { by_extension::<Syntax>(path) };
    let format = syntax.map(Format::from).or(implied).ok_or_else(|| {
        let hint = "use .owl, .rdf, .xml, .ttl, .owx or .ofn";
        Failure::Refused(format!(
            "{} has no extension that `absorb reason` writes\n  hint: {hint}",
            path.display()
        ))
    })?;
    Ok(Destination::new(Some(path), inputs)?.with_format(format))
}

/// Prints the root causes, and the lines that scripts look for in ROBOT's log.
fn reject(rejection: &Rejection, dump: Option<Output>) -> Outcome {
    rejection
        .unsatisfiable_classes
        .iter()
        .for_each(|class| console::error(&format!("unsatisfiable: {}", class.iri())));
    for property in &rejection.empty_properties {
        console::error(&format!("unsatisfiable property: {}", property.iri()));
    }
    Destination::STDOUT.with_format(Format::Text).write(&rejection.findings)?;
    if let Some((output, module)) = dump.zip(rejection.module.as_ref()) {
        output.write(module)?;
    }
    Ok(Answer::No)
}
