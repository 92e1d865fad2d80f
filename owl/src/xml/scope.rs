//! What an element inherits: namespaces, `xml:base` and `xml:lang`.

use rustc_hash::FxHashMap;

use crate::iri;

enum Setting {
    Base,
    Language,
    DefaultNamespace,
    Prefix(String),
}

pub(crate) struct Scope {
    pub base: String,
    pub language: String,
    default_namespace: String,
    /// A prefix that is out of scope again has the empty namespace.
    namespaces: FxHashMap<String, String>,
    /// The depth of each element that changed a setting, and the value before.
    shadowed: Vec<(usize, Setting, String)>,
}

impl Scope {
    pub(super) fn new(base: &str) -> Self {
        Self {
            base: base.to_owned(),
            language: String::new(),
            default_namespace: String::new(),
            namespaces: FxHashMap::from_iter([("xml".to_owned(), iri::XML.to_owned())]),
            shadowed: Vec::new(),
        }
    }

    /// Applies an attribute whose name starts with `xml`.
    pub(super) fn apply(&mut self, depth: usize, name: &str, value: &str) {
        let mut value = value.to_owned();
        let setting = match (name, name.strip_prefix("xmlns:")) {
            ("xml:base", _) => {
                iri::resolve(&self.base, &std::mem::take(&mut value), &mut value);
                Setting::Base
            }
            ("xml:lang", _) => Setting::Language,
            ("xmlns", _) => Setting::DefaultNamespace,
            (_, Some(prefix)) => Setting::Prefix(prefix.to_owned()),
            _ => return,
        };
        let earlier = std::mem::replace(self.slot(&setting), value);
        self.shadowed.push((depth, setting, earlier));
    }

    /// Undoes what the element at `depth` has set.
    #[inline]
    pub(super) fn leave(&mut self, depth: usize) {
        if self.shadowed.last().is_some_and(|entry| entry.0 >= depth) {
            self.restore(depth);
        }
    }

    #[cold]
    fn restore(&mut self, depth: usize) {
        while let Some((_, setting, earlier)) = self.shadowed.pop_if(|entry| entry.0 >= depth) {
            *self.slot(&setting) = earlier;
        }
    }

    pub(super) fn sets_language(&self, depth: usize) -> bool {
        let mut own = self.shadowed.iter().rev().take_while(|entry| entry.0 == depth);
        own.any(|entry| matches!(entry.1, Setting::Language))
    }

    fn slot(&mut self, setting: &Setting) -> &mut String {
        match setting {
            Setting::Base => &mut self.base,
            Setting::Language => &mut self.language,
            Setting::DefaultNamespace => &mut self.default_namespace,
            Setting::Prefix(prefix) => self.namespaces.entry(prefix.clone()).or_default(),
        }
    }

    /// The namespace of a prefix; the empty prefix has the default namespace.
    pub fn namespace(&self, prefix: &str) -> Option<&str> {
        let namespace =
            if prefix.is_empty() { &self.default_namespace } else { self.namespaces.get(prefix)? };
        Some(namespace.as_str()).filter(|namespace| !namespace.is_empty())
    }

    /// The prefixes in scope with their namespaces, sorted.
    pub fn prefixes(&self) -> Vec<(&str, &str)> {
        let names = self.namespaces.keys().map(String::as_str).chain([""]);
        let mut prefixes: Vec<_> = names.filter_map(|name| Some((name, self.namespace(name)?))).collect();
        prefixes.sort_unstable();
        prefixes
    }
}
