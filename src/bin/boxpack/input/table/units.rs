//! The units that a table may name.

#[derive(Clone, Copy, PartialEq)]
pub struct Unit {
    pub symbol: &'static str,
    /// `None` for a unit of weight. Weights share a column and only their ratios count, so none is converted.
    pub micrometres: Option<f64>,
}

/// Each unit's spellings, of which the first is its symbol.
const UNITS: [(&str, Option<f64>); 15] = [
    ("µm μm um", Some(1.0)),
    ("mm мм millimetre millimetres millimeter millimeters", Some(1e3)),
    ("cm см centimetre centimetres centimeter centimeters", Some(1e4)),
    ("dm дм", Some(1e5)),
    ("m м metre metres meter meters", Some(1e6)),
    ("in \" ″ inch inches", Some(25_400.0)),
    ("ft foot feet", Some(304_800.0)),
    ("yd yard yards", Some(914_400.0)),
    ("kg кг kgs kilogram kilograms", None),
    ("g г gram grams", None),
    ("t т tonne tonnes ton tons", None),
    ("lb lbs pound pounds", None),
    ("oz", None),
    ("n", None),
    ("kn", None),
];

impl Unit {
    pub fn named(text: &str) -> Option<Self> {
        let word = text.trim_matches(['(', ')', '[', ']', '.', ' ']).to_lowercase();
        let &(spellings, micrometres) = UNITS.iter().find(|unit| unit.0.split(' ').any(|known| known == word))?;
        Some(Self { symbol: spellings.split(' ').next()?, micrometres })
    }

    /// A length in this unit, expressed in `target`.
    pub fn convert(self, length: f64, target: Self) -> f64 {
        match (self.micrometres, target.micrometres) {
            (Some(from), Some(to)) if from != to => {
                // Rounded, so that 1.1 m is the 1100 mm that a person would type.
                let converted = length * from / to;
                format!("{converted:.14e}").parse().unwrap_or(converted)
            }
            _ => length,
        }
    }
}
