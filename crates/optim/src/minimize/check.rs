//! Holds a caller's subgradients to the differences of the values.

use rand::RngExt;

use super::oracle::{Calcfg, Constraints, Functions, Oracle};
use super::{Conditions, check_start};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::memory;
use crate::base::random::stream;
use crate::ralg::Stop;

/// The check is made about this far from the point given, which is often on a kink or has terms that vanish.
const OFFSET: f64 = 1e-3;
/// An entry is wrong if it fails at both. The longer one forgives noise in the values.
const STEPS: [f64; 2] = [1e-6, 1e-4];
/// The share by which an entry may be off.
const SLACK: f64 = 1e-3;
/// The error of a value, as a share of it.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

/// An entry of a subgradient that the values contradict.
pub(super) struct Mismatch {
    row: usize,
    variable: usize,
    given: f64,
    measured: f64,
}

/// Compares the subgradients near `x` with differences. The error names the first entry that is wrong.
pub fn check_subgradient(conditions: &Conditions, calcfg: Calcfg, constraints: Constraints, x: &[f64]) -> Result<()> {
    check_start(x)?;
    conditions.validate(x.len())?;
    let unlimited = Conditions { max_calls: i64::MAX, time_limit: f64::INFINITY, ..conditions.clone() };
    let functions = Functions { calcfg, constraints, interrupt: &mut || false };
    let mut oracle = Oracle::new(x.len(), functions, &unlimited)?;
    let mut room = memory::filled([0.0; 2], 1 + conditions.constraints(), "the differences")?;
    match find_mismatch(&mut oracle, &mut memory::copied(x, "a point")?, &mut room) {
        Ok(None) => Ok(()),
        Ok(Some(Mismatch { row, variable, given, measured })) => {
            let whose = row.checked_sub(1).map_or("the function".into(), |k| format!("constraint {k}"));
            Err(Error::argument(format!(
                "the subgradient of {whose} is wrong near x: its entry for x[{variable}] is {given:.6e}, but the \
                 values change at the rate {measured:.6e}"
            )))
        }
        Err(Stop::NotFinite) => {
            Err(Error::new(ErrorKind::NotFinite, "a value near x is NaN or infinite; check at another point"))
        }
        Err(_) => Err(Error::new(ErrorKind::Callback, "a callback stopped the check of the subgradient")),
    }
}

/// An entry is right if it lies between the differences to the two sides, as it does at a kink too.
/// `rates` is room for those, row by row. `x` is moved a little.
pub(super) fn find_mismatch(
    oracle: &mut Oracle,
    x: &mut [f64],
    rates: &mut [[f64; 2]],
) -> std::result::Result<Option<Mismatch>, Stop> {
    let (conditions, mut stream) = (oracle.conditions, stream(0, 0));
    let wanted = [!conditions.differences, !conditions.constraint_differences && rates.len() > 1];
    let rows = usize::from(!wanted[0])..if wanted[1] { rates.len() } else { 1 };
    if rows.is_empty() {
        return Ok(None);
    }
    conditions.confine(x);
    for (i, x) in x.iter_mut().enumerate() {
        let offset = OFFSET * conditions.scale(i, *x) * stream.random_range(0.5..1.0);
        *x += if *x + 2.0 * offset <= conditions.range(i)[1] { offset } else { -offset };
    }
    if !oracle.visit(x)? {
        return Err(Stop::NotFinite);
    }
    for variable in 0..x.len() {
        let (at, [low, high]) = (oracle.here.x[variable], conditions.range(variable));
        let mut mismatch = None;
        for step in STEPS.map(|step| step * conditions.scale(variable, at)) {
            let sides = [(at - step).max(low), (at + step).min(high)];
            if sides.contains(&at) {
                continue;
            }
            for (side, x) in sides.into_iter().enumerate() {
                oracle.evaluate_beside(variable, x, wanted)?;
                for row in rows.clone() {
                    rates[row][side] = (oracle.beside.values[row] - oracle.here.values[row]) / (x - at);
                }
            }
            mismatch = rows.clone().find_map(|row| {
                let ([left, right], given) = (rates[row], oracle.here.row(row)[variable]);
                let slack = SLACK * left.abs().max(right.abs()) + ROUNDING * oracle.here.values[row].abs() / step;
                let fits = (left.min(right) - slack..=left.max(right) + slack).contains(&given);
                let measured = (left + right) / 2.0;
                (measured.is_finite() && !fits).then_some(Mismatch { row, variable, given, measured })
            });
            if mismatch.is_none() {
                break;
            }
        }
        if mismatch.is_some() {
            return Ok(mismatch);
        }
    }
    Ok(None)
}
