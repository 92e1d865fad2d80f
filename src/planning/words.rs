//! Numbers and words as the reports on plans print them.

pub(super) use crate::escape::clipped;

use absorb_domains::Task;

/// The word for `task` on the command line.
pub fn task_name(task: Task) -> &'static str {
    match task {
        Task::Classify => "classify",
        Task::Realize => "realize",
        Task::Consistency => "consistent",
        Task::Satisfiability(_) => "sat",
    }
}

/// A cost or count with three significant digits, such as `0.25`, `731` or `4.02M`.
pub fn brief(number: f64) -> String {
    let units = [(1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")];
    let (scale, unit) = units.into_iter().find(|&(scale, _)| number >= 0.9995 * scale).unwrap_or((1.0, ""));
    let scaled = number / scale;
    let is_whole = unit.is_empty() && number.fract() == 0.0;
    let decimals = if is_whole { 0 } else { usize::from(scaled < 99.95) + usize::from(scaled < 9.995) };
    format!("{scaled:.decimals$}{unit}")
}

/// `count` and `noun`, in the plural if need be.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_three_digits() {
        let shown = [0.0, 0.25, 12.0, 12.34, 731.4, 999.7, 4_022_615.0].map(brief);
        assert_eq!(shown, ["0", "0.25", "12", "12.3", "731", "1.00k", "4.02M"]);
    }

    #[test]
    fn clipping_counts_characters_and_drops_controls() {
        assert_eq!(clipped("äb\u{1b}cde", 5), "äb c…");
        assert_eq!(clipped("abcde", 5), "abcde");
    }
}
