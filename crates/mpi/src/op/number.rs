//! Numbers as they lie in packed data, which has no alignment.

use std::ops::{Add, Mul, Sub};

pub(super) trait Number: Copy + PartialOrd {
    const SIZE: usize;

    fn read(bytes: &[u8]) -> Self;
    fn write(self, bytes: &mut [u8]);
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn times(self, other: Self) -> Self;
    fn is_true(self) -> bool;
    fn from_truth(truth: bool) -> Self;
}

macro_rules! native_numbers {
    ($($number:ty),*: $plus:ident, $minus:ident, $times:ident) => {$(
        impl Number for $number {
            const SIZE: usize = size_of::<Self>();

            #[inline]
            fn read(bytes: &[u8]) -> Self {
                Self::from_ne_bytes(bytes.try_into().expect("a slice of one number"))
            }

            #[inline]
            fn write(self, bytes: &mut [u8]) {
                bytes.copy_from_slice(&self.to_ne_bytes());
            }

            #[inline]
            fn plus(self, other: Self) -> Self {
                self.$plus(other)
            }

            #[inline]
            fn minus(self, other: Self) -> Self {
                self.$minus(other)
            }

            #[inline]
            fn times(self, other: Self) -> Self {
                self.$times(other)
            }

            #[inline]
            fn is_true(self) -> bool {
                self != Self::from(false)
            }

            #[inline]
            fn from_truth(truth: bool) -> Self {
                truth.into()
            }
        }
    )*};
}

native_numbers!(i8, i16, i32, i64, u8, u16, u32, u64: wrapping_add, wrapping_sub, wrapping_mul);
native_numbers!(f32, f64: add, sub, mul);
