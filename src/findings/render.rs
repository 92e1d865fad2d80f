//! Findings as text, Markdown or JSON.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::finding::{Finding, FindingKind as Kind, Findings};
use crate::report::{write_checked, write_json};
use crate::{Format, Justification, Location, Name, Report, Statement};

/// Text names this many followers of a root and counts the rest.
const FOLLOWERS_SHOWN: usize = 12;
const TAUTOLOGY: &str = "This holds in every ontology.";

impl Report for Findings {
    fn formats(&self) -> &'static [Format] {
        &[Format::Text, Format::Markdown, Format::Json]
    }

    fn write(&self, format: Format, out: &mut (dyn Write + Send)) -> io::Result<()> {
        write_checked(self, format, || match format {
            Format::Markdown => markdown(out, self),
            Format::Json => json(out, self),
            _ => text(out, self),
        })
    }
}

impl Findings {
    fn opening(&self) -> Option<String> {
        let verdict = match self.passed {
            Some(true) => "Check passed. ",
            Some(false) => "Check failed. ",
            None => "",
        };
        Some(format!("{verdict}{}", self.summary).trim_end().to_owned()).filter(|line| !line.is_empty())
    }
}

impl Finding {
    /// Each justification, under a title if there are several.
    fn titled_justifications(&self) -> impl Iterator<Item = (Option<String>, &[Statement])> {
        let title = |number| (self.justifications.len() > 1).then(|| format!("Justification {number}:"));
        (1..).zip(&self.justifications).map(move |(number, found)| (title(number), found.axioms()))
    }

    fn followers_line(&self, most: usize) -> Option<String> {
        let mut names: Vec<_> = self.followers.iter().map(Name::to_string).collect();
        names.sort();
        if names.len() > most {
            names.splice(most.., [format!("and {} more", self.followers.len() - most)]);
        }
        (!names.is_empty()).then(|| format!("Unsatisfiable as a result: {}", names.join(", ")))
    }
}

fn place(statement: &Statement) -> String {
    statement.location().map(Location::to_string).unwrap_or_default()
}

/// Writes paragraphs of lines with a blank line between them.
fn write_paragraphs(out: &mut dyn Write, paragraphs: Vec<Vec<String>>) -> io::Result<()> {
    let filled = paragraphs.iter().filter(|lines| !lines.is_empty());
    writeln!(out, "{}", filled.map(|lines| lines.join("\n")).collect::<Vec<_>>().join("\n\n"))
}

fn text(out: &mut dyn Write, report: &Findings) -> io::Result<()> {
    let mut paragraphs = vec![Vec::from_iter(report.opening())];
    for finding in &report.findings {
        let mut lines = vec![finding.headline.clone()];
        for (title, axioms) in finding.titled_justifications() {
            let indent = if title.is_some() { "    " } else { "  " };
            let width = axioms.iter().map(|axiom| place(axiom).chars().count()).max().unwrap_or(0);
            lines.extend(title.map(|title| format!("  {title}")));
            lines.extend(axioms.iter().map(|axiom| format!("{indent}{:width$}  {axiom}", place(axiom))));
            lines.extend(axioms.is_empty().then(|| format!("{indent}{TAUTOLOGY}")));
        }
        lines.extend(finding.followers_line(FOLLOWERS_SHOWN).map(|line| format!("  {line}")));
        paragraphs.push(lines);
    }
    if !report.ignored.is_empty() {
        let lines = report.ignored.iter().flat_map(|entry| entry.lines()).map(|line| format!("  {line}"));
        paragraphs.push(["Ignored:".to_owned()].into_iter().chain(lines).collect());
    }
    write_paragraphs(out, paragraphs)
}

/// `text` as one line of Markdown that shows just that.
fn escaped(text: &str) -> String {
    let mut markdown = String::new();
    for character in text.chars() {
        if "\\`*_[]<>|&~#$!".contains(character) {
            markdown.push('\\');
        }
        markdown.push(if character.is_control() { ' ' } else { character });
    }
    markdown
}

fn markdown(out: &mut dyn Write, report: &Findings) -> io::Result<()> {
    let paragraph = |line: Option<String>| Vec::from_iter(line.as_deref().map(escaped));
    let mut paragraphs = vec![paragraph(report.opening())];
    for finding in &report.findings {
        paragraphs.push(vec![format!("## {}", escaped(&finding.headline))]);
        for (title, axioms) in finding.titled_justifications() {
            let row = |axiom: &Statement| {
                format!("| {} | {} |", escaped(&axiom.to_string()), escaped(&place(axiom)))
            };
            let table = ["| axiom | source |", "| --- | --- |"]
                .map(String::from)
                .into_iter()
                .chain(axioms.iter().map(row));
            paragraphs.push(paragraph(title));
            paragraphs.push(if axioms.is_empty() { vec![TAUTOLOGY.to_owned()] } else { table.collect() });
        }
        paragraphs.push(paragraph(finding.followers_line(usize::MAX)));
    }
    if !report.ignored.is_empty() {
        paragraphs.push(vec!["## Ignored".to_owned()]);
        paragraphs.push(report.ignored.iter().map(|entry| format!("- {}", escaped(entry))).collect());
    }
    write_paragraphs(out, paragraphs)
}

fn json(out: &mut dyn Write, report: &Findings) -> io::Result<()> {
    let mut value = json!({ "findings": report.findings.iter().map(finding_as_json).collect::<Value>() });
    if let Some(passed) = report.passed {
        value["passed"] = passed.into();
        value["ignored"] = report.ignored.as_slice().into();
    }
    write_json(out, &value)
}

fn finding_as_json(finding: &Finding) -> Value {
    let statement = |axiom: &Statement| {
        let (file, line) = (axiom.location().map(Location::file), axiom.location().and_then(Location::line));
        json!({ "axiom": axiom.to_string(), "file": file, "line": line })
    };
    let justification = |found: &Justification| found.axioms().iter().map(statement).collect::<Value>();
    json!({
        "kind": match finding.kind {
            Kind::Inconsistent => "inconsistent",
            Kind::Unsatisfiable => "unsatisfiable",
            Kind::Subsumption => "subsumption",
            Kind::Membership => "membership",
            Kind::EmptyProperty => "empty-property",
            Kind::Equivalence => "equivalence",
            Kind::Value => "value",
            Kind::Equality => "equality",
        },
        "claim": finding.headline,
        "subjects": finding.subjects.iter().map(Name::to_json).collect::<Value>(),
        "justifications": finding.justifications.iter().map(justification).collect::<Value>(),
        "followers": finding.followers.iter().map(Name::to_json).collect::<Value>(),
    })
}
