//! A window that slides over the text of a document and knows its lines.

mod decode;
mod detect;
mod guesses;

use std::io::Read;
use std::ops::Range;

use absorb_kb::Control;

pub(crate) use self::decode::Bytes;
pub(crate) use self::detect::Syntax;
use self::guesses::Guesses;
use crate::error::{InputError, LoadError, Result, printable};

/// Small enough to stay in the processor's cache.
const CHUNK: usize = 64 << 10;
/// How much text an error shows on either side of the fault.
const CONTEXT: usize = 80;
/// The longest tag, literal or name.
pub(crate) const MAX_TOKEN: usize = 64 << 20;

pub(crate) struct Input<'a> {
    source: Bytes<'a>,
    /// The window. Offsets into it hold until the next [`Input::refill`].
    pub text: String,
    /// Where the text that is still to be read starts.
    pub position: usize,
    /// Where the latest token starts; errors point here.
    pub mark: usize,
    /// Bytes after the window that are no whole character.
    undecoded: Vec<u8>,
    pub guesses: Guesses,
    ended: bool,
    /// The line of the offset `counted`.
    line: u32,
    counted: usize,
    /// Characters of the window's first line that have left the window.
    dropped_columns: usize,
    dropped_bytes: usize,
    name: String,
    control: Control,
}

fn count_lines(text: &[u8]) -> u32 {
    memchr::memchr_iter(b'\n', text).count() as u32
}

/// About `length` characters of one line, and the rest of the last word, which may be an IRI.
fn context(characters: impl Iterator<Item = char>, length: usize) -> Vec<char> {
    let goes_on = |&(position, character): &(usize, char)| {
        !matches!(character, '\n' | '\r') && (position < length || !" \t<>\"".contains(character))
    };
    characters.enumerate().take(4 * CONTEXT).take_while(goes_on).map(|(_, character)| character).collect()
}

impl<'a> Input<'a> {
    pub fn new(source: Bytes<'a>, name: &str, control: &Control) -> Result<Self> {
        Ok(Self::over(decode::decoded(source).map_err(|error| unreadable(name, &error))?, name, control))
    }

    fn over(source: Bytes<'a>, name: &str, control: &Control) -> Self {
        Self {
            source,
            text: String::new(),
            position: 0,
            mark: 0,
            undecoded: Vec::new(),
            guesses: Guesses::default(),
            ended: false,
            line: 1,
            counted: 0,
            dropped_columns: 0,
            dropped_bytes: 0,
            name: name.to_owned(),
            control: control.clone(),
        }
    }

    #[inline]
    pub fn rest(&self) -> &[u8] {
        &self.text.as_bytes()[self.position..]
    }

    /// How many bytes of text have entered the window.
    pub fn size_so_far(&self) -> usize {
        self.dropped_bytes + self.text.len()
    }

    /// Drops what has been read and at least doubles what is left, so that scanning a long token again
    /// after each refill stays linear. False at the end of the document.
    #[cold]
    pub fn refill(&mut self) -> Result<bool> {
        self.control.check()?;
        if self.ended {
            return Ok(false);
        }
        if self.rest().len() >= MAX_TOKEN {
            return Err(self.too_long());
        }
        self.drop_read_text();
        let (kept, wanted) = (self.text.len(), self.rest().len().max(CHUNK));
        let mut bytes = std::mem::take(&mut self.text).into_bytes();
        bytes.append(&mut self.undecoded);
        bytes.reserve(wanted);
        let read = (&mut self.source).take(wanted as u64).read_to_end(&mut bytes);
        self.ended = read.map_err(|error| unreadable(&self.name, &error))? < wanted;
        if !self.ended {
            // The last character may be cut in two; it waits for the next refill.
            let last = (bytes.len() - 3..bytes.len()).find(|&index| bytes[index] >= 0xC0);
            self.undecoded.extend(bytes.drain(last.unwrap_or(bytes.len())..));
        }
        match String::from_utf8(bytes) {
            Ok(text) => self.text = text,
            Err(error) => {
                self.text = self.guesses.decode(error.as_bytes(), self.dropped_bytes);
                let first = self.guesses.first_from(self.dropped_bytes + kept).expect("a byte was guessed");
                self.guesses.note_line(self.line_at(first - self.dropped_bytes));
            }
        }
        Ok(self.text.len() > kept)
    }

    fn drop_read_text(&mut self) {
        let mut cut = self.position.saturating_sub(CONTEXT);
        while !self.text.is_char_boundary(cut) {
            cut -= 1;
        }
        self.line = self.line_at(cut);
        self.dropped_columns = self.column_at(cut);
        self.text.drain(..cut);
        self.dropped_bytes += cut;
        self.guesses.forget_before(self.dropped_bytes);
        self.counted = 0;
        self.position -= cut;
        self.mark = self.mark.saturating_sub(cut);
    }

    /// A window on text that is already in memory and starts on `line` of a document.
    pub fn of_text(text: String, line: u32, name: &str, control: &Control) -> Self {
        Self { text, line, ended: true, ..Self::over(Box::new(std::io::empty()), name, control) }
    }

    /// A window that holds all the rest of the document, and so can be read more than once.
    pub fn hold(mut self) -> Result<Input<'static>> {
        let (line, dropped_columns) = (self.line_at(self.position), self.column_at(self.position));
        let (mut text, mut guessed) = (String::new(), Vec::new());
        loop {
            let (start, end) = (self.offset(), self.size_so_far());
            guessed.extend(self.guesses.within(start..end).map(|offset| text.len() + offset - start));
            text.push_str(self.take(self.rest().len()));
            if !self.refill()? {
                return Ok(Input {
                    dropped_columns,
                    guesses: Guesses::at(guessed),
                    ..Input::of_text(text, line, &self.name, &self.control)
                });
            }
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn control(&self) -> &Control {
        &self.control
    }

    /// The offset of the position from the start of the document.
    pub fn offset(&self) -> usize {
        self.dropped_bytes + self.position
    }

    /// An error at an offset from the start of the document; at the mark if that text has left the window.
    pub fn error_at_offset(&self, offset: usize, message: impl Into<String>) -> LoadError {
        self.error_at(offset.checked_sub(self.dropped_bytes).unwrap_or(self.mark), message)
    }

    /// Marks and reads at least `least` bytes, and on to the end of that line. A line that is longer than
    /// the window is cut at a blank. Empty at the end of the document.
    pub fn take_lines(&mut self, least: usize) -> Result<&str> {
        let length = loop {
            let rest = self.rest();
            if let Some(distance) = memchr::memchr(b'\n', rest.get(least..).unwrap_or_default()) {
                break least + distance + 1;
            }
            match rest.iter().rposition(u8::is_ascii_whitespace) {
                Some(blank) if rest.len() >= least + CHUNK => break blank + 1,
                _ if self.refill()? => {}
                _ => break self.rest().len(),
            }
        };
        self.mark = self.position;
        Ok(self.take(length))
    }

    /// Makes `count` bytes available, or all that are left.
    pub fn demand(&mut self, count: usize) -> Result<()> {
        while self.rest().len() < count && self.refill()? {}
        Ok(())
    }

    /// The distance from the position to the first `needle` that is at least `from` bytes on.
    pub fn find(&mut self, from: usize, needle: &[u8]) -> Result<Option<usize>> {
        loop {
            let haystack = self.rest().get(from..).unwrap_or_default();
            let found = match needle {
                [byte] => memchr::memchr(*byte, haystack),
                _ => memchr::memmem::find(haystack, needle),
            };
            if found.is_some() || !self.refill()? {
                return Ok(found.map(|distance| from + distance));
            }
        }
    }

    /// Reads `length` bytes.
    #[inline]
    pub fn take(&mut self, length: usize) -> &str {
        self.position += length;
        &self.text[self.position - length..self.position]
    }

    /// Passes white space and `#` comments, marks the next byte and returns it.
    #[inline]
    pub fn skip_blanks_and_comments(&mut self) -> Result<Option<u8>> {
        loop {
            self.mark = self.position;
            match self.rest().first().copied() {
                Some(b' ' | b'\n' | b'\t' | b'\r') => self.position += 1,
                Some(b'#') => self.position += self.length_until(|byte| matches!(byte, b'\n' | b'\r'))?,
                None if self.refill()? => {}
                next => return Ok(next),
            }
        }
    }

    /// The distance from the position to the first byte that `stops`, or to the end of the document.
    #[inline]
    pub fn length_until(&mut self, stops: impl Fn(u8) -> bool) -> Result<usize> {
        loop {
            match self.rest().iter().position(|&byte| stops(byte)) {
                Some(length) => return Ok(length),
                None if self.refill()? => {}
                None => return Ok(self.rest().len()),
            }
        }
    }

    /// Refuses a byte that is not UTF-8 in a part of the window that spells an IRI. A wrong guess there would
    /// make one entity two.
    #[inline]
    pub fn check_name(&self, part: Range<usize>) -> Result<()> {
        match self.guesses.within(self.dropped_bytes + part.start..self.dropped_bytes + part.end).next() {
            None => Ok(()),
            Some(offset) => Err(self
                .error_at_offset(offset, "this name holds a byte that is not valid UTF-8")
                .hint("save the file as UTF-8; an XML file may instead declare its encoding")),
        }
    }

    /// Reads a name of `length` bytes. A no-break space, as word processors leave them, would join two.
    #[inline]
    pub fn name_of_length(&mut self, length: usize) -> Result<&str> {
        let name = &self.text[self.position..][..length];
        if !name.is_ascii() {
            if let Some(space) = name.find(char::is_whitespace) {
                let error = self.error_at(self.position + space, "this is a no-break or other special space");
                return Err(error.hint("replace it with a plain space"));
            }
            self.check_name(self.position..self.position + length)?;
        }
        Ok(self.take(length))
    }

    /// Reads an IRI in angle brackets.
    #[inline]
    pub fn bracketed(&mut self, out: &mut String) -> Result<()> {
        self.position += 1;
        loop {
            match memchr::memchr3(b'>', b'<', b'\n', self.rest()) {
                Some(length) if self.rest()[length] == b'>' => {
                    self.check_name(self.position..self.position + length)?;
                    out.clear();
                    out.push_str(self.take(length).trim_ascii());
                    self.position += 1;
                    return Ok(());
                }
                None if self.refill()? => {}
                _ => return Err(self.unclosed_iri(self.mark)),
            }
        }
    }

    /// Reads a string in double quotes, as functional and Manchester syntax write it.
    pub fn quoted(&mut self, out: &mut String) -> Result<()> {
        out.clear();
        let mut scanned = 1;
        loop {
            let rest = &self.text[self.position + scanned..];
            match memchr::memchr2(b'"', b'\\', rest.as_bytes()).map(|stop| (stop, &rest.as_bytes()[stop..])) {
                Some((stop, [b'"', ..])) => {
                    out.push_str(&rest[..stop]);
                    self.position += scanned + stop + 1;
                    return Ok(());
                }
                Some((stop, [_, escaped @ (b'"' | b'\\'), ..])) => {
                    out.push_str(&rest[..stop]);
                    out.push(char::from(*escaped));
                    scanned += stop + 2;
                }
                Some((stop, [_, _, ..])) => {
                    out.push_str(&rest[..=stop]);
                    scanned += stop + 1;
                }
                _ => {
                    if !self.refill()? {
                        return Err(self.error("this string is never closed").hint("end it with `\"`"));
                    }
                }
            }
        }
    }

    /// The line of the mark. Cheap when marks are asked for in order.
    #[inline]
    pub fn line(&mut self) -> u32 {
        self.line = self.line_at(self.mark);
        self.counted = self.mark;
        self.line
    }

    #[inline]
    fn line_at(&self, offset: usize) -> u32 {
        let bytes = self.text.as_bytes();
        if offset >= self.counted {
            self.line.saturating_add(count_lines(&bytes[self.counted..offset]))
        } else {
            self.line - count_lines(&bytes[offset..self.counted])
        }
    }

    /// How many characters of its line come before `offset`.
    fn column_at(&self, offset: usize) -> usize {
        match self.text[..offset].rfind('\n') {
            Some(newline) => self.text[newline + 1..offset].chars().count(),
            None => self.dropped_columns + self.text[..offset].chars().count(),
        }
    }

    /// An error at the mark.
    #[cold]
    pub fn error(&self, message: impl Into<String>) -> LoadError {
        self.error_at(self.mark, message)
    }

    #[cold]
    pub fn error_at(&self, offset: usize, message: impl Into<String>) -> LoadError {
        let mut offset = offset.min(self.text.len());
        while !self.text.is_char_boundary(offset) {
            offset -= 1;
        }
        let before = context(self.text[..offset].chars().rev(), CONTEXT / 2);
        let after = context(self.text[offset..].chars(), CONTEXT);
        let excerpt: String = before.iter().rev().chain(&after).copied().map(printable).collect();
        InputError {
            file: self.name.clone(),
            line: self.line_at(offset),
            column: self.column_at(offset) as u32 + 1,
            message: match self.text[offset..]
                .chars()
                .next()
                .filter(|it| it.is_control() && !it.is_whitespace())
            {
                Some('\u{1B}') => {
                    "this is a terminal's colour code; save the text without colours".to_owned()
                }
                Some(control) => {
                    format!("{}: the control character U+{:04X}", message.into(), u32::from(control))
                }
                None => message.into(),
            },
            excerpt: Some((excerpt, before.len())).filter(|(text, _)| !text.trim().is_empty()),
            hint: None,
        }
        .into()
    }

    #[cold]
    pub fn unclosed_iri(&self, offset: usize) -> LoadError {
        self.error_at(offset, "this IRI is never closed").hint("end it with `>`")
    }

    #[cold]
    pub fn too_long(&self) -> LoadError {
        self.error(format!("this piece of text is longer than the limit of {} MiB", MAX_TOKEN >> 20))
            .hint("look for a quote or bracket that is never closed")
    }

    /// The error for a document that stops in the middle of `construct`.
    #[cold]
    pub fn truncated(&self, construct: &str) -> LoadError {
        self.error(format!("the file ends inside {construct}"))
            .hint("it may have been cut off; fetch or save it again")
    }
}

pub(crate) fn unreadable(name: &str, error: &std::io::Error) -> LoadError {
    LoadError::new(name, 0, format!("cannot read the file: {error}"))
}
