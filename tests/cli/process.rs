//! Limits, signals, pipes, full disks and terminals.

use std::fs::{self, File};
use std::io::Read;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};

use crate::{Folder, PROGRAM, Run};

/// Runs a command whose standard input stays open and silent, so that only a limit can end it.
fn starve(command: &mut Command) -> Run {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let _open = child.stdin.take();
    child.wait_with_output().unwrap().into()
}

/// A small ontology whose `realize --all-types` fills megabytes, and an old `out.ofn`.
fn with_long_output() -> Folder {
    let pair = |i: usize| format!("SubClassOf(:C{i} :C{}) ClassAssertion(:C0 :i{i})", i + 1);
    let folder = Folder::with(&[&(0..400).map(pair).collect::<String>()]);
    fs::write(folder.path("out.ofn"), "old").unwrap();
    folder
}

fn start(folder: &Folder, arguments: &str) -> Child {
    let mut command = folder.command(PROGRAM);
    command.args(arguments.split(' ')).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn a_limit_ends_any_phase_with_status_three_and_no_answer() {
    let folder = Folder::new();
    for (flag, cause) in
        [("--timeout=0.05", "time limit of 0.05 s"), ("--memory-limit=1", "memory limit of 1 MB")]
    {
        let mut command = folder.command(PROGRAM);
        command.args(["classify", "-", "-o", "out.ofn", flag]).stderr(Stdio::piped());
        starve(&mut command).exits(3).prints("").says(cause).says("while reading");
    }
    assert_eq!(folder.files(), [""; 0]);
}

#[test]
fn memory_that_the_system_refuses_is_a_limit_too() {
    let axioms =
        "awk 'BEGIN { print \"Ontology(\"; for (;;) printf \"SubClassOf(<urn:%02000d> <urn:b>)\\n\", i++ }'";
    Folder::new().shell(&format!("ulimit -d 250000; {axioms} | absorb consistent -")).exits(3).says("memory");
}

#[test]
fn a_full_disk_is_an_error_and_keeps_the_old_file() {
    let folder = with_long_output();
    folder.shell("absorb consistent in.ofn > /dev/full").exits(2).says("cannot write standard output");
    folder
        .shell("ulimit -f 8; absorb realize in.ofn --all-types -o out.ofn")
        .exits(2)
        .says("cannot write out.ofn");
    assert_eq!(
        (folder.files(), folder.read("out.ofn")),
        (vec!["in.ofn".into(), "out.ofn".into()], "old".into())
    );
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = with_long_output();
    let mut child = start(&folder, "realize in.ofn --all-types");
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    assert_eq!(Run::from(child.wait_with_output().unwrap()).exits(0).stderr, "");
}

#[test]
fn an_interrupt_while_writing_leaves_the_old_file_or_the_whole_new_one() {
    let folder = with_long_output();
    let mut child = start(&folder, "realize in.ofn --all-types -o out.ofn");
    while child.try_wait().unwrap().is_none() {
        if folder.files().len() > 2 {
            kill_process(Pid::from_child(&child), Signal::INT).unwrap();
            break;
        }
    }
    let output = child.wait_with_output().unwrap();
    assert_eq!((folder.files().len(), output.stderr.len()), (2, 0));
    match output.status.signal() {
        Some(signal) => assert_eq!((signal, folder.read("out.ofn").as_str()), (Signal::INT.as_raw(), "old")),
        None => assert_eq!(folder.read("out.ofn").matches("ClassAssertion").count(), 400 * 401),
    }
}

#[test]
fn output_keeps_the_link_and_the_permissions_of_the_file_that_it_replaces() {
    let folder = with_long_output();
    fs::set_permissions(folder.path("out.ofn"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("out.ofn", folder.path("link.ofn")).unwrap();
    folder.run("classify in.ofn -o link.ofn").exits(0);
    assert!(folder.path("link.ofn").is_symlink() && folder.read("out.ofn").contains("SubClassOf"));
    assert_eq!(fs::metadata(folder.path("out.ofn")).unwrap().permissions().mode() & 0o777, 0o640);
}

/// A terminal, and the end from which its screen is read.
fn terminal() -> (File, File) {
    let screen = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    grantpt(&screen).and_then(|()| unlockpt(&screen)).unwrap();
    let name = ptsname(&screen, Vec::new()).unwrap().into_string().unwrap();
    (File::options().write(true).open(name).unwrap(), screen.into())
}

/// What appears on `screen`, up to and including `end`.
fn read_until(mut screen: File, end: &str) -> String {
    let mut seen = String::new();
    while !seen.ends_with(end) {
        let mut byte = [0];
        screen.read_exact(&mut byte).unwrap_or_else(|_| panic!("no `{end}` in {seen:?}"));
        seen.push(byte[0].into());
    }
    seen
}

#[test]
fn colour_is_for_terminals_and_never_with_no_color() {
    let folder = Folder::new();
    let is_coloured = |no_color: &str| {
        let (terminal, screen) = terminal();
        let mut command = folder.command(PROGRAM);
        command.args(["classify", "absent.ofn"]).env("NO_COLOR", no_color).stderr(terminal).status().unwrap();
        read_until(screen, "\n").contains('\x1b')
    };
    assert_eq!([is_coloured(""), is_coloured("1")], [true, false]);
    assert!(folder.run("classify absent.ofn").stderr.starts_with("error: "));
}

#[test]
fn a_long_run_shows_progress_on_a_terminal_only() {
    let folder = Folder::new();
    let (terminal, screen) = terminal();
    let arguments = ["consistent", "-", "--timeout=60"];
    let mut child =
        folder.command(PROGRAM).args(arguments).stdin(Stdio::piped()).stderr(terminal).spawn().unwrap();
    assert!(read_until(screen, " s").starts_with("\rreading, "));
    child.wait().unwrap();
    let piped =
        starve(folder.command(PROGRAM).args(["consistent", "-", "--timeout=0.8"]).stderr(Stdio::piped()));
    assert!(piped.stderr.starts_with("error: "), "{piped:#?}");
}
