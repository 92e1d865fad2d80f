//! A node's concepts: a hash set in which one probe finds a concept or its complement.

use absorb_kb::Concept;

use super::fact::FactId;

const EMPTY: (Concept, FactId) = (Concept(u32::MAX), FactId::NONE);

/// What a label says of a concept, and by which fact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Truth {
    True(FactId),
    False(FactId),
    Open,
}

/// Entries leave in the reverse of the order in which they came, so emptying a slot never breaks a probe.
pub(crate) struct Label {
    slots: Vec<(Concept, FactId)>,
    entries: Vec<(Concept, FactId)>,
    /// Independent of the order of the entries.
    hash: u64,
}

impl Default for Label {
    fn default() -> Self {
        Self { slots: vec![EMPTY; 16], entries: Vec::new(), hash: 0 }
    }
}

pub(crate) fn scramble(value: u64) -> u64 {
    let product = u128::from(value ^ 0x2545_f491_4f6c_dd1d) * 0x9e37_79b9_7f4a_7c15;
    (product >> 64) as u64 ^ product as u64
}

impl Label {
    #[inline]
    fn slot(&self, concept: Concept) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot =
            ((concept.pair_index() as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 36) as usize & mask;
        loop {
            let present = self.slots[slot].0;
            if present.0 ^ concept.0 <= 1 || present == EMPTY.0 {
                return slot;
            }
            slot = (slot + 1) & mask;
        }
    }

    #[inline]
    pub fn truth(&self, concept: Concept) -> Truth {
        match self.slots[self.slot(concept)] {
            (present, fact) if present == concept => Truth::True(fact),
            (present, _) if present == EMPTY.0 => Truth::Open,
            (_, fact) => Truth::False(fact),
        }
    }

    #[inline]
    pub fn get(&self, concept: Concept) -> Option<FactId> {
        let (present, fact) = self.slots[self.slot(concept)];
        (present == concept).then_some(fact)
    }

    #[inline]
    pub fn contains(&self, concept: Concept) -> bool {
        self.get(concept).is_some()
    }

    /// Adds a concept that is open.
    #[inline]
    pub fn push(&mut self, concept: Concept, fact: FactId) {
        if 3 * self.entries.len() >= self.slots.len() {
            self.grow();
        }
        let slot = self.slot(concept);
        self.slots[slot] = (concept, fact);
        self.entries.push((concept, fact));
        self.hash ^= scramble(concept.0.into());
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = vec![EMPTY; 2 * self.slots.len()];
        for &entry in &self.entries {
            let slot = self.slot(entry.0);
            self.slots[slot] = entry;
        }
    }

    #[inline]
    pub fn pop(&mut self) {
        if let Some((concept, _)) = self.entries.pop() {
            let slot = self.slot(concept);
            self.slots[slot] = EMPTY;
            self.hash ^= scramble(concept.0.into());
        }
    }

    /// The concepts and their facts, oldest first.
    #[inline]
    pub fn entries(&self) -> &[(Concept, FactId)] {
        &self.entries
    }

    pub fn hash(&self) -> u64 {
        self.hash
    }

    pub fn has_same_concepts(&self, other: &Self) -> bool {
        self.hash == other.hash
            && self.entries.len() == other.entries.len()
            && self.entries.iter().all(|entry| other.contains(entry.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn taking_entries_back_after_growth_keeps_the_older_ones() {
        let mut label = Label::default();
        let concept = |number: u32| Concept(number * 6 + number % 2);
        (0..500).for_each(|number| label.push(concept(number), FactId(number)));
        (0..300).for_each(|_| label.pop());
        for number in 0..200 {
            assert_eq!(label.truth(concept(number)), Truth::True(FactId(number)));
            assert_eq!(label.truth(!concept(number)), Truth::False(FactId(number)));
        }
        assert!((200..500).all(|number| label.truth(concept(number)) == Truth::Open));
    }
}
