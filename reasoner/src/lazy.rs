//! Values that are computed once, by work that may be interrupted.

use std::sync::{Mutex, OnceLock, PoisonError};

use absorb_kb::Interrupt;

/// A value that one thread computes while the others wait. An interrupted attempt leaves it unset.
pub(crate) struct Lazy<T> {
    value: OnceLock<T>,
    turn: Mutex<()>,
}

impl<T> Default for Lazy<T> {
    fn default() -> Self {
        Self { value: OnceLock::new(), turn: Mutex::new(()) }
    }
}

impl<T> Lazy<T> {
    pub fn get(&self) -> Option<&T> {
        self.value.get()
    }

    pub fn get_or_try(&self, compute: impl FnOnce() -> Result<T, Interrupt>) -> Result<&T, Interrupt> {
        let _turn = self.turn.lock().unwrap_or_else(PoisonError::into_inner);
        match self.value.get() {
            Some(value) => Ok(value),
            None => compute().map(|value| self.value.get_or_init(|| value)),
        }
    }
}
