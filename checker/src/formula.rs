//! Class expressions as shared formulas, in which a defined class stands for its definition.

use std::collections::BTreeMap;
use std::ops::Not;
use std::sync::Arc;

use absorb_kb::{ClassId, DataPropertyId, DataRangeId, IndividualId, Role};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// A formula by number. The lowest bit negates it, and a part has a lower number than its whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Formula(u32);

impl Formula {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn unsigned(self) -> Self {
        Self(self.0 & !1)
    }

    /// `part`, negated if this formula is.
    pub fn sign(self, part: Self) -> Self {
        Self(part.0 ^ self.0 & 1)
    }
}

impl Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// The outermost constructor of a formula, without its sign.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Form {
    True,
    /// The node lists this class.
    Listed(ClassId),
    Nominal(IndividualId),
    /// Sorted. With one part, it keeps a definition from being flattened into each place where it is used.
    And(Arc<[Formula]>),
    AtLeast(u32, Role, Formula),
    Loop(Role),
    DataAtLeast(u32, DataPropertyId, DataRangeId),
}

pub(crate) struct Formulas {
    forms: IndexSet<Form, FxBuildHasher>,
    pivots: FxHashMap<Formula, Arc<[Formula]>>,
}

impl Default for Formulas {
    fn default() -> Self {
        Self { forms: IndexSet::from_iter([Form::True]), pivots: FxHashMap::default() }
    }
}

impl Formulas {
    pub fn form(&self, formula: Formula) -> &Form {
        &self.forms[formula.0 as usize >> 1]
    }

    pub fn intern(&mut self, form: Form) -> Formula {
        Formula((self.forms.insert_full(form).0 as u32) << 1)
    }

    /// Whether a look at one node decides the formula.
    pub fn is_atomic(&self, formula: Formula) -> bool {
        matches!(self.form(formula), Form::True | Form::Listed(_) | Form::Nominal(_))
    }

    pub fn and(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        let mut flat = Vec::new();
        for part in parts.into_iter().filter(|&part| part != Formula::TRUE) {
            match self.form(part) {
                Form::And(inner) if !part.is_negated() && inner.len() > 1 => flat.extend_from_slice(inner),
                _ => flat.push(part),
            }
        }
        flat.sort_unstable();
        flat.dedup();
        let is_denied = |&part: &Formula| match self.form(part) {
            Form::And(inner) if part.is_negated() => inner.iter().all(|it| flat.binary_search(it).is_ok()),
            _ => part == Formula::FALSE || flat.binary_search(&!part).is_ok(),
        };
        match flat[..] {
            _ if flat.iter().any(is_denied) => Formula::FALSE,
            [] => Formula::TRUE,
            [only] => only,
            _ => self.intern(Form::And(flat.into())),
        }
    }

    pub fn or(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        !self.and(parts.into_iter().map(Not::not))
    }

    pub fn at_least(&mut self, count: u32, role: Role, filler: Formula) -> Formula {
        match (count, filler) {
            (0, _) => Formula::TRUE,
            (_, Formula::FALSE) => Formula::FALSE,
            _ => self.intern(Form::AtLeast(count, role, filler)),
        }
    }

    /// The formula of a class that is defined as `body`.
    pub fn defined_as(&mut self, body: Formula) -> Formula {
        match self.form(body) {
            Form::And(parts) if parts.len() > 1 => self.intern(Form::And([body].into())),
            _ => body,
        }
    }

    /// The definition of a defined class; any other formula as it is.
    pub fn unfolded(&self, formula: Formula) -> Formula {
        match self.form(formula) {
            Form::And(parts) if parts.len() == 1 => formula.sign(parts[0]),
            _ => formula,
        }
    }

    /// The outermost parts that occur in a Boolean formula with both signs. Only cases on these can make it
    /// certain where none of its disjuncts is.
    pub fn pivots(&mut self, formula: Formula) -> Arc<[Formula]> {
        if let Some(known) = self.pivots.get(&formula) {
            return Arc::clone(known);
        }
        let (mut pivots, mut signs) = (Vec::new(), BTreeMap::from([(formula.unsigned(), [formula; 2])]));
        while let Some((unsigned, [first, second])) = signs.pop_last() {
            match self.form(unsigned) {
                _ if first != second => pivots.push(unsigned),
                Form::And(parts) => {
                    for part in
                        parts.iter().filter(|&&part| !self.is_atomic(part)).map(|&part| first.sign(part))
                    {
                        let seen = signs.entry(part.unsigned()).or_insert([part; 2]);
                        seen[1] = if seen[0] == part { seen[1] } else { part };
                    }
                }
                _ => {}
            }
        }
        Arc::clone(self.pivots.entry(formula).or_insert(pivots.into()))
    }
}
