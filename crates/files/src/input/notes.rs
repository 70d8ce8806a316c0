//! What the user should know of a reading.

/// A list in a message is cut after this many entries.
const MAX_LISTED: usize = 12;

#[derive(Default)]
pub struct Notes {
    /// Harmless: they share one line.
    pub notes: Vec<String>,
    /// Readings that may be wrong. Each says what settles it.
    pub warnings: Vec<String>,
    /// The kinds of warning that may come for every row: where the first stands, and how many followed it.
    repeated: Vec<(&'static str, usize, usize)>,
}

impl Notes {
    pub fn note(&mut self, note: String) {
        self.notes.push(note);
    }

    pub fn warn(&mut self, warning: String) {
        self.warnings.push(warning);
    }

    /// Gives the first warning of a kind, and counts the others.
    pub fn warn_once(&mut self, kind: &'static str, warning: impl FnOnce() -> String) {
        match self.repeated.iter_mut().find(|seen| seen.0 == kind) {
            Some(seen) => seen.2 += 1,
            None => {
                self.repeated.push((kind, self.warnings.len(), 0));
                self.warn(warning());
            }
        }
    }

    pub fn lines(&self) -> Vec<String> {
        let warnings = self.warnings.iter().enumerate().map(|(at, warning)| {
            match self.repeated.iter().find(|seen| seen.1 == at && seen.2 > 0) {
                Some((_, _, more)) => format!("warning: {warning} (and {more} more like it)"),
                None => format!("warning: {warning}"),
            }
        });
        let notes = (!self.notes.is_empty()).then(|| format!("note: {}", self.notes.join("; ")));
        notes.into_iter().chain(warnings).collect()
    }
}

/// `row 3`, or `rows 3, 7, 9`.
pub fn listed(noun: &str, entries: impl Iterator<Item = String>) -> String {
    let entries: Vec<String> = entries.collect();
    let shown = entries[..entries.len().min(MAX_LISTED)].join(", ");
    match entries.len() {
        1 => format!("{noun} {shown}"),
        ..=MAX_LISTED => format!("{noun}s {shown}"),
        all => format!("{noun}s {shown} and {} more", all - MAX_LISTED),
    }
}

/// Every one of the rising `numbers`, as in `rows 3-7, 9`.
pub fn all_rows(numbers: &[usize]) -> String {
    let runs = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, _, .., last] => format!("{first}-{last}"),
        short => short.iter().map(usize::to_string).collect::<Vec<_>>().join(", "),
    });
    format!("row{} {}", if numbers.len() == 1 { "" } else { "s" }, runs.collect::<Vec<_>>().join(", "))
}

/// The first of `numbers`, and how many more there are.
pub fn some_rows(numbers: &[usize]) -> String {
    listed("row", numbers.iter().map(usize::to_string))
}
