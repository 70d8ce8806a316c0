//! Lengths, weights, volumes and times as people type them in flags: `5mm`, `1200x800x1000`, `2m3`, `90s`.

use anyhow::{Context, Result, bail, ensure};
use boxpack::{MAX_BOXES, Objective};

use boxpack_files::input::table::units::{Kind, Unit};
use boxpack_problem::spec::{FreeAxes, Quantity, Spec};

const SECONDS: [(&str, f64); 5] = [
    ("ms", 1e-3),
    ("s sec secs second seconds", 1.0),
    ("m min mins minute minutes", 60.0),
    ("h hr hour hours", 3600.0),
    ("d day days", 86_400.0),
];

/// A weight, a length, or a power of one. Without a unit it is in that of the problem.
#[derive(Clone, Copy)]
pub struct Amount {
    value: f64,
    unit: Option<Unit>,
    power: usize,
}

/// One entry per axis, or one for all. `None` leaves an axis free.
pub type Lengths = Vec<Option<Amount>>;

impl Amount {
    pub fn new(value: f64, unit: Option<Unit>) -> Self {
        Self { value, unit, power: 1 }
    }

    /// The number in the problem's `unit`.
    pub fn in_unit(self, unit: Option<&str>) -> Result<f64> {
        match (self.unit, unit.and_then(Unit::named)) {
            (None, _) => Ok(self.value),
            (Some(own), Some(target)) => Ok((0..self.power).fold(self.value, |value, _| own.convert(value, target))),
            (Some(own), None) => {
                let what = if own.kind == Kind::Weight { "weights" } else { "boxes" };
                bail!("it is in {0}, but the {what} have no unit; name theirs, as with --unit {0}", own.symbol)
            }
        }
    }

    /// The number as a score of the problem's objective.
    pub fn score_of(self, spec: &Spec) -> Result<f64> {
        let power = match spec.objective {
            Objective::Clearance | Objective::Links => 1,
            Objective::Containers => 0,
            Objective::Value if spec.items.iter().any(|item| item.value.is_some()) => 0,
            _ => spec.dim(),
        };
        ensure!(self.unit.is_none() || power > 0, "a cost or a value has no unit");
        ensure!(self.unit.is_none() || power > 1 || self.power == 1, "it must be a length");
        ensure!(self.unit.is_none() || self.power == power, "its unit must be like m{power}, for {power} axes");
        self.in_unit(spec.unit.as_deref())
    }
}

fn amount(text: &str, kind: Kind) -> Option<Amount> {
    let text = text.trim();
    if let Ok(value) = text.parse() {
        return Some(Amount::new(value, None));
    }
    let (digits, suffix) = text.split_at(text.rfind(|mark: char| mark.is_ascii_digit())? + 1);
    let unit = Unit::named(suffix).filter(|unit| unit.kind == kind)?;
    Some(Amount::new(digits.parse().ok()?, Some(unit)))
}

pub fn length(text: &str) -> Option<Amount> {
    amount(text, Kind::Length)
}

pub fn weight(text: &str) -> Result<Amount> {
    amount(text, Kind::Weight).context("it must be a weight such as 500 or 21.5t")
}

fn gap(text: &str) -> Result<Amount> {
    let gap = length(text).context("it must be a length such as 2.5 or 5mm, with a point as the decimal mark")?;
    Ok(Quantity::Gap.check(gap.value).map(|_| gap)?)
}

pub fn gaps(text: &str) -> Result<Lengths> {
    text.split(',').map(|entry| gap(entry).map(Some)).collect()
}

/// `0.75` or `75%`.
pub fn fraction(text: &str) -> Option<f64> {
    let (digits, whole) = text.trim().strip_suffix('%').map_or((text, 1.0), |digits| (digits, 100.0));
    digits.trim().parse::<f64>().map(|share| share / whole).ok()
}

pub fn share(text: &str) -> Result<f64> {
    let share = fraction(text).filter(|&share| share == 0.0 || (0.5..=1.0).contains(&share));
    share.context("it must be a share from 0.5 to 1, as in 0.75 or 75%, or 0 for none")
}

fn index(text: &str) -> Result<usize> {
    text.trim().parse().context("a box's number must be whole, from 0")
}

pub fn link(text: &str) -> Result<(usize, usize, f64)> {
    match text.split(',').collect::<Vec<_>>()[..] {
        [i, j] => Ok((index(i)?, index(j)?, 1.0)),
        [i, j, weight] => Ok((index(i)?, index(j)?, weight.trim().parse().context("its weight must be a number")?)),
        _ => bail!("it must be like 0,3 or 0,3,2.5"),
    }
}

pub fn place(text: &str) -> Result<(usize, Lengths)> {
    let (number, corner) = text.split_once(':').context("it must be a box and its corner, as in 3:100,free,0")?;
    Ok((index(number)?, per_axis(corner)?))
}

pub fn zone(text: &str) -> Result<(Lengths, Lengths)> {
    let (corner, size) = text.split_once(':').context("it must be a corner and a size, as in 0,0,90:15x15x10")?;
    Ok((per_axis(corner)?, per_axis(size)?))
}

pub fn pair_gap(text: &str) -> Result<(usize, usize, Amount)> {
    let [i, j, length] = text.split(',').collect::<Vec<_>>()[..] else { bail!("it must be like 0,3,2.5") };
    Ok((index(i)?, index(j)?, gap(length)?))
}

pub fn apart(text: &str) -> Result<([String; 2], Option<Amount>)> {
    let entries = Vec::from_iter(text.split(',').map(str::trim));
    ensure!(
        matches!(entries.len(), 2 | 3) && !entries.contains(&""),
        "it must be two classes and perhaps a gap, as in acid,food or acid,food,3m"
    );
    Ok(([entries[0].into(), entries[1].into()], entries.get(2).map(|length| gap(length)).transpose()?))
}

/// For each container up to the last that is named, how many of its boxes are loaded.
pub fn loaded(text: &str) -> Result<Vec<usize>> {
    let entry = |entry: &str| {
        let (numbers, boxes) = entry.split_once(':').map_or((entry, None), |(numbers, boxes)| (numbers, Some(boxes)));
        let (first, last) = numbers.split_once('-').unwrap_or((numbers, numbers));
        let [first, last] =
            [first, last].map(|own| own.trim().parse().ok().filter(|own| (1..=MAX_BOXES).contains(own)));
        let boxes = boxes.map_or(Some(usize::MAX), |boxes| boxes.trim().parse().ok());
        Some((first? - 1..last?, boxes?)).filter(|entry| !entry.0.is_empty())
    };
    let mut loaded = Vec::new();
    for own in text.split(',') {
        let (numbers, boxes) =
            entry(own).context("it must be containers from 1, each perhaps with its boxes so far, as in 1-3,4:40")?;
        loaded.resize(loaded.len().max(numbers.end), 0);
        loaded[numbers].fill(boxes);
    }
    Ok(loaded)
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

pub fn score(text: &str) -> Result<Amount> {
    let in_power = |(marks, power): ([char; 2], usize)| {
        let length = length(text.trim().strip_suffix(marks)?.trim_end_matches('^'))?;
        length.unit.map(|_| Amount { power, ..length })
    };
    let found = [(['2', '²'], 2), (['3', '³'], 3)].into_iter().find_map(in_power).or_else(|| length(text));
    found.context("it must be a score such as 4368, 1.5m3 or 20mm")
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

/// One entry per axis, in the problem's unit.
pub fn on_axes(given: &[Option<Amount>], spec: &Spec, flag: &'static str) -> Result<FreeAxes> {
    let (found, dim) = (given.len(), spec.dim());
    ensure!(
        found == 1 || found == dim,
        "{flag} has {found} entries; give one for all axes, or {dim}, with a point as the decimal mark"
    );
    let in_unit =
        |length: &Option<Amount>| length.map(|length| length.in_unit(spec.unit.as_deref())).transpose().context(flag);
    given.iter().cycle().take(dim).map(in_unit).collect()
}

pub fn every_axis(given: &[Option<Amount>], spec: &Spec, flag: &'static str) -> Result<Vec<f64>> {
    let lengths: Option<_> = on_axes(given, spec, flag)?.0.into_iter().collect();
    lengths.with_context(|| format!("{flag} cannot leave an axis free"))
}
