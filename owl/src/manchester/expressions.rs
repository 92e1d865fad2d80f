//! Parses names, literals, class expressions and data ranges.

use absorb_kb::syntax::{ClassExpr, DataRange, Facet, MAX_NESTING, XSD};
use absorb_kb::{ClassId, DataPropertyId, DatatypeId, IndividualId, LiteralId, Role};

use super::lexer::{CONNECTIVES, Lexer, RESTRICTIONS, Sort, Token};
use super::names::resolve;
use crate::collector::{Collector, cardinality, join, too_deep};
use crate::error::{Result, shorten};
use crate::input::Input;
use crate::iri::{FACETS, Prefixes, facet_symbol};
use crate::rdf::is_built_in_datatype;
use crate::structural::Keyword;

/// The datatypes that the syntax lets go without a prefix.
const BARE_DATATYPES: [&str; 4] = ["integer", "decimal", "float", "string"];

pub(super) const PROPERTIES: [Keyword; 2] = [Keyword::ObjectProperty, Keyword::DataProperty];

const UNDECLARED_HINT: &str = "if the property before it is a data property, give it a `DataProperty:` frame";

/// How names become IRIs.
pub(super) enum Naming {
    /// By the prefixes of a document; any name may be new.
    Prefixed(Prefixes),
    /// By search among the entities of the ontology.
    Lookup,
}

#[derive(Clone, Copy)]
pub(super) enum Property {
    Object(Role),
    Data(DataPropertyId),
}

pub(super) struct Parser<'a> {
    pub lexer: Lexer,
    pub naming: Naming,
    pub collector: &'a mut Collector,
    depth: usize,
}

/// The datatype and lexical form of a number or truth value that is written without quotes.
pub(super) fn bare_literal(word: &str) -> Option<(&'static str, &str)> {
    let digits = word.strip_prefix(['+', '-']).unwrap_or(word);
    let is_numeral = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let is_number = digits.starts_with(|first: char| first.is_ascii_digit() || first == '.');
    let is_float = |text: &str| is_number && text.parse::<f64>().is_ok();
    match word.strip_suffix(['f', 'F']) {
        _ if matches!(word, "true" | "false") => Some(("boolean", word)),
        _ if is_number && is_numeral(digits) => Some(("integer", word)),
        _ if is_float(word) && digits.split('.').all(is_numeral) => Some(("decimal", word)),
        Some(number) if is_float(number) || matches!(digits, "INFf" | "Infinityf" | "NaNf") => {
            Some(("float", number))
        }
        _ => is_float(word).then_some(("double", word)),
    }
}

pub(super) fn is_literal(token: &Token) -> bool {
    token.sort == Sort::String || bare_literal(token.word()).is_some()
}

impl<'a> Parser<'a> {
    pub fn new(input: Input<'static>, naming: Naming, collector: &'a mut Collector) -> Result<Self> {
        Ok(Self { lexer: Lexer::new(input)?, naming, collector, depth: 0 })
    }

    pub fn end(&mut self) -> Result<()> {
        if self.lexer.token.sort == Sort::End {
            return Ok(());
        }
        Err(self.lexer.unexpected("`and`, `or` or the end").hint("a name with spaces goes in single quotes"))
    }

    /// The IRI of a name that stands where an entity of one of `kinds` must.
    pub fn iri_of(&self, name: &Token, kinds: &[Keyword]) -> Result<String> {
        let text = name.text.as_str();
        let prefixes = match &self.naming {
            _ if kinds == [Keyword::Datatype] && BARE_DATATYPES.contains(&name.word()) => {
                return Ok(format!("{XSD}{text}"));
            }
            Naming::Prefixed(prefixes) => prefixes,
            Naming::Lookup => return self.look_up(name, kinds),
        };
        let mut iri = String::new();
        if name.sort == Sort::Iri || text.starts_with("_:") {
            return Ok(text.to_owned());
        }
        let expanded = match name.word() {
            "Thing" | "Nothing" if !self.is_known_class(prefixes, text) => {
                prefixes.expand(&format!("owl:{text}"), &mut iri).map_err(shorten)
            }
            _ => prefixes.expand(text, &mut iri).map_err(shorten),
        };
        expanded.map(|()| iri).map_err(|prefix| {
            let error = self.lexer.error_at(name, format!("the prefix `{prefix}:` is not declared"));
            error.hint(format!("add `Prefix: {prefix}: <…>` at the top"))
        })
    }

    fn is_known_class(&self, prefixes: &Prefixes, name: &str) -> bool {
        let mut iri = String::new();
        prefixes.expand(name, &mut iri).is_ok()
            && self.collector.ontology.vocabulary.classes.get(&iri).is_some()
    }

    fn look_up(&self, name: &Token, kinds: &[Keyword]) -> Result<String> {
        // A built-in datatype needs no mention in the ontology.
        let mut standard = name.text.clone();
        if name.sort == Sort::Word {
            let _ = Prefixes::default().expand(&name.text, &mut standard);
        }
        if kinds == [Keyword::Datatype] && is_built_in_datatype(&standard) {
            return Ok(standard);
        }
        resolve(&name.text, kinds, &self.collector.ontology).map(str::to_owned).map_err(|fault| {
            let error = self.lexer.error_at(name, fault.cause());
            match fault.advice() {
                Some(advice) => error.hint(advice),
                None => error,
            }
        })
    }

    /// Whether the next token names a known entity of one of `kinds`.
    pub fn is_declared(&self, kinds: &[Keyword]) -> bool {
        let (token, names) = (&self.lexer.token, &self.collector.ontology.vocabulary);
        let has = |iri: &str, kind| match kind {
            Keyword::Class => names.classes.get(iri).is_some(),
            Keyword::ObjectProperty => names.object_properties.get(iri).is_some(),
            Keyword::DataProperty => names.data_properties.get(iri).is_some(),
            Keyword::NamedIndividual => names.individuals.get(iri).is_some(),
            _ => names.datatypes.get(iri).is_some(),
        };
        token.is_name()
            && self.iri_of(token, kinds).is_ok_and(|iri| kinds.iter().any(|&kind| has(&iri, kind)))
    }

    /// Whether the next token is `not` or `inverse`, and no entity of that name.
    pub fn at_prefix_operator(&self, operator: &str) -> bool {
        let Lexer { token, following, .. } = &self.lexer;
        token.is(operator)
            && following.starts_operand()
            && !(RESTRICTIONS.contains(&following.word()) && self.is_declared(&PROPERTIES))
            && !(CONNECTIVES.contains(&following.word())
                && (!token.is_reserved() || self.is_declared(&[Keyword::Class])))
    }

    /// Reads a name. Without `kinds` it is no entity of the logic, and may be any word.
    pub fn name(&mut self, kinds: &[Keyword], expected: &str) -> Result<String> {
        let token = &self.lexer.token;
        if !token.is_name() || (token.is_reserved() && !kinds.is_empty() && !self.is_declared(kinds)) {
            return Err(self.lexer.unexpected(expected));
        }
        let name = self.lexer.advance()?;
        self.iri_of(&name, kinds)
    }

    pub fn class(&mut self) -> Result<ClassId> {
        let name = self.lexer.token.clone();
        let iri = self.name(&[Keyword::Class], "a class")?;
        if is_built_in_datatype(&iri) {
            return Err(self
                .lexer
                .error_at(&name, "expected a class, found a datatype")
                .hint(UNDECLARED_HINT));
        }
        Ok(self.collector.vocabulary().classes.intern(&iri))
    }

    pub fn datatype(&mut self) -> Result<DatatypeId> {
        let iri = self.name(&[Keyword::Datatype], "a datatype")?;
        Ok(self.collector.vocabulary().datatypes.intern(&iri))
    }

    pub fn individual(&mut self) -> Result<IndividualId> {
        let is_in_document = matches!(self.naming, Naming::Prefixed(_));
        if is_in_document && is_literal(&self.lexer.token) && !self.is_declared(&[Keyword::NamedIndividual]) {
            return Err(self.lexer.unexpected("an individual").hint(UNDECLARED_HINT));
        }
        let iri = self.name(&[Keyword::NamedIndividual], "an individual")?;
        Ok(match self.naming {
            Naming::Prefixed(_) => self.collector.individual(&iri),
            Naming::Lookup => self.collector.vocabulary().individuals.intern(&iri),
        })
    }

    pub fn data_property(&mut self) -> Result<DataPropertyId> {
        let iri = self.name(&[Keyword::DataProperty], "a data property")?;
        Ok(self.collector.vocabulary().data_properties.intern(&iri))
    }

    pub fn role(&mut self) -> Result<Role> {
        let is_inverse = self.at_prefix_operator("inverse") && self.lexer.accept("inverse")?;
        let is_bracketed = is_inverse && self.lexer.accept("(")?;
        let iri = self.name(&[Keyword::ObjectProperty], "an object property")?;
        if is_bracketed {
            self.lexer.expect(")")?;
        }
        let role = self.collector.vocabulary().object_properties.intern(&iri).role();
        Ok(if is_inverse { role.inverse() } else { role })
    }

    /// A property of either kind. Where declarations do not tell, the tokens after it do.
    pub fn property(&mut self) -> Result<Property> {
        if self.at_prefix_operator("inverse") {
            return self.role().map(Property::Object);
        }
        let iri = self.name(&PROPERTIES, "a property")?;
        let vocabulary = &self.collector.ontology.vocabulary;
        let is_data = match (vocabulary.object_properties.get(&iri), vocabulary.data_properties.get(&iri)) {
            (Some(_), None) => false,
            (None, Some(_)) => true,
            _ => self.data_follows(),
        };
        let vocabulary = self.collector.vocabulary();
        Ok(if is_data {
            Property::Data(vocabulary.data_properties.intern(&iri))
        } else {
            Property::Object(vocabulary.object_properties.intern(&iri).role())
        })
    }

    fn data_follows(&self) -> bool {
        let Lexer { token, following, .. } = &self.lexer;
        let is_datatype = |iri: String| {
            is_built_in_datatype(&iri) || self.collector.ontology.vocabulary.datatypes.get(&iri).is_some()
        };
        match token.word() {
            "value" => is_literal(following),
            "some" | "only" => {
                following.is_name() && self.iri_of(following, &[Keyword::Datatype]).is_ok_and(is_datatype)
            }
            _ => is_literal(token),
        }
    }

    /// The text, datatype and language of a literal, if one is next.
    pub fn literal_parts(&mut self) -> Result<Option<[String; 3]>> {
        if !is_literal(&self.lexer.token) {
            return Ok(None);
        }
        let token = self.lexer.advance()?;
        Ok(Some(if let Some((datatype, text)) = bare_literal(token.word()) {
            [text.to_owned(), format!("{XSD}{datatype}"), String::new()]
        } else if self.lexer.accept("^^")? {
            [token.text, self.name(&[Keyword::Datatype], "a datatype")?, String::new()]
        } else if self.lexer.token.word().starts_with('@') {
            [token.text, String::new(), self.lexer.advance()?.text.split_off(1)]
        } else {
            [token.text, String::new(), String::new()]
        }))
    }

    pub fn literal(&mut self) -> Result<LiteralId> {
        // Only here is `True` surely no individual.
        if let Some(truth) =
            ["true", "false"].into_iter().find(|it| self.lexer.token.word().eq_ignore_ascii_case(it))
        {
            truth.clone_into(&mut self.lexer.token.text);
        }
        let [text, datatype, language] =
            self.literal_parts()?.ok_or_else(|| self.lexer.unexpected("a literal"))?;
        Ok(self.collector.literal(&text, &datatype, &language))
    }

    /// One or more items with any of `separators` between them.
    pub fn separated<T>(
        &mut self,
        separators: &[&str],
        item: impl Fn(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while separators.contains(&self.lexer.token.word()) {
            self.lexer.advance()?;
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Passes an opening sign, then reads `inner` and the closing sign.
    fn enclosed<T>(&mut self, close: &str, inner: fn(&mut Self) -> Result<T>) -> Result<T> {
        self.lexer.advance()?;
        let item = inner(self)?;
        self.lexer.expect(close)?;
        Ok(item)
    }

    /// A pair of parentheses can hold a union of intersections, so each level counts for two.
    pub fn nested<T>(&mut self, inner: fn(&mut Self) -> Result<T>) -> Result<T> {
        self.depth += 1;
        if self.depth > MAX_NESTING / 2 {
            return Err(self
                .lexer
                .error_at(&self.lexer.token, too_deep())
                .hint("Manchester syntax allows half as many levels"));
        }
        let item = inner(self);
        self.depth -= 1;
        item
    }

    pub fn class_expr(&mut self) -> Result<ClassExpr> {
        let conjunction = |parser: &mut Self| {
            Ok(join(parser.separated(&["and", "that"], Self::primary)?, ClassExpr::IntersectionOf))
        };
        Ok(join(self.separated(&["or"], conjunction)?, ClassExpr::UnionOf))
    }

    fn primary(&mut self) -> Result<ClassExpr> {
        match self.lexer.token.word() {
            "not" if self.at_prefix_operator("not") => self.nested(Self::complement),
            "(" => self.nested(|parser| parser.enclosed(")", Self::class_expr)),
            "{" => self.enclosed("}", |parser| {
                Ok(ClassExpr::OneOf(parser.separated(&[","], Self::individual)?.into()))
            }),
            "inverse" if self.at_prefix_operator("inverse") => self.nested(Self::restriction),
            _ if RESTRICTIONS.contains(&self.lexer.following.word()) => self.nested(Self::restriction),
            _ => self.class().map(ClassExpr::Class),
        }
    }

    fn complement(&mut self) -> Result<ClassExpr> {
        self.lexer.advance()?;
        Ok(ClassExpr::ComplementOf(self.primary()?.into()))
    }

    /// The keyword after a property, with its number if it has one.
    fn quantifier(&mut self) -> Result<(&'static str, Option<u32>)> {
        let keyword = RESTRICTIONS.into_iter().find(|keyword| self.lexer.token.is(keyword));
        let keyword = keyword.ok_or_else(|| {
            self.lexer.unexpected("`some`, `only`, `value`, `min`, `max`, `exactly` or `Self`")
        })?;
        self.lexer.advance()?;
        // The OWL API once wrote `r some Self`.
        if keyword == "some"
            && self.lexer.token.is("Self")
            && self.lexer.token.is_reserved()
            && !self.is_declared(&[Keyword::Class])
        {
            self.lexer.advance()?;
            return Ok(("Self", None));
        }
        if !matches!(keyword, "min" | "max" | "exactly") {
            return Ok((keyword, None));
        }
        let token = self.lexer.advance()?;
        Ok((keyword, Some(cardinality(&token.text).map_err(|message| self.lexer.error_at(&token, message))?)))
    }

    fn filler_follows(&self) -> bool {
        let Lexer { token, following, .. } = &self.lexer;
        let is_connective = CONNECTIVES.contains(&token.word())
            && following.starts_operand()
            && !(CONNECTIVES.contains(&following.word()) && self.is_declared(&[Keyword::Class]));
        token.starts_operand() && !is_connective
    }

    fn restriction(&mut self) -> Result<ClassExpr> {
        let role = match self.property()? {
            Property::Object(role) => role,
            Property::Data(property) => return self.data_restriction(property),
        };
        let (keyword, number) = self.quantifier()?;
        let filler = Box::new(match keyword {
            "Self" => return Ok(ClassExpr::HasSelf(role)),
            "value" => return self.individual().map(|value| ClassExpr::HasValue(role, value)),
            _ if number.is_some() && !self.filler_follows() => ClassExpr::THING,
            _ => self.primary()?,
        });
        Ok(match (keyword, number) {
            ("some", _) => ClassExpr::SomeValuesFrom(role, filler),
            (_, None) => ClassExpr::AllValuesFrom(role, filler),
            ("min", Some(number)) => ClassExpr::MinCardinality(number, role, filler),
            ("max", Some(number)) => ClassExpr::MaxCardinality(number, role, filler),
            (_, Some(number)) => ClassExpr::ExactCardinality(number, role, filler),
        })
    }

    fn data_restriction(&mut self, property: DataPropertyId) -> Result<ClassExpr> {
        let (keyword, number) = self.quantifier()?;
        let range = Box::new(match keyword {
            "Self" => return Err(self.lexer.error_at(&self.lexer.token, "`Self` needs an object property")),
            "value" => return self.literal().map(|value| ClassExpr::DataHasValue(property, value)),
            _ if number.is_some() && !self.filler_follows() => DataRange::Datatype(DatatypeId::LITERAL),
            _ => self.data_primary()?,
        });
        Ok(match (keyword, number) {
            ("some", _) => ClassExpr::DataSomeValuesFrom(property, range),
            (_, None) => ClassExpr::DataAllValuesFrom(property, range),
            ("min", Some(number)) => ClassExpr::DataMinCardinality(number, property, range),
            ("max", Some(number)) => ClassExpr::DataMaxCardinality(number, property, range),
            (_, Some(number)) => ClassExpr::DataExactCardinality(number, property, range),
        })
    }

    pub fn data_range(&mut self) -> Result<DataRange> {
        let conjunction = |parser: &mut Self| {
            Ok(join(parser.separated(&["and"], Self::data_primary)?, DataRange::IntersectionOf))
        };
        Ok(join(self.separated(&["or"], conjunction)?, DataRange::UnionOf))
    }

    fn data_primary(&mut self) -> Result<DataRange> {
        match self.lexer.token.word() {
            "not" if self.at_prefix_operator("not") => self.nested(|parser| {
                parser.lexer.advance()?;
                Ok(DataRange::ComplementOf(parser.data_primary()?.into()))
            }),
            "(" => self.nested(|parser| parser.enclosed(")", Self::data_range)),
            "{" => self.enclosed("}", |parser| {
                Ok(DataRange::OneOf(parser.separated(&[","], Self::literal)?.into()))
            }),
            _ => self.restricted_datatype(),
        }
    }

    fn restricted_datatype(&mut self) -> Result<DataRange> {
        let datatype = self.datatype()?;
        if !self.lexer.token.is("[") {
            return Ok(DataRange::Datatype(datatype));
        }
        let facets = self.enclosed("]", |parser| parser.separated(&[","], Self::facet))?;
        Ok(DataRange::Restriction(datatype, facets.into()))
    }

    fn facet(&mut self) -> Result<(Facet, LiteralId)> {
        let word = self.lexer.token.word().rsplit(':').next().unwrap_or_default();
        let found = FACETS
            .into_iter()
            .find(|&(facet, _, local)| word.eq_ignore_ascii_case(local) || word == facet_symbol(facet));
        let (facet, ..) = found.ok_or_else(|| self.lexer.unexpected("a facet, such as `>=` or `length`"))?;
        self.lexer.advance()?;
        Ok((facet, self.literal()?))
    }
}
