//! The command line. It uses only the public API of the library.

mod commands;
mod flags;
mod outcome;
mod process;
mod session;

use clap::Parser;

pub use process::Allocator;

/// Runs the program and ends the process.
pub fn main() -> ! {
    let commands::Arguments { command, flags } = commands::Arguments::parse();
    process::supervise(flags.watch(), move |monitor| command.run(&session::Session::new(flags, monitor)))
}
