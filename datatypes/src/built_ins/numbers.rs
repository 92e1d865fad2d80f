//! Arithmetic as XPath has it: exact on decimals, and in floating point as soon as one operand is.

use std::cmp::Ordering;

use absorb_kb::Interrupt;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::Computed;
use crate::map::{Density, Space, Value};

/// A number of so many bits can still be read back from its literal.
const MAX_BITS: u64 = 1_900;
/// The places to which a quotient of decimals is rounded, if it is no decimal itself.
const QUOTIENT_PLACES: u32 = 18;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Remainder,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rounding {
    HalfUp,
    HalfToEven,
}

fn too_large() -> Interrupt {
    Interrupt::Limit(format!("a rule computes a number of more than {MAX_BITS} bits"))
}

fn exact(number: BigRational) -> Computed {
    match number.numer().bits() + number.denom().bits() > MAX_BITS {
        true => Err(too_large()),
        false => Ok(Some(Value::number(number))),
    }
}

pub fn integer(number: impl Into<BigInt>) -> Value {
    Value::number(BigRational::from_integer(number.into()))
}

fn floating(number: f64, space: Space) -> Value {
    let bits = match space {
        _ if number.is_nan() => return Value::Discrete(space, *space.ordinals().end()),
        Space::Float => (number.abs() as f32).to_bits().into(),
        _ => number.abs().to_bits() as i64,
    };
    Value::Discrete(space, if number.is_sign_negative() { !bits } else { bits })
}

/// The nearest double to any number.
pub fn to_double(value: &Value) -> Option<f64> {
    let (space, ordinal) = match *value {
        Value::Number(ref number, _) => return number.to_f64(),
        Value::Discrete(space @ (Space::Float | Space::Double), ordinal) => (space, ordinal),
        _ => return None,
    };
    let (sign, bits) = if ordinal < 0 { (-1.0, !ordinal) } else { (1.0, ordinal) };
    Some(
        sign * if space == Space::Float {
            f32::from_bits(bits as u32).into()
        } else {
            f64::from_bits(bits as u64)
        },
    )
}

/// Two numbers in the wider of their floating-point types.
fn promoted(first: &Value, second: &Value) -> Option<(f64, f64, Space)> {
    let (one, other) = (to_double(first)?, to_double(second)?);
    Some(match [first.space(), second.space()].contains(&Space::Double) {
        true => (one, other, Space::Double),
        false => ((one as f32).into(), (other as f32).into(), Space::Float),
    })
}

/// The order of two numbers; none if either is `NaN` or no number.
pub fn compare(first: &Value, second: &Value) -> Option<Ordering> {
    match (first, second) {
        (Value::Number(one, _), Value::Number(other, _)) => Some(one.cmp(other)),
        _ => promoted(first, second).and_then(|(one, other, _)| one.partial_cmp(&other)),
    }
}

/// Applies `operation` from left to right.
pub fn fold(operation: Operation, operands: &[&Value]) -> Computed {
    let first = to_double(operands[0]).map(|_| operands[0].clone());
    operands[1..]
        .iter()
        .try_fold(first, |result, next| result.map_or(Ok(None), |it| apply(operation, &it, next)))
}

fn apply(operation: Operation, first: &Value, second: &Value) -> Computed {
    if let (Value::Number(one, density), Value::Number(other, other_density)) = (first, second) {
        return match operation {
            Operation::Add => exact(one + other),
            Operation::Subtract => exact(one - other),
            Operation::Multiply => exact(one * other),
            _ if other.is_zero() => Ok(None),
            Operation::Divide => quotient(one / other, *density.max(other_density)),
            Operation::Quotient => exact((one / other).trunc()),
            Operation::Remainder => exact(one % other),
        };
    }
    let Some((one, other, space)) = promoted(first, second) else { return Ok(None) };
    let result = match operation {
        Operation::Add => one + other,
        Operation::Subtract => one - other,
        Operation::Multiply => one * other,
        Operation::Divide => one / other,
        Operation::Quotient => return BigRational::from_float((one / other).trunc()).map_or(Ok(None), exact),
        Operation::Remainder => one % other,
    };
    Ok(Some(floating(result, space)))
}

/// Decimals give a decimal, or a property with that range could not take the result.
fn quotient(number: BigRational, operands: Density) -> Computed {
    Ok(match exact(number)? {
        Some(Value::Number(number, Density::Rational)) if operands <= Density::Decimal => {
            let scale = BigInt::from(10).pow(QUOTIENT_PLACES);
            return exact((number * &scale).round() / scale);
        }
        other => other,
    })
}

/// Exact for an exact base and an integer exponent, and otherwise a double.
pub fn power(base: &Value, exponent: &Value) -> Computed {
    let (Value::Number(number, density), Value::Number(whole, Density::Integer)) = (base, exponent) else {
        let operands = to_double(base).zip(to_double(exponent));
        return Ok(operands.map(|(base, exponent)| floating(base.powf(exponent), Space::Double)));
    };
    let is_even = !whole.numer().bit(0);
    if number.is_zero() && !whole.is_zero() {
        return Ok(whole.is_positive().then(|| base.clone()));
    }
    if number.abs().is_one() {
        return exact(if is_even { number.abs() } else { number.clone() });
    }
    let times = whole.to_i32().filter(|it| u64::from(it.unsigned_abs()) <= MAX_BITS).ok_or_else(too_large)?;
    quotient(number.pow(times), *density)
}

/// Applies to a number the function for its kind.
pub fn map(
    value: &Value,
    on_exact: impl Fn(BigRational) -> BigRational,
    on_floating: impl Fn(f64) -> f64,
) -> Computed {
    match value {
        Value::Number(number, _) => exact(on_exact(number.clone())),
        _ => Ok(to_double(value).map(|number| floating(on_floating(number), value.space()))),
    }
}

pub fn round(value: &Value, rounding: Rounding) -> Computed {
    let on_exact = |number: BigRational| {
        let raised = number + BigRational::new(1.into(), 2.into());
        let goes_down = rounding == Rounding::HalfToEven && raised.is_integer() && raised.numer().bit(0);
        raised.floor() - BigInt::from(u8::from(goes_down))
    };
    map(value, on_exact, |number| match rounding {
        Rounding::HalfUp if number.fract() == -0.5 => number.ceil(),
        Rounding::HalfUp => number.round(),
        Rounding::HalfToEven => number.round_ties_even(),
    })
}

/// A function whose result is a double, whatever the number.
pub fn approximate(value: &Value, function: fn(f64) -> f64) -> Computed {
    Ok(to_double(value).map(|number| floating(function(number), Space::Double)))
}
