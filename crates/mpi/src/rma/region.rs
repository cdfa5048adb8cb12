//! The memory that a rank exposes, and the check that an access stays inside it.

use std::collections::BTreeMap;

use crate::{Datatype, Error, ErrorClass, Result, ensure};

/// One rank's part of a window.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Region {
    pub base: usize,
    pub size: usize,
    /// The bytes in one unit of displacement.
    pub unit: usize,
}

/// The data that a one-sided call reaches on another rank.
#[derive(Clone, Debug)]
pub struct Target {
    /// `None` is `MPI_PROC_NULL`.
    pub rank: Option<usize>,
    pub displacement: isize,
    pub count: usize,
    pub datatype: Datatype,
}

impl Region {
    /// The region of a dynamic window, where displacements are addresses.
    pub const DYNAMIC: Self = Self { base: 0, size: 0, unit: 1 };

    /// The address of the target's data, if it all lies in this region of `rank`.
    pub(super) fn resolve(&self, rank: usize, target: &Target) -> Result<usize> {
        let Self { base, size, unit } = *self;
        let Target { displacement, count, .. } = *target;
        ensure!(displacement >= 0, Disp, "the displacement in the window is {displacement}");
        let offset = displacement.saturating_mul(unit as isize);
        let footprint = target.datatype.footprint(count);
        let (start, end) =
            (offset.saturating_add(footprint.start), offset.saturating_add(footprint.end));
        if footprint.is_empty() || start >= 0 && end as usize <= size {
            return Ok(base.wrapping_add_signed(offset));
        }
        let message = format!(
            "the access is outside the window: it covers bytes {start} to {}, but rank {rank} \
             exposes {size} bytes",
            end - 1
        );
        let hint = if unit > 1 && displacement.saturating_add(footprint.end) as usize <= size {
            format!("the displacement {displacement} counts units of {unit} bytes, not bytes")
        } else {
            "a window's size is in bytes, and its displacements count from 0".to_owned()
        };
        Err(Error::new(ErrorClass::RmaRange, message).with_hint(hint))
    }
}

/// Zeroed memory that a window owns, and that programs reach by its address.
pub(super) struct Storage(Vec<u8>);

impl Storage {
    /// A cache line, which suits any vector instruction.
    const ALIGNMENT: usize = 64;

    pub(super) fn new(size: usize) -> Result<Self> {
        let padded = size.saturating_add(Self::ALIGNMENT);
        // `vec!` leaves the pages untouched, but aborts where `try_reserve` fails.
        let is_available = Vec::<u8>::new().try_reserve_exact(padded).is_ok();
        ensure!(is_available, NoMem, "cannot allocate {size} bytes for the window");
        Ok(Self(vec![0; padded]))
    }

    pub(super) fn base(&mut self) -> usize {
        self.0.as_mut_ptr().expose_provenance().next_multiple_of(Self::ALIGNMENT)
    }
}

/// The memory attached to a dynamic window: the end of each piece, by its start.
#[derive(Default)]
pub(super) struct Attachments(BTreeMap<usize, usize>);

impl Attachments {
    pub(super) fn attach(&mut self, base: usize, size: usize) -> Result<()> {
        let end = base.saturating_add(size);
        let overlaps = self.0.range(..end).next_back().is_some_and(|(_, &other)| other > base);
        ensure!(size == 0 || !overlaps, RmaAttach, "this memory overlaps some that is attached");
        let kept = self.0.entry(base).or_default();
        *kept = end.max(*kept);
        Ok(())
    }

    pub(super) fn detach(&mut self, base: usize) -> Result<()> {
        ensure!(self.0.remove(&base).is_some(), RmaAttach, "no memory is attached at {base:#x}");
        Ok(())
    }

    /// The address of the target's data, if `rank` has attached it all.
    pub(super) fn resolve(&self, rank: usize, target: &Target) -> Result<usize> {
        let address = target.displacement as usize;
        let mut stray = None;
        target.datatype.for_each_block(target.count, |offset, len| {
            stray = stray.or_else(|| self.first_gap(address.wrapping_add_signed(offset), len));
        });
        stray.map_or(Ok(address), |stray| {
            let message =
                format!("rank {rank} has not attached the address {stray:#x} to the window");
            Err(Error::new(ErrorClass::RmaRange, message).with_hint(
                "in a dynamic window, a displacement is an address that the target got from \
                 MPI_Get_address",
            ))
        })
    }

    fn first_gap(&self, mut address: usize, len: usize) -> Option<usize> {
        let end = address.saturating_add(len);
        while address < end {
            match self.0.range(..=address).next_back() {
                Some((_, &piece_end)) if piece_end > address => address = piece_end,
                _ => return Some(address),
            }
        }
        None
    }
}
