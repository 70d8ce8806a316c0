//! The upper outline of a strip that is filled from the bottom.

/// An outline with more segments than this is too rough to be worth keeping.
const MOST_SEGMENTS: usize = 10;

/// Level segments from left to right, no two neighbours at one height.
#[derive(Clone, Copy)]
pub(crate) struct Outline {
    widths: [f32; MOST_SEGMENTS],
    heights: [f32; MOST_SEGMENTS],
    pub segments: usize,
    /// The area under the outline that no box covers.
    pub waste: f32,
}

/// A segment that is lower than both its neighbours.
#[derive(Clone, Copy)]
pub(crate) struct Valley {
    at: usize,
    pub width: f32,
    pub floor: f32,
    /// The lower of its two walls.
    rim: f32,
}

impl Outline {
    pub fn flat(width: f32) -> Self {
        let mut widths = [0.0; MOST_SEGMENTS];
        widths[0] = width;
        Self { widths, heights: [0.0; MOST_SEGMENTS], segments: 1, waste: 0.0 }
    }

    /// `None` once the outline has reached `top` all along.
    pub fn narrowest_valley(&self, top: f32) -> Option<Valley> {
        let (mut narrowest, mut left) = (None::<Valley>, top);
        for at in 0..self.segments {
            let right = if at + 1 < self.segments { self.heights[at + 1] } else { top };
            let valley = Valley { at, width: self.widths[at], floor: self.heights[at], rim: left.min(right) };
            if valley.floor < valley.rim && narrowest.is_none_or(|known| valley.width < known.width) {
                narrowest = Some(valley);
            }
            left = valley.floor;
        }
        narrowest
    }

    pub fn left_end(&self, valley: &Valley) -> f32 {
        self.widths[..valley.at].iter().sum()
    }

    pub fn lowest(&self) -> f32 {
        self.heights[..self.segments].iter().copied().fold(f32::INFINITY, f32::min)
    }

    /// Gives the valley up as waste, to its rim.
    pub fn flood(&mut self, valley: &Valley) {
        self.waste += (valley.rim - valley.floor) * valley.width;
        self.lift(valley.at, valley.rim);
    }

    /// Lifts `width` of the valley, at its right end or its left, to `height`. `false` if that is a segment too many.
    pub fn build(&mut self, valley: &Valley, width: f32, height: f32, on_the_right: bool) -> bool {
        let mut at = valley.at;
        if width < valley.width {
            if self.segments == MOST_SEGMENTS {
                return false;
            }
            for later in (at..self.segments).rev() {
                (self.widths[later + 1], self.heights[later + 1]) = (self.widths[later], self.heights[later]);
            }
            self.segments += 1;
            self.widths[at + usize::from(!on_the_right)] -= width;
            at += usize::from(on_the_right);
            self.widths[at] = width;
        }
        self.lift(at, height);
        true
    }

    fn lift(&mut self, at: usize, height: f32) {
        self.heights[at] = height;
        for right in [at + 1, at] {
            if (1..self.segments).contains(&right) && self.heights[right - 1] == self.heights[right] {
                self.widths[right - 1] += self.widths[right];
                self.segments -= 1;
                for later in right..self.segments {
                    (self.widths[later], self.heights[later]) = (self.widths[later + 1], self.heights[later + 1]);
                }
            }
        }
    }

    /// A hash that is the same for the mirror image.
    pub fn fingerprint(&self) -> u64 {
        let segment =
            |at: usize| (u64::from(self.widths[at].to_bits()) << 32 | u64::from(self.heights[at].to_bits())) >> 7;
        let mix = |hash: u64, at: usize| (hash.rotate_left(23) ^ segment(at)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (0..self.segments).fold(0, mix).min((0..self.segments).rev().fold(0, mix))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ledges_of_one_height_merge_and_a_flooded_valley_is_waste() {
        let mut outline = Outline::flat(10.0);
        for (width, height, on_the_right) in [(4.0, 3.0, false), (5.0, 3.0, true)] {
            assert!(outline.build(&outline.narrowest_valley(9.0).unwrap(), width, height, on_the_right));
        }
        let valley = outline.narrowest_valley(9.0).unwrap();
        assert_eq!((outline.segments, outline.left_end(&valley), valley.width), (3, 4.0, 1.0));
        outline.flood(&valley);
        assert_eq!((outline.segments, outline.lowest(), outline.waste), (1, 3.0, 3.0));
    }
}
