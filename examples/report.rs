//! Plans, classifies and explains an ontology through the library:
//! `cargo run --example report -- examples/bikes-draft.ofn`

use std::process::ExitCode;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use absorb::{Depth, Monitor, Ontology, Plan, Reasoner, Settings};

const PATIENCE: Duration = Duration::from_secs(60);

fn main() -> ExitCode {
    let Some(path) = std::env::args().nth(1) else {
        eprintln!("usage: report FILE");
        return ExitCode::from(2);
    };
    let monitor = Monitor::new();
    let settings = Settings::new().monitor(&monitor);
    let (sender, finished) = mpsc::channel();
    thread::spawn(move || sender.send(report(&path, &settings)));

    let start = Instant::now();
    loop {
        match finished.recv_timeout(Duration::from_secs(1)) {
            Ok(Ok(())) => return ExitCode::SUCCESS,
            Ok(Err(error)) => {
                eprintln!("{error}");
                return ExitCode::FAILURE;
            }
            Err(RecvTimeoutError::Disconnected) => return ExitCode::FAILURE,
            Err(RecvTimeoutError::Timeout) if start.elapsed() > PATIENCE => monitor.cancel(),
            Err(RecvTimeoutError::Timeout) => {
                let progress = monitor.progress();
                eprintln!("{} {}/{}", progress.phase, progress.done, progress.total);
            }
        }
    }
}

fn report(path: &str, settings: &Settings) -> absorb::Result<()> {
    let ontology = Ontology::load(path)?;
    let plan = Plan::new(&ontology, settings)?;
    println!("{} axioms, of which {} stay general", ontology.axiom_count(), plan.general().len());

    let reasoner = Reasoner::with_settings(&ontology, settings)?;
    for warning in reasoner.warnings() {
        println!("warning: {warning}");
    }
    for class in reasoner.subclasses("owl:Thing", Depth::Direct)? {
        println!("{class} has {} subclasses", reasoner.subclasses(class.iri(), Depth::All)?.len());
    }
    for root in reasoner.root_causes()? {
        println!("{} is unsatisfiable, and {} more with it:", root.class(), root.followers().len());
        for axiom in root.justifications()[0].axioms() {
            println!("  {axiom:#}");
        }
    }
    Ok(())
}
