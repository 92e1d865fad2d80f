//! The parts of one line: `tag: value {qualifiers} ! comment`.

use std::borrow::Cow;

#[derive(Clone, Copy)]
pub(super) struct Clause<'a> {
    /// Today's name of the tag.
    pub tag: &'a str,
    /// With its escapes, without qualifiers and comment.
    pub value: &'a str,
    /// What stands between the braces after the value.
    qualifiers: &'a str,
    pub line: u32,
}

impl<'a> Clause<'a> {
    /// Splits the text after the tag.
    pub fn new(tag: &'a str, mut value: &'a str, line: u32) -> Self {
        let mut qualifiers = "";
        if tag != "owl-axioms" && memchr::memchr2(b'!', b'{', value.as_bytes()).is_some() {
            // Quotes in plain text, as in `5" disk`, mean nothing.
            let is_text = matches!(tag, "name" | "comment" | "remark");
            let find = |text, matches: fn(u8, u8) -> bool| find_unescaped(text, !is_text, matches);
            let comment = match is_text {
                true => find(value, |byte, before| byte == b'!' && before == b' '),
                false => find(value, |byte, _| byte == b'!'),
            };
            value = value[..comment.unwrap_or(value.len())].trim_end();
            let brace = find(value, |byte, _| byte == b'{');
            if let Some(brace) = brace.filter(|&brace| value.ends_with('}') && value[brace..].contains('=')) {
                (value, qualifiers) = (&value[..brace], &value[brace + 1..value.len() - 1]);
            }
        }
        Self { tag, value: value.trim(), qualifiers, line }
    }

    pub fn words(self) -> impl Iterator<Item = &'a str> {
        self.value.split_whitespace()
    }

    /// The value, if it is `true` or `false` in any case.
    pub fn truth(self) -> Option<bool> {
        [true, false]
            .into_iter()
            .find(|&it| self.value.eq_ignore_ascii_case(if it { "true" } else { "false" }))
    }

    /// The names and values of the qualifiers. The values keep their escapes.
    pub fn qualifiers(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let pairs = separated(self.qualifiers, |_| true).filter_map(|pair| pair.split_once('='));
        pairs.map(|(name, value)| (name.trim(), quoted(value.trim()).map_or(value.trim(), |(text, _)| text)))
    }

    pub fn qualifier(self, name: &str) -> Option<&'a str> {
        self.qualifiers().find(|&(own, _)| own == name).map(|(_, value)| value)
    }
}

/// The first byte outside escapes, and perhaps outside quotes, that `matches`, given the byte before it too.
fn find_unescaped(text: &str, has_quotes: bool, matches: impl Fn(u8, u8) -> bool) -> Option<usize> {
    let (mut is_quoted, mut is_escaped, mut before) = (false, false, b' ');
    text.bytes().position(|byte| {
        let is_match = !is_quoted && !is_escaped && matches(byte, before);
        is_quoted ^= byte == b'"' && !is_escaped && has_quotes;
        is_escaped = byte == b'\\' && !is_escaped;
        before = byte;
        is_match
    })
}

/// The items of a list. A comma ends one if `separates` accepts the text after it.
fn separated(mut rest: &str, separates: fn(&str) -> bool) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let mut end = 0;
        while let Some(comma) = find_unescaped(&rest[end..], true, |byte, _| byte == b',') {
            end += comma + 1;
            if separates(&rest[end..]) {
                let item = &rest[..end - 1];
                rest = &rest[end..];
                return Some(item);
            }
        }
        Some(std::mem::take(&mut rest)).filter(|last| !last.is_empty())
    })
}

/// The string in quotes that `text` starts with, and what follows it.
pub(super) fn quoted(text: &str) -> Option<(&str, &str)> {
    let text = text.strip_prefix('"')?;
    let end = find_unescaped(text, false, |byte, _| byte == b'"').unwrap_or(text.len());
    Some((&text[..end], text.get(end + 1..).unwrap_or_default().trim_start()))
}

/// The identifier of a cross-reference, and its description.
pub(super) fn cross_reference(text: &str) -> (&str, Option<&str>) {
    let end = find_unescaped(text, false, |byte, _| byte == b'"').unwrap_or(text.len());
    (text[..end].trim(), quoted(&text[end..]).map(|(description, _)| description))
}

/// What stands before a list of cross-references in brackets, and their identifiers.
pub(super) fn cross_references(text: &str) -> (&str, impl Iterator<Item = &str>) {
    let (before, list) = text.split_once('[').unwrap_or((text, ""));
    let list = &list[..find_unescaped(list, true, |byte, _| byte == b']').unwrap_or(list.len())];
    // An identifier may hold a comma, but no comma and blank.
    let ids = separated(list, |after| after.starts_with(' ')).map(|item| cross_reference(item).0);
    (before, ids.filter(|id| !id.is_empty()))
}

pub(super) fn unescape(value: &str) -> Cow<'_, str> {
    if !value.contains('\\') {
        return value.into();
    }
    let mut characters = value.chars();
    std::iter::from_fn(|| match characters.next()? {
        '\\' => characters.next().map(|escaped| match escaped {
            'n' => '\n',
            't' => '\t',
            'W' => ' ',
            other => other,
        }),
        plain => Some(plain),
    })
    .collect()
}
