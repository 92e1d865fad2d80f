//! Bytes that are not UTF-8. They are read as Windows-1252, which extends Latin-1.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use encoding_rs::WINDOWS_1252;

/// The guesses in a whole document.
#[derive(Default)]
pub(crate) struct Tally {
    pub count: usize,
    /// The line of the first.
    pub line: u32,
    /// The first, and what it was taken for.
    pub example: Option<String>,
}

#[derive(Default)]
pub(crate) struct Guesses {
    /// Where the guessed characters of the window start, from the start of the document; sorted.
    offsets: Vec<usize>,
    /// Outlives the input, which its reader consumes.
    pub tally: Rc<RefCell<Tally>>,
}

impl Guesses {
    pub(super) fn at(offsets: Vec<usize>) -> Self {
        Self { offsets, ..Self::default() }
    }

    /// The text of `bytes`, which start at `offset` of the document.
    pub(super) fn decode(&mut self, bytes: &[u8], offset: usize) -> String {
        let (mut text, mut tally) = (String::with_capacity(bytes.len()), self.tally.borrow_mut());
        for chunk in bytes.utf8_chunks() {
            text.push_str(chunk.valid());
            for byte in chunk.invalid() {
                let guess = WINDOWS_1252.decode_without_bom_handling(std::slice::from_ref(byte)).0;
                tally.count += 1;
                tally.example.get_or_insert_with(|| format!("0x{byte:02X} as {guess:?}"));
                self.offsets.push(offset + text.len());
                text.push_str(&guess);
            }
        }
        text
    }

    pub(super) fn note_line(&mut self, line: u32) {
        let mut tally = self.tally.borrow_mut();
        if tally.line == 0 {
            tally.line = line;
        }
    }

    pub(super) fn forget_before(&mut self, offset: usize) {
        self.offsets.retain(|&guess| guess >= offset);
    }

    pub(super) fn first_from(&self, offset: usize) -> Option<usize> {
        self.within(offset..usize::MAX).next()
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.offsets.is_empty()
    }

    /// The offsets of the guesses in a part of the document that is still in the window.
    #[inline]
    pub fn within(&self, part: Range<usize>) -> impl Iterator<Item = usize> {
        let first = self.offsets.partition_point(|&guess| guess < part.start);
        self.offsets[first..].iter().copied().take_while(move |&guess| guess < part.end)
    }
}
