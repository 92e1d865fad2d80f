//! Standard error: warnings, errors and the progress line. A failure to write there is ignored.

use std::fmt::Display;
use std::io::{IsTerminal, Write, stderr};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use absorb::Progress;
use clap::builder::styling::{AnsiColor, Style};

/// A run shows progress once it has taken this long.
const PATIENCE: Duration = Duration::from_millis(500);
const REDRAW: Duration = Duration::from_millis(100);

struct Screen {
    /// The length of the progress line now on the screen.
    shown: usize,
    progress_ended: bool,
}

static SCREEN: Mutex<Screen> = Mutex::new(Screen { shown: 0, progress_ended: false });

fn cleared_screen() -> MutexGuard<'static, Screen> {
    let mut screen = SCREEN.lock().unwrap_or_else(PoisonError::into_inner);
    if screen.shown > 0 {
        let _ = stderr().write_all(format!("\r{:1$}\r", "", screen.shown).as_bytes());
        screen.shown = 0;
    }
    screen
}

/// Prints `text` as it is, but for colour where the stream or the user wants none.
pub fn plain(text: &str) {
    let _screen = cleared_screen();
    let _ = anstream::stderr().write_all(text.as_bytes());
}

fn labelled(label: &str, style: Style, message: &dyn Display) {
    plain(&format!("{style}{label}:{style:#} {message}\n"));
}

/// Prints an error.
pub fn error(message: &dyn Display) {
    labelled("error", AnsiColor::Red.on_default().bold(), message);
}

/// Prints a warning.
pub fn warning(message: &dyn Display) {
    labelled("warning", AnsiColor::Yellow.on_default().bold(), message);
}

/// Prints a remark.
pub fn note(message: &dyn Display) {
    labelled("note", Style::new().bold(), message);
}

/// Takes the progress line off the screen for good, to make way for results.
pub fn end_progress() {
    cleared_screen().progress_ended = true;
}

/// One line on a terminal that says how far a long run has come.
pub struct ProgressLine {
    /// When to draw next; never, if there is no terminal to draw on.
    due: Option<Duration>,
}

impl ProgressLine {
    pub fn new(quiet: bool) -> Self {
        Self { due: (!quiet && stderr().is_terminal()).then_some(PATIENCE) }
    }

    pub fn update(&mut self, progress: Progress, elapsed: Duration) {
        if self.due.is_none_or(|due| elapsed < due) {
            return;
        }
        self.due = Some(elapsed + REDRAW);
        let line = describe(progress, elapsed);
        let mut screen = SCREEN.lock().unwrap_or_else(PoisonError::into_inner);
        if !screen.progress_ended {
            screen.shown = screen.shown.max(line.len());
            let _ = stderr().write_all(format!("\r{line:0$}", screen.shown).as_bytes());
        }
    }
}

fn describe(Progress { phase, done, total, .. }: Progress, elapsed: Duration) -> String {
    let steps = if total == 0 { String::new() } else { format!(" {done}/{total}") };
    format!("{phase}{steps}, {:.1} s", elapsed.as_secs_f64())
}

#[cfg(test)]
mod tests {
    use absorb::Monitor;

    use super::*;

    #[test]
    fn progress_names_the_phase_the_steps_and_the_time() {
        let mut progress = Monitor::new().progress();
        assert_eq!(describe(progress, Duration::from_secs(1)), "reading, 1.0 s");
        (progress.phase, progress.done, progress.total) = ("classifying", 7, 40);
        assert_eq!(describe(progress, Duration::from_millis(2500)), "classifying 7/40, 2.5 s");
    }
}
