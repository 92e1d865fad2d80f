//! Rewrites an XML Schema regular expression in the syntax of `regex-syntax`.

use std::iter::Peekable;
use std::str::Chars;

/// Far above what people write, and below the nesting that `regex-syntax` accepts.
const MAX_SUBTRACTIONS: usize = 32;

const NAME_START: &str = r":A-Z_a-z\x{C0}-\x{D6}\x{D8}-\x{F6}\x{F8}-\x{2FF}\x{370}-\x{37D}\x{37F}-\x{1FFF}\x{200C}\x{200D}\x{2070}-\x{218F}\x{2C00}-\x{2FEF}\x{3001}-\x{D7FF}\x{F900}-\x{FDCF}\x{FDF0}-\x{FFFD}\x{10000}-\x{EFFFF}";
const NAME_REST: &str = r"\-.0-9\x{B7}\x{300}-\x{36F}\x{203F}\x{2040}";

type Input<'a> = Peekable<Chars<'a>>;

/// The same language, or the reason why `pattern` is not one.
pub fn translate(pattern: &str) -> Result<String, String> {
    let (mut input, mut out) = (pattern.chars().peekable(), String::new());
    while let Some(character) = input.next() {
        match character {
            '\\' => out += &escape(&mut input)?,
            '[' => out += &class(&mut input, 0)?,
            '.' => out += r"[^\n\r]",
            '(' => out += "(?:",
            // Patterns are anchored already, and these are ordinary characters.
            '^' | '$' => out += &literal(character),
            _ => out.push(character),
        }
    }
    Ok(out)
}

fn literal(character: char) -> String {
    format!(r"\x{{{:X}}}", u32::from(character))
}

/// Reads what follows a `[`.
fn class(input: &mut Input<'_>, depth: usize) -> Result<String, String> {
    let mut group = String::from(if input.next_if_eq(&'^').is_some() { "[^" } else { "[" });
    let mut may_start_range = false;
    loop {
        let character = input.next().ok_or("a character class is not closed")?;
        match (character, input.peek()) {
            (']', _) if !matches!(&*group, "[" | "[^") => return Ok(group + "]"),
            ('-', Some('[')) if depth < MAX_SUBTRACTIONS => {
                input.next();
                let excluded = class(input, depth + 1)?;
                input.next_if_eq(&']').ok_or("a subtraction must end its character class")?;
                return Ok(format!("[{group}]--{excluded}]"));
            }
            ('[' | ']', _) => return Err("a bracket in a character class is not escaped".into()),
            ('-', Some(&next)) if may_start_range && next != ']' => group.push('-'),
            _ => {
                let item = if character == '\\' { escape(input)? } else { literal(character) };
                may_start_range = item.starts_with(r"\x") && !group.ends_with('-');
                group += &item;
            }
        }
    }
}

/// Reads what follows a backslash.
fn escape(input: &mut Input<'_>) -> Result<String, String> {
    let letter = input.next().ok_or("the pattern ends in a backslash")?;
    let members = match letter {
        'n' => return Ok(literal('\n')),
        'r' => return Ok(literal('\r')),
        't' => return Ok(literal('\t')),
        _ if letter.is_ascii_punctuation() => return Ok(literal(letter)),
        's' | 'S' => r" \t\n\r".into(),
        'd' | 'D' => r"\p{Nd}".into(),
        'w' | 'W' => r"[^\p{P}\p{Z}\p{C}]".into(),
        'i' | 'I' => NAME_START.into(),
        'c' | 'C' => format!("{NAME_START}{NAME_REST}"),
        'p' | 'P' if input.next() == Some('{') => {
            let name: String = input.take_while(|&character| character != '}').collect();
            match name.strip_prefix("Is") {
                Some(name) => block(name).ok_or_else(|| format!("there is no Unicode block {name}"))?,
                None => format!(r"\p{{{name}}}"),
            }
        }
        _ => return Err(format!(r"\{letter} is not an escape")),
    };
    Ok(format!("[{}{members}]", if letter.is_ascii_uppercase() { "^" } else { "" }))
}

fn block(name: &str) -> Option<String> {
    let name = if name == "Greek" { "GreekandCoptic" } else { name };
    // Blocks start at multiples of 16.
    let mut blocks = ('\0'..=char::MAX).step_by(16).filter_map(unicode_blocks::find_unicode_block);
    let block = blocks.find(|block| block.name().chars().filter(|&c| c != ' ').eq(name.chars()))?;
    Some(format!(r"\x{{{:X}}}-\x{{{:X}}}", block.start(), block.end()))
}
