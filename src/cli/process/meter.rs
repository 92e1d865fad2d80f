//! Time and memory by phase, for `--stats`.

use std::fmt::Write;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// The memory of this process that is in RAM; 0 on a system that does not tell.
pub fn resident_bytes() -> usize {
    memory_stats::memory_stats().map_or(0, |memory| memory.physical_mem)
}

pub fn megabytes(bytes: usize) -> f64 {
    bytes as f64 / f64::from(1 << 20)
}

struct Row {
    phase: &'static str,
    time: Duration,
    peak_bytes: usize,
}

struct Readings {
    /// One for each phase, in the order of first entry.
    rows: Vec<Row>,
    current: usize,
    last_sample: Instant,
}

/// Charges time and sampled memory to the current phase.
pub struct Meter(Mutex<Readings>);

impl Meter {
    pub fn new() -> Self {
        let rows = vec![Row { phase: "reading", time: Duration::ZERO, peak_bytes: 0 }];
        Self(Mutex::new(Readings { rows, current: 0, last_sample: Instant::now() }))
    }

    pub fn sample(&self) {
        drop(self.sampled());
    }

    fn sampled(&self) -> MutexGuard<'_, Readings> {
        let mut readings = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let (now, current) = (Instant::now(), readings.current);
        let time = now - std::mem::replace(&mut readings.last_sample, now);
        let row = &mut readings.rows[current];
        row.time += time;
        row.peak_bytes = row.peak_bytes.max(resident_bytes());
        readings
    }

    pub fn enter(&self, phase: &'static str) {
        let mut readings = self.sampled();
        readings.current = readings.rows.iter().position(|row| row.phase == phase).unwrap_or_else(|| {
            readings.rows.push(Row { phase, time: Duration::ZERO, peak_bytes: 0 });
            readings.rows.len() - 1
        });
    }

    /// A table of the phases, then one of the counters.
    pub fn report(&self, counters: &[(&str, u64)]) -> String {
        let rows = &self.sampled().rows;
        let total_time = rows.iter().map(|row| row.time).sum();
        let peak_bytes = rows.iter().map(|row| row.peak_bytes).max().unwrap_or(0);
        let phases = rows.iter().map(|row| (row.phase, row.time, row.peak_bytes));
        let mut text = format!("{:<24}{:>12}{:>12}\n", "phase", "time (ms)", "peak (MB)");
        for (name, time, bytes) in phases.chain([("total", total_time, peak_bytes)]) {
            let _ = writeln!(text, "{name:<24}{:>12.1}{:>12.1}", time.as_secs_f64() * 1e3, megabytes(bytes));
        }
        text.push('\n');
        for (name, count) in counters {
            let _ = writeln!(text, "{name:<24}{count:>12}");
        }
        text
    }
}
