//! A counter-example as text, JSON or a drawing.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::{CounterExample, Edge, Element};
use crate::escape::dot_label as label;
use crate::report::{write_checked, write_json};
use crate::{Format, Name, Report};

impl Report for CounterExample {
    fn formats(&self) -> &'static [Format] {
        &[Format::Text, Format::Markdown, Format::Json, Format::Dot]
    }

    fn write(&self, format: Format, out: &mut (dyn Write + Send)) -> io::Result<()> {
        write_checked(self, format, || match format {
            Format::Json => write_json(out, &self.to_json()),
            Format::Dot => self.write_dot(out),
            Format::Markdown => {
                let mut text = Vec::new();
                self.write_text(&mut text)?;
                // An indented block needs no fence that a name could close.
                String::from_utf8_lossy(&text).lines().try_for_each(|line| writeln!(out, "    {line}"))
            }
            _ => self.write_text(out),
        })
    }
}

impl Element {
    fn heading(&self) -> String {
        let equals = self.individuals.iter().skip(1).map(|name| format!(" = {name}"));
        self.title.clone() + &equals.collect::<String>()
    }

    fn memberships(&self) -> Vec<String> {
        self.classes
            .iter()
            .map(Name::to_string)
            .chain(self.outside.iter().map(|name| format!("not {name}")))
            .collect()
    }

    fn facts(&self) -> impl Iterator<Item = String> {
        let values = self.values.iter().map(|(property, value)| format!("{property} {value}"));
        values.chain((self.omitted > 0).then(|| format!("... and {} more", self.omitted)))
    }
}

impl CounterExample {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(
            out,
            "This does not follow: {}\nIt is false in this part of a checked model:\n",
            self.claim
        )?;
        for (position, element) in self.elements.iter().enumerate() {
            let memberships = element.memberships().join(", ");
            writeln!(
                out,
                "{}{}{memberships}",
                element.heading(),
                if memberships.is_empty() { "" } else { ": " }
            )?;
            for edge in self.edges.iter().filter(|edge| edge.from == position) {
                let (inverse, end) =
                    (if edge.is_inverse { "inverse " } else { "" }, &self.elements[edge.to].title);
                let end = match (edge.count, edge.is_to_copy) {
                    (1, false) => end.clone(),
                    (1, true) => format!("another like {end}"),
                    (count, _) => format!("{count} like {end}"),
                };
                writeln!(out, "  {inverse}{} -> {end}", edge.property)?;
            }
            element.facts().try_for_each(|fact| writeln!(out, "  {fact}"))?;
        }
        Ok(())
    }

    fn to_json(&self) -> Value {
        let names = |names: &[Name]| names.iter().map(Name::to_json).collect::<Value>();
        let value =
            |(property, value): &(Name, String)| json!({ "property": property.to_json(), "value": value });
        let element = |element: &Element| {
            json!({
                "name": element.title,
                "focus": element.is_focus,
                "individuals": names(&element.individuals),
                "classes": names(&element.classes),
                "outside": names(&element.outside),
                "values": element.values.iter().map(value).collect::<Value>(),
                "omitted": element.omitted,
            })
        };
        let edge = |edge: &Edge| {
            json!({
                "from": edge.from,
                "property": edge.property.to_json(),
                "inverse": edge.is_inverse,
                "to": edge.to,
                "count": edge.count,
                "copy": edge.is_to_copy,
            })
        };
        json!({
            "claim": self.claim,
            "elements": self.elements.iter().map(element).collect::<Value>(),
            "edges": self.edges.iter().map(edge).collect::<Value>(),
        })
    }

    fn write_dot(&self, out: &mut dyn Write) -> io::Result<()> {
        let title = label(&["This does not follow:", &self.claim]);
        writeln!(out, "digraph counter_example {{\n  rankdir=LR; labelloc=t; label={title};")?;
        writeln!(out, "  node [shape=box, style=\"rounded,filled\"];")?;
        for (position, element) in self.elements.iter().enumerate() {
            let lines: Vec<_> =
                [element.heading()].into_iter().chain(element.memberships()).chain(element.facts()).collect();
            let text = label(&lines.iter().map(String::as_str).collect::<Vec<_>>());
            let fill = if element.is_focus { "mistyrose" } else { "aliceblue" };
            writeln!(out, "  element{position} [fillcolor={fill}, label={text}];")?;
        }
        for Edge { from, property, is_inverse, to, count, is_to_copy } in &self.edges {
            let note = match (count, is_to_copy) {
                (1, false) => String::new(),
                (1, true) => " (another like it)".to_owned(),
                _ => format!(" ({count} like it)"),
            };
            let (text, style) =
                (label(&[&format!("{property}{note}")]), if *is_to_copy { "dashed" } else { "solid" });
            let direction = if *is_inverse { "back" } else { "forward" };
            writeln!(out, "  element{from} -> element{to} [label={text}, style={style}, dir={direction}];")?;
        }
        writeln!(out, "}}")
    }
}
