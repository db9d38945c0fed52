use std::cmp::Ordering;

/// A product of two `f64` spans bit positions 0 to 2 × 2045 + 106; the rest is room for carries.
const LIMBS: usize = 67;

/// An exact sum of products of finite `f64`s, in fixed point on the stack.
///
/// Unlike floating-point expansions it cannot overflow or underflow, and unlike a big integer it
/// does not allocate.
pub(super) struct WideSum {
    positive: [u64; LIMBS],
    negative: [u64; LIMBS],
}

impl WideSum {
    pub fn new() -> Self {
        Self { positive: [0; LIMBS], negative: [0; LIMBS] }
    }

    pub fn add_product(&mut self, x: f64, y: f64) {
        let ((x_digits, x_shift), (y_digits, y_shift)) = (split(x), split(y));
        let product = u128::from(x_digits) * u128::from(y_digits);
        let (limb, bit) = ((x_shift + y_shift) / 64, (x_shift + y_shift) % 64);
        let same_sign = x.is_sign_negative() == y.is_sign_negative();
        let total = if same_sign { &mut self.positive } else { &mut self.negative };
        add(&mut total[limb..], u128::from(product as u64) << bit);
        add(&mut total[limb + 1..], (product >> 64) << bit);
    }

    pub fn sign(&self) -> Ordering {
        self.positive.iter().rev().cmp(self.negative.iter().rev())
    }
}

/// The magnitude of `value` as `digits × 2^(shift - 1074)`.
fn split(value: f64) -> (u64, usize) {
    let bits = value.abs().to_bits();
    match (bits >> 52) as usize {
        0 => (bits, 0),
        exponent => (bits & ((1 << 52) - 1) | 1 << 52, exponent - 1),
    }
}

fn add(limbs: &mut [u64], mut carry: u128) {
    for limb in limbs {
        if carry == 0 {
            break;
        }
        carry += u128::from(*limb);
        *limb = carry as u64;
        carry >>= 64;
    }
}
