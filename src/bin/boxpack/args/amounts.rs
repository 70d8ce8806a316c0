//! Lengths, volumes and times as people type them in flags: `5mm`, `1200x800x1000`, `2m3`, `90s`.

use anyhow::{Context, Result, bail, ensure};

use crate::input::spec::Quantity;
use crate::input::table::units::{Kind, Unit};

const SECONDS: [(&str, f64); 5] = [
    ("ms", 1e-3),
    ("s sec secs second seconds", 1.0),
    ("m min mins minute minutes", 60.0),
    ("h hr hour hours", 3600.0),
    ("d day days", 86_400.0),
];

/// A length, or a power of one. Without a unit it is in that of the problem.
#[derive(Clone, Copy)]
pub struct Length {
    value: f64,
    unit: Option<Unit>,
    power: usize,
}

/// One entry per axis, or one for all. `None` leaves an axis free.
pub type Lengths = Vec<Option<Length>>;

impl Length {
    /// The number in the problem's `unit`.
    pub fn in_unit(self, unit: Option<&str>) -> Result<f64> {
        match (self.unit, unit.and_then(Unit::named)) {
            (None, _) => Ok(self.value),
            (Some(own), Some(target)) => Ok((0..self.power).fold(self.value, |value, _| own.convert(value, target))),
            (Some(own), None) => {
                bail!("it is in {0}, but the boxes have no unit; name theirs, as with --unit {0}", own.symbol)
            }
        }
    }

    /// Like [`Self::in_unit`], for a volume of `dim` axes.
    pub fn volume_in_unit(self, unit: Option<&str>, dim: usize) -> Result<f64> {
        ensure!(self.unit.is_none() || self.power == dim, "its unit must be like m{dim}, for {dim} axes");
        self.in_unit(unit)
    }
}

fn length(text: &str) -> Option<Length> {
    let text = text.trim();
    if let Ok(value) = text.parse() {
        return Some(Length { value, unit: None, power: 1 });
    }
    let (digits, suffix) = text.split_at(text.rfind(|mark: char| mark.is_ascii_digit())? + 1);
    let unit = Unit::named(suffix).filter(|unit| unit.kind == Kind::Length)?;
    Some(Length { value: digits.parse().ok()?, unit: Some(unit), power: 1 })
}

pub fn gap(text: &str) -> Result<Length> {
    let gap = length(text).context("it must be a length such as 2.5 or 5mm, with a point as the decimal mark")?;
    Quantity::Gap.check(gap.value).map(|_| gap)
}

pub fn pair_gap(text: &str) -> Result<(usize, usize, Length)> {
    let [i, j, length] = text.split(',').collect::<Vec<_>>()[..] else { bail!("it must be like 0,3,2.5") };
    let index = |text: &str| text.trim().parse().context("a box's number must be whole, from 0");
    Ok((index(i)?, index(j)?, gap(length)?))
}

pub fn per_axis(text: &str) -> Result<Lengths> {
    const TIMES: [char; 4] = ['x', 'X', '×', '*'];
    let entry = |entry: &str| match entry.trim().to_lowercase().as_str() {
        "free" | "null" => Ok(None),
        entry => {
            length(entry).map(Some).context("each entry must be a length or free, as in 1200,800,free or 120x80x100cm")
        }
    };
    if !text.contains(TIMES) {
        return text.split(',').map(entry).collect();
    }
    let mut lengths: Lengths = text.split(TIMES).map(entry).collect::<Result<_>>()?;
    // A unit at the end alone is that of them all.
    let mut given = lengths.iter_mut().flatten().collect::<Vec<_>>();
    if let [before @ .., last] = &mut given[..]
        && before.iter().all(|length| length.unit.is_none())
    {
        before.iter_mut().for_each(|length| length.unit = last.unit);
    }
    Ok(lengths)
}

pub fn volume(text: &str) -> Result<Length> {
    let in_power = |(marks, power): ([char; 2], usize)| {
        let length = length(text.trim().strip_suffix(marks)?.trim_end_matches('^'))?;
        length.unit.map(|_| Length { power, ..length })
    };
    let found = [(['2', '²'], 2), (['3', '³'], 3)].into_iter().find_map(in_power).or_else(|| length(text));
    found.context("it must be a volume such as 4368 or 1.5m3")
}

pub fn seconds(text: &str) -> Result<f64> {
    let in_parts = || {
        let (mut rest, mut seconds) = (text.trim(), None);
        while !rest.is_empty() {
            let (digits, after) = rest.split_at(rest.find(char::is_alphabetic)?);
            let (word, after) = after.split_at(after.find(|mark: char| !mark.is_alphabetic()).unwrap_or(after.len()));
            let unit = SECONDS.iter().find(|unit| unit.0.split(' ').any(|known| known.eq_ignore_ascii_case(word)))?;
            *seconds.get_or_insert(0.0) += digits.trim().parse::<f64>().ok()? * unit.1;
            rest = after;
        }
        seconds
    };
    text.parse().ok().or_else(in_parts).context("it must be seconds, inf, or a time such as 90s, 2m or 1h30m")
}
