//! Splits a heading or a label into words, and looks them up.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::units::Unit;
use super::vocabulary::{FIRM_SIZE_SETS, FIRM_WORDS, SIZE_SETS, Term, WORDS};

/// Longer text is a remark.
const MAX_BYTES: usize = 200;
const MAX_PHRASE_WORDS: usize = 3;
const MAX_COMPOUND_LETTERS: usize = 30;
/// Each plain letter, and those that are read as it.
const ACCENTS: &str = "aàáâãäåąăạảấầ cçćč dďđ eèéêëěę gğ iìíîïı lłĺľ nñńň oòóôõöøőơộốổợọớ rř sśšşș tťţț uùúûüůűư yý \
                       zźżž её αά εέ ηή ιί οό υύ ωώ";

#[derive(Clone, Default)]
pub struct Word {
    pub text: String,
    pub terms: &'static [Term],
    pub is_firm: bool,
    pub unit: Option<Unit>,
}

impl Word {
    pub fn is_known(&self) -> bool {
        !self.terms.is_empty() || self.unit.is_some()
    }
}

static DICTIONARY: LazyLock<HashMap<String, (Vec<Term>, bool)>> = LazyLock::new(|| {
    let mut dictionary: HashMap<String, (Vec<Term>, bool)> = HashMap::new();
    for (list, is_firm) in [(FIRM_WORDS, true), (WORDS, false)] {
        for (term, spellings) in list {
            for spelling in spellings.split(' ') {
                dictionary.entry(folded(spelling)).or_insert((Vec::new(), is_firm)).0.push(*term);
            }
        }
    }
    dictionary
});

static PLAIN_LETTERS: LazyLock<HashMap<char, char>> =
    LazyLock::new(|| ACCENTS.split(' ').flat_map(|group| group.chars().zip(group.chars().take(1).cycle())).collect());

pub fn words(text: &str) -> Vec<Word> {
    if text.len() > MAX_BYTES {
        return vec![Word::default()];
    }
    let pieces = pieces(text);
    let (mut words, mut rest) = (Vec::new(), &pieces[..]);
    while let [first, ..] = rest {
        let mut phrases = (1..=rest.len().min(MAX_PHRASE_WORDS)).rev().map(|n| (n, look_up(&rest[..n].join("_"))));
        let (length, found) = match phrases.find(|phrase| phrase.1.is_known()) {
            Some((length, word)) => (length, vec![word]),
            None => (1, initials(first).or_else(|| compound(first)).unwrap_or_else(|| vec![look_up(first)])),
        };
        words.extend(found);
        rest = &rest[length..];
    }
    words
}

/// Whether the whole of `text` is one word or phrase for `term`.
pub fn means(text: &str, term: Term) -> bool {
    let is_listed = |text: &str| look_up(text).terms.contains(&term);
    let phrase = || pieces(text).into_iter().filter(|piece| piece != "/").collect::<Vec<_>>().join("_");
    text.len() <= MAX_BYTES && (is_listed(&folded(text)) || is_listed(&phrase()))
}

/// A heading, to be searched for the phrases of a list in the vocabulary.
pub struct Phrases(String);

impl Phrases {
    pub fn of(text: &str) -> Self {
        Self(if text.len() > MAX_BYTES { String::new() } else { format!("_{}_", pieces(text).join("_")) })
    }

    pub fn has(&self, list: &str) -> bool {
        list.split(' ').any(|entry| {
            let phrase = entry.trim_end_matches('*');
            self.0.contains(phrase)
                && self.0.match_indices(phrase).any(|(at, _)| {
                    let ends = phrase != entry || self.0[at + phrase.len()..].starts_with('_');
                    phrase.starts_with(is_unspaced) || (ends && self.0[..at].ends_with('_'))
                })
        })
    }
}

/// The term of the firm word that `text` misses by one slip of the fingers.
pub fn misspelt(text: &str) -> Option<Term> {
    let is_near = |spelling: &str| {
        spelling.len().abs_diff(text.len()) <= 4
            && spelling.chars().count() >= 5
            && strsim::osa_distance(text, spelling) == 1
    };
    FIRM_WORDS.iter().find(|(_, spellings)| spellings.split(' ').any(is_near)).map(|entry| entry.0)
}

fn look_up(text: &str) -> Word {
    let (terms, is_firm) = DICTIONARY.get(text).map_or((&[][..], false), |entry| (&entry.0[..], entry.1));
    Word { text: text.to_owned(), terms, is_firm, unit: Unit::spelt(text) }
}

/// `ß` stays, since `Maße` are sizes and `Masse` is a weight.
pub fn folded(text: &str) -> String {
    if text.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return text.to_ascii_lowercase();
    }
    let plain = |mark: char| match mark.is_ascii() {
        true => mark,
        false if is_full_width(mark) => narrow(mark),
        false => PLAIN_LETTERS.get(&mark).copied().unwrap_or(mark),
    };
    let is_dropped = |mark: char| matches!(mark, '\'' | '’' | 'ʼ' | '`' | '\u{300}'..='\u{36f}');
    text.to_lowercase().chars().filter(|&mark| !is_dropped(mark)).map(plain).collect()
}

/// East Asian keyboards type wide forms of the ASCII signs, such as `７００`.
pub fn is_full_width(mark: char) -> bool {
    ('！'..='～').contains(&mark)
}

pub fn narrow(mark: char) -> char {
    if is_full_width(mark) { char::from((u32::from(mark) - 0xfee0) as u8) } else { mark }
}

/// Chinese, Japanese and Korean headings have no spaces between their words.
fn is_unspaced(mark: char) -> bool {
    mark >= '\u{2e80}' && mark.is_alphabetic()
}

/// Writes the units that punctuation shows as plain words: `c.m.` as `cm`, and `(in)`, which is no preposition, as `ins`.
fn with_plain_units(text: &str) -> String {
    let mut text = text.replace("''", "\"").replace("(s)", "s");
    let opens_quote = |(at, _): (usize, &str)| {
        (at == 0 || text[..at].ends_with([' ', '('])) && text[at + 1..].starts_with(char::is_alphabetic)
    };
    if text.match_indices('"').next().is_some_and(opens_quote) && text.matches('"').count() > 1 {
        text = text.replacen('"', " ", 2);
    }
    let is_in_word = |mark: char| mark.is_alphanumeric() || mark == '.';
    let mut plain = String::with_capacity(text.len());
    for piece in text.split_inclusive(|mark| !is_in_word(mark)) {
        let (word, end) = piece.split_at(piece.trim_end_matches(|mark| !is_in_word(mark)).len());
        let is_dotted = word.contains('.') && word.split('.').all(|letter| letter.chars().count() <= 1);
        let is_closed = end.starts_with([')', ']', '）', ',', ';', '/']) || word.ends_with('.');
        // `U.M.` is the unit of measure.
        let dotted = is_dotted.then(|| Unit::named(word)).flatten().filter(|unit| unit.symbol != "µm");
        let word = match dotted {
            Some(unit) if word.trim_matches('.').contains('.') => unit.symbol,
            _ if is_closed && word.trim_end_matches('.').eq_ignore_ascii_case("in") => "ins",
            _ => word,
        };
        plain.extend([word, end]);
    }
    plain
}

/// The words of `text`, in small letters and without accents.
pub fn pieces(text: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for mark in with_plain_units(text).chars().map(narrow) {
        if is_unspaced(mark) != is_unspaced(last) {
            spaced.push(' ');
        }
        match mark {
            '"' | '″' | '”' => spaced.push_str(" ins "),
            '/' | '#' | '№' => spaced.extend([' ', mark, ' ']),
            _ => spaced.push(mark),
        }
        last = mark;
    }
    let is_in_word = |mark: char| {
        mark.is_alphanumeric()
            || "/#№°'’`".contains(mark)
            || matches!(mark, '\u{300}'..='\u{36f}' | '\u{900}'..='\u{e7f}')
    };
    let pieces = spaced.split(|mark| !is_in_word(mark)).flat_map(split_at_capitals);
    pieces.filter(|piece| !piece.is_empty()).collect()
}

/// Splits `LengthMm`, but neither `kN` nor `LxWxH`.
fn split_at_capitals(piece: &str) -> Vec<String> {
    let whole = folded(piece);
    if look_up(&whole).is_known() || initials(&whole).is_some() {
        return vec![whole];
    }
    let (mut spaced, mut last) = (String::new(), ' ');
    for mark in piece.chars() {
        spaced.extend((last.is_lowercase() && mark.is_uppercase()).then_some(' ').into_iter().chain([mark]));
        last = mark;
    }
    spaced.split(' ').map(folded).collect()
}

/// The letters of `lxwxh` or `lwh`.
fn initials(text: &str) -> Option<Vec<Word>> {
    let marks: Vec<char> = text.chars().collect();
    let is_product = matches!(marks.len(), 3 | 5) && marks.iter().skip(1).step_by(2).all(|mark| "xх".contains(*mark));
    let is_set = |set: &&str| set.split(' ').all(|axis| axis.contains(&marks[..]));
    let is_initials = marks.len() == 3 && FIRM_SIZE_SETS.iter().chain(&SIZE_SETS).any(is_set);
    if !is_product && !is_initials {
        return None;
    }
    let letters = marks.iter().step_by(1 + usize::from(is_product)).map(|mark| look_up(&mark.to_string()));
    letters.map(|word| matches!(word.terms, [Term::Edge(_), ..]).then_some(word)).collect()
}

/// The fewest known words that make up `text`, as in `bruttogewicht`.
fn compound(text: &str) -> Option<Vec<Word>> {
    let cuts: Vec<usize> = text.char_indices().map(|(at, _)| at).chain([text.len()]).collect();
    let (letters, is_unspaced) = (cuts.len() - 1, text.starts_with(is_unspaced));
    if letters > MAX_COMPOUND_LETTERS || text.starts_with(|mark: char| mark.is_ascii_digit()) {
        return None;
    }
    // Per prefix, its best split. Where words are not spaced, an unknown sign is a word of its own.
    let mut splits: Vec<Option<Vec<Word>>> = vec![Some(Vec::new())];
    for end in 1..=letters {
        let extended = (0..end).filter_map(|start| {
            let (before, word) = (splits[start].as_ref()?, look_up(&text[cuts[start]..cuts[end]]));
            // Short words turn up inside others by chance: `discount` is no count.
            let is_part = match (is_unspaced, end - start) {
                (true, length) => word.is_known() || length == 1,
                (false, 1) => false,
                (false, 2) => start > 0 && end == letters && word.unit.is_some(),
                (false, _) => word.is_known(),
            };
            is_part.then(|| before.iter().cloned().chain([word]).collect::<Vec<_>>())
        });
        splits.push(extended.min_by_key(|words| (words.iter().filter(|word| !word.is_known()).count(), words.len())));
    }
    let words = splits.pop()??;
    Some(words.into_iter().map(|word| Word { is_firm: false, ..word }).collect())
}
