//! Pages that need no other file and no network. Text from the ontology is never markup.

use std::io::{self, Write};

use super::account::Account;
use super::json;
use super::words::{brief, counted, task_name};

/// One bar of a chart.
pub struct Bar {
    pub label: String,
    pub value: f64,
    /// What is written beside it.
    pub caption: String,
    pub is_alarming: bool,
}

pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Writes a page around what `body` writes.
pub fn page(
    out: &mut dyn Write,
    title: &str,
    body: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let (title, style) = (escaped(title), include_str!("page.css"));
    writeln!(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">")?;
    writeln!(out, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")?;
    writeln!(out, "<title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body>\n<h1>{title}</h1>")?;
    body(out)?;
    writeln!(out, "</body>\n</html>")
}

/// Writes a bar chart. A logarithmic one starts a tenth below its least value.
pub fn chart(out: &mut dyn Write, title: &str, bars: &[Bar], is_logarithmic: bool) -> io::Result<()> {
    let least = bars.iter().map(|bar| bar.value).filter(|&value| value > 0.0).fold(f64::INFINITY, f64::min);
    let length =
        |bar: &Bar| if is_logarithmic { (10.0 * bar.value / least).log10().max(0.0) } else { bar.value };
    let longest = bars.iter().map(length).fold(f64::MIN_POSITIVE, f64::max);
    let scale = if is_logarithmic { " <small>logarithmic</small>" } else { "" };
    writeln!(out, "<figure><figcaption>{title}{scale}</figcaption><div class=\"bars\">")?;
    for bar in bars {
        let (label, caption, percent) =
            (escaped(&bar.label), escaped(&bar.caption), 100.0 * length(bar) / longest);
        let class = if bar.is_alarming { "bar alarming" } else { "bar" };
        writeln!(
            out,
            "<span>{label}</span><span><span class=\"{class}\" style=\"width:{percent:.1}%\"></span></span><span class=\"number\">{caption}</span>"
        )?;
    }
    writeln!(out, "</div></figure>")
}

/// Writes a table whose columns in `numeric` are flush right. The first row is its head.
pub fn table(out: &mut dyn Write, rows: &[Vec<String>], numeric: std::ops::Range<usize>) -> io::Result<()> {
    writeln!(out, "<div class=\"scroll\"><table>")?;
    for (position, row) in rows.iter().enumerate() {
        let tag = if position == 0 { "th" } else { "td" };
        let cell = |(column, text): (usize, &String)| {
            let class = if numeric.contains(&column) { " class=\"number\"" } else { "" };
            format!("<{tag}{class}>{}</{tag}>", escaped(text))
        };
        writeln!(out, "<tr>{}</tr>", row.iter().enumerate().map(cell).collect::<String>())?;
    }
    writeln!(out, "</table></div>")
}

/// Writes the page of a plan.
pub fn write(out: &mut dyn Write, account: &Account<'_>) -> io::Result<()> {
    page(out, &format!("Absorption plan for {}", account.title), |out| {
        overview(out, account)?;
        writeln!(out, "<h2>Costliest axioms</h2>")?;
        let mut rows = vec![["Cost", "Axiom", "Why", "What to try", "Where"].map(String::from).to_vec()];
        for (axiom, advice) in account.costliest(10) {
            let origin = axiom.axiom();
            rows.push(vec![
                brief(axiom.work),
                account.axiom(origin),
                account.why(&axiom),
                advice.to_owned(),
                account.place(origin),
            ]);
        }
        table(out, &rows, 0..1)?;
        write!(out, "{}<script type=\"application/json\" id=\"steps\">[", include_str!("steps.html"))?;
        for (position, step) in account.plan.clauses.iter().enumerate() {
            // Only `<` can end a script element early.
            let text = json::step(account, step).to_string().replace('<', "\\u003c");
            writeln!(out, "{}{text}", if position == 0 { "" } else { "," })?;
        }
        writeln!(out, "]</script>\n<script>\n{}</script>", include_str!("steps.js"))
    })
}

fn overview(out: &mut dyn Write, account: &Account<'_>) -> io::Result<()> {
    let Account { plan, settings, expressivity, .. } = account;
    writeln!(
        out,
        "<p>{expressivity}; strategy {}, task {}. {}, of which <b>{} still general</b>. Cost {}. Planned in {:.1} ms.</p>",
        settings.strategy,
        task_name(settings.task),
        counted(plan.clauses.len(), "clause"),
        plan.remaining(),
        account.verdict(),
        plan.planning_time.as_secs_f64() * 1e3,
    )?;
    let bar = |label: &str, value| Bar {
        label: label.to_owned(),
        value,
        caption: brief(value),
        is_alarming: label == "general",
    };
    let shares = account.operators();
    let clauses: Vec<_> =
        shares.iter().map(|share| bar(share.operator.name(), share.clauses as f64)).collect();
    let mut costs: Vec<_> = shares.iter().map(|share| bar(share.operator.name(), share.cost)).collect();
    costs.extend((!plan.names.is_empty()).then(|| bar("readings", account.readings_cost())));
    writeln!(out, "<div class=\"charts\">")?;
    chart(out, "Clauses by operator", &clauses, false)?;
    chart(out, "Cost by operator", &costs, false)?;
    writeln!(out, "</div>")
}
