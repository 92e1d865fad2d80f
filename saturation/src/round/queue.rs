//! The drafts that wait for one kind of work.

use std::collections::VecDeque;

use super::DraftId;

/// First in, first out, and each draft at most once.
#[derive(Default)]
pub(crate) struct Queue {
    order: VecDeque<DraftId>,
    is_waiting: Vec<bool>,
}

impl Queue {
    #[inline]
    pub fn push(&mut self, id: DraftId) {
        if self.is_waiting.len() <= id.index() {
            self.is_waiting.resize(id.index() + 1, false);
        }
        if !std::mem::replace(&mut self.is_waiting[id.index()], true) {
            self.order.push_back(id);
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<DraftId> {
        self.order.pop_front().inspect(|id| self.is_waiting[id.index()] = false)
    }

    pub fn is_empty(&self) -> bool {
        self.order.is_empty()
    }

    pub fn clear(&mut self) {
        while self.pop().is_some() {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_draft_waits_once_and_may_come_back() {
        let mut queue = Queue::default();
        [2, 0, 2].into_iter().for_each(|id| queue.push(DraftId(id)));
        assert_eq!(queue.pop(), Some(DraftId(2)));
        queue.push(DraftId(2));
        assert_eq!([queue.pop(), queue.pop(), queue.pop()], [Some(DraftId(0)), Some(DraftId(2)), None]);
    }
}
