//! The outline of the room that is left in a rectangle.

/// An outline with more edges than this is too rough to be worth keeping.
const MOST_EDGES: usize = 26;

/// A polygon, anticlockwise. Even edges run along axis 0 and odd ones along axis 1, each from the line of the edge before
/// it to that of the edge after it. Parts of the room that a box has cut apart stay joined by a passage of no width.
#[derive(Clone, Copy)]
pub(super) struct Outline {
    lines: [f32; MOST_EDGES + 2],
    /// None once the room is full.
    pub edges: usize,
}

/// An edge from whose two ends walls rise into the room.
#[derive(Clone, Copy)]
pub(super) struct Valley {
    edge: usize,
    /// The axis that its floor runs along.
    pub axis: usize,
    pub width: f32,
    /// Their heights, at its first end and its second. One of them is not positive at any other edge.
    pub walls: [f32; 2],
    /// One or minus one: the way from its first end to its second, and that into the room.
    along: f32,
    pub up: f32,
}

impl Valley {
    pub fn rim(&self) -> f32 {
        self.walls[0].min(self.walls[1])
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Rectangle {
    pub low: [f32; 2],
    pub size: [f32; 2],
}

impl Rectangle {
    pub fn area(&self) -> f32 {
        self.size[0] * self.size[1]
    }

    pub fn center(&self, k: usize) -> f32 {
        self.low[k] + self.size[k] / 2.0
    }
}

impl Outline {
    pub fn of_rectangle(sides: [f32; 2]) -> Self {
        let mut lines = [0.0; MOST_EDGES + 2];
        lines[1..3].copy_from_slice(&sides);
        Self { lines, edges: 4 }
    }

    /// The line of the edge that is `by` after `edge`, up to two either way.
    #[inline(always)]
    fn line(&self, edge: usize, by: isize) -> f32 {
        let (at, edges) = (edge as isize + by, self.edges as isize);
        self.lines[(at + edges * (isize::from(at < 0) - isize::from(at >= edges))) as usize]
    }

    /// Every edge, whether or not it is a valley.
    #[inline(always)]
    pub fn floors(&self) -> impl Iterator<Item = Valley> {
        (0..self.edges).map(|edge| {
            let run = self.line(edge, 1) - self.line(edge, -1);
            let along = 1.0_f32.copysign(run);
            let up = if edge % 2 == 0 { along } else { -along };
            let walls = [-2, 2].map(|by| (self.line(edge, by) - self.lines[edge]) * up);
            Valley { edge, axis: edge % 2, width: run.abs(), walls, along, up }
        })
    }

    pub fn narrowest_valley(&self) -> Option<Valley> {
        self.floors().filter(|floor| floor.rim() > 0.0).min_by_key(|valley| valley.width.to_bits())
    }

    /// Per axis, how far the room reaches.
    pub fn extent(&self) -> [f32; 2] {
        let pairs = self.lines[..self.edges].as_chunks::<2>().0;
        [1, 0].map(|k| {
            let (low, high) =
                pairs.iter().fold((f32::MAX, 0.0_f32), |(low, high), at| (low.min(at[k]), high.max(at[k])));
            high - low
        })
    }

    /// Where `width` of the floor begins and ends, at `end` of the valley.
    fn span(&self, valley: &Valley, width: f32, end: usize) -> [f32; 2] {
        let (from, inwards) = (self.line(valley.edge, 2 * end as isize - 1), [valley.along, -valley.along][end]);
        [from, from + inwards * width]
    }

    /// The place of a box of `width` and `height` at `end` of the valley.
    pub fn place(&self, valley: &Valley, [width, height]: [f32; 2], end: usize) -> Rectangle {
        let ([from, to], floor) = (self.span(valley, width, end), self.lines[valley.edge]);
        let (low, size) = ([from.min(to), floor.min(floor + valley.up * height)], [width, height]);
        let axes = [valley.axis, 1 - valley.axis];
        Rectangle { low: axes.map(|k| low[k]), size: axes.map(|k| size[k]) }
    }

    /// The greatest height of a box of `width` at `end` of the valley.
    pub fn headroom(&self, valley: &Valley, width: f32, end: usize) -> f32 {
        let ([from, to], mut least) = (self.span(valley, width, end), f32::INFINITY);
        for edge in (valley.axis..self.edges).step_by(2) {
            let (first, second) = (self.line(edge, -1), self.line(edge, 1));
            let height = (self.lines[edge] - self.lines[valley.edge]) * valley.up;
            let is_over = (first.min(second) < from.max(to)) & (first.max(second) > from.min(to)) & (height >= 0.0);
            least = if is_over & ((second - first) * valley.along < 0.0) { least.min(height) } else { least };
        }
        least
    }

    /// Takes out a box at `end` of the valley, which must have headroom. `false` if that is an edge too many.
    pub fn build(&mut self, valley: &Valley, [width, height]: [f32; 2], end: usize) -> bool {
        let (mut at, top) = (valley.edge, self.lines[valley.edge] + valley.up * height);
        if width < valley.width {
            let side = self.span(valley, width, end)[1];
            self.lines.copy_within(at..self.edges, at + 2);
            (self.lines[at + 1], self.edges) = (side, self.edges + 2);
            at += 2 * end;
        }
        self.lines[at] = top;
        while let Some(empty) = (0..self.edges).find(|&edge| self.line(edge, -1) == self.line(edge, 1)) {
            match empty + 1 == self.edges {
                true => self.lines[0] = self.lines[empty - 1],
                false => self.lines.copy_within(empty + 2..self.edges, empty),
            }
            self.edges -= 2;
        }
        self.edges <= MOST_EDGES
    }

    /// Gives the valley up to its rim, and returns what is lost. `None` if a passage lies along its floor.
    pub fn flood(&mut self, valley: &Valley) -> Option<Rectangle> {
        let size = [valley.width, valley.rim().min(self.headroom(valley, valley.width, 0))];
        let lost = self.place(valley, size, 0);
        (size[1] > 0.0 && self.build(valley, size, 0)).then_some(lost)
    }

    /// A hash of its corners that is the same for a mirror image, and wherever the room lies.
    pub fn fingerprint(&self) -> u64 {
        let corner = |floor: Valley| {
            let lengths = [floor.width, floor.walls[1].abs()].map(|length| u64::from(length.to_bits()));
            let bits = lengths[floor.axis] << 32 | lengths[1 - floor.axis] << 1 | u64::from(floor.walls[1] > 0.0);
            let mixed = (bits ^ bits >> 37).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
        };
        self.floors().map(corner).fold(0, u64::wrapping_add)
    }
}
