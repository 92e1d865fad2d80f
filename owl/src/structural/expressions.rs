//! Entities, class expressions and data ranges.

use absorb_kb::syntax::{ClassExpr, DataRange, Facet, MAX_NESTING};
use absorb_kb::{ClassId, DataPropertyId, DatatypeId, IndividualId, LiteralId, Role};

use super::{Builder, Keyword, Token, Tokens};
use crate::collector::{cardinality, join, too_deep};
use crate::error::Result;
use crate::iri;

type Counted<Property, Filler> = fn(u32, Property, Box<Filler>) -> ClassExpr;

impl<'a, T: Tokens<'a>> Builder<'_, T> {
    #[inline]
    pub(super) fn class(&mut self, token: Token) -> Result<ClassId> {
        self.expect_name(token, Keyword::Class, "a class")?;
        Ok(self.collector.vocabulary().classes.intern(&self.lexeme.text))
    }

    pub(super) fn role(&mut self, mut token: Token) -> Result<Role> {
        let mut inversions = 0_usize;
        while token == Token::Open(Keyword::ObjectInverseOf) {
            inversions += 1;
            token = self.next()?;
        }
        self.expect_name(token, Keyword::ObjectProperty, "an object property")?;
        let role = self.collector.vocabulary().object_properties.intern(&self.lexeme.text).role();
        (0..inversions).try_fold(role, |role, _| self.close().map(|()| role.inverse()))
    }

    pub(super) fn data_property(&mut self, token: Token) -> Result<DataPropertyId> {
        self.expect_name(token, Keyword::DataProperty, "a data property")?;
        Ok(self.collector.vocabulary().data_properties.intern(&self.lexeme.text))
    }

    pub(super) fn datatype(&mut self, token: Token) -> Result<DatatypeId> {
        self.expect_name(token, Keyword::Datatype, "a datatype")?;
        Ok(self.collector.vocabulary().datatypes.intern(&self.lexeme.text))
    }

    pub(super) fn individual(&mut self, token: Token) -> Result<IndividualId> {
        if token != Token::Name(Some(Keyword::AnonymousIndividual)) {
            self.expect_name(token, Keyword::NamedIndividual, "an individual")?;
        }
        Ok(self.collector.individual(&self.lexeme.text))
    }

    pub(super) fn literal(&mut self, token: Token) -> Result<LiteralId> {
        if token != Token::Literal {
            return Err(self.unexpected(token, "a literal"));
        }
        Ok(self.collector.literal(&self.lexeme.text, &self.lexeme.datatype, &self.lexeme.language))
    }

    #[inline]
    pub(super) fn class_expr(&mut self, token: Token) -> Result<ClassExpr> {
        let Token::Open(keyword) = token else { return self.class(token).map(ClassExpr::Class) };
        self.descend()?;
        let expression = self.constructed_class(keyword);
        self.depth -= 1;
        expression
    }

    /// Reads one or more class expressions and the end of their list.
    pub(super) fn class_exprs(&mut self, mut token: Token) -> Result<Vec<ClassExpr>> {
        let start = self.operands.len();
        while self.operands.len() == start || token != Token::Close {
            let operand = self.class_expr(token)?;
            self.operands.push(operand);
            token = self.next()?;
        }
        let mut operands = Vec::with_capacity(self.operands.len() - start);
        operands.extend(self.operands.drain(start..));
        Ok(operands)
    }

    #[inline]
    pub(super) fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING { Err(self.tokens.input().error(too_deep())) } else { Ok(()) }
    }

    // Each case is a call, which keeps this frame of the recursion small.
    fn constructed_class(&mut self, keyword: Keyword) -> Result<ClassExpr> {
        match keyword {
            Keyword::ObjectIntersectionOf => self.connective(ClassExpr::IntersectionOf),
            Keyword::ObjectUnionOf => self.connective(ClassExpr::UnionOf),
            Keyword::ObjectComplementOf => self.last_class().map(ClassExpr::ComplementOf),
            Keyword::ObjectSomeValuesFrom => self.quantifier(ClassExpr::SomeValuesFrom),
            Keyword::ObjectAllValuesFrom => self.quantifier(ClassExpr::AllValuesFrom),
            Keyword::ObjectMinCardinality => self.object_cardinality(ClassExpr::MinCardinality),
            Keyword::ObjectMaxCardinality => self.object_cardinality(ClassExpr::MaxCardinality),
            Keyword::ObjectExactCardinality => self.object_cardinality(ClassExpr::ExactCardinality),
            Keyword::DataMinCardinality => self.data_cardinality(ClassExpr::DataMinCardinality),
            Keyword::DataMaxCardinality => self.data_cardinality(ClassExpr::DataMaxCardinality),
            Keyword::DataExactCardinality => self.data_cardinality(ClassExpr::DataExactCardinality),
            _ => self.flat_class(keyword),
        }
    }

    /// A class expression that holds no other.
    fn flat_class(&mut self, keyword: Keyword) -> Result<ClassExpr> {
        let expression = match keyword {
            Keyword::ObjectOneOf => {
                let first = self.next()?;
                return Ok(ClassExpr::OneOf(self.list(first, Self::individual)?.into()));
            }
            Keyword::ObjectHasValue => {
                ClassExpr::HasValue(self.then(Self::role)?, self.then(Self::individual)?)
            }
            Keyword::ObjectHasSelf => ClassExpr::HasSelf(self.then(Self::role)?),
            Keyword::DataHasValue => {
                ClassExpr::DataHasValue(self.then(Self::data_property)?, self.then(Self::literal)?)
            }
            Keyword::DataSomeValuesFrom => ClassExpr::DataSomeValuesFrom(
                self.then(Self::data_property)?,
                self.then(Self::data_range)?.into(),
            ),
            Keyword::DataAllValuesFrom => ClassExpr::DataAllValuesFrom(
                self.then(Self::data_property)?,
                self.then(Self::data_range)?.into(),
            ),
            _ => return Err(self.unexpected(Token::Open(keyword), "a class expression")),
        };
        self.close()?;
        Ok(expression)
    }

    fn connective(&mut self, make: fn(Box<[ClassExpr]>) -> ClassExpr) -> Result<ClassExpr> {
        Ok(join(self.then(Self::class_exprs)?, make))
    }

    fn last_class(&mut self) -> Result<Box<ClassExpr>> {
        let operand = self.then(Self::class_expr)?;
        self.close()?;
        Ok(Box::new(operand))
    }

    fn quantifier(&mut self, make: fn(Role, Box<ClassExpr>) -> ClassExpr) -> Result<ClassExpr> {
        Ok(make(self.then(Self::role)?, self.last_class()?))
    }

    fn number(&mut self, token: Token) -> Result<u32> {
        if token != Token::Number {
            return Err(self.unexpected(token, "a cardinality"));
        }
        cardinality(&self.lexeme.text).map_err(|message| self.tokens.input().error(message))
    }

    fn object_cardinality(&mut self, make: Counted<Role, ClassExpr>) -> Result<ClassExpr> {
        Ok(make(
            self.then(Self::number)?,
            self.then(Self::role)?,
            self.filler(Self::class_expr, ClassExpr::THING)?,
        ))
    }

    fn data_cardinality(&mut self, make: Counted<DataPropertyId, DataRange>) -> Result<ClassExpr> {
        let any = DataRange::Datatype(DatatypeId::LITERAL);
        Ok(make(
            self.then(Self::number)?,
            self.then(Self::data_property)?,
            self.filler(Self::data_range, any)?,
        ))
    }

    fn filler<Filler>(
        &mut self,
        read: fn(&mut Self, Token) -> Result<Filler>,
        absent: Filler,
    ) -> Result<Box<Filler>> {
        let token = self.next()?;
        if token == Token::Close {
            return Ok(Box::new(absent));
        }
        let filler = read(self, token)?;
        self.close()?;
        Ok(Box::new(filler))
    }

    pub(super) fn data_range(&mut self, token: Token) -> Result<DataRange> {
        let Token::Open(keyword) = token else { return self.datatype(token).map(DataRange::Datatype) };
        self.descend()?;
        let range = match keyword {
            Keyword::DataIntersectionOf => join(self.data_ranges()?, DataRange::IntersectionOf),
            Keyword::DataUnionOf => join(self.data_ranges()?, DataRange::UnionOf),
            Keyword::DataComplementOf => {
                let operand = self.then(Self::data_range)?;
                self.close()?;
                DataRange::ComplementOf(operand.into())
            }
            _ => self.flat_data_range(keyword)?,
        };
        self.depth -= 1;
        Ok(range)
    }

    fn data_ranges(&mut self) -> Result<Vec<DataRange>> {
        let first = self.next()?;
        self.list(first, Self::data_range)
    }

    fn flat_data_range(&mut self, keyword: Keyword) -> Result<DataRange> {
        match keyword {
            Keyword::DataOneOf => {
                let first = self.next()?;
                Ok(DataRange::OneOf(self.list(first, Self::literal)?.into()))
            }
            Keyword::DatatypeRestriction => {
                let (datatype, first) = (self.then(Self::datatype)?, self.next()?);
                Ok(DataRange::Restriction(datatype, self.list(first, Self::facet)?.into()))
            }
            _ => Err(self.unexpected(Token::Open(keyword), "a data range")),
        }
    }

    fn facet(&mut self, token: Token) -> Result<(Facet, LiteralId)> {
        let is_element = token == Token::Open(Keyword::FacetRestriction);
        let facet = iri::facet(&self.lexeme.text).filter(|_| is_element || token == Token::Name(None));
        let facet =
            facet.ok_or_else(|| self.unexpected(token, "a facet of OWL 2, such as xsd:minInclusive"))?;
        let value = self.then(Self::literal)?;
        if is_element {
            self.close()?;
        }
        Ok((facet, value))
    }
}
