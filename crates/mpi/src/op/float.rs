//! The floating-point formats that Rust lacks, computed in software with IEEE rounding.

use rustc_apfloat::ieee::{Half, Quad, X87DoubleExtended};
use rustc_apfloat::{Float, FloatConvert};

use super::number::Number;

/// The bits of a `long double` that are not padding.
const EXTENDED_BITS: u128 = (1 << 80) - 1;

pub(crate) fn extended_to_quad(bits: u128) -> u128 {
    let quad: Quad = X87DoubleExtended::from_bits(bits & EXTENDED_BITS).convert(&mut false).value;
    quad.to_bits()
}

pub(crate) fn quad_to_extended(bits: u128) -> u128 {
    let extended: X87DoubleExtended = Quad::from_bits(bits).convert(&mut false).value;
    extended.to_bits()
}

macro_rules! software_floats {
    ($($float:ty: $size:literal bytes, $mask:expr;)*) => {$(
        impl Number for $float {
            const SIZE: usize = $size;

            fn read(bytes: &[u8]) -> Self {
                let mut wide = [0; 16];
                wide[..$size].copy_from_slice(bytes);
                Self::from_bits(u128::from_le_bytes(wide) & $mask)
            }

            fn write(self, bytes: &mut [u8]) {
                bytes.copy_from_slice(&self.to_bits().to_le_bytes()[..$size]);
            }

            fn plus(self, other: Self) -> Self {
                (self + other).value
            }

            fn minus(self, other: Self) -> Self {
                (self - other).value
            }

            fn times(self, other: Self) -> Self {
                (self * other).value
            }

            fn is_true(self) -> bool {
                !self.is_zero()
            }

            fn from_truth(truth: bool) -> Self {
                Self::from_u128(truth.into()).value
            }
        }
    )*};
}

software_floats! {
    Half: 2 bytes, u128::MAX;
    X87DoubleExtended: 16 bytes, EXTENDED_BITS;
    Quad: 16 bytes, u128::MAX;
}
