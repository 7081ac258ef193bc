//! The choice between AVX-512, AVX2 and portable code.

use std::sync::LazyLock;

/// An instruction set. Only [`Level::supported`] makes the vector ones, so holding one proves support.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Level {
    /// The levels that this processor runs, slowest first.
    pub fn supported() -> Vec<Self> {
        #[cfg(target_arch = "x86_64")]
        {
            use std::is_x86_feature_detected as has;
            if has!("avx2") && has!("bmi1") && has!("bmi2") && has!("lzcnt") && has!("popcnt") {
                let wide = has!("avx512f") && has!("avx512bw") && has!("avx512dq") && has!("avx512vl");
                if wide && has!("avx512vpopcntdq") {
                    return vec![Self::Portable, Self::Avx2, Self::Avx512];
                }
                return vec![Self::Portable, Self::Avx2];
            }
        }
        vec![Self::Portable]
    }

    #[inline]
    pub fn best() -> Self {
        static BEST: LazyLock<Level> = LazyLock::new(|| Level::supported().pop().unwrap_or(Level::Portable));
        *BEST
    }

    #[inline(always)]
    pub fn run<R>(self, work: impl FnOnce(Simd) -> R) -> R {
        match self {
            Self::Portable => portable(work),
            // SAFETY: `supported` detected every feature that `avx2` enables.
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => unsafe { avx2(work) },
            // SAFETY: `supported` detected every feature that `avx512` enables.
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => unsafe { avx512(work) },
        }
    }
}

/// Runs plain code compiled for the best instruction set that the processor has.
///
/// Only what is inlined into `work` gains, so mark the closure and its hot callees `#[inline(always)]`.
#[inline(always)]
pub fn accelerated<R>(work: impl FnOnce() -> R) -> R {
    with_simd(
        #[inline(always)]
        |_| work(),
    )
}

/// Like [`accelerated`], for code that calls the kernels of [`Simd`].
#[inline(always)]
pub fn with_simd<R>(work: impl FnOnce(Simd) -> R) -> R {
    Level::best().run(work)
}

/// The instruction set of the code that holds it. It is a constant there, so choosing by it costs nothing.
#[derive(Clone, Copy, Debug)]
pub struct Simd(pub(super) Level);

#[inline(never)]
fn portable<R>(work: impl FnOnce(Simd) -> R) -> R {
    work(Simd(Level::Portable))
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
fn avx2<R>(work: impl FnOnce(Simd) -> R) -> R {
    work(Simd(Level::Avx2))
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt,avx512f,avx512bw,avx512dq,avx512vl,avx512vpopcntdq")]
fn avx512<R>(work: impl FnOnce(Simd) -> R) -> R {
    work(Simd(Level::Avx512))
}
