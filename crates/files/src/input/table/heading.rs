//! What one cell of a header means.

use super::terms::{Word, words};
use super::units::{Kind, Unit};
use super::vocabulary::Term::{self, *};

/// The part that a column plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Name,
    Edge,
    /// Two or three sizes in one cell.
    Sizes,
    /// These three are chosen with the sizes.
    Diameter,
    CylinderHeight,
    Shape,
    LengthUnit,
    Count,
    /// The pieces in one box, where the count is of pieces.
    PerBox,
    Weight,
    WeightUnit,
    WallGap,
    Rotate,
    Value,
    MaxLoad,
    Fragile,
    Stackable,
    Upright,
    Stop,
    /// Only `--columns` gives it.
    Group,
    StackGroup,
    Class,
    Required,
    FloorOnly,
    MaxLayers,
    /// The centre of mass on one axis.
    CenterX,
    CenterY,
    CenterZ,
    /// Only `--columns` gives it.
    Ignored,
}

#[derive(Clone, Default)]
pub struct Heading {
    pub role: Option<Role>,
    /// The sizes that it names, in its order.
    pub edges: Vec<char>,
    pub unit: Option<Unit>,
    /// One firm word, and at most a unit.
    pub is_firm: bool,
    pub starts_firm: bool,
    pub unknown_words: usize,
    /// A word beside the unit or in its place that may change it, as in `(1/10 mm)`.
    pub odd_word: Option<String>,
    /// Its words besides sizes and units, which one set of sizes has in common.
    pub qualifier: String,
    terms: Vec<Term>,
}

impl Heading {
    pub fn of(cell: &str) -> Self {
        if !cell.contains(|mark: char| mark.is_alphabetic() || "#№".contains(mark)) {
            return Self::default();
        }
        let words = words(cell);
        let Some(first) = words.first() else { return Self::default() };
        let unit = unit(&words);
        let is_unit_after = |word: &Word| word.unit.is_some() || (word.text == "/" && unit.is_some());
        let rest: Vec<&Word> = words[1..].iter().filter(|word| !is_unit_after(word)).collect();
        let is_count_in_pieces = |word: &&Word| {
            word.terms.contains(&Pieces) && first.terms.iter().any(|term| matches!(term, Count | Pieces))
        };
        let terms = words.iter().flat_map(|word| word.terms).copied();
        let qualifies = |word: &&Word| !is_unit_after(word) && !matches!(word.terms, [Edge(_), ..]);
        let mut heading = Self {
            edges: edges(&words),
            unit,
            is_firm: first.is_firm && rest.iter().all(is_count_in_pieces),
            starts_firm: first.is_firm,
            unknown_words: words.iter().filter(|word| !word.is_known()).count(),
            odd_word: odd_word(cell, &words),
            qualifier: words.iter().filter(qualifies).map(|word| word.text.as_str()).collect(),
            terms: terms.collect(),
            ..Self::default()
        };
        heading.role = heading.role();
        heading
    }

    pub fn has(&self, terms: &[Term]) -> bool {
        self.terms.iter().any(|term| terms.contains(term))
    }

    /// Whether one of `first` comes before one of `then`.
    pub fn has_in_order(&self, first: &[Term], then: &[Term]) -> bool {
        self.terms.iter().skip_while(|term| !first.contains(term)).skip(1).any(|term| then.contains(term))
    }

    pub fn unit_of(&self, kind: Kind) -> Option<Unit> {
        self.unit.filter(|unit| unit.kind == kind)
    }

    /// Whether a yes under it denies its rule, as under `No rotation`.
    pub fn is_negated(&self) -> bool {
        !self.has(&[Yes]) && (self.has(&[Not]) || self.has_in_order(&[No], &[Rotate, Upright, Fragile, Stackable]))
    }

    pub fn is_size(&self) -> bool {
        matches!(self.role, Some(Role::Edge | Role::Sizes))
    }

    /// Whether it counts cartons and the like, not the goods in them.
    pub fn counts_packages(&self) -> bool {
        self.role == Some(Role::Count) && self.has(&[Package, Packages])
    }

    /// The first rule that applies decides, so `carton weight` is a weight and `carton no.` a name.
    fn role(&self) -> Option<Role> {
        const HOLDERS: &[Term] = &[Package, Packages, Pallet, Pallets];
        let (is_plain, in_weight_unit) = (self.unknown_words == 0, self.unit_of(Kind::Weight).is_some());
        let is_weight = self.has(&[Weight]) || (is_plain && (in_weight_unit || self.has(&[Gross, Net])));
        let is_in_words = self.edges.iter().any(char::is_ascii_uppercase);
        let has_other_noun = self.has(&[Weight, Count, Pieces, Value, Number, Name]) || in_weight_unit;
        let is_edge = !self.edges.is_empty() && !has_other_noun && (is_plain || is_in_words || self.has(&[Sizes]));
        let counts = self.has(&[Count, Pieces, Packages, Pallets, Amount]);
        let names_unit = self.has(&[UnitOfMeasure]) && self.unit.is_none() && is_plain;
        Some(match () {
            _ if self.has(&[WallGap]) => Role::WallGap,
            _ if self.has(&[Rotate]) => Role::Rotate,
            _ if self.has(&[Upright]) => Role::Upright,
            _ if self.has(&[Fragile]) => Role::Fragile,
            _ if self.has(&[Stackable]) && !is_weight && !self.has(&[Load]) => Role::Stackable,
            _ if self.has(&[Unrelated]) => return None,
            _ if self.has(&[OnTop, Stackable]) && (is_weight || self.has(&[Load])) => Role::MaxLoad,
            _ if self.has(&[Load]) && self.has(&[Most]) => Role::MaxLoad,
            _ if self.terms == [OnTop] && is_plain => Role::MaxLoad,
            _ if self.has(&[Stop]) && is_plain && !is_weight && !is_edge => Role::Stop,
            _ if self.has(&[Value]) => return (!in_weight_unit).then_some(Role::Value),
            _ if names_unit && !self.has(&[Per]) && self.has_in_order(&[Weight], &[UnitOfMeasure]) => Role::WeightUnit,
            _ if names_unit && self.has_in_order(&[Sizes, Edge('L')], &[UnitOfMeasure]) => Role::LengthUnit,
            _ if self.has(&[OnTop]) => return None,
            _ if is_edge => [Role::Edge, Role::Sizes][usize::from(self.edges.len() > 1)],
            _ if self.has(&[Most]) => return None,
            _ if self.has(&[Sizes]) => return (!has_other_noun).then_some(Role::Sizes),
            _ if is_weight => Role::Weight,
            _ if self.has_in_order(&[Count, Pieces, Piece], &[Per]) && self.has_in_order(&[Per], HOLDERS) => {
                Role::PerBox
            }
            _ if self.has_in_order(&[Per], HOLDERS) && !self.has_in_order(HOLDERS, HOLDERS) => Role::PerBox,
            _ if self.has_in_order(&[Per], &[Pallet, Piece, Label]) => return None,
            _ if self.has(&[Count]) || self.has_in_order(&[Number], &[Of, Packages, Pallets, Pieces]) => Role::Count,
            _ if self.terms.len() > 1 && self.has_in_order(HOLDERS, &[Number, Label, Name]) => Role::Name,
            _ if self.has_in_order(&[Label, Filler], &[Number]) => Role::Name,
            _ if counts || (self.has(&[Total]) && self.has(HOLDERS)) => Role::Count,
            _ if names_unit => Role::LengthUnit,
            _ if self.has(&[Name, Label, Number, Package]) => Role::Name,
            _ => return None,
        })
    }
}

/// The words that stand for units, with their places.
pub fn unit_words(words: &[Word]) -> impl Iterator<Item = (usize, Unit)> {
    let is_edge = |at: usize| matches!(words[at].terms, [Edge(_), ..]);
    let follows_in = |next: &Word| {
        let is_noun = next.terms.iter().any(|term| matches!(term, Package | Packages | Pallet | Pallets | Total));
        is_noun || next.unit.is_some() || !next.is_known()
    };
    words.iter().enumerate().filter_map(move |(at, word)| match words.get(at + 1) {
        // `t` and `г` are sizes where they lead or stand among sizes, and units elsewhere.
        next if is_edge(at) && (at == 0 || (next.is_some() && is_edge(at - 1) && words[at - 1].text != "w")) => None,
        Some(next) if word.text == "in" && follows_in(next) => None,
        // Spanish and Italian shorten metres as English does metric tons.
        _ if word.text == "mt" && words.iter().any(names_size) => Some((at, Unit::METRE)),
        _ => Some((at, word.unit?)),
    })
}

pub fn names_size(word: &Word) -> bool {
    matches!(word.terms, [Edge('A'..='Z') | Sizes, ..])
}

/// Inches count last, since `in` and `"` have other uses.
fn unit(words: &[Word]) -> Option<Unit> {
    unit_words(words).min_by_key(|&(at, _)| matches!(words[at].text.as_str(), "in" | "ins")).map(|found| found.1)
}

fn odd_word(cell: &str, words: &[Word]) -> Option<String> {
    let unknown = |at: usize| words.get(at).filter(|word| !word.is_known());
    let odd = match unit(words) {
        Some(taken) => unit_words(words).find_map(|(at, unit)| match unit == taken {
            true => unknown(at.wrapping_sub(1)).or(unknown(at + 1)),
            false => Some(&words[at]),
        }),
        None => {
            let follows_in = matches!(words, [.., before, _] if matches!(before.text.as_str(), "in" | "en"));
            unknown(words.len() - 1).filter(|_| follows_in || cell.ends_with([')', ']', '）']))
        }
    };
    odd.map(|word| if word.text == "ins" { "in".to_owned() } else { word.text.clone() })
}

/// The sizes that a heading names. Words count before letters, as in `Length (L)`.
fn edges(words: &[Word]) -> Vec<char> {
    let edge = |(at, word): (usize, &Word)| match word.terms {
        [Edge(edge), ..] if at == 0 || word.unit.is_none() || at + 1 < words.len() => Some(*edge),
        _ => None,
    };
    let mut edges: Vec<char> = words.iter().enumerate().filter_map(edge).collect();
    if edges.iter().any(char::is_ascii_uppercase) {
        edges.retain(char::is_ascii_uppercase);
        edges.dedup();
    } else if edges.len() > 2 && edges.iter().skip(1).step_by(2).all(|&edge| edge == 'x') {
        edges = edges.into_iter().step_by(2).collect();
    }
    // French has `L x l x H`.
    if edges.starts_with(&['l', 'l']) {
        edges[1] = 'w';
    }
    edges
}
