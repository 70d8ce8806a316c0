//! The matrix B. A small one takes each update at once. A large one is kept as `M + Σ uₖ vₖᵀ`, so that most
//! passes only read `M`, and one in many adds the updates that were held back.

use std::sync::Mutex;

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::pass::{self, PANEL, Pass};
use super::slab::{MOST_HELD, Slab, Updates};
use super::vector::{Padded, add_multiple};
use super::{Params, Stop};
use crate::base::error::Result;
use crate::base::simd::{BLOCK, Block};
use crate::base::{Interrupt, cores};

const PURPOSE: &str = "the r-algorithm's matrix";
/// Up to here B takes about 1 MB, and to write it in cache costs no more than to keep updates apart from it.
pub(super) const SMALL_VARIABLES: usize = 360;
/// The held updates may shrink B this far below `M`, whose rounding errors it then carries.
const GREATEST_HELD_DILATION: f64 = 1e6;
/// The columns of a slab. The sums depend on it, so it does not depend on the number of threads.
const SLAB_COLUMNS: usize = 256;
/// A thread's part of a pass must outweigh the time to start it.
const ENTRIES_PER_THREAD: usize = 1_000_000;

pub(super) struct Matrix {
    n: usize,
    /// B, or `M` of a large one.
    entries: Padded,
    /// Passes go to and fro, so that each starts on what the last one left in cache.
    backwards: bool,
    large: Option<Large>,
}

struct Large {
    /// The updates that are held back, vector after vector.
    u: Padded,
    v: Padded,
    held: usize,
    most_held: usize,
    /// Whether `M` is the identity, and `entries` yet to be written.
    is_identity: bool,
    /// Each slab's part of `M t`.
    parts: Padded,
    threads: usize,
}

impl Matrix {
    pub fn new(n: usize) -> Result<Self> {
        let entries = Padded::zeros(pass::matrix_length(n), PURPOSE)?;
        let vectors = |count: usize| Padded::zeros(count * n.next_multiple_of(BLOCK), PURPOSE);
        let mut large = None;
        if n > SMALL_VARIABLES {
            let (u, v, parts) = (vectors(MOST_HELD)?, vectors(MOST_HELD)?, vectors(n.div_ceil(SLAB_COLUMNS))?);
            large = Some(Large { u, v, held: 0, most_held: 1, is_identity: true, parts, threads: 1 });
        }
        Ok(Self { n, entries, backwards: false, large })
    }

    /// Sets B to the identity. For a large one that takes no time.
    pub fn reset(&mut self, params: &Params) {
        self.backwards = false;
        if let Some(large) = &mut self.large {
            large.most_held = (GREATEST_HELD_DILATION.log(params.alpha) as usize).clamp(1, MOST_HELD);
            large.threads = params.threads.min(self.n * self.n / ENTRIES_PER_THREAD);
            (large.held, large.is_identity) = (0, true);
        } else {
            self.entries.clear();
            (0..self.n).for_each(|i| self.entries.values_mut()[pass::position(self.n, i, i)] = 1.0);
        }
    }

    pub fn is_about_to_write(&self) -> bool {
        self.large.as_ref().is_some_and(|large| large.held + 1 == large.most_held)
    }

    /// After an interrupt, B must be reset.
    #[inline(always)]
    pub fn pass<S: Simd>(&mut self, simd: S, pass: Pass, interrupt: Interrupt) -> std::result::Result<(), Stop> {
        let (entries, backwards) = (self.entries.blocks_mut(), self.backwards);
        self.backwards = !backwards;
        match &mut self.large {
            Some(large) => large.pass(simd, pass, entries, backwards, interrupt)?,
            None => pass.run(simd, entries, self.n, backwards),
        }
        Ok(())
    }

    /// See [`pass::squared_noise`].
    pub fn squared_noise(&self, g: &[Block], interrupt: Interrupt) -> std::result::Result<f64, Stop> {
        if self.large.as_ref().is_some_and(|large| large.is_identity) {
            return Ok(nalgebra::DVectorView::from(g.as_flattened()).norm_squared());
        }
        let slabs = self.entries.blocks().chunks(SLAB_COLUMNS * g.len());
        slabs.map(|slab| if interrupt() { Err(Stop::Stopped) } else { Ok(pass::squared_noise(slab, g)) }).sum()
    }
}

impl Large {
    #[simd]
    fn pass<S: Simd>(
        &mut self,
        simd: S,
        Pass { u, v, g, t, bt }: Pass,
        entries: &mut [Block],
        backwards: bool,
        interrupt: Interrupt,
    ) -> std::result::Result<(), Stop> {
        let height = g.len();
        self.u.blocks_mut()[self.held * height..][..height].copy_from_slice(u);
        self.v.blocks_mut()[self.held * height..][..height].copy_from_slice(v);
        self.held += 1;
        let all = Updates { u: &self.u.blocks()[..self.held * height], v: &self.v.blocks()[..self.held * height] };
        let is_due = self.held == self.most_held;
        let (due, held) = if is_due { (all, Updates::default()) } else { (Updates::default(), all) };

        if self.is_identity && !is_due {
            t.copy_from_slice(g);
            held.transposed().add_product(simd, g, t);
            bt.copy_from_slice(t);
        } else {
            t.fill([0.0; BLOCK]);
            held.transposed().add_product(simd, g, t);
            let (is_identity, parts) = (self.is_identity, self.parts.blocks_mut());
            let slabs = entries.as_chunks_mut().0.chunks_mut(SLAB_COLUMNS / PANEL * height);
            let outputs = t.chunks_mut(SLAB_COLUMNS / BLOCK).zip(parts.chunks_mut(height));
            let mut slabs = slabs.zip(outputs).enumerate().map(|(index, (tiles, (t, part)))| Slab {
                tiles,
                first_column: index * SLAB_COLUMNS,
                is_identity,
                due,
                g,
                t,
                part,
            });
            let next = move || if backwards { slabs.next_back() } else { slabs.next() };
            share_out(self.threads, next, |slab| slab.pass(simd, backwards), interrupt)?;
            bt.fill([0.0; BLOCK]);
            for part in parts.chunks(height) {
                add_multiple(simd, bt, 1.0, part);
            }
        }
        held.add_product(simd, t, bt);
        if is_due {
            (self.held, self.is_identity) = (0, false);
        }
        Ok(())
    }
}

/// Works off what `next` gives, on this thread and up to `threads - 1` others.
fn share_out<T>(
    threads: usize,
    next: impl FnMut() -> Option<T> + Send,
    work: impl Fn(T) + Sync,
    interrupt: Interrupt,
) -> std::result::Result<(), Stop> {
    let next = Mutex::new(next);
    let items = || std::iter::from_fn(|| next.lock().ok()?());
    let mut work_here = || {
        for item in items() {
            if interrupt() {
                items().for_each(drop);
                return Err(Stop::Stopped);
            }
            work(item);
        }
        Ok(())
    };
    if threads <= 1 {
        return work_here();
    }
    std::thread::scope(|scope| {
        // A thread that cannot be had leaves its part to the others.
        let start = |_| std::thread::Builder::new().spawn_scoped(scope, || items().for_each(&work)).ok();
        let others: Vec<_> = cores::unbound(|| (1..threads).map_while(start).collect());
        let outcome = work_here();
        // The scope waits only for their closures, after which they would still run the library's code.
        others.into_iter().try_for_each(|other| other.join()).unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        outcome
    })
}
