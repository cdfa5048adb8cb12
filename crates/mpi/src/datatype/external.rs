//! The portable representation "external32" (MPI 4.0, section 14.5.2): big-endian, of fixed sizes.

use super::{Content, Datatype, Predefined, Scalar};
use crate::op::float;

impl Predefined {
    pub(super) const fn external_size(self) -> usize {
        match (self, self.content()) {
            (Self::Long | Self::UnsignedLong, _) => 4,
            (Self::Wchar, _) => 2,
            (_, Content::Pair(value, index)) => value.external_size() + index.external_size(),
            _ => self.size(),
        }
    }

    /// The native and external sizes of the numbers that are converted one by one.
    fn words(self) -> (usize, usize) {
        (self.alignment(), self.alignment().min(self.external_size()))
    }

    fn is_extended(self) -> bool {
        matches!(self.content(), Content::Real(Scalar::F80) | Content::Complex(Scalar::F80))
    }
}

impl Datatype {
    /// The size of one element in external32.
    pub fn external_size(&self) -> usize {
        self.shape().external_size
    }

    /// Converts packed elements to external32.
    pub fn to_external(&self, mut packed: &[u8]) -> Vec<u8> {
        let mut external = Vec::with_capacity(packed.len());
        self.for_each_run(packed.len(), &mut |basic, len| {
            let (run, rest) = packed.split_at(len);
            packed = rest;
            let (native, portable) = basic.words();
            for word in run.chunks_exact(native) {
                match word.try_into() {
                    Ok(word) if basic.is_extended() => {
                        let quad = float::extended_to_quad(u128::from_le_bytes(word));
                        external.extend(quad.to_be_bytes());
                    }
                    _ => external.extend(word[..portable].iter().rev()),
                }
            }
        });
        external
    }

    /// Converts external32 to packed elements, up to the last whole basic element.
    pub fn from_external(&self, mut external: &[u8]) -> Vec<u8> {
        let count = external.len().div_ceil(self.external_size().max(1));
        let mut packed = Vec::with_capacity(count * self.size());
        self.for_each_run(count * self.size(), &mut |basic, len| {
            let wanted = len / basic.size() * basic.external_size();
            let (run, rest) = external.split_at(wanted.min(external.len()));
            external = rest;
            let (native, portable) = basic.words();
            for word in run.chunks_exact(portable) {
                match word.try_into() {
                    Ok(word) if basic.is_extended() => {
                        let extended = float::quad_to_extended(u128::from_be_bytes(word));
                        packed.extend(extended.to_le_bytes());
                    }
                    _ => {
                        let sign =
                            if basic == Predefined::Long && word[0] >= 0x80 { 0xff } else { 0 };
                        packed.extend(word.iter().rev());
                        packed.resize(packed.len() + native - portable, sign);
                    }
                }
            }
        });
        packed
    }
}
