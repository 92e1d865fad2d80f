//! SWRL rules, such as `Parent(?x), child(?x, ?y) -> Child(?y)`.

use absorb_kb::syntax::{Argument, Atom, ClassExpr, DataRange, Rule};

use super::expressions::{Parser, is_literal};
use crate::collector::digest;
use crate::error::Result;
use crate::rdf::is_built_in_datatype;
use crate::record::Annotation;
use crate::structural::Keyword;
use crate::warning::WarningKind;

const BUILT_INS: &str = "http://www.w3.org/2003/11/swrlb#";
/// Where the OWL API puts a variable that is written `?x`.
const VARIABLES: &str = "urn:swrl:var#";

impl Parser<'_> {
    pub fn rule(&mut self, annotations: Vec<Annotation>, line: u32) -> Result<()> {
        if self.collector.wants_rules() {
            let body = self.atoms()?;
            self.lexer.expect("-")?;
            self.lexer.expect(">")?;
            let rule = Rule { body, head: self.atoms()? };
            self.collector.push_rule(rule, annotations, line);
            return Ok(());
        }
        let mut wording = None;
        // A misspelt heading must not pass for more of the rule.
        while !self.lexer.at_frame_or_end() && !self.lexer.token.is_heading {
            let token = self.lexer.advance()?;
            let iri = token.is_name().then(|| self.iri_of(&token, &[]).ok()).flatten();
            wording = Some(digest((wording, iri.unwrap_or(token.text))));
        }
        self.collector.pass_over(WarningKind::Rules, wording, line, || None);
        Ok(())
    }

    fn atoms(&mut self) -> Result<Vec<Atom>> {
        if self.lexer.token.is("-") || self.lexer.at_frame_or_end() {
            return Ok(Vec::new());
        }
        self.separated(&[",", "^"], Self::atom)
    }

    fn atom(&mut self) -> Result<Atom> {
        let start = self.lexer.token.clone();
        let is_plain = start.is_name() && self.lexer.following.is("(") && !start.is_reserved();
        let is_datatype = self.is_declared(&[Keyword::Datatype])
            || self.iri_of(&start, &[Keyword::Datatype]).is_ok_and(|iri| is_built_in_datatype(&iri));
        let atom = if is_datatype || (start.is("(") && self.opens_data_range()) {
            let range: DataRange = self.data_range()?;
            self.single_argument()?.map(|argument| Atom::DataRange(range, argument))
        } else if self.at_prefix_operator("inverse") {
            let role = self.role()?;
            <[_; 2]>::try_from(self.arguments()?).ok().map(|[from, to]| Atom::ObjectProperty(role, from, to))
        } else if is_plain && !self.is_declared(&[Keyword::Class]) {
            Some(self.named_atom()?)
        } else {
            let class = self.class_expr()?;
            self.single_argument()?.map(|argument| Atom::Class(class, argument))
        };
        atom.ok_or_else(|| self.lexer.error_at(&start, "this atom has the wrong number of arguments"))
    }

    fn opens_data_range(&self) -> bool {
        self.iri_of(&self.lexer.following, &[Keyword::Datatype]).is_ok_and(|iri| is_built_in_datatype(&iri))
    }

    /// Reads an atom whose predicate is a name, and no declared class or datatype.
    fn named_atom(&mut self) -> Result<Atom> {
        let name = self.lexer.advance()?;
        let arguments = self.arguments()?;
        // The built-ins of SWRL need no prefix.
        let iri = self
            .iri_of(&name, &[])
            .or_else(|error| if name.text.contains(':') { Err(error) } else { Ok(String::new()) })?;
        let names = self.collector.vocabulary();
        let (role, data_property) = (names.object_properties.get(&iri), names.data_properties.get(&iri));
        Ok(match (&arguments[..], role, data_property) {
            ([from, to], Some(property), _) => {
                Atom::ObjectProperty(property.role(), from.clone(), to.clone())
            }
            ([from, to], _, Some(property)) => Atom::DataProperty(property, from.clone(), to.clone()),
            ([one, other], ..) if name.text.eq_ignore_ascii_case("SameAs") => {
                Atom::SameIndividual(one.clone(), other.clone())
            }
            ([one, other], ..) if name.text.eq_ignore_ascii_case("DifferentFrom") => {
                Atom::DifferentIndividuals(one.clone(), other.clone())
            }
            ([only], ..) if !iri.is_empty() && !iri.starts_with(BUILT_INS) => {
                Atom::Class(ClassExpr::Class(names.classes.intern(&iri)), only.clone())
            }
            _ => {
                let iri = if name.text.contains(':') { iri } else { format!("{BUILT_INS}{}", name.text) };
                Atom::BuiltIn(iri.into(), arguments)
            }
        })
    }

    fn single_argument(&mut self) -> Result<Option<Argument>> {
        Ok(<[_; 1]>::try_from(self.arguments()?).ok().map(|[only]| only))
    }

    fn arguments(&mut self) -> Result<Vec<Argument>> {
        self.lexer.expect("(")?;
        let arguments = self.separated(&[","], Self::argument)?;
        self.lexer.expect(")")?;
        Ok(arguments)
    }

    fn argument(&mut self) -> Result<Argument> {
        let variable = if self.lexer.accept("?")? {
            self.name(&[], "a variable")?
        } else if self.lexer.token.word().starts_with('?') {
            let mut name = self.lexer.advance()?;
            name.text.remove(0);
            if name.text.contains(':') {
                self.iri_of(&name, &[])?
            } else {
                format!("{VARIABLES}{}", name.text)
            }
        } else if is_literal(&self.lexer.token) {
            return self.literal().map(Argument::Literal);
        } else {
            return self.individual().map(Argument::Individual);
        };
        Ok(Argument::Variable(variable.into()))
    }
}
