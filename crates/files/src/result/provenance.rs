//! How a result was made, as its files state it.

use boxpack_search::options::Method;
use boxpack_search::solution::Provenance;
use serde::{Deserialize, Serialize};

pub const KEYS: [&str; 5] = ["version", "method", "seed", "ranks", "threads"];

/// Read apart from the other facts: another program's packing may use these keys in its own way, and still opens.
#[derive(Default, Serialize, Deserialize)]
pub struct Stated {
    version: Option<String>,
    method: Option<String>,
    seed: Option<i64>,
    ranks: Option<u32>,
    threads: Option<u32>,
}

impl Stated {
    pub fn of(known: &Provenance) -> Self {
        Self {
            version: Some(known.version.clone()),
            method: Some(known.method.to_string()),
            seed: Some(known.seed),
            ranks: Some(known.ranks as u32),
            threads: Some(known.threads as u32),
        }
    }

    /// `None` unless it is whole, and as boxpack writes it.
    pub fn known(self) -> Option<Provenance> {
        let is_version = |text: &String| {
            let is_plain = text.chars().all(|letter| letter.is_ascii_alphanumeric() || ".-+".contains(letter));
            is_plain && text.len() <= 64 && text.starts_with(|first: char| first.is_ascii_digit())
        };
        let method = [Method::Auto, Method::Paper].into_iter().find(|known| self.method == Some(known.to_string()))?;
        let count = |stated: Option<u32>| stated.filter(|&count| (1..=i32::MAX as u32).contains(&count));
        let workers = [count(self.ranks)? as usize, count(self.threads)? as usize];
        Some(Provenance::new(self.version.filter(is_version)?, method, self.seed?, workers))
    }
}
