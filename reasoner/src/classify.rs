//! Classification by known and possible subsumers.
//!
//! The subsumers of a class that the saturation finishes are read off. Any other class gets one model, guessed
//! or tested, whose choice-free part gives known subsumers and whose rest gives possible ones; only those are tested.

use std::sync::OnceLock;

use absorb_kb::{ClassId, Concept, Counter, Interrupt, Phase, Statistics};
use absorb_saturation::{Graph, NominalMask, SaturatedNodeId};
use absorb_tableau::{Memberships, PseudoModel, Subject, Tableau};
use rustc_hash::FxHashSet;

use crate::Taxonomy;
use crate::engines::{Run, TestedClass};
use crate::evidence::{Exhibit, Holder, Verifier};
use crate::guessing::Guesser;
use crate::parallel::share;

/// What the saturation says of a class.
#[derive(Clone, Copy)]
enum Standing {
    Unsatisfiable,
    /// Its label lists all its subsumers.
    Finished(SaturatedNodeId),
    /// Its label is a model, but leaves some classes possible.
    Modelled(SaturatedNodeId),
    Open(Option<SaturatedNodeId>),
}

/// The subsumers of every class, itself among them.
pub(crate) struct Subsumers<'a> {
    graph: Option<&'a Graph>,
    standings: Vec<Standing>,
    tested: &'a [TestedClass],
}

impl Subsumers<'_> {
    pub fn class_count(&self) -> usize {
        self.standings.len()
    }

    /// The number of subsumers of `class`, other than `owl:Thing`; `None` if it is unsatisfiable.
    pub fn count(&self, class: ClassId) -> Option<u32> {
        match (self.standings[class.index()], self.graph) {
            (Standing::Finished(node), Some(graph)) => Some(graph.node(node).class_total),
            _ => self.tested(class).map(|subsumers| subsumers.len() as u32),
        }
    }

    /// Visits the subsumers of `class`, other than `owl:Thing`.
    pub fn for_each(&self, class: ClassId, mut visit: impl FnMut(ClassId)) {
        match (self.standings[class.index()], self.graph) {
            (Standing::Finished(node), Some(graph)) => graph.classes(node).for_each(|it| visit(as_class(it))),
            _ => self.tested(class).into_iter().flatten().for_each(|&it| visit(as_class(it))),
        }
    }

    /// Visits enough subsumers of `class` that all others subsume one of those besides `class`.
    pub fn for_each_near(&self, class: ClassId, mut visit: impl FnMut(ClassId)) {
        match (self.standings[class.index()], self.graph) {
            (Standing::Finished(node), Some(graph)) => graph.nearest_classes(node, |it| visit(as_class(it))),
            _ => self.for_each(class, visit),
        }
    }

    fn tested(&self, class: ClassId) -> Option<&[Concept]> {
        self.tested[class.index()].get()?.as_deref()
    }
}

/// The class of a concept that is known to be a class name.
pub(crate) fn as_class(name: Concept) -> ClassId {
    ClassId(name.pair_index() as u32)
}

fn subject_of(class: ClassId) -> Subject {
    Subject::Element([Concept::class(class), Concept::TOP])
}

impl Run<'_> {
    pub(crate) fn build_taxonomy(&self, changed: NominalMask) -> Result<Taxonomy, Interrupt> {
        let (count, graph) = (self.program.concepts.class_count(), self.saturation.as_ref());
        let standings = match graph {
            Some(graph) => self.saturate_classes(graph, changed)?,
            None => vec![Standing::Open(None); count],
        };
        let tested = self.known().subsumers.get_or_init(|| (0..count).map(|_| OnceLock::new()).collect());
        let subsumers = Subsumers { graph, standings, tested };
        // Classes with small labels go first, so that a class can use what was found for its subsumers.
        let mut open: Vec<_> = (subsumers.standings.iter().zip(0..))
            .filter_map(|(standing, class)| match *standing {
                Standing::Modelled(node) | Standing::Open(Some(node)) => {
                    Some((graph?.node(node).class_total, ClassId(class)))
                }
                Standing::Open(None) => Some((0, ClassId(class))),
                _ => None,
            })
            .collect();
        open.retain(|(_, class)| tested[class.index()].get().is_none());
        open.sort_unstable();
        self.control.enter(Phase::Classifying, open.len());
        let model = if open.is_empty() { None } else { self.nominal_model()? };
        share(self.test_threads(open.len(), model), open.len(), 8, |batches| {
            let mut tableau = self.class_tableau()?;
            tableau.start_with_tests();
            let mut guesser =
                graph.map(|graph| Guesser { run: self, graph, saturator: self.saturator(graph), changed });
            for &(_, class) in batches.flat_map(|batch| &open[batch]) {
                if tested[class.index()].get().is_none() {
                    let found = self.test_class(&mut tableau, guesser.as_mut(), class, &subsumers)?;
                    self.submit_models(&mut tableau)?;
                    tested[class.index()].get_or_init(|| found);
                }
                self.control.advance(1);
            }
            Ok(())
        })?;
        let taxonomy = Taxonomy::new(&subsumers, self.threads, &self.control)?;
        if let Some(verifier) = self.verifier() {
            self.verify_taxonomy(verifier, &subsumers.standings, &taxonomy)?;
        }
        Ok(taxonomy)
    }

    /// Confirms that each satisfiable class has members outside every class that is not above it.
    fn verify_taxonomy(
        &self,
        verifier: &Verifier,
        standings: &[Standing],
        taxonomy: &Taxonomy,
    ) -> Result<(), Interrupt> {
        let classes = || (0..standings.len() as u32).map(ClassId);
        let read_off = classes().zip(standings).filter_map(|(class, standing)| match *standing {
            Standing::Finished(node) | Standing::Modelled(node) => {
                Some((subject_of(class), Exhibit::Saturated(node)))
            }
            _ => None,
        });
        let read_off: Vec<_> = read_off.chain(verifier.guesses()).collect();
        if !read_off.is_empty() {
            verifier.accept(self.saturated_scene(), read_off, false)?;
        }
        verifier.flush(self.scene())?;
        for class in classes().filter(|&class| taxonomy.leader(class) != ClassId::NOTHING) {
            let groups = taxonomy.ancestors(class).into_iter().chain([class]);
            let mut above: Vec<_> = groups.flat_map(|group| taxonomy.equivalents(group)).copied().collect();
            above.sort_unstable();
            verifier.confirm(Holder::Class(class), &above)?;
        }
        Ok(())
    }

    fn saturate_classes(&self, graph: &Graph, changed: NominalMask) -> Result<Vec<Standing>, Interrupt> {
        let count = self.program.concepts.class_count();
        self.control.enter(Phase::Saturating, count);
        let standings: Vec<OnceLock<Standing>> = (0..count).map(|_| OnceLock::new()).collect();
        share(self.threads, count, 256, |batches| {
            let (mut saturator, mut counts) = (self.saturator(graph), Statistics::default());
            for batch in batches {
                for class in batch.clone() {
                    let id = saturator.saturate_class(Concept::class(ClassId(class as u32)))?;
                    let node = graph.node(id);
                    let standing = if node.is_clashed {
                        Standing::Unsatisfiable
                    } else if node.is_nominal || !node.status.is_finished(changed) {
                        Standing::Open(Some(id))
                    } else {
                        counts.add(
                            Counter::PatchedNodes,
                            usize::from(!node.status.is_finished(NominalMask::ALL)),
                        );
                        if self.unlisted_candidates(graph, id).is_empty() {
                            Standing::Finished(id)
                        } else {
                            Standing::Modelled(id)
                        }
                    };
                    standings[class].get_or_init(|| standing);
                }
                self.control.advance(batch.len());
            }
            self.control.record(&mut counts);
            Ok(())
        })?;
        Ok(standings.into_iter().filter_map(OnceLock::into_inner).collect())
    }

    /// The classes that may hold at a finished node although its label lacks them.
    pub(crate) fn unlisted_candidates(&self, graph: &Graph, node: SaturatedNodeId) -> Vec<Concept> {
        if self.program.unlisted_classes.is_empty() {
            return Vec::new();
        }
        let label: FxHashSet<_> = graph.label(node).collect();
        let candidates = self.program.unlisted_classes.iter().filter(|(class, marker)| {
            marker.is_none_or(|marker| label.contains(&marker))
                && !label.contains(class)
                && !label.contains(&!*class)
        });
        candidates.map(|candidate| candidate.0).collect()
    }

    fn test_class(
        &self,
        tableau: &mut Tableau,
        mut guesser: Option<&mut Guesser>,
        class: ClassId,
        subsumers: &Subsumers,
    ) -> Result<Option<Box<[Concept]>>, Interrupt> {
        let subject = subject_of(class);
        let (name, standing) = (Concept::class(class), subsumers.standings[class.index()]);
        let tested = match standing {
            Standing::Open(Some(_)) => tableau.test_if_cheap(subject)?,
            _ => None,
        };
        // The saturation's node, a finished one that is a model of the class, and the further classes that it may have.
        let modelled = match (standing, guesser.as_deref_mut()) {
            (Standing::Modelled(node), Some(guesser)) => {
                Some((node, node, guesser.classes_beyond(node, node)))
            }
            (Standing::Open(Some(node)), Some(guesser)) if tested.is_none() => {
                guesser.model(name, &[])?.map(|model| (node, model, guesser.classes_beyond(model, node)))
            }
            _ => None,
        };
        let is_guessed = modelled.as_ref().is_some_and(|(node, model, _)| node != model);
        let (Memberships { mut known, mut possible }, model) = match (modelled, subsumers.graph) {
            (Some((sound, node, possible)), Some(graph)) => {
                let found = Memberships { known: graph.classes(sound).collect(), possible };
                let merges = tableau.is_worth_merging(&found.possible)
                    && graph.node(node).status.is_finished(NominalMask::ALL);
                (found, merges.then(|| PseudoModel::new(&self.program, graph.label(node))).flatten())
            }
            (_, graph) => {
                let Some(mut found) = tested.map_or_else(|| tableau.test(subject), Ok)? else {
                    return Ok(None);
                };
                if let (Standing::Open(Some(node)), Some(graph), false) =
                    (standing, graph, found.possible.is_empty())
                {
                    found.known.extend(graph.classes(node));
                }
                let model =
                    tableau.is_worth_merging(&found.possible).then(|| tableau.pseudo_model()).flatten();
                (found, model)
            }
        };
        if let Some(model) = model {
            tableau.drop_mergeable(&model, &mut possible)?;
        }
        if !possible.is_empty() {
            let inherited: Vec<_> = known.iter().filter_map(|&sup| subsumers.tested(as_class(sup))).collect();
            let is_known = |class: &Concept| {
                known.contains(class) || inherited.iter().any(|list| list.binary_search(class).is_ok())
            };
            let (implied, unknown): (Vec<_>, _) = possible.into_iter().partition(is_known);
            known.extend(implied);
            possible = unknown;
        }
        if let Some(guesser) = guesser.filter(|_| is_guessed) {
            guesser.refute(name, &mut possible)?;
            guesser.saturator.count(Counter::GuessedClasses, usize::from(possible.is_empty()));
        }
        known.extend(tableau.entailed(subject, possible)?);
        known.sort_unstable();
        known.dedup();
        Ok(Some(known.into()))
    }
}
