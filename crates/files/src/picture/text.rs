//! A user's text among the words of a picture.

use std::borrow::Cow;

const FIRST_STRONG_ISOLATE: char = '\u{2068}';
const POP_ISOLATE: char = '\u{2069}';

/// Text that keeps its own direction of writing and cannot change that of its neighbours: an isolate of Unicode's
/// bidirectional algorithm. Text that is all left to right stays as it is.
pub fn isolated(text: &str) -> Cow<'_, str> {
    let may_reverse = |mark: char| {
        matches!(mark, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefe}')
            || matches!(mark, '\u{10800}'..='\u{10fff}' | '\u{1e800}'..='\u{1efff}')
            || matches!(mark, '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..=POP_ISOLATE)
    };
    if !text.contains(may_reverse) {
        return text.into();
    }
    let (mut safe, mut open) = (String::from(FIRST_STRONG_ISOLATE), 1);
    for mark in text.chars() {
        match mark {
            '\u{2066}'..=FIRST_STRONG_ISOLATE => open += 1,
            POP_ISOLATE if open == 1 => continue,
            POP_ISOLATE => open -= 1,
            _ => {}
        }
        // The end of a paragraph would end the isolate too.
        safe.push(if mark.is_control() || mark == '\u{2029}' { ' ' } else { mark });
    }
    safe.extend(std::iter::repeat_n(POP_ISOLATE, open));
    safe.into()
}

/// XML has no way to write most control characters.
pub fn escaped(text: &str) -> String {
    let is_forbidden = |mark: char| mark.is_control() || matches!(mark, '\u{fffe}' | '\u{ffff}');
    html_escape::encode_text(&text.replace(is_forbidden, " ")).into_owned()
}

/// At most so many letters of a text, with a mark where it was cut.
pub fn shortened(text: &str, letters: usize) -> Cow<'_, str> {
    match text.char_indices().nth(letters) {
        Some((end, _)) => {
            let count = |marks: &[char]| text[..end].matches(marks).count();
            let open = count(&['\u{2066}', '\u{2067}', FIRST_STRONG_ISOLATE]).saturating_sub(count(&[POP_ISOLATE]));
            format!("{}…{}", &text[..end], String::from(POP_ISOLATE).repeat(open)).into()
        }
        None => text.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_text_leaves_its_isolate() {
        assert_eq!(isolated("Kühler 冷"), "Kühler 冷");
        assert_eq!(isolated("שלום"), "\u{2068}שלום\u{2069}");
        assert_eq!(isolated("a\u{2069}\n\u{202e}b"), "\u{2068}a \u{202e}b\u{2069}");
        assert_eq!(shortened(&isolated("שלום"), 3), "\u{2068}של…\u{2069}");
        assert_eq!(isolated("\u{2067}a"), "\u{2068}\u{2067}a\u{2069}\u{2069}");
    }
}
