//! The program, run as its users run it.

mod evidence;
mod explain;
mod layers;
#[cfg(unix)]
mod manual;
mod operators;
mod planning;
#[cfg(target_os = "linux")]
mod process;
mod profile;
mod questions;
mod reason;
mod refusals;
mod rules;
mod tasks;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use tempfile::TempDir;

const PROGRAM: &str = env!("CARGO_BIN_EXE_absorb");

/// A temporary working folder with a copy of `examples/`.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        fs::create_dir(folder.path("examples")).unwrap();
        for example in fs::read_dir("examples").unwrap().map(|entry| entry.unwrap().path()) {
            if example.is_file() {
                fs::copy(&example, folder.0.path().join(&example)).unwrap();
            }
        }
        folder
    }

    /// A folder with `in.ofn`, which has these axioms from line 2 on.
    fn with(axioms: &[&str]) -> Self {
        let folder = Self::new();
        folder.write_axioms("in.ofn", axioms);
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write_axioms(&self, name: &str, axioms: &[&str]) {
        fs::write(self.path(name), format!("Prefix(:=<urn:t#>) Ontology(\n{}\n)\n", axioms.join("\n")))
            .unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The names of the files, hidden ones too.
    fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.retain(|name| name != "examples");
        names.sort();
        names
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("TERM", "xterm");
        for variable in ["NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE"] {
            command.env_remove(variable);
        }
        command
    }

    fn run_with(&self, arguments: &[&str]) -> Run {
        self.command(PROGRAM).args(arguments).output().unwrap().into()
    }

    /// Runs absorb with arguments that are separated by spaces.
    fn run(&self, arguments: &str) -> Run {
        self.run_with(&arguments.split(' ').collect::<Vec<_>>())
    }

    /// Runs a line of shell script in which `absorb` is the program under test.
    #[cfg(unix)]
    fn shell(&self, line: &str) -> Run {
        let script = format!("absorb() {{ \"$ABSORB\" \"$@\"; }}\n{line}");
        self.command("sh").env("ABSORB", PROGRAM).args(["-c", &script]).output().unwrap().into()
    }
}

#[derive(Debug)]
struct Run {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Run {
    #[track_caller]
    fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{self:#?}");
        self
    }

    #[track_caller]
    fn prints(self, stdout: &str) -> Self {
        assert_eq!(self.stdout, stdout, "{}", self.stderr);
        self
    }

    #[track_caller]
    fn says(self, part: &str) -> Self {
        assert!(self.stderr.contains(part), "no `{part}` in {self:#?}");
        self
    }

    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}
