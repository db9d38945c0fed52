//! The choice of instruction set, and the one operation that differs between them.

#[cfg(target_arch = "x86_64")]
use std::any::Any;
use std::sync::LazyLock;

pub(crate) use pulp::Arch;
use pulp::Simd;
#[cfg(target_arch = "x86_64")]
use pulp::bytemuck::cast;
use pulp::bytemuck::cast_slice;

/// The widest instruction set that the processor has, unless `GEO_MAX_DISTANCE_SIMD` names a
/// narrower one: `avx2` or `none`. No result depends on it, so it serves to compare their speed.
#[inline]
pub(crate) fn arch() -> Arch {
    static CHOSEN: LazyLock<Arch> =
        LazyLock::new(|| match std::env::var("GEO_MAX_DISTANCE_SIMD").as_deref() {
            Ok("none") => Arch::Scalar,
            #[cfg(target_arch = "x86_64")]
            Ok("avx2") => pulp::x86::V3::try_new().map_or(Arch::Scalar, Arch::V3),
            _ => Arch::new(),
        });
    *CHOSEN
}

/// Compiles an expression for each instruction set. What it calls must always be inlined to gain from that.
macro_rules! vectorised {
    ($arch:expr, $work:expr) => {
        $crate::numeric::simd::dispatch_once(
            $arch,
            #[inline(always)]
            || $work,
        )
    };
}
pub(crate) use vectorised;

/// A closure that could be called again would sit behind a shim, which is not inlined and so not vectorised.
#[inline(always)]
pub(crate) fn dispatch_once<R>(arch: Arch, work: impl FnOnce() -> R) -> R {
    arch.dispatch(work)
}

/// Makes a function that compares two vectors, and returns a bit for each lane in which `a < b`.
///
/// `pulp` has no such operation for all instruction sets, and the compiler makes a poor one of a loop.
macro_rules! less_than {
    ($name:ident, $lanes:ident, $float:ty, $avx512:ident, $avx2:ident, $signs:ident) => {
        #[inline(always)]
        pub(crate) fn $name<S: Simd>(_simd: S, a: S::$lanes, b: S::$lanes) -> u32 {
            #[cfg(target_arch = "x86_64")]
            if let Some(v4) = (&_simd as &dyn Any).downcast_ref::<pulp::x86::V4>() {
                return v4.$avx512(cast(a), cast(b)).0.into();
            } else if let Some(v3) = (&_simd as &dyn Any).downcast_ref::<pulp::x86::V3>() {
                return v3.avx.$signs(cast(v3.$avx2(cast(a), cast(b)))) as u32;
            }
            let [a, b]: [&[$float]; 2] = [&a, &b].map(|it| cast_slice(std::slice::from_ref(it)));
            (0..a.len()).fold(0, |bits, lane| bits | u32::from(a[lane] < b[lane]) << lane)
        }
    };
}

less_than!(less_f32s, f32s, f32, cmp_lt_f32x16, cmp_lt_f32x8, _mm256_movemask_ps);
less_than!(less_f64s, f64s, f64, cmp_lt_f64x8, cmp_lt_f64x4, _mm256_movemask_pd);
