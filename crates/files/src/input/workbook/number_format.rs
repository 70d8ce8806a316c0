//! The unit that a cell's number format shows, as `0.0 "t"` does.

use super::super::table::units::Unit;
use super::super::table::{Reading, split_suffix};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shown {
    pub symbol: &'static str,
    /// How often the stored number is divided by 1000 to be shown.
    pub thousands: u8,
}

impl Shown {
    /// From one of Excel's format codes. Its first section speaks for all, since they show one quantity.
    pub fn of_code(code: &str) -> Option<Self> {
        let (mut literal, mut thousands, mut marks) = (String::new(), 0_u8, code.chars());
        while let Some(mark) = marks.next() {
            match mark {
                ';' => break,
                '"' => literal.extend(marks.by_ref().take_while(|&mark| mark != '"')),
                '\\' => literal.extend(marks.next()),
                '_' | '*' => drop(marks.next()),
                '[' => {
                    // `[$kg]` and `[$kg-407]` show their text as a currency.
                    let inner: String = marks.by_ref().take_while(|&mark| mark != ']').collect();
                    literal.extend(inner.strip_prefix('$').and_then(|text| text.split('-').next()));
                }
                '0' | '#' | '?' => thousands = 0,
                ',' => thousands = thousands.saturating_add(1),
                'G' | 'g' if marks.as_str().get(..6).is_some_and(|rest| rest.eq_ignore_ascii_case("eneral")) => {
                    marks.nth(5);
                }
                '.' | '/' => {}
                _ => literal.push(mark),
            }
        }
        Some(Self { symbol: Unit::named(literal.trim())?.symbol, thousands })
    }

    /// From a cell's text as it was last shown.
    pub fn of_text(text: &str, value: f64) -> Option<Self> {
        let (digits, suffix) = split_suffix(text);
        let symbol = Unit::named(suffix)?.symbol;
        let readings = match Reading::of(digits.trim()) {
            Some(Reading::Plain(shown) | Reading::Only(_, shown)) => [shown; 2],
            Some(Reading::Either { point, comma }) => [point, comma],
            None => [value; 2],
        };
        let formats = (0..3).map(|thousands| Self { symbol, thousands });
        formats.into_iter().find(|format| readings.iter().any(|shown| (format.number(value) - shown).abs() <= 0.5))
    }

    pub fn number(self, stored: f64) -> f64 {
        stored / 1000_f64.powi(self.thousands.into())
    }
}

#[cfg(test)]
mod tests {
    use super::Shown;

    #[test]
    fn a_format_shows_a_unit_or_none() {
        let shown = |symbol, thousands| Some(Shown { symbol, thousands });
        for (code, expected) in [
            (r#"#,##0.0" kg""#, shown("kg", 0)),
            (r"0\ \c\m_);[Red]\-0", shown("cm", 0)),
            (r#"General\""#, shown("in", 0)),
            (r#"# ?/?" in""#, shown("in", 0)),
            ("0.00 [$lbs-409]", shown("lb", 0)),
            (r#"[>=1000]0.0," t";0" kg""#, shown("t", 1)),
            (r#"0.00" m³""#, None),
            (r#"0" pcs""#, None),
            ("#,##0.00 [$€-407]", None),
            ("General", None),
        ] {
            assert_eq!(Shown::of_code(code), expected, "{code}");
        }
        assert_eq!(Shown::of_text("1,5 t", 1.52), shown("t", 0));
        assert_eq!(Shown::of_text("1,5 t", 1520.0), shown("t", 1));
        assert_eq!(Shown::of_text("1.520 kg", 1520.0), shown("kg", 0));
    }
}
