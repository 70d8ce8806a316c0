//! The units that a table or a flag may name.

use std::collections::HashMap;
use std::sync::LazyLock;

use Kind::{Length, Weight};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Length,
    Weight,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    pub symbol: &'static str,
    pub kind: Kind,
    /// In micrometres or in grams.
    pub scale: f64,
}

/// Each unit's spellings, of which the first is its symbol.
const UNITS: [(&str, Kind, f64); 15] = [
    ("µm μm um", Length, 1.0),
    ("mm мм mms millimetre millimetres millimeter millimeters milimetros 毫米 ミリ ㎜", Length, 1e3),
    ("cm см cms centimetre centimetres centimeter centimeters centimetros zentimeter 厘米 公分 センチ ㎝", Length, 1e4),
    ("dm дм", Length, 1e5),
    ("m м mtr mtrs metre metres meter meters metros metri 米", Length, 1e6),
    ("in \" ″ ” “ '' ’’ ins inch inches zoll pouces pulgadas pulg дюйм 英寸", Length, 25_400.0),
    ("ft ' ′ ’ foot feet 英尺", Length, 304_800.0),
    ("yd yds yard yards", Length, 914_400.0),
    ("kg кг kgs kgm kilo kilos kilogram kilograms kilogramm kilogrammes 千克 公斤 キロ ㎏", Weight, 1e3),
    ("g г гр gm gms gram grams gramm grammes gramos 克", Weight, 1.0),
    ("t т mt tonne tonnes tonnen ton tons тонн 吨", Weight, 1e6),
    ("lb lbs pound pounds libras 磅", Weight, 453.592_37),
    ("oz ounce ounces", Weight, 28.349_523_125),
    ("n", Weight, 1e3 / 9.806_65),
    ("kn", Weight, 1e6 / 9.806_65),
];

static SPELLINGS: LazyLock<HashMap<&str, Unit>> = LazyLock::new(|| {
    let entries = UNITS.iter().flat_map(|&(spellings, kind, scale)| {
        let symbol = spellings.split(' ').next().unwrap_or(spellings);
        spellings.split(' ').map(move |spelling| (spelling, Unit { symbol, kind, scale }))
    });
    entries.collect()
});

impl Unit {
    pub const METRE: Self = Self { symbol: "m", kind: Length, scale: 1e6 };
    pub const INCH: Self = Self { symbol: "in", kind: Length, scale: 25_400.0 };

    pub fn named(text: &str) -> Option<Self> {
        let word = text.trim_matches(['(', ')', '[', ']', '.', ' ']);
        SPELLINGS.get(word).or_else(|| SPELLINGS.get(word.to_lowercase().as_str())).copied()
    }

    pub fn smallest(units: impl Iterator<Item = Self>) -> Option<Self> {
        units.min_by(|a, b| a.scale.total_cmp(&b.scale))
    }

    /// An amount in this unit, expressed in `target`.
    pub fn convert(self, amount: f64, target: Self) -> f64 {
        if self == target { amount } else { as_typed(amount * self.scale / target.scale) }
    }
}

/// Drops rounding noise, so that 1.1 m is the 1100 mm that a person would type.
pub fn as_typed(value: f64) -> f64 {
    format!("{value:.14e}").parse().unwrap_or(value)
}
