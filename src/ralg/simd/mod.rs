//! Vector instructions, chosen at run time since one build must run on every node of a cluster.
//!
//! A kernel is written once, as a [`Task`] over [`Simd`], and compiled for each instruction set.
//! Whatever it calls must be `#[inline(always)]` and keep [`Simd`] out of closures: a function that
//! is not inlined is compiled without the instructions.

mod portable;
#[cfg(target_arch = "x86_64")]
mod x86;

/// The numbers in a cache line. Vectors are padded to whole blocks.
pub(crate) const BLOCK: usize = 8;
pub(crate) type Block = [f64; BLOCK];

/// An instruction set. Holding a value is the proof that the CPU has it.
pub(crate) trait Simd: Copy {
    type Lanes: Copy;
    const WIDTH: usize;
    /// The registers that one block fills.
    const PARTS: usize = BLOCK / Self::WIDTH;

    fn splat(self, value: f64) -> Self::Lanes;
    fn load(self, block: &Block, part: usize) -> Self::Lanes;
    fn store(self, block: &mut Block, part: usize, value: Self::Lanes);
    /// Asks for a block to be brought into the second-level cache.
    fn prefetch(self, _: &Block) {}
    fn add(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    fn sub(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    fn mul(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    fn min(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    /// `a * b + c`, fused where the CPU can.
    fn mul_add(self, a: Self::Lanes, b: Self::Lanes, c: Self::Lanes) -> Self::Lanes;
    /// One bit per lane, set where `a > b`.
    fn greater(self, a: Self::Lanes, b: Self::Lanes) -> u8;
    /// Lane by lane, `yes` where `a > b` and `no` elsewhere.
    fn if_greater(self, a: Self::Lanes, b: Self::Lanes, yes: Self::Lanes, no: Self::Lanes) -> Self::Lanes;
    /// The sum over the lanes of each of four registers.
    fn sums(self, registers: [Self::Lanes; 4]) -> [f64; 4];
}

/// Work that can run on any instruction set.
pub(crate) trait Task {
    type Output;
    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

/// An instruction set that this CPU has.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Kernel {
    #[cfg(target_arch = "x86_64")]
    Avx512(x86::Avx512),
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    Portable,
}

impl Kernel {
    /// The fastest comes first.
    pub fn available() -> impl Iterator<Item = Self> {
        let kernels = [
            #[cfg(target_arch = "x86_64")]
            x86::Avx512::detect().map(Self::Avx512),
            #[cfg(target_arch = "x86_64")]
            x86::Avx2::detect().map(Self::Avx2),
            Some(Self::Portable),
        ];
        kernels.into_iter().flatten()
    }

    /// The one that `BOXPACK_KERNEL` names, if the CPU has it; otherwise the fastest.
    pub fn chosen() -> Self {
        static CHOSEN: std::sync::OnceLock<Kernel> = std::sync::OnceLock::new();
        *CHOSEN.get_or_init(|| {
            let wanted = std::env::var("BOXPACK_KERNEL").unwrap_or_default();
            let named = Self::available().find(|kernel| kernel.name() == wanted);
            let kernel = named.or_else(|| Self::available().next()).unwrap_or(Self::Portable);
            log::info!("vector kernel: {}", kernel.name());
            kernel
        })
    }

    fn name(self) -> &'static str {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => "avx512",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            Self::Portable => "portable",
        }
    }

    pub fn run<T: Task>(self, task: T) -> T::Output {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(simd) => simd.run(task),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(simd) => simd.run(task),
            Self::Portable => task.run(portable::Portable),
        }
    }
}
