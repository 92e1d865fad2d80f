//! Text as each syntax must have it.

use std::fmt::Write;
use std::io;

/// Appends `text`, and has `escape` write each ASCII character that `is_special`.
#[inline]
pub(crate) fn push_escaped(
    out: &mut String,
    text: &str,
    is_special: impl Fn(u8) -> bool,
    escape: impl Fn(&mut String, char),
) {
    // Without an early exit this test compiles to vector instructions.
    if !text.bytes().fold(false, |found, byte| found | is_special(byte)) {
        return out.push_str(text);
    }
    for character in text.chars() {
        if character.is_ascii() && is_special(character as u8) {
            escape(out, character)
        } else {
            out.push(character)
        }
    }
}

/// Appends a string in double quotes, as functional syntax, Manchester syntax and DOT write it.
pub(crate) fn push_quoted(out: &mut String, text: &str) {
    out.push('"');
    push_escaped(
        out,
        text,
        |byte| matches!(byte, b'"' | b'\\'),
        |out, character| out.extend(['\\', character]),
    );
    out.push('"');
}

/// Appends a string in double quotes, as JSON and Turtle write it.
pub(crate) fn push_json_string(out: &mut String, text: &str) {
    out.push('"');
    push_escaped(
        out,
        text,
        |byte| matches!(byte, b'"' | b'\\' | ..b' '),
        |out, character| match character {
            '"' | '\\' => out.extend(['\\', character]),
            '\n' => out.push_str("\\n"),
            _ => _ = write!(out, "\\u{:04X}", character as u8),
        },
    );
    out.push('"');
}

fn push_reference(out: &mut String, character: char) {
    match character {
        '&' => out.push_str("&amp;"),
        '<' => out.push_str("&lt;"),
        '>' => out.push_str("&gt;"),
        '"' => out.push_str("&quot;"),
        _ => _ = write!(out, "&#x{:X};", character as u8),
    }
}

pub(crate) fn push_xml_text(out: &mut String, text: &str) {
    push_escaped(out, text, |byte| matches!(byte, b'&' | b'<' | b'>' | b'\r'), push_reference);
}

/// Appends ` name="value"`.
pub(crate) fn push_xml_attribute(out: &mut String, name: &str, value: &str) {
    out.extend([" ", name, "=\""]);
    push_escaped(
        out,
        value,
        |byte| matches!(byte, b'&' | b'<' | b'"' | b'\t' | b'\n' | b'\r'),
        push_reference,
    );
    out.push('"');
}

/// XML has no way at all to write most control characters.
pub(crate) fn check_xml(text: &str) -> io::Result<()> {
    match text
        .chars()
        .find(|&character| matches!(character, '\0'..='\x08' | '\x0B'..='\x1F' | '\u{FFFE}' | '\u{FFFF}'))
    {
        Some(character) => {
            Err(unwritable(&format!("XML cannot hold the character U+{:04X}", u32::from(character))))
        }
        None => Ok(()),
    }
}

pub(crate) fn unwritable(cause: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, format!("{cause}; write Turtle or functional syntax instead"))
}
