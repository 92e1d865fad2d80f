//! Names from an ontology, made safe for a terminal or a drawing.

const DOT_WIDTH: usize = 80;

/// `text` on one line of at most `width` characters, with nothing in it that a terminal would obey.
pub(crate) fn clipped(text: &str, width: usize) -> String {
    let is_long = text.chars().nth(width).is_some();
    let kept = text.chars().take(if is_long { width - 1 } else { width });
    kept.map(|character| if character.is_control() { ' ' } else { character })
        .chain(is_long.then_some('…'))
        .collect()
}

/// A quoted label in which no character has a meaning to Graphviz.
pub(crate) fn dot_label(lines: &[&str]) -> String {
    let escaped = |line: &&str| {
        clipped(line, DOT_WIDTH).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
    };
    format!("\"{}\"", lines.iter().map(escaped).collect::<Vec<_>>().join("\\n"))
}
