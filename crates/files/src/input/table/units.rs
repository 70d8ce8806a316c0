//! The units that a table or a flag may name.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::terms::folded;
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

/// Each unit's spellings without accents, of which the first is its symbol. `_` joins the words of a phrase.
const UNITS: [(&str, Kind, f64); 20] = [
    ("µm μm um micron microns", Length, 1.0),
    ("mm мм mms 毫米 ミリ ㎜", Length, 1e3),
    ("cm см cms 厘米 公分 センチ ㎝", Length, 1e4),
    ("dm дм", Length, 1e5),
    ("m м mtr mtrs mts 米", Length, 1e6),
    (
        "in \" ″ ” “ '' ’’ ins inch inches zoll pouce pouces pulgada pulgadas pulg pollici polegadas дюйм дюймы дюйми \
         дюймов дюймах 英寸 インチ",
        Length,
        25_400.0,
    ),
    ("ft ' ′ ’ foot feet fuß pieds piedi футы футах 英尺", Length, 304_800.0),
    ("yd yds yard yards", Length, 914_400.0),
    ("kg кг kgs kgm kgr kgf кгс kilo kilos 千克 公斤 キロ ㎏", Weight, 1e3),
    ("g г гр gm gms 克", Weight, 1.0),
    ("mg мг", Weight, 1e-3),
    (
        "t т mt tonne tonnes tonnen toneladas tonnellate тонн тонны тонни тоннах 吨 metric_ton metric_tons metric_tonnes",
        Weight,
        1e6,
    ),
    ("ton tons", Weight, 1e6),
    ("short_ton short_tons us_ton us_tons", Weight, 907_184.74),
    ("long_ton long_tons uk_ton uk_tons imperial_ton imperial_tons", Weight, 1_016_046.908_8),
    ("lb lbs lbf pound pounds libras livres libbre фунты фунтах 磅", Weight, 453.592_37),
    ("oz ounce ounces", Weight, 28.349_523_125),
    ("n newton newtons", Weight, 1e3 / 9.806_65),
    ("dan decanewton decanewtons", Weight, 1e4 / 9.806_65),
    ("kn кн kilonewton kilonewtons", Weight, 1e6 / 9.806_65),
];

/// Metric units in words are a prefix, a stem and an ending, as in `Zentimetern`.
const METRIC: [(&str, &[&str], &[&str]); 7] = [
    ("µm", &["micro", "mikro"], METRES),
    ("mm", &["milli", "mili", "милли", "мілі"], METRES),
    ("cm", &["centi", "zenti", "centy", "santi", "сенти", "санти"], METRES),
    ("dm", &["deci", "dezi", "деци"], METRES),
    ("m", &[""], METRES),
    ("g", &[""], GRAMS),
    ("kg", &["kilo", "chilo", "quilo", "кило", "кіло"], GRAMS),
];
const METRES: &[&str] = &["metr", "meter", "метр"];
const GRAMS: &[&str] = &["gram", "gramm", "грам", "грамм"];
const ENDINGS: [&str; 19] =
    ["", "s", "e", "es", "n", "en", "i", "o", "os", "as", "y", "ach", "ech", "а", "ы", "и", "ов", "ів", "ах"];

static SPELLINGS: LazyLock<HashMap<String, Unit>> = LazyLock::new(|| {
    let mut units = HashMap::new();
    for (spellings, kind, scale) in UNITS {
        let symbol = spellings.split(' ').next().unwrap_or(spellings);
        units.extend(spellings.split(' ').map(|spelling| (spelling.to_owned(), Unit { symbol, kind, scale })));
    }
    for (symbol, prefixes, stems) in METRIC {
        let unit = units[symbol];
        for (prefix, stem) in prefixes.iter().flat_map(|prefix| stems.iter().map(move |stem| (prefix, stem))) {
            let is_alike = |ending: &&str| ending.is_empty() || ending.is_ascii() == stem.is_ascii();
            units.extend(ENDINGS.into_iter().filter(is_alike).map(|ending| (format!("{prefix}{stem}{ending}"), unit)));
        }
    }
    units
});

impl Unit {
    pub const METRE: Self = Self { symbol: "m", kind: Length, scale: 1e6 };
    pub const INCH: Self = Self { symbol: "in", kind: Length, scale: 25_400.0 };
    pub const TONNE: Self = Self { symbol: "t", kind: Weight, scale: 1e6 };
    /// The word `ton`, which is a tonne unless a table's other units say otherwise.
    pub const TON: Self = Self { symbol: "ton", ..Self::TONNE };
    pub const SHORT_TON: Self = Self { symbol: "short_ton", kind: Weight, scale: 907_184.74 };

    /// The unit as a person types it: `cm`, `(C.M.)` or `short tons`.
    pub fn named(text: &str) -> Option<Self> {
        let word = text.trim_matches(['(', ')', '[', ']', '.', ' ']);
        let plainly = || Self::spelt(&folded(word).replace('.', "").replace([' ', '-'], "_"));
        Self::spelt(word).or_else(|| word.starts_with(char::is_alphabetic).then(plainly)?)
    }

    /// The unit with just this spelling.
    pub(super) fn spelt(word: &str) -> Option<Self> {
        SPELLINGS.get(word).copied()
    }

    pub fn is_imperial(self) -> bool {
        matches!(self.symbol, "in" | "ft" | "yd" | "lb" | "oz" | "short_ton" | "long_ton")
    }

    pub fn is_ton(self) -> bool {
        matches!(self.symbol, "t" | "ton" | "short_ton" | "long_ton")
    }

    /// The unit in which to state what a table gives in this one.
    pub fn for_results(self) -> Self {
        let usual = match self.symbol {
            "short_ton" | "long_ton" => "lb",
            "ton" => "t",
            "dan" => "kg",
            own => own,
        };
        Self::spelt(usual).unwrap_or(self)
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
