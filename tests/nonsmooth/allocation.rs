//! Counts this thread's allocations, to show that the iteration makes none.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use crate::binding::*;

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every request goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the contract is the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the contract is the same.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn nothing_is_allocated_between_the_first_call_and_the_last() {
    let (mut first, mut last) = (None, 0);
    // With no tolerance the run goes on through the restarts of the metric.
    let params = Params { epsx: 0.0, epsg: 0.0, maxitn: 9000, ..defaults() };
    let outcome = minimize(&[5.3, -7.1, 2.9], &params, |x, g| {
        last = ALLOCATIONS.get();
        first.get_or_insert(last);
        g.iter_mut().zip(x).for_each(|(g, x)| *g = x.signum());
        x.iter().map(|x| x.abs()).sum()
    });
    assert!(outcome.report.f < 1e-200 && last > 0, "{outcome:?}");
    assert_eq!(first, Some(last));
}
