//! Running a task under several strategies.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use absorb_domains::{Strategy, Task, plan};
use absorb_kb::syntax::{self, Entity};
use absorb_kb::{Control, Interrupt, KnowledgeBase, Phase};
use absorb_owl::manchester::Renderer;
use absorb_reasoner::Reasoner;

use super::comparison::{Answer, Comparison, Forecast, Run};
use crate::error::Fault;
use crate::settings::bad_setting;
use crate::stack::deep;
use crate::{Error, ErrorKind, Ontology, Result, Settings, Warning};

/// How often a run looks whether the whole comparison was cancelled.
const TICK: Duration = Duration::from_millis(20);

impl Comparison {
    /// Does the task of `settings` under each of `strategies`, for at most `limit` each.
    pub fn new(
        ontology: &Ontology,
        settings: &Settings,
        strategies: impl IntoIterator<Item = impl AsRef<str>>,
        limit: Duration,
    ) -> Result<Self> {
        let parsed = strategies.into_iter().map(|name| name.as_ref().parse().map_err(bad_setting));
        let strategies: Vec<Strategy> = parsed.collect::<Result<_>>()?;
        deep(|| {
            let mut engine = settings.engine_for(ontology)?;
            let (kb, _) = settings.normalise(ontology)?;
            let (ontology, control) = (ontology.clone(), settings.control().clone());
            let mut this = Self { ontology, task: engine.plan.task, limit, runs: Vec::new(), control };
            this.control.enter(Phase::Classifying, strategies.len());
            for strategy in strategies {
                engine.plan.strategy = strategy;
                this.runs.push(this.measure(&kb, settings, &mut engine)?);
                this.control.advance(1);
            }
            Ok(this)
        })
    }

    /// Fails with [`ErrorKind::Bug`] if two strategies disagree, and with [`ErrorKind::Limit`] if none has
    /// an answer.
    pub fn agreement(&self) -> Result<()> {
        if let Some([(first, one), (second, other)]) = self.disagreement() {
            let mut text = format!("the strategies {first} and {second} answer differently");
            if let (Answer::Hierarchy(one), Answer::Hierarchy(other)) = (one, other) {
                let ontology = self.ontology.syntax();
                let mut classes = ontology.vocabulary.classes.ids();
                if let Some(class) = classes.find(|class| one[class.index()] != other[class.index()]) {
                    text +=
                        &format!(" on the place of {}", Renderer::new(ontology).name(Entity::Class(class)));
                }
            }
            return Err(Error::new(ErrorKind::Bug, text));
        }
        self.answers().next().map(drop).ok_or_else(|| Error::new(ErrorKind::Limit, "no strategy finished"))
    }

    /// Plans once for the forecast, then runs the task; each within the limit.
    fn measure(
        &self,
        kb: &KnowledgeBase,
        settings: &Settings,
        engine: &mut absorb_reasoner::Settings,
    ) -> Result<Run, Fault> {
        let (ontology, control) = (self.ontology.syntax(), Control::default());
        let planned = self.within_limit(&control, || plan(&mut kb.clone(), &engine.plan, &control)).ok();
        let forecast = planned.map(|plan| Forecast {
            remaining: plan.remaining(),
            cost: plan.cost,
            planning: plan.planning_time,
        });
        let (compiling, compiling_since) = channel();
        engine.control = Control::observed(move |phase| {
            if phase == Phase::Compiling {
                let _ = compiling.send(Instant::now());
            }
        });
        // The reasoner is handed back so that freeing it is not timed.
        let (result, end) = self.within_limit(&engine.control, || {
            let reasoner = Reasoner::new(ontology, engine);
            (reasoner.map(|reasoner| (find(&reasoner, ontology, engine.plan.task), reasoner)), Instant::now())
        });
        if let Err(bug @ Interrupt::Bug(_)) | Ok((Err(bug @ Interrupt::Bug(_)), _)) = &result {
            return Err(bug.clone().into());
        }
        if let Ok((_, reasoner)) = &result {
            settings.warn(&Warning::of_datatypes(reasoner.data_warnings()))?;
        }
        let answer = result.and_then(|(answer, _)| answer).map_err(|interrupt| match interrupt {
            Interrupt::Cancelled => "time limit".to_owned(),
            other => other.to_string(),
        });
        let reasoning = compiling_since.try_recv().map_or(Duration::ZERO, |start| end - start);
        let statistics = engine.control.statistics();
        self.control.check()?;
        self.control.record(&mut statistics.clone());
        Ok(Run { strategy: engine.plan.strategy, forecast, reasoning, statistics, answer })
    }

    /// Runs `work`, and cancels `control` if it takes longer than the limit or the comparison is cancelled.
    fn within_limit<T>(&self, control: &Control, work: impl FnOnce() -> T) -> T {
        let (start, (working, done)) = (Instant::now(), channel::<()>());
        std::thread::scope(|scope| {
            scope.spawn(move || {
                let left = || self.limit.saturating_sub(start.elapsed());
                while done.recv_timeout(left().min(TICK)) == Err(RecvTimeoutError::Timeout) {
                    if left().is_zero() || self.control.check().is_err() {
                        return control.cancel();
                    }
                }
            });
            let _until_done = working;
            work()
        })
    }
}

fn find(reasoner: &Reasoner, ontology: &syntax::Ontology, task: Task) -> Result<Answer, Interrupt> {
    let word = |is_yes, yes, no| Answer::Word(if is_yes { yes } else { no });
    Ok(match task {
        Task::Consistency => word(reasoner.is_consistent()?, "consistent", "inconsistent"),
        Task::Satisfiability(class) => word(reasoner.is_satisfiable(class)?, "satisfiable", "unsatisfiable"),
        Task::Realize => reasoner.realize()?.map_or(Answer::Word("inconsistent"), |realization| {
            Answer::Types(
                ontology.vocabulary.individuals.ids().map(|id| realization.types(id).to_vec()).collect(),
            )
        }),
        Task::Classify => reasoner.classify()?.map_or(Answer::Word("inconsistent"), |taxonomy| {
            let place = |class| {
                let mut parents = taxonomy.parents(class).to_vec();
                parents.sort_unstable();
                (taxonomy.leader(class), parents)
            };
            Answer::Hierarchy(ontology.vocabulary.classes.ids().map(place).collect())
        }),
    })
}

#[cfg(test)]
mod tests {
    use absorb_kb::{ClassId, Statistics};

    use super::*;

    fn concluded(answers: [Result<Answer, String>; 3]) -> Result<()> {
        let run = |(strategy, answer)| Run {
            strategy,
            forecast: None,
            reasoning: Duration::ZERO,
            statistics: Statistics::default(),
            answer,
        };
        let runs =
            [Strategy::None, Strategy::Greedy, Strategy::Planned].into_iter().zip(answers).map(run).collect();
        let (ontology, control) = (Ontology::parse("Ontology()").unwrap(), Control::default());
        Comparison { ontology, task: Task::Classify, limit: Duration::ZERO, runs, control }.agreement()
    }

    #[test]
    fn different_answers_fail_and_missing_ones_do_not() {
        let hierarchy = |leader| Ok(Answer::Hierarchy(vec![(ClassId::THING, vec![]), (leader, vec![])]));
        let timeout = || Err("time limit".to_owned());
        assert!(concluded([timeout(), hierarchy(ClassId::NOTHING), hierarchy(ClassId::NOTHING)]).is_ok());
        assert_eq!(concluded([timeout(), timeout(), timeout()]).unwrap_err().kind(), ErrorKind::Limit);
        let error =
            concluded([timeout(), hierarchy(ClassId::NOTHING), hierarchy(ClassId::THING)]).unwrap_err();
        let text = error.to_string();
        assert_eq!(error.kind(), ErrorKind::Bug);
        assert!(text.contains("greedy and planned") && text.contains("Nothing"), "{text}");
    }
}
