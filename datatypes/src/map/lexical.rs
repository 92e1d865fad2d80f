//! From lexical forms to values, and back.

use std::str::FromStr;

use absorb_kb::syntax::{OWL, RDF, XSD};
use data_encoding::{BASE64, HEXUPPER_PERMISSIVE};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use oxsdatatypes::{DateTime, DayTimeDuration, Decimal, TimezoneOffset};

use super::{Builtin, Density, SECONDS_PER_DAY, Space, Value, XML_CHARACTERS, xml};

/// Arithmetic on longer numbers would be slow enough to look like a hang.
const MAX_DIGITS: usize = 2_000;

/// The digits after the point that a time may have.
const SECOND_DIGITS: u32 = 18;

/// Reads a lexical form; white space around anything but a string is ignored, as XML Schema has it.
///
/// The caller checks a string against the pattern of a [`Builtin::Token`].
pub fn parse(lexical: &str, datatype: Builtin) -> Option<Value> {
    let trimmed = lexical.trim_ascii();
    match datatype {
        Builtin::Number(Density::Rational) => {
            let (numerator, denominator) = trimmed.split_once('/')?;
            let denominator = integer(denominator).filter(|denominator| *denominator > BigInt::zero())?;
            Some(Value::number(BigRational::new(integer(numerator)?, denominator)))
        }
        Builtin::Number(Density::Decimal) => scientific(trimmed).map(Value::number),
        Builtin::Integer(min, max) => {
            let number = integer(trimmed)?;
            let fits =
                min.is_none_or(|min| number >= min.into()) && max.is_none_or(|max| number <= max.into());
            fits.then(|| Value::number(number.into()))
        }
        Builtin::Whole(space @ (Space::Float | Space::Double)) => floating(trimmed, space),
        Builtin::Whole(Space::Boolean) => match trimmed.to_ascii_lowercase().as_str() {
            "true" | "1" => Some(Value::Discrete(Space::Boolean, 1)),
            "false" | "0" => Some(Value::Discrete(Space::Boolean, 0)),
            _ => None,
        },
        Builtin::Whole(Space::String) | Builtin::Token(_) => {
            is_string(lexical).then(|| Value::word(Space::String, lexical))
        }
        Builtin::PlainLiteral => {
            let (text, language) = lexical.rsplit_once('@')?;
            let space = if language.is_empty() { Space::String } else { Space::Tagged };
            is_string(text).then(|| Value::Word(space, text.into(), language.to_ascii_lowercase().into()))
        }
        Builtin::Whole(Space::Uri) => is_string(trimmed).then(|| Value::word(Space::Uri, trimmed)),
        Builtin::Whole(space @ (Space::Hex | Space::Base64)) => {
            let octets = match space {
                Space::Hex => HEXUPPER_PERMISSIVE.decode(trimmed.as_bytes()),
                _ => BASE64.decode(trimmed.split_ascii_whitespace().collect::<String>().as_bytes()),
            };
            Some(Value::word(space, octets.ok()?.into_iter().map(char::from).collect::<String>()))
        }
        Builtin::DateTime => instant(trimmed),
        Builtin::Calendar(period) => {
            let (calendar, ordinal) = period.parse(trimmed)?;
            Some(Value::Discrete(Space::Calendar(calendar), ordinal))
        }
        Builtin::Time => time_of_day(trimmed),
        Builtin::Whole(Space::Zoned) => instant(trimmed).filter(|value| value.space() == Space::Zoned),
        Builtin::Whole(Space::Xml) => xml::canonical(lexical).map(|canonical| Value::Xml(canonical.into())),
        // `rdfs:Literal`, `rdf:langString` and `owl:real` have no lexical forms.
        _ => None,
    }
}

/// Whether all characters may be in a string.
pub fn is_string(text: &str) -> bool {
    text.chars().all(|character| XML_CHARACTERS.iter().any(|range| range.contains(&character)))
}

/// A lexical form and datatype IRI that denote `value`, if there are any.
pub fn render(value: &Value) -> Option<(String, String)> {
    let octets = |text: &str| text.chars().map(|octet| octet as u8).collect::<Vec<_>>();
    let (lexical, namespace, name) = match value {
        Value::Number(number, Density::Integer) => (number.to_string(), XSD, "integer"),
        Value::Number(number, _) => (number.to_string(), OWL, "rational"),
        Value::Discrete(Space::Boolean, ordinal) => ((*ordinal == 1).to_string(), XSD, "boolean"),
        Value::Discrete(Space::Calendar(calendar), ordinal) => {
            (calendar.render(*ordinal)?, XSD, calendar.period.datatype())
        }
        Value::Discrete(space, ordinal) => {
            let (sign, bits) = if *ordinal < 0 { ("-", !ordinal) } else { ("", *ordinal) };
            let (digits, name) = match space {
                Space::Float => (format!("{:e}", f32::from_bits(bits as u32)), "float"),
                _ => (format!("{:e}", f64::from_bits(bits as u64)), "double"),
            };
            (format!("{sign}{}", digits.replace("inf", "INF")), XSD, name)
        }
        Value::Instant(seconds, offset) => (render_instant(seconds, *offset)?, XSD, "dateTime"),
        Value::Time(seconds, offset) => {
            (render_instant(seconds, *offset)?.split_once('T')?.1.to_owned(), XSD, "time")
        }
        Value::Word(Space::Tagged, text, language) => (format!("{text}@{language}"), RDF, "PlainLiteral"),
        Value::Word(Space::Hex, text, _) => (HEXUPPER_PERMISSIVE.encode(&octets(text)), XSD, "hexBinary"),
        Value::Word(Space::Base64, text, _) => (BASE64.encode(&octets(text)), XSD, "base64Binary"),
        Value::Word(Space::Uri, text, _) => (text.to_string(), XSD, "anyURI"),
        Value::Word(_, text, _) => (text.to_string(), XSD, "string"),
        Value::Xml(canonical) => (canonical.to_string(), RDF, "XMLLiteral"),
        Value::Opaque(lexical, datatype) => (lexical.to_string(), "", &**datatype),
    };
    Some((lexical, format!("{namespace}{name}")))
}

fn integer(text: &str) -> Option<BigInt> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    let is_valid = digits.len() <= MAX_DIGITS && digits.bytes().all(|digit| digit.is_ascii_digit());
    is_valid.then(|| BigInt::from_str(text).ok())?
}

fn decimal(text: &str) -> Option<BigRational> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let digits = integer(&format!("{whole}{fraction}")).filter(|_| !fraction.starts_with(['+', '-']))?;
    Some(BigRational::new(digits, BigInt::from(10).pow(fraction.len() as u32)))
}

/// Programs that hold decimals in floating point print them with an exponent, which XML Schema forbids.
fn scientific(text: &str) -> Option<BigRational> {
    let Some((mantissa, exponent)) = text.split_once(['e', 'E']) else { return decimal(text) };
    let exponent = exponent.parse().ok().filter(|power: &i32| power.unsigned_abs() as usize <= MAX_DIGITS)?;
    Some(decimal(mantissa)? * BigRational::from_integer(10.into()).pow(exponent))
}

fn floating(text: &str, space: Space) -> Option<Value> {
    if text == "NaN" {
        return Some(Value::Discrete(space, *space.ordinals().end()));
    }
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    // Java programs write `Infinity`.
    if !matches!(unsigned, "INF" | "Infinity")
        && !unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.')
    {
        return None;
    }
    let bits = match space {
        Space::Float => f32::from_str(unsigned).ok()?.to_bits().into(),
        _ => f64::from_str(unsigned).ok()?.to_bits() as i64,
    };
    Some(Value::Discrete(space, if text.starts_with('-') { !bits } else { bits }))
}

fn epoch(zoned: bool) -> Option<DateTime> {
    if zoned { "1970-01-01T00:00:00Z" } else { "1970-01-01T00:00:00" }.parse().ok()
}

fn instant(text: &str) -> Option<Value> {
    let time = DateTime::from_str(text).ok()?;
    let offset = time.timezone_offset().map(|offset| i16::from_be_bytes(offset.to_be_bytes()));
    let seconds = time.checked_sub(epoch(offset.is_some())?)?.as_seconds();
    Some(Value::Instant(decimal(&seconds.to_string())?, offset))
}

/// A time of day is placed on the first day of the epoch, and `24:00:00` at its start.
fn time_of_day(text: &str) -> Option<Value> {
    let Value::Instant(seconds, offset) = instant(&format!("1970-01-01T{text}"))? else { return None };
    let surplus = if text.starts_with("24") { SECONDS_PER_DAY } else { 0 };
    Some(Value::Time(seconds - BigInt::from(surplus), offset))
}

fn render_instant(seconds: &BigRational, offset: Option<i16>) -> Option<String> {
    let scaled = (seconds * BigInt::from(10).pow(SECOND_DIGITS)).to_integer();
    let elapsed = DayTimeDuration::new(Decimal::new(scaled.try_into().ok()?, SECOND_DIGITS).ok()?);
    let zone = offset.map(TimezoneOffset::new).transpose().ok()?;
    Some(epoch(offset.is_some())?.checked_add_day_time_duration(elapsed)?.adjust(zone)?.to_string())
}
