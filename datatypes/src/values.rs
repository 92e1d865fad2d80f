//! The values that the ontology's literals denote, each stored once.

use std::borrow::Cow;

use absorb_kb::syntax::Interner;

use crate::FxIndexSet;
use crate::map::{Space, Value};

/// A data value. Two ids are equal exactly when the values are identical.
///
/// A literal that is not interpreted has an id of its own, though it may denote any value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ValueId(u32);

impl ValueId {
    fn is_string(self) -> bool {
        self.0 & 1 == 0
    }
}

/// Plain strings are by far the most common, so they share one arena. They have the even ids.
#[derive(Debug, Default)]
pub struct Values {
    strings: Interner<u32>,
    others: FxIndexSet<Value>,
}

impl Values {
    pub fn intern_string(&mut self, text: &str) -> ValueId {
        ValueId(self.strings.intern(text) << 1)
    }

    pub fn intern(&mut self, value: Value) -> ValueId {
        match value {
            Value::Word(Space::String, text, _) => self.intern_string(&text),
            _ => ValueId((self.others.insert_full(value).0 as u32) << 1 | 1),
        }
    }

    pub fn ids(&self) -> impl Iterator<Item = ValueId> {
        let others = (0..self.others.len() as u32).map(|number| number << 1 | 1);
        self.strings.ids().map(|number| number << 1).chain(others).map(ValueId)
    }

    /// The id of a value, if a literal denotes it.
    pub fn find(&self, value: &Value) -> Option<ValueId> {
        match value {
            Value::Word(Space::String, text, _) => Some(ValueId(self.strings.get(text)? << 1)),
            _ => Some(ValueId((self.others.get_index_of(value)? as u32) << 1 | 1)),
        }
    }

    pub fn get(&self, id: ValueId) -> Cow<'_, Value> {
        if id.is_string() {
            Cow::Owned(Value::word(Space::String, self.strings.name(id.0 >> 1)))
        } else {
            Cow::Borrowed(&self.others[id.0 as usize >> 1])
        }
    }

    pub fn space(&self, id: ValueId) -> Space {
        if id.is_string() { Space::String } else { self.get(id).space() }
    }

    pub fn is_opaque(&self, id: ValueId) -> bool {
        self.space(id) == Space::Other
    }
}
