//! A look at Turtle before its parser sees it. That parser must be lenient, since published IRIs break the
//! rules, and then it takes everything up to the next `>` or quote for one term.

use crate::error::Result;
use crate::input::Input;

#[derive(Clone, Copy, Default)]
enum Place {
    #[default]
    Between,
    Comment,
    Iri,
    /// In a string that this quote closes.
    Short(u8),
    /// In a string that three of this quote close.
    Long(u8),
}

#[derive(Default)]
pub(super) struct Scanner {
    place: Place,
}

impl Scanner {
    /// Refuses a term that is not closed, and mends `< IRI >` and `@en_US` in place. `text` is a copy of what
    /// `input` has marked, and ends in a blank.
    pub fn mend(&mut self, text: &mut [u8], input: &Input<'_>) -> Result<()> {
        let mut at = 0;
        while at < text.len() {
            (self.place, at) = match self.place {
                Place::Between => {
                    let (place, next) = between(text, at);
                    input.check_name(input.mark + at..input.mark + next)?;
                    (place, next)
                }
                Place::Comment => match memchr::memchr2(b'\n', b'\r', &text[at..]) {
                    Some(length) => (Place::Between, at + length),
                    None => break,
                },
                Place::Iri => iri(text, at, input)?,
                Place::Short(quote) => short_string(text, at, quote, input)?,
                Place::Long(quote) => {
                    match memchr::memchr2(quote, b'\\', &text[at..]).map(|length| at + length) {
                        Some(end) if text[end..].starts_with(&[quote; 3]) => (Place::Between, end + 3),
                        Some(stop) => (self.place, stop + 1 + usize::from(text[stop] == b'\\')),
                        None => break,
                    }
                }
            };
        }
        Ok(())
    }
}

fn between(text: &mut [u8], from: usize) -> (Place, usize) {
    let is_sign = |byte: &u8| matches!(byte, b'<' | b'"' | b'\'' | b'#' | b'@' | b'\\');
    let Some(at) = text[from..].iter().position(is_sign).map(|length| from + length) else {
        return (Place::Between, text.len());
    };
    match text[at..] {
        [b'\\', ..] | [b'<', b'<', ..] => (Place::Between, at + 2),
        [b'<', ..] => (Place::Iri, at + 1),
        [b'#', ..] => (Place::Comment, at + 1),
        [quote @ (b'"' | b'\''), ..] if text[at..].starts_with(&[quote; 3]) => (Place::Long(quote), at + 3),
        [quote @ (b'"' | b'\''), ..] => (Place::Short(quote), at + 1),
        _ => {
            let tag = text[at + 1..]
                .iter_mut()
                .take_while(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(byte));
            tag.filter(|byte| **byte == b'_').for_each(|byte| *byte = b'-');
            (Place::Between, at + 1)
        }
    }
}

fn iri(text: &mut [u8], from: usize, input: &Input<'_>) -> Result<(Place, usize)> {
    let end = memchr::memchr3(b'>', b'<', b'\n', &text[from..]).map_or(text.len(), |length| from + length);
    let has_blank = text[from..end].iter().fold(false, |found, &byte| found | (byte <= b' '));
    let runs_on = has_blank && {
        let mut later_words = text[from..end].trim_ascii_start().split(u8::is_ascii_whitespace).skip(1);
        text[from..end].contains(&b'\r')
            || later_words.any(|word| matches!(word, [b'.' | b';' | b','] | [b'"', ..]))
    };
    if runs_on || text.get(end).is_some_and(|&stop| stop != b'>') {
        return Err(input.unclosed_iri(input.mark + from.saturating_sub(1)));
    }
    input.check_name(input.mark + from..input.mark + end)?;
    if end == text.len() {
        return Ok((Place::Iri, end));
    }
    if has_blank && from > 0 {
        let content = &text[from..end];
        let trailing = content.len() - content.trim_ascii_end().len();
        let leading = content.trim_ascii_end().len() - content.trim_ascii().len();
        text.swap(end, end - trailing);
        text.swap(from - 1, from - 1 + leading);
    }
    Ok((Place::Between, end + 1))
}

/// Protégé lets a string in single or double quotes span lines. One whose line ends like a statement has
/// lost its quote.
fn short_string(text: &[u8], from: usize, quote: u8, input: &Input<'_>) -> Result<(Place, usize)> {
    let Some(stop) = memchr::memchr3(quote, b'\\', b'\n', &text[from..]).map(|length| from + length) else {
        return Ok((Place::Short(quote), text.len()));
    };
    match text[stop] {
        b'\\' => Ok((Place::Short(quote), stop + 2)),
        b'\n' if matches!(text[from..stop].trim_ascii_end(), [.., b' ' | b'\t', b'.' | b';']) => {
            let error = input.error_at(input.mark + stop, "this string is never closed");
            Err(error.hint("end it with a quote, or put three around a string of several lines"))
        }
        b'\n' => Ok((Place::Short(quote), stop + 1)),
        _ => Ok((Place::Between, stop + 1)),
    }
}
