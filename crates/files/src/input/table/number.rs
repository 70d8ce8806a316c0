//! Numbers as spreadsheets write them: with either decimal mark, and with thousands grouped.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// What a cell's text can mean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reading {
    /// The same under either mark, such as `1200`.
    Plain(f64),
    /// A number under one mark only, such as `1,5`.
    Only(DecimalMark, f64),
    /// Two different numbers, such as `1,234`.
    Either { point: f64, comma: f64 },
}

impl Reading {
    pub fn of(text: &str) -> Option<Self> {
        if text.bytes().all(|byte| byte.is_ascii_digit()) {
            return text.parse().ok().map(Self::Plain);
        }
        match (parse(text, '.', ','), parse(text, ',', '.')) {
            (Some(point), Some(comma)) if point == comma => Some(Self::Plain(point)),
            (Some(point), Some(comma)) => Some(Self::Either { point, comma }),
            (Some(point), None) => Some(Self::Only(DecimalMark::Point, point)),
            (None, comma) => comma.map(|comma| Self::Only(DecimalMark::Comma, comma)),
        }
    }
}

/// Splits `12 mm` into its number and what follows.
pub fn split_suffix(text: &str) -> (&str, &str) {
    let end = text.rfind(|mark: char| mark.is_ascii_digit()).map_or(0, |last| last + 1);
    let end = end + usize::from(&text[end..] == ".");
    (&text[..end], text[end..].trim())
}

fn parse(text: &str, decimal: char, thousands: char) -> Option<f64> {
    let (sign, text) = match text.strip_prefix(['-', '−']) {
        Some(rest) => ("-", rest),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    };
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once(decimal).unwrap_or((mantissa, ""));
    let is_separator = |mark: char| mark == thousands || mark.is_whitespace() || mark == '\'' || mark == '’';
    let mut groups = whole.split(is_separator);
    let first = groups.next()?;
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3)
        && mantissa == text;
    if first != whole && !is_grouped {
        return None;
    }
    let whole = whole.replace(is_separator, "");
    let is_digits = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
    is_digits.then(|| format!("{sign}{whole}.{fraction}e{exponent}").parse().ok())?
}

#[cfg(test)]
mod tests {
    use super::DecimalMark::{Comma, Point};
    use super::Reading::{Either, Only, Plain};
    use super::*;

    #[test]
    fn a_number_has_the_readings_that_its_marks_allow() {
        let cases = [
            ("1200", Plain(1200.0)),
            ("1\u{a0}200", Plain(1200.0)),
            ("1'200", Plain(1200.0)),
            ("−2", Plain(-2.0)),
            ("1.5", Only(Point, 1.5)),
            (".5", Only(Point, 0.5)),
            ("0,125", Only(Comma, 0.125)),
            ("1234,567", Only(Comma, 1234.567)),
            ("1,234,567", Only(Point, 1_234_567.0)),
            ("1.234,5", Only(Comma, 1234.5)),
            ("1,250E+03", Only(Comma, 1250.0)),
            ("1,234", Either { point: 1234.0, comma: 1.234 }),
            ("12.500", Either { point: 12.5, comma: 12_500.0 }),
        ];
        for (text, reading) in cases {
            assert_eq!(Reading::of(text), Some(reading), "{text}");
        }
    }

    #[test]
    fn other_text_is_no_number() {
        for text in ["", ".", "-", "1 2", "1,2,3", "01.02.2024", "1/2", "8x25", "nan", "inf", "1e", "--1", "1-2"] {
            assert_eq!(Reading::of(text), None, "{text}");
        }
    }
}
