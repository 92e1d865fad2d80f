//! The manual tells the truth.

use std::fs;

use crate::Folder;

/// Whether `actual` is `shown`, in which a line `...` stands for any lines.
fn matches(shown: &[&str], actual: &[&str]) -> bool {
    match shown {
        [] => actual.is_empty(),
        ["...", rest @ ..] => (0..=actual.len()).any(|skipped| matches(rest, &actual[skipped..])),
        [line, rest @ ..] => actual.first() == Some(line) && matches(rest, &actual[1..]),
    }
}

/// Runs each `$` line of each `console` block, and compares both its streams with the lines below it.
fn check_sessions(page: &str) {
    let (folder, text) = (Folder::new(), fs::read_to_string(page).unwrap());
    let blocks = text.split("```console").skip(1).map(|block| block.split("```").next().unwrap());
    let sessions: Vec<_> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
    assert!(!sessions.is_empty());
    for session in sessions {
        let lines: Vec<_> = session.lines().collect();
        let actual = folder.shell(&format!("exec 2>&1\n{}", lines[0])).stdout;
        assert!(
            matches(&lines[1..], &actual.lines().collect::<Vec<_>>()),
            "{page}: $ {}\n{actual}",
            lines[0]
        );
    }
}

#[test]
fn the_readme_shows_what_the_program_prints() {
    check_sessions("README.md");
}

#[test]
fn the_command_reference_shows_what_the_program_prints() {
    check_sessions("docs/commands.md");
    check_sessions("docs/reason.md");
}

#[test]
fn every_command_has_examples_a_reference_a_man_section_and_completions() {
    let folder = Folder::new();
    let help = folder.run("--help").exits(0).stdout;
    let listed =
        help.lines().skip_while(|&line| line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands: Vec<_> =
        listed.filter_map(|line| line.split_whitespace().next()).filter(|&name| name != "help").collect();
    assert!(commands.contains(&"classify"));
    let reference = fs::read_to_string("docs/commands.md").unwrap();
    let man = folder.run("man").exits(0).stdout;
    let scripts =
        ["bash", "zsh", "fish"].map(|shell| folder.run(&format!("completions {shell}")).exits(0).stdout);
    for command in commands {
        assert!(folder.run(&format!("{command} --help")).exits(0).stdout.contains("Example"), "{command}");
        assert!(reference.contains(&format!("absorb {command}")), "{command}");
        assert!(man.contains(&format!("ABSORB {}", command.to_uppercase())), "{command}");
        assert!(scripts.iter().all(|script| script.contains(command)), "{command}");
    }
}
