//! Binary absorption: `A ⊓ B ⊓ C ⊑ D` becomes `A ⊓ B ⊑ F` and `F ⊓ C ⊑ D`, with one fresh `F` for each pair.

use smallvec::smallvec;

use crate::Rewriter;
use crate::rewriter::Triggers;

impl Rewriter<'_> {
    /// At most two triggers that stand for all of `triggers`.
    pub(crate) fn join(&mut self, triggers: Triggers) -> Triggers {
        let [first, ref middle @ .., last] = triggers[..] else { return triggers };
        let mut joint = first;
        for &next in middle {
            let pair = [joint, next];
            joint = self.joints.get(&pair).copied().unwrap_or_else(|| {
                let (both, fresh) = (self.concepts.and(pair), self.concepts.fresh_name());
                self.joints.insert(pair, fresh);
                self.establish(both, fresh, |this| this.add(Triggers::from_slice(&pair), fresh));
                fresh
            });
        }
        smallvec![joint, last]
    }
}
