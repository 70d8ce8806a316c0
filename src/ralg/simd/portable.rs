//! The instruction set of last resort: `nalgebra` pairs, which compile to SSE2 or NEON.

use nalgebra::Vector2;

use super::{Block, Simd};

type Pair = Vector2<f64>;

#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Simd for Portable {
    type Lanes = Pair;
    const WIDTH: usize = 2;

    #[inline(always)]
    fn splat(self, value: f64) -> Pair {
        Pair::new(value, value)
    }

    #[inline(always)]
    fn load(self, block: &Block, part: usize) -> Pair {
        block.as_chunks::<2>().0[part].into()
    }

    #[inline(always)]
    fn store(self, block: &mut Block, part: usize, value: Pair) {
        block.as_chunks_mut::<2>().0[part] = value.into();
    }

    #[inline(always)]
    fn add(self, a: Pair, b: Pair) -> Pair {
        a + b
    }

    #[inline(always)]
    fn sub(self, a: Pair, b: Pair) -> Pair {
        a - b
    }

    #[inline(always)]
    fn mul(self, a: Pair, b: Pair) -> Pair {
        a.component_mul(&b)
    }

    #[inline(always)]
    fn min(self, a: Pair, b: Pair) -> Pair {
        // One instruction, which `f64::min` with its care for NaN is not.
        a.zip_map(&b, |a, b| if a < b { a } else { b })
    }

    #[inline(always)]
    fn mul_add(self, a: Pair, b: Pair, c: Pair) -> Pair {
        a.component_mul(&b) + c
    }

    #[inline(always)]
    fn greater(self, a: Pair, b: Pair) -> u8 {
        u8::from(a.x > b.x) | u8::from(a.y > b.y) << 1
    }

    #[inline(always)]
    fn if_greater(self, a: Pair, b: Pair, yes: Pair, no: Pair) -> Pair {
        Pair::new(if a.x > b.x { yes.x } else { no.x }, if a.y > b.y { yes.y } else { no.y })
    }

    #[inline(always)]
    fn sums(self, registers: [Pair; 4]) -> [f64; 4] {
        registers.map(|pair| pair.x + pair.y)
    }
}
