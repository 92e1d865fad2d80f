//! A look at JSON-LD before its parser sees it. That parser drops unknown keywords in silence, and takes
//! time in proportion to size times depth, so deep documents are flattened first.

use json_event_parser::{JsonEvent, JsonSyntaxError, SliceJsonParser};
use rustc_hash::FxHashMap;

use crate::escape::push_json_string;

/// A node is moved to the top once this many levels lie within it.
const MAX_HEIGHT: usize = 8;

const KEYWORDS: [&str; 23] = [
    "base",
    "container",
    "context",
    "direction",
    "graph",
    "id",
    "import",
    "included",
    "index",
    "json",
    "language",
    "list",
    "nest",
    "none",
    "prefix",
    "propagate",
    "protected",
    "reverse",
    "set",
    "type",
    "value",
    "version",
    "vocab",
];

#[derive(Default)]
pub(super) struct Shape {
    /// Keys that look like keywords and are none.
    pub stray_keywords: Vec<String>,
    depth: usize,
    /// Whether it takes a full processor to tell the nodes from other objects, or to know their context.
    is_intricate: bool,
    /// The terms that stand for keywords.
    aliases: FxHashMap<String, String>,
    /// No blank node label of the document is longer.
    longest_label: usize,
}

/// An object or array that is being copied.
#[derive(Default)]
struct Open {
    start: usize,
    height: usize,
    is_node: bool,
    id: Option<String>,
}

impl Shape {
    pub fn of(text: &str) -> Result<Self, JsonSyntaxError> {
        let (mut shape, mut parser) = (Self::default(), SliceJsonParser::new(text.as_bytes()));
        let (mut depth, mut key, mut in_context) = (0, String::new(), false);
        loop {
            match parser.parse_next()? {
                JsonEvent::Eof => return Ok(shape),
                JsonEvent::StartObject | JsonEvent::StartArray => {
                    depth += 1;
                    shape.depth = shape.depth.max(depth);
                }
                JsonEvent::EndObject | JsonEvent::EndArray => depth -= 1,
                JsonEvent::ObjectKey(name) => {
                    in_context = if depth == 1 { name == "@context" } else { in_context };
                    shape.note_key(&name, depth);
                    name.as_ref().clone_into(&mut key);
                }
                JsonEvent::String(value) if in_context && value.starts_with('@') => {
                    shape.note_definition(&key, &value)
                }
                JsonEvent::String(value) if value.starts_with("_:") => {
                    shape.longest_label = shape.longest_label.max(value.len());
                }
                JsonEvent::String(value) => shape.is_intricate |= value == "@json",
                JsonEvent::Null => shape.is_intricate |= in_context,
                JsonEvent::Number(_) | JsonEvent::Boolean(_) => {}
            }
        }
    }

    fn note_key(&mut self, key: &str, depth: usize) {
        let Some(word) = key.strip_prefix('@') else { return };
        if !word.is_empty()
            && word.bytes().all(|byte| byte.is_ascii_alphabetic())
            && !KEYWORDS.contains(&word)
        {
            self.stray_keywords.push(key.to_owned());
            self.is_intricate = true;
        }
        self.is_intricate |=
            matches!(word, "nest" | "reverse" | "propagate") || (word == "context" && depth > 1);
    }

    /// Takes a keyword that is a value in the context.
    fn note_definition(&mut self, key: &str, keyword: &str) {
        match (key, keyword) {
            ("@type", "@id" | "@vocab") | ("@container", "@list" | "@set") => {}
            (term, "@id" | "@type" | "@value" | "@list" | "@set" | "@graph" | "@language")
                if !term.starts_with('@') =>
            {
                self.aliases.insert(term.to_owned(), keyword.to_owned());
            }
            _ => self.is_intricate = true,
        }
    }

    /// A shallow document with the same triples, if this one is deep and not intricate.
    pub fn flatten(&self, text: &str) -> Option<String> {
        // Fresh labels are longer than all others, which is cheap only while those are short.
        if self.is_intricate || self.depth <= 2 * MAX_HEIGHT || self.longest_label > 256 {
            return None;
        }
        let mut parser = SliceJsonParser::new(text.as_bytes());
        let (mut out, mut moved, mut context) = (String::new(), String::new(), "{}".to_owned());
        let (mut open, mut key) = (Vec::<Open>::new(), String::new());
        // Where the value of `@context` starts, while it is being copied.
        let mut context_start = None;
        loop {
            let event = parser.parse_next().ok()?;
            if !matches!(event, JsonEvent::EndObject | JsonEvent::EndArray | JsonEvent::Eof)
                && !out.is_empty()
                && !out.ends_with(['{', '[', ':'])
            {
                out.push(',');
            }
            match &event {
                JsonEvent::Eof => {
                    return Some(format!("{{\"@context\":{context},\"@graph\":[{out}{moved}]}}"));
                }
                JsonEvent::StartObject | JsonEvent::StartArray => {
                    let is_object = event == JsonEvent::StartObject;
                    let is_node = is_object && context_start.is_none() && !open.is_empty();
                    open.push(Open { start: out.len(), is_node, ..Open::default() });
                    out.push(if is_object { '{' } else { '[' });
                }
                JsonEvent::ObjectKey(name) => {
                    self.aliases
                        .get(name.as_ref())
                        .map_or(name.as_ref(), String::as_str)
                        .clone_into(&mut key);
                    open.last_mut()?.is_node &= !matches!(key.as_str(), "@value" | "@list" | "@set");
                    push_json_string(&mut out, name);
                    out.push(':');
                    context_start = context_start.or((key == "@context").then_some(out.len()));
                    continue;
                }
                JsonEvent::EndObject | JsonEvent::EndArray => {
                    let mut closed = open.pop()?;
                    out.push(if event == JsonEvent::EndObject { '}' } else { ']' });
                    if closed.is_node && closed.height >= MAX_HEIGHT {
                        self.move_node(&closed, &mut out, &mut moved);
                        closed.height = 0;
                    }
                    if let Some(parent) = open.last_mut() {
                        parent.height = parent.height.max(closed.height + 1);
                    }
                }
                JsonEvent::String(value) => {
                    if key == "@id" {
                        open.last_mut()?.id = Some(value.to_string());
                    }
                    push_json_string(&mut out, value);
                }
                JsonEvent::Number(digits) => out.push_str(digits),
                JsonEvent::Boolean(value) => out.push_str(if *value { "true" } else { "false" }),
                JsonEvent::Null => out.push_str("null"),
            }
            key.clear();
            if let Some(start) = context_start.take_if(|_| open.len() == 1) {
                context = out.split_off(start);
                out.push_str("{}");
            }
        }
    }

    /// Moves the object that `out` ends in, and leaves a reference to it.
    fn move_node(&self, node: &Open, out: &mut String, moved: &mut String) {
        let fresh = || format!("_:{}{}", "f".repeat(self.longest_label + 1), moved.len());
        let mut reference = String::from("{\"@id\":");
        push_json_string(&mut reference, &node.id.clone().unwrap_or_else(fresh));
        match node.id {
            Some(_) => moved.extend([",", &out[node.start..]]),
            None => moved.extend([",", &reference, ",", &out[node.start + 1..]]),
        }
        out.truncate(node.start);
        out.extend([&reference, "}"]);
    }
}

/// Where JSON first nests deeper than `limit`.
pub(super) fn excess_depth(text: &str, limit: usize) -> Option<usize> {
    let (mut depth, mut in_string, mut is_escaped) = (0_usize, false, false);
    text.bytes().position(|byte| {
        match byte {
            _ if is_escaped => is_escaped = false,
            b'\\' => is_escaped = true,
            b'"' => in_string = !in_string,
            b'{' | b'[' if !in_string => depth += 1,
            b'}' | b']' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > limit
    })
}
