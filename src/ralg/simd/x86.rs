//! AVX-512, and AVX2 with FMA.

use std::arch::x86_64::*;

use super::{Block, Simd, Task};

/// Defines methods of [`Simd`] that neither read nor write memory.
macro_rules! on_registers {
    ($(fn $name:ident($($argument:ident: $kind:ty),*) -> $output:ty $body:block)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $kind),*) -> $output {
            // SAFETY: `self` exists only where `detect` found the instructions.
            unsafe { $body }
        }
    )*};
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(());

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")).then_some(Self(()))
    }

    pub(super) fn run<T: Task>(self, task: T) -> T::Output {
        #[target_feature(enable = "avx2,fma")]
        fn with_avx2<T: Task>(simd: Avx2, task: T) -> T::Output {
            task.run(simd)
        }
        // SAFETY: `self` exists only where `detect` found the instructions.
        unsafe { with_avx2(self, task) }
    }
}

impl Simd for Avx2 {
    type Lanes = __m256d;
    const WIDTH: usize = 4;

    #[inline(always)]
    fn load(self, block: &Block, part: usize) -> __m256d {
        // SAFETY: `self` proves the instructions, and the chunk is as wide as the register.
        unsafe { _mm256_loadu_pd(block.as_chunks::<4>().0[part].as_ptr()) }
    }

    #[inline(always)]
    fn store(self, block: &mut Block, part: usize, value: __m256d) {
        // SAFETY: `self` proves the instructions, and the chunk is as wide as the register.
        unsafe { _mm256_storeu_pd(block.as_chunks_mut::<4>().0[part].as_mut_ptr(), value) }
    }

    on_registers! {
        fn prefetch(block: &Block) -> () { _mm_prefetch::<_MM_HINT_T1>(block.as_ptr().cast()) }
        fn splat(value: f64) -> __m256d { _mm256_set1_pd(value) }
        fn add(a: __m256d, b: __m256d) -> __m256d { _mm256_add_pd(a, b) }
        fn sub(a: __m256d, b: __m256d) -> __m256d { _mm256_sub_pd(a, b) }
        fn mul(a: __m256d, b: __m256d) -> __m256d { _mm256_mul_pd(a, b) }
        fn min(a: __m256d, b: __m256d) -> __m256d { _mm256_min_pd(a, b) }
        fn mul_add(a: __m256d, b: __m256d, c: __m256d) -> __m256d { _mm256_fmadd_pd(a, b, c) }
        fn greater(a: __m256d, b: __m256d) -> u8 { _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_GT_OQ>(a, b)) as u8 }
        fn if_greater(a: __m256d, b: __m256d, yes: __m256d, no: __m256d) -> __m256d {
            _mm256_blendv_pd(no, yes, _mm256_cmp_pd::<_CMP_GT_OQ>(a, b))
        }
        fn sums(registers: [__m256d; 4]) -> [f64; 4] {
            let [a, b, c, d] = registers;
            let ab = _mm256_add_pd(_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b));
            let cd = _mm256_add_pd(_mm256_unpacklo_pd(c, d), _mm256_unpackhi_pd(c, d));
            let sums = _mm256_add_pd(_mm256_blend_pd::<0b1100>(ab, cd), _mm256_permute2f128_pd::<0x21>(ab, cd));
            std::mem::transmute::<__m256d, [f64; 4]>(sums)
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx512(());

impl Avx512 {
    pub(super) fn detect() -> Option<Self> {
        let found = is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512vl");
        Avx2::detect().filter(|_| found).map(|_| Self(()))
    }

    pub(super) fn run<T: Task>(self, task: T) -> T::Output {
        #[target_feature(enable = "avx512f,avx512vl")]
        fn with_avx512<T: Task>(simd: Avx512, task: T) -> T::Output {
            task.run(simd)
        }
        // SAFETY: `self` exists only where `detect` found the instructions.
        unsafe { with_avx512(self, task) }
    }
}

impl Simd for Avx512 {
    type Lanes = __m512d;
    const WIDTH: usize = 8;

    #[inline(always)]
    fn load(self, block: &Block, _: usize) -> __m512d {
        // SAFETY: `self` proves the instructions, and the block is as wide as the register.
        unsafe { _mm512_loadu_pd(block.as_ptr()) }
    }

    #[inline(always)]
    fn store(self, block: &mut Block, _: usize, value: __m512d) {
        // SAFETY: `self` proves the instructions, and the block is as wide as the register.
        unsafe { _mm512_storeu_pd(block.as_mut_ptr(), value) }
    }

    on_registers! {
        fn prefetch(block: &Block) -> () { _mm_prefetch::<_MM_HINT_T1>(block.as_ptr().cast()) }
        fn splat(value: f64) -> __m512d { _mm512_set1_pd(value) }
        fn add(a: __m512d, b: __m512d) -> __m512d { _mm512_add_pd(a, b) }
        fn sub(a: __m512d, b: __m512d) -> __m512d { _mm512_sub_pd(a, b) }
        fn mul(a: __m512d, b: __m512d) -> __m512d { _mm512_mul_pd(a, b) }
        fn min(a: __m512d, b: __m512d) -> __m512d { _mm512_min_pd(a, b) }
        fn mul_add(a: __m512d, b: __m512d, c: __m512d) -> __m512d { _mm512_fmadd_pd(a, b, c) }
        fn greater(a: __m512d, b: __m512d) -> u8 { _mm512_cmp_pd_mask::<_CMP_GT_OQ>(a, b) }
        fn if_greater(a: __m512d, b: __m512d, yes: __m512d, no: __m512d) -> __m512d {
            _mm512_mask_blend_pd(_mm512_cmp_pd_mask::<_CMP_GT_OQ>(a, b), no, yes)
        }
        fn sums(registers: [__m512d; 4]) -> [f64; 4] {
            let [a, b, c, d] = registers;
            let ab = _mm512_add_pd(_mm512_unpacklo_pd(a, b), _mm512_unpackhi_pd(a, b));
            let cd = _mm512_add_pd(_mm512_unpacklo_pd(c, d), _mm512_unpackhi_pd(c, d));
            let ab = _mm256_add_pd(_mm512_castpd512_pd256(ab), _mm512_extractf64x4_pd::<1>(ab));
            let cd = _mm256_add_pd(_mm512_castpd512_pd256(cd), _mm512_extractf64x4_pd::<1>(cd));
            let sums = _mm256_add_pd(_mm256_blend_pd::<0b1100>(ab, cd), _mm256_permute2f128_pd::<0x21>(ab, cd));
            std::mem::transmute::<__m256d, [f64; 4]>(sums)
        }
    }
}
