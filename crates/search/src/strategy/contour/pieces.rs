//! The boxes as the search sees them, and what those that are left can fill.

/// Rows of boxes are summed exactly up to so many grid steps.
const SUMMED_STEPS: u32 = u128::BITS;

#[derive(Clone, Copy)]
pub(super) struct Piece {
    /// Its number on the grid.
    pub number: usize,
    pub size: [f32; 2],
    pub can_turn: bool,
    pub share: f32,
    /// Whether it must wait for the equal box before it.
    pub is_twin: bool,
    /// What a partial packing gains by having it.
    pub gain: f32,
    /// Random bits. Those of a set of pieces are joined by exclusive or.
    pub key: u64,
}

impl Piece {
    /// Its shortest edge on axis `k` in any turn.
    pub fn least(&self, k: usize) -> f32 {
        if self.can_turn { self.size[0].min(self.size[1]) } else { self.size[k] }
    }

    /// Its edges along `axis` and across it.
    pub fn turns(&self, axis: usize) -> impl Iterator<Item = [f32; 2]> {
        let [along, across] = [self.size[axis], self.size[1 - axis]];
        [[along, across], [across, along]].into_iter().take(1 + usize::from(self.can_turn))
    }
}

/// The numbers of the bits that are set.
pub(super) fn members(set: &[u64]) -> impl Iterator<Item = usize> {
    set.iter().enumerate().flat_map(|(word, &(mut bits))| {
        std::iter::from_fn(move || {
            let lowest = (bits != 0).then(|| 64 * word + bits.trailing_zeros() as usize);
            bits &= bits.wrapping_sub(1);
            lowest
        })
    })
}

/// The least value and the next, so that the least without any one piece is known.
#[derive(Clone, Copy)]
struct LeastTwo([f32; 2]);

impl LeastTwo {
    const NONE: Self = Self([f32::INFINITY; 2]);

    fn add(&mut self, value: f32) {
        self.0 = [self.0[0].min(value), self.0[1].min(self.0[0].max(value))];
    }

    fn without(self, value: f32) -> f32 {
        self.0[usize::from(value == self.0[0])]
    }
}

/// Some pieces, along one axis.
pub(super) struct Rows {
    axis: usize,
    per_step: f32,
    /// One bit for each length, in steps, that a row of them can have.
    lengths: u128,
    thinnest: LeastTwo,
    /// Of the edges' opposites.
    longest: LeastTwo,
}

impl Rows {
    pub fn new(axis: usize, step: f32) -> Self {
        Self { axis, per_step: 1.0 / step, lengths: 1, thinnest: LeastTwo::NONE, longest: LeastTwo::NONE }
    }

    pub fn add(&mut self, piece: &Piece) {
        let longer = |edge: f32| self.lengths.unbounded_shl((edge * self.per_step) as u32);
        self.lengths |=
            longer(piece.size[self.axis]) | if piece.can_turn { longer(piece.size[1 - self.axis]) } else { 0 };
        self.thinnest.add(piece.least(self.axis));
        self.longest.add(-piece.least(self.axis));
    }

    /// The part of `width` that no row surely fills, once `placed` is gone.
    #[inline(always)]
    pub fn shortfall(&self, width: f32, placed: &Piece) -> f32 {
        match (width * self.per_step) as u32 {
            _ if width < self.thinnest.without(placed.least(self.axis)) => width,
            steps @ ..SUMMED_STEPS => {
                (self.lengths << (SUMMED_STEPS - 1 - steps)).leading_zeros() as f32 / self.per_step
            }
            _ => 0.0,
        }
    }

    /// The length that one of them needs, once `placed` is gone.
    pub fn longest(&self, placed: &Piece) -> f32 {
        -self.longest.without(-placed.least(self.axis))
    }
}
