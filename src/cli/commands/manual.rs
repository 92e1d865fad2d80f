//! The commands that describe the program: `absorb optimisations`, `absorb completions` and `absorb man`.

use std::io::{self, Write};

use absorb::Settings;
use clap::{Args, Command};
use clap_complete::Shell;
use clap_mangen::roff::{Roff, roman};

use crate::cli::outcome::{Answer, Outcome};
use crate::cli::process::output::Destination;

fn print(content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
    Destination::STDOUT.write(|out| content(out)).map(|()| Answer::Yes)
}

#[derive(Args)]
#[command(after_help = "Example:\n  absorb classify pizza.owl --disable saturation,backjumping --stats")]
pub struct Optimisations;

impl Optimisations {
    pub fn run(self) -> Outcome {
        let width = Settings::optimisations().map(|(name, _)| name.len()).max().unwrap_or(0);
        print(|out| {
            Settings::optimisations().try_for_each(|(name, effect)| writeln!(out, "{name:width$}  {effect}"))
        })
    }
}

#[derive(Args)]
#[command(
    after_help = "Example:\n  absorb completions bash > ~/.local/share/bash-completion/completions/absorb"
)]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub fn run(self, mut program: Command) -> Outcome {
        // The generator panics where a write fails.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut program, "absorb", &mut script);
        print(|out| out.write_all(&script))
    }
}

#[derive(Args)]
#[command(after_help = "Example:\n  absorb man > ~/.local/share/man/man1/absorb.1")]
pub struct Man;

impl Man {
    /// One page: the shared options, then the help of each command as a section.
    pub fn run(self, program: &Command) -> Outcome {
        let page = clap_mangen::Man::new(program.clone());
        let mut sections = Roff::new();
        for command in program.get_subcommands() {
            let title = format!("absorb {}", command.get_name());
            let help = command.clone().bin_name(&title).disable_help_flag(true).render_long_help();
            preformatted(&mut sections, &title.to_uppercase(), &help.to_string());
        }
        if let Some(examples) = program.get_after_help() {
            preformatted(&mut sections, "EXAMPLES AND EXIT STATUS", &examples.to_string());
        }
        print(|out| {
            page.render_title(out)?;
            page.render_name_section(out)?;
            page.render_synopsis_section(out)?;
            page.render_options_section(out)?;
            sections.to_writer(out)
        })
    }
}

fn preformatted(page: &mut Roff, title: &str, text: &str) {
    page.control("SH", [title]).control("nf", []);
    text.lines().for_each(|line| _ = page.text([roman(line)]));
    page.control("fi", []);
}
