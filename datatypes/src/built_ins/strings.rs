//! Tests and functions on strings. A language tag plays no part.

use absorb_kb::Interrupt;

use super::{Computed, numbers};
use crate::DataValue;
use crate::map::{Pattern, Space, Value};

/// Ends a rule that doubles a string again and again.
const MAX_BYTES: usize = 100_000;

pub fn text(value: &Value) -> Option<&str> {
    match value {
        Value::Word(Space::String | Space::Tagged | Space::Uri, text, _) => Some(text),
        _ => None,
    }
}

fn string(text: String) -> Value {
    Value::word(Space::String, text)
}

pub fn test(first: &Value, second: &Value, holds: impl Fn(&str, &str) -> bool) -> Option<bool> {
    Some(text(first).zip(text(second)).is_some_and(|(first, second)| holds(first, second)))
}

/// Like [`test`], in lower case.
pub fn test_folded(first: &Value, second: &Value, holds: fn(&str, &str) -> bool) -> Option<bool> {
    test(first, second, |first, second| holds(&first.to_lowercase(), &second.to_lowercase()))
}

pub fn map(operands: &[&Value], function: fn(&[&str]) -> String) -> Computed {
    let texts: Option<Vec<_>> = operands.iter().map(|value| text(value)).collect();
    Ok(texts.map(|texts| string(function(&texts))))
}

/// A value that is no string counts by its literal.
pub fn concatenation(operands: &[&Value]) -> Computed {
    let spelling = |value: &&Value| match text(value) {
        Some(text) => Some(text.to_owned()),
        None => DataValue((*value).clone()).spelling().map(|(text, _)| without_exponent(value, text)),
    };
    match operands.iter().map(spelling).collect::<Option<String>>() {
        Some(whole) if whole.len() > MAX_BYTES => {
            Err(Interrupt::Limit(format!("a rule computes a string of more than {MAX_BYTES} bytes")))
        }
        whole => Ok(whole.map(string)),
    }
}

/// XPath writes a float of moderate size as a decimal.
fn without_exponent(value: &Value, literal: String) -> String {
    match (value.space(), literal.parse::<f64>()) {
        (Space::Float | Space::Double, Ok(number))
            if number == 0.0 || (1e-6..1e6).contains(&number.abs()) =>
        {
            number.to_string()
        }
        _ => literal,
    }
}

pub fn length(value: &Value) -> Option<Value> {
    Some(numbers::integer(text(value)?.chars().count()))
}

/// From a position, counted from 1, to the end or for a length.
pub fn substring(operands: &[&Value]) -> Option<Value> {
    let rounded = |value| Some((numbers::to_double(value)? + 0.5).floor());
    let start = rounded(operands[1])?;
    let end = operands.get(2).map_or(Some(f64::INFINITY), |length| Some(start + rounded(length)?))?;
    let kept = text(operands[0])?.chars().zip(1_u32..).filter(|&(_, at)| (start..end).contains(&at.into()));
    Some(string(kept.map(|(character, _)| character).collect()))
}

pub fn before(texts: &[&str]) -> String {
    texts[0].split_once(texts[1]).unwrap_or_default().0.to_owned()
}

pub fn after(texts: &[&str]) -> String {
    texts[0].split_once(texts[1]).unwrap_or_default().1.to_owned()
}

pub fn normalised(texts: &[&str]) -> String {
    texts[0].split_ascii_whitespace().collect::<Vec<_>>().join(" ")
}

/// Each character of the second string becomes the one at its place in the third, or goes if there is none.
pub fn translated(texts: &[&str]) -> String {
    let replaced = |character| match texts[1].chars().position(|other| other == character) {
        Some(position) => texts[2].chars().nth(position),
        None => Some(character),
    };
    texts[0].chars().filter_map(replaced).collect()
}

/// The pattern of the strings that have a match of `expression`. A pattern is anchored at both ends, so each
/// alternative is padded where it has no `^` or `$`.
pub fn search_pattern(expression: &str) -> Result<Pattern, String> {
    const ANYTHING: &str = r"[\s\S]*";
    let refusal = |reason: &str| format!("the pattern {expression:?} cannot be used: {reason}");
    let (mut whole, mut characters) = (String::new(), expression.chars().peekable());
    let (mut groups, mut classes) = (0, 0);
    loop {
        whole += if characters.next_if_eq(&'^').is_some() { "" } else { ANYTHING };
        let mut padding = ANYTHING;
        while let Some(character) = characters.next_if(|&it| it != '|' || groups != 0 || classes != 0) {
            match character {
                '$' if groups == 0 && classes == 0 && matches!(characters.peek(), None | Some('|')) => {
                    padding = "";
                    continue;
                }
                '^' | '$' if classes == 0 => return Err(refusal("an anchor is not at an end")),
                '[' => classes += 1,
                ']' => classes -= 1,
                '(' if classes == 0 => groups += 1,
                ')' if classes == 0 => groups -= 1,
                _ => {}
            }
            whole.push(character);
            if character == '\\' {
                whole.extend(characters.next());
            }
        }
        whole += padding;
        match characters.next() {
            Some(bar) => whole.push(bar),
            None => return Pattern::new(&whole).map_err(|reason| refusal(&reason)),
        }
    }
}
