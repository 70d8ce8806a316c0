//! Which boxes of a load that is being built must go in before which.

const BITS: usize = u64::BITS as usize;

/// Per placed box, one bit for each that must directly precede it.
pub(super) struct Precedence {
    words: usize,
    earlier: Vec<u64>,
}

impl Precedence {
    pub fn new(most_boxes: usize) -> Self {
        Self { words: most_boxes.div_ceil(BITS).max(1), earlier: Vec::new() }
    }

    /// Adds a box. For each other, `relation` tells whether that precedes it, and whether it follows it.
    pub fn push(&mut self, relation: impl Fn(usize) -> [bool; 2]) {
        let last = self.earlier.len() / self.words;
        self.earlier.resize((last + 1) * self.words, 0);
        for at in 0..last {
            let [precedes, follows] = relation(at).map(u64::from);
            self.earlier[last * self.words + at / BITS] |= precedes << (at % BITS);
            self.earlier[at * self.words + last / BITS] |= follows << (last % BITS);
        }
    }

    pub fn pop(&mut self) {
        self.earlier.truncate(self.earlier.len() - self.words);
        let last = self.earlier.len() / self.words;
        self.earlier.chunks_mut(self.words).for_each(|row| row[last / BITS] &= !(1 << (last % BITS)));
    }

    pub fn clear(&mut self) {
        self.earlier.clear();
    }

    /// Whether the last box would have to precede itself.
    pub fn has_cycle(&self) -> bool {
        let last = self.earlier.len() / self.words - 1;
        let has_last = |row: &[u64]| row[last / BITS] >> (last % BITS) & 1 == 1;
        if !self.earlier.chunks(self.words).any(has_last) {
            return false;
        }
        let (mut seen, mut waiting) = (vec![0; self.words], vec![last]);
        while let Some(at) = waiting.pop().filter(|_| !has_last(&seen)) {
            for (word, (seen, &row)) in seen.iter_mut().zip(&self.earlier[at * self.words..]).enumerate() {
                let mut new = row & !*seen;
                *seen |= new;
                while new != 0 {
                    waiting.push(word * BITS + new.trailing_zeros() as usize);
                    new &= new - 1;
                }
            }
        }
        has_last(&seen)
    }
}
