//! The life of the process: limits, progress, output files, and every way to end.
//!
//! The command runs on a thread with a large stack, while the main thread watches the clock and the
//! memory. Whichever comes to an end first calls [`finish`], which never returns.

mod allocator;
pub mod console;
mod meter;
pub mod output;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};
use std::time::{Duration, Instant};

use absorb::{Event, Monitor};
pub use allocator::Allocator;
use meter::Meter;

use super::outcome::{Failure, Outcome, status};

/// How often the limits are checked.
const TICK: Duration = Duration::from_millis(10);

/// Present under `--stats`.
static METER: OnceLock<(Meter, Monitor)> = OnceLock::new();

/// How long a command that winds down may take over it.
const GRACE: Duration = Duration::from_secs(10);
static WINDS_DOWN: AtomicBool = AtomicBool::new(false);
/// The limit that was reached, and when.
static REACHED: OnceLock<(String, Instant)> = OnceLock::new();

/// From now on a limit cancels the work instead of ending the process, so that the command can write what it has.
pub fn wind_down_at_limit() {
    WINDS_DOWN.store(true, Relaxed);
}

/// What the supervising thread looks after.
pub struct Watch {
    pub timeout: Option<Duration>,
    pub memory_limit: Option<usize>,
    pub stats: bool,
    pub quiet: bool,
}

/// Runs `command` within the limits of `watch`, and ends the process.
pub fn supervise(watch: Watch, command: impl FnOnce(Monitor) -> Outcome + Send + 'static) -> ! {
    let start = Instant::now();
    std::panic::set_hook(Box::new(|panic| finish(&Err(Failure::Bug(panic.to_string())))));
    let monitor = Monitor::observed(move |event| observe(event, watch.quiet));
    if watch.stats {
        METER.get_or_init(|| (Meter::new(), monitor.clone()));
    }
    let handle = monitor.clone();
    if let Err(error) = absorb::spawn(move || finish(&command(handle))) {
        finish(&Err(error.into()));
    }
    let mut progress = console::ProgressLine::new(watch.quiet);
    loop {
        std::thread::sleep(TICK);
        if let Some(limit) = watch.exceeded(start.elapsed()) {
            let describe = || (format!("{limit} was reached while {}", activity(&monitor)), Instant::now());
            let (cause, since) = REACHED.get_or_init(describe);
            if !WINDS_DOWN.load(Relaxed) || since.elapsed() > GRACE {
                finish(&Err(Failure::Limit(cause.clone())));
            }
            monitor.cancel();
        }
        if let Some((meter, _)) = METER.get() {
            meter.sample();
        }
        progress.update(monitor.progress(), start.elapsed());
    }
}

fn observe(event: Event<'_>, quiet: bool) {
    match (event, METER.get()) {
        (Event::Phase(phase), Some((meter, _))) => meter.enter(phase),
        (Event::Warning(warning), _) if !quiet => console::warning(warning),
        _ => {}
    }
}

fn activity(monitor: &Monitor) -> &'static str {
    match monitor.progress().phase {
        "consistency" => "checking consistency",
        phase => phase,
    }
}

impl Watch {
    /// The limit that has been passed, if any.
    fn exceeded(&self, elapsed: Duration) -> Option<String> {
        if let Some(timeout) = self.timeout.filter(|&timeout| elapsed >= timeout) {
            return Some(format!("the time limit of {} s", timeout.as_secs_f64()));
        }
        let limit = self.memory_limit.filter(|&limit| meter::resident_bytes() > limit)?;
        Some(format!("the memory limit of {:.0} MB", meter::megabytes(limit)))
    }
}

/// Reports `outcome` and ends the process at once: freeing a large ontology piece by piece takes a while.
fn finish(outcome: &Outcome) -> ! {
    static FINISHING: Mutex<()> = Mutex::new(());
    let _only_one = FINISHING.lock();
    let _no_more_files = output::discard_unfinished();
    console::end_progress();
    match (outcome, REACHED.get()) {
        // The command knows only that it was cancelled.
        (Err(Failure::Limit(_)), Some((cause, _))) => console::error(&Failure::Limit(cause.clone())),
        (Err(failure), _) => console::error(failure),
        (Ok(_), _) => {}
    }
    if let Some((meter, monitor)) = METER.get() {
        console::plain(&meter.report(&monitor.counters()));
    }
    signal_hook::low_level::exit(status(outcome))
}
