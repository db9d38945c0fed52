//! Sines and cosines without a branch or a call, so that a loop over them runs in SIMD lanes.

/// The terms of the sine's Taylor series over x, in x², from the last. Up to a right angle the rest is 10⁻¹⁸.
const TERMS: [f64; 11] = {
    let (mut terms, mut order) = ([1.0; 11], 1);
    while order < 11 {
        terms[10 - order] = -terms[11 - order] / (2 * order * (2 * order + 1)) as f64;
        order += 1;
    }
    terms
};

/// For up to 90 degrees either way. It is off by under 10⁻¹⁵.
#[inline(always)]
fn sin(degrees: f64) -> f64 {
    let x = degrees.to_radians();
    // In two chains, which the processor works on side by side.
    let (square, mut even, mut odd) = (x * x, TERMS[0], 0.0);
    for pair in TERMS[1..].chunks_exact(2) {
        (odd, even) = (odd * (square * square) + pair[0], even * (square * square) + pair[1]);
    }
    x * (even + odd * square)
}

/// For up to a few turns either way. It does not round.
#[inline(always)]
pub(crate) fn within_half_turn(degrees: f64) -> f64 {
    // Adding this leaves no room for a fraction.
    const WHOLE: f64 = (3_u64 << 51) as f64;
    degrees - 360.0 * ((degrees * (1.0 / 360.0) + WHOLE) - WHOLE)
}

/// The sine and 1 less the cosine, for up to 180 degrees either way. Each is off by under 4 × 10⁻⁷ of the angle.
#[inline(always)]
pub(crate) fn rough_sines_and_versines<const N: usize>(degrees: &[f32; N]) -> ([f32; N], [f32; N]) {
    // The cosine's series is the derivative of the sine's.
    let term = |order: usize| TERMS[10 - order] as f32;
    let slope = |order: usize| (TERMS[10 - order] * (2 * order + 1) as f64) as f32;
    let (mut sines, mut versines) = ([0.0; N], [0.0; N]);
    for lane in 0..N {
        let half = degrees[lane] * (std::f32::consts::PI / 360.0);
        let (x, y) = (half * half, half * half * (half * half));
        let sin =
            half * (1.0 + x * term(1) + y * (term(2) + x * term(3) + y * (term(4) + x * term(5))));
        let cos =
            1.0 + x * slope(1) + y * (slope(2) + x * slope(3) + y * (slope(4) + x * slope(5)));
        (sines[lane], versines[lane]) = ((sin + sin) * cos, (sin + sin) * sin);
    }
    (sines, versines)
}

/// For up to 90 degrees either way.
#[inline(always)]
pub(crate) fn sin_cos_of_latitude(degrees: f64) -> (f64, f64) {
    (sin(degrees), sin(90.0 - degrees.abs()))
}

/// For up to a few turns either way. The angle rounds by 10⁻¹⁴ degrees on its way.
#[inline(always)]
pub(crate) fn sin_cos_of_longitude(degrees: f64) -> (f64, f64) {
    let within = within_half_turn(degrees);
    let off_right_angle = 90.0 - within.abs();
    (sin((90.0 - off_right_angle.abs()).copysign(within)), sin(off_right_angle))
}

#[test]
fn they_equal_those_of_the_standard_library() {
    for degrees in (-72_000..=72_000).map(|it| f64::from(it) / 100.0 + f64::from(it % 3) * 1e-7) {
        let (sin, cos) = (degrees - 360.0 * (degrees / 360.0).round()).to_radians().sin_cos();
        let of_latitude = (degrees.abs() <= 90.0).then(|| sin_cos_of_latitude(degrees));
        for found in of_latitude.into_iter().chain([sin_cos_of_longitude(degrees)]) {
            assert!(
                (found.0 - sin).abs().max((found.1 - cos).abs()) < 1e-15,
                "{degrees}: {found:?}"
            );
        }
    }
}
