//! The record against time, as SVG. Time is logarithmic, since a search gains the most at its beginning.

use std::fmt::Write;

use anyhow::Result;
use boxpack_problem::spec::Spec;
use boxpack_search::solution::Solution;
use html_escape::encode_text;

use super::Record;
use crate::words::{self, counted, number, score_word};

const SIZE: [f64; 2] = [760.0, 440.0];
/// The plot's left and right edges, and its lower and upper ones.
const ACROSS: [f64; 2] = [130.0, 730.0];
const UP: [f64; 2] = [385.0, 70.0];
const STYLE: &str = "text{font:13px sans-serif;fill:#222}.title{font-size:16px;font-weight:bold}.grid{stroke:#ddd}\
    .record{fill:none;stroke:#1764ab;stroke-width:2}circle{fill:#1764ab}.bound{stroke:#b3421a;stroke-dasharray:6 4}";

/// Round numbers at equal steps, from under `least` to over `most`.
fn ticks(least: f64, most: f64) -> Vec<f64> {
    // Labels have six digits, which must tell the ticks apart.
    let span = (most - least).max(1e-3 * least.abs().max(most.abs()));
    let rough = if span > 1e-300 { span / 6.0 } else { 1.0 };
    let power = 10_f64.powf(rough.log10().floor());
    let step =
        [1.0, 2.0, 5.0].map(|digit| digit * power).into_iter().find(|&step| step >= rough).unwrap_or(10.0 * power);
    let first = (least / step - 0.01).floor().max(if least >= 0.0 { 0.0 } else { f64::NEG_INFINITY });
    let steps = ((most / step + 0.01).ceil() - first).clamp(1.0, 10.0);
    (0..=steps as u32).map(|at| (first + f64::from(at)) * step).collect()
}

fn between([from, to]: [f64; 2], share: f64) -> f64 {
    from + share * (to - from)
}

pub(super) fn draw(records: &[Record], spec: &Spec, solution: &Solution) -> Result<String> {
    let ([width, height], word) = (SIZE, score_word(spec));
    let score = |value: f64| encode_text(&words::score(value, spec)).into_owned();
    let mut svg = String::new();
    writeln!(
        svg,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#
    )?;
    writeln!(svg, r#"<style>{STYLE}</style><rect width="{width}" height="{height}" fill="white"/>"#)?;
    let mut title = records.last().map_or("No packing was found".into(), |best| {
        format!("Best {word}: {}, after {:.3} s", score(best.score), best.seconds)
    });
    title.extend(solution.bound().map(|bound| format!("; the bound is {}", score(bound))));
    writeln!(svg, r#"<text class="title" x="20" y="28">{title}</text>"#)?;
    if let Some(made) = solution.provenance() {
        let (ranks, threads) =
            (counted(made.ranks as u64, "rank", "ranks"), counted(made.threads as u64, "thread", "threads"));
        let starts = counted(solution.own.starts, "start", "starts");
        let (version, method, seed) = (&made.version, made.method, made.seed);
        writeln!(
            svg,
            r#"<text x="20" y="48">boxpack {version}, method {method}, seed {seed}: {starts} on {ranks} of {threads}</text>"#
        )?;
    }
    if let [first, .., last] | [first @ last] = records {
        let ([left, right], [bottom, top]) = (ACROSS, UP);
        let end = solution.own.seconds.max(last.seconds).max(1e-6);
        let decades = [first.seconds.max(1e-6).log10().floor(), end.log10().floor() + 1.0];
        let x = |seconds: f64| between(ACROSS, (seconds.max(1e-6).log10() - decades[0]) / (decades[1] - decades[0]));
        let ticks = ticks(first.score.min(last.score), first.score.max(last.score));
        let (least, most) = (ticks[0], ticks[ticks.len() - 1]);
        let y = |score: f64| between(UP, (score - least) / (most - least));
        for decade in decades[0] as i32..=decades[1] as i32 {
            let (x, label) = (x(10_f64.powi(decade)), number(10_f64.powi(decade)));
            write!(svg, r#"<path class="grid" d="M{x:.1} {top}V{bottom}"/>"#)?;
            writeln!(svg, r#"<text x="{x:.1}" y="{}" text-anchor="middle">{label}</text>"#, bottom + 20.0)?;
        }
        writeln!(
            svg,
            r#"<text x="{}" y="{}" text-anchor="middle">seconds</text>"#,
            between(ACROSS, 0.5),
            bottom + 42.0
        )?;
        for &tick in &ticks {
            let (y, label) = (y(tick), score(tick));
            write!(svg, r#"<path class="grid" d="M{left} {y:.1}H{right}"/>"#)?;
            writeln!(svg, r#"<text x="{}" y="{:.1}" text-anchor="end">{label}</text>"#, left - 8.0, y + 4.0)?;
        }
        if let Some(y) = solution.bound().filter(|bound| (least..=most).contains(bound)).map(y) {
            write!(svg, r#"<path class="bound" d="M{left} {y:.1}H{right}"/>"#)?;
            writeln!(svg, r#"<text x="{}" y="{:.1}">bound</text>"#, left + 6.0, y - 5.0)?;
        }
        write!(svg, r#"<path class="record" d="M{:.1} {:.1}"#, x(first.seconds), y(first.score))?;
        records[1..].iter().try_for_each(|record| write!(svg, "H{:.1}V{:.1}", x(record.seconds), y(record.score)))?;
        writeln!(svg, r#"H{:.1}"/>"#, x(end))?;
        for Record { score: value, seconds, strategy } in records {
            let by = strategy.as_ref().map_or(String::new(), |strategy| format!(", by {strategy}"));
            let (x, y, value) = (x(*seconds), y(*value), score(*value));
            writeln!(
                svg,
                r#"<circle cx="{x:.1}" cy="{y:.1}" r="3"><title>{value} after {seconds:.3} s{by}</title></circle>"#
            )?;
        }
    }
    Ok(svg + "</svg>\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_enclose_any_range_and_have_labels_of_their_own() {
        assert_eq!(ticks(12.0, 37.0), [10.0, 15.0, 20.0, 25.0, 30.0, 35.0, 40.0]);
        for (least, most) in [(0.0, 0.0), (3.0, 3.0), (-7.5, -7.5), (-1.0, 1e9), (1e-30, 2e-30), (1e7, 1e7 + 1e-3)] {
            let ticks = ticks(least, most);
            assert!(ticks[0] <= least && most < ticks[ticks.len() - 1], "{ticks:?}");
            assert!(ticks.windows(2).all(|pair| number(pair[0]) != number(pair[1])), "{ticks:?}");
        }
    }
}
