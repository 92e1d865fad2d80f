//! A hierarchy as an indented tree.

use std::io::{self, Write};

use absorb_kb::ClassId;
use absorb_reasoner::Taxonomy;

/// Deeper lines are indented no further and give their depth, so that a long chain prints in linear space.
const MAX_INDENT: usize = 60;

/// Writes each group under each of its parents. What lies below a group is shown once; later it is `...`.
pub fn write(out: &mut dyn Write, taxonomy: &Taxonomy, name: &dyn Fn(ClassId) -> String) -> io::Result<()> {
    let mut lines = vec![String::new(); taxonomy.leaders().last().map_or(0, ClassId::index) + 1];
    for leader in taxonomy.leaders() {
        let mut names: Vec<_> = taxonomy.equivalents(leader).iter().map(|&member| name(member)).collect();
        names[usize::from(leader == ClassId::THING)..].sort();
        lines[leader.index()] = names.join(" = ");
    }
    let mut expanded = vec![false; lines.len()];
    let mut open = vec![(ClassId::THING, 0)];
    while let Some((leader, depth)) = open.pop() {
        let mut children = taxonomy.children(leader);
        let repeated = std::mem::replace(&mut expanded[leader.index()], true) && !children.is_empty();
        write!(out, "{:1$}", "", 2 * depth.min(MAX_INDENT))?;
        if depth > MAX_INDENT {
            write!(out, "[{depth}] ")?;
        }
        writeln!(out, "{}{}", lines[leader.index()], if repeated { " ..." } else { "" })?;
        if repeated {
            children = &[];
        }
        let first = open.len();
        open.extend(children.iter().map(|&child| (child, depth + 1)));
        open[first..].sort_by(|a, b| lines[b.0.index()].cmp(&lines[a.0.index()]));
    }
    let empty = taxonomy.equivalents(ClassId::NOTHING).iter().filter(|&&member| member != ClassId::NOTHING);
    let mut empty: Vec<_> = empty.map(|&member| name(member)).collect();
    if !empty.is_empty() {
        empty.sort();
        writeln!(out, "{}", name(ClassId::NOTHING))?;
        empty.iter().try_for_each(|member| writeln!(out, "  = {member}"))?;
    }
    Ok(())
}
