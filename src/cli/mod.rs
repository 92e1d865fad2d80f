//! The command line. Nothing here is part of the library's API.

mod arguments;
mod commands;
mod findings;
mod outcome;
mod owl_output;
mod plan_flags;
mod planning;
mod process;
mod session;
mod tree;

use clap::Parser;

pub use process::Allocator;

/// Runs the program and ends the process.
pub fn main() -> ! {
    let arguments::Arguments { command, flags } = arguments::Arguments::parse();
    process::supervise(flags.watch(), move |control| command.run(&session::Session::new(flags, control)))
}
