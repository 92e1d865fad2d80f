//! A plan for the terminal: one screen, or under `--verbose` every step.

use std::io::{self, Write};

use absorb_domains::ClausePlan;
use absorb_kb::Reading;

use super::account::Account;
use super::charges::reading_name;
use super::table;
use super::words::{brief, clipped, counted, task_name};

/// How many entries of each list fit on the screen.
const SHOWN: usize = 5;
const WIDTH: usize = 110;

/// Writes the report.
pub fn write(out: &mut dyn Write, account: &Account<'_>) -> io::Result<()> {
    let mut page = Page { out, account };
    page.heading()?;
    page.operators()?;
    page.readings()?;
    page.general()?;
    page.swrl_rules()?;
    page.costliest()?;
    if account.verbose {
        account
            .plan
            .clauses
            .chunk_by(|a, b| a.clause.origin == b.clause.origin)
            .try_for_each(|it| page.axiom(it))?;
        page.other_rules()?;
    }
    page.totals()
}

struct Page<'a, 'plan> {
    out: &'a mut dyn Write,
    account: &'a Account<'plan>,
}

impl Page<'_, '_> {
    fn line(&mut self, text: &str) -> io::Result<()> {
        writeln!(self.out, "{}", clipped(text, if self.account.verbose { usize::MAX } else { WIDTH }))
    }

    fn section(&mut self, heading: &str) -> io::Result<()> {
        writeln!(self.out)?;
        self.line(heading)
    }

    fn shown(&self) -> usize {
        if self.account.verbose { usize::MAX } else { SHOWN }
    }

    fn heading(&mut self) -> io::Result<()> {
        let Account { title, plan, settings, expressivity, ontology, classes, .. } = self.account;
        self.line(&format!(
            "Plan for {title} (strategy {}, task {})",
            settings.strategy,
            task_name(settings.task)
        ))?;
        self.line(&format!(
            "{expressivity}, {classes} class{}, {}; {} to absorb",
            if *classes == 1 { "" } else { "es" },
            counted(ontology.axioms.len(), "axiom"),
            counted(plan.clauses.len(), "clause"),
        ))
    }

    fn operators(&mut self) -> io::Result<()> {
        let mut rows = vec![["operator", "clauses", "cost", "most used triggers"].map(String::from).to_vec()];
        for share in self.account.operators() {
            let trigger =
                |&(concept, count)| format!("{} ({count})", clipped(&self.account.concept(concept), 34));
            let triggers: Vec<_> = share.triggers.iter().take(2).map(trigger).collect();
            let name = share.operator.name().to_owned();
            rows.push(vec![name, share.clauses.to_string(), brief(share.cost), triggers.join(", ")]);
        }
        if rows.len() > 1 {
            writeln!(self.out)?;
            table::write(self.out, &rows, 1..3)?;
        }
        Ok(())
    }

    fn readings(&mut self) -> io::Result<()> {
        let account = self.account;
        self.section(&format!(
            "Definitions: {} split. Synonyms: {} replaced. Names that are not positive: {}.",
            account.split_definitions(),
            account.plan.synonyms.len(),
            account.plan.names.len(),
        ))?;
        for reading in [Reading::Defined, Reading::Negative, Reading::Resolved] {
            let chosen: Vec<_> = account.plan.names.iter().filter(|name| name.reading == reading).collect();
            if !chosen.is_empty() {
                let cost = brief(chosen.iter().map(|name| name.cost).sum());
                let mut names: Vec<_> =
                    chosen.iter().take(self.shown()).map(|it| account.concept(it.name)).collect();
                names.extend((chosen.len() > names.len()).then(|| "…".to_owned()));
                self.line(&format!(
                    "  {} {}, cost {cost}: {}",
                    chosen.len(),
                    reading_name(reading),
                    names.join(", ")
                ))?;
            }
        }
        Ok(())
    }

    fn general(&mut self) -> io::Result<()> {
        let account = self.account;
        let mut steps: Vec<_> = account.plan.general_clauses().collect();
        steps.sort_by(|a, b| b.cost.total_cmp(&a.cost));
        match account.plan.remaining() {
            0 => self.section("Nothing stays general.")?,
            count => self.section(&format!("Still general: {count}"))?,
        }
        let shown = if account.verbose { steps.len() } else { steps.len().min(3) };
        for step in &steps[..shown] {
            self.line(&format!("  {}", account.before(step)))?;
            let reason = account.reason(step).unwrap_or_default();
            writeln!(self.out, "    {}: {}", self.place(step), clipped(&reason, 2 * WIDTH))?;
        }
        if shown < steps.len() {
            self.line(&format!("  and {} more; --verbose lists them", steps.len() - shown))?;
        }
        Ok(())
    }

    fn swrl_rules(&mut self) -> io::Result<()> {
        let (account, mut rules) = (self.account, self.account.swrl_rules());
        let total = rules.len();
        rules.retain(|&(_, is_applied)| is_applied);
        if total > 0 {
            let individuals =
                counted(account.ontology.vocabulary.named_individuals().count(), "named individual");
            self.section(&format!("SWRL rules: {} of {total} applied, to {individuals}", rules.len()))?;
        }
        for &(rule, _) in rules.iter().take(self.shown()) {
            self.line(&format!("  {}: {}", account.place(rule), account.axiom(rule)))?;
        }
        match rules.len().saturating_sub(self.shown()) {
            0 => Ok(()),
            more => self.line(&format!("  and {more} more; --verbose lists them")),
        }
    }

    /// A place is never cut short, so that an editor can follow it.
    fn place(&self, step: &ClausePlan) -> String {
        clipped(&self.account.place(step.clause.origin), usize::MAX)
    }

    fn costliest(&mut self) -> io::Result<()> {
        let account = self.account;
        let axioms = account.costliest(if account.verbose { 4 * SHOWN } else { SHOWN });
        self.section(if axioms.is_empty() { "No axiom leaves a choice." } else { "Costliest axioms" })?;
        for (axiom, advice) in axioms {
            let share = 100.0 * axiom.work / account.plan.cost.max(f64::MIN_POSITIVE);
            self.line(&format!("{share:6.1}%  {}", account.axiom(axiom.axiom())))?;
            writeln!(
                self.out,
                "         {}: {}",
                self.place(axiom.clause),
                clipped(&account.why(&axiom), 2 * WIDTH)
            )?;
            writeln!(self.out, "         try: {advice}")?;
        }
        Ok(())
    }

    /// The `steps` of one axiom, each before and after.
    fn axiom(&mut self, steps: &[ClausePlan]) -> io::Result<()> {
        let (account, origin) = (self.account, steps[0].clause.origin);
        self.section(&format!("{}: {}", account.place(origin), account.axiom(origin)))?;
        for step in steps {
            self.line(&format!("  before  {}", account.before(step)))?;
            self.line(&format!(
                "  action  {}; cost {}",
                account.action(step.operator, &step.triggers),
                brief(step.cost)
            ))?;
            for rule in account.after(step) {
                self.line(&format!("  after   {rule}"))?;
            }
            for lost in &step.alternatives {
                let action = account.action(lost.operator, &lost.triggers);
                self.line(&format!(
                    "    lost  {action}; cost {}; {}",
                    brief(lost.cost),
                    account.loss(step, lost)
                ))?;
            }
        }
        Ok(())
    }

    fn other_rules(&mut self) -> io::Result<()> {
        let rules = self.account.other_rules();
        if !rules.is_empty() {
            self.section("Rules for candidate markers, resolvents and synonyms")?;
        }
        rules.iter().try_for_each(|rule| self.line(&format!("  {rule}")))
    }

    fn totals(&mut self) -> io::Result<()> {
        let plan = self.account.plan;
        self.section(&format!("Cost {}.", self.account.verdict()))?;
        self.line(&format!(
            "Planned in {:.1} ms: {} in {}, {} expanded, {}.",
            plan.planning_time.as_secs_f64() * 1e3,
            counted(plan.contested_names, "contested name"),
            counted(plan.components, "component"),
            counted(plan.expanded_states, "state"),
            counted(plan.rules.rules.len(), "rule"),
        ))
    }
}
