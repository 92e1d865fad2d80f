//! Converts an ontology to the syntax that the output's extension names: `convert IN OUT`.

use std::error::Error;
use std::fs::File;
use std::path::PathBuf;
use std::process::ExitCode;

use absorb_owl::{Format, LoadOptions, load, write_document};

fn convert() -> Result<(), Box<dyn Error + Send + Sync>> {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let (output, inputs) = paths.split_last().ok_or("usage: convert IN... OUT")?;
    let format = Format::from_path(output).ok_or("the output's extension names no syntax")?;
    let loaded = load(inputs, &LoadOptions::default())?;
    loaded.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    Ok(write_document(&mut File::create(output)?, format, &loaded.ontology, &loaded.ontology.axioms)?)
}

fn main() -> Result<ExitCode, std::io::Error> {
    let worker = std::thread::Builder::new().stack_size(absorb_kb::STACK_BYTES).spawn(convert)?;
    if let Err(error) = worker.join().expect("the conversion does not panic") {
        eprintln!("error: {error}");
        return Ok(ExitCode::from(2));
    }
    Ok(ExitCode::SUCCESS)
}
