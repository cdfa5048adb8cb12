//! The largest inputs that are accepted.

pub const HOSTS: u32 = 1 << 24;
/// Each way of a split-duplex link counts as one.
pub const LINKS: u32 = 1 << 28;
pub const ZONE_DEPTH: u32 = 100;
/// The dimensions of a torus, or the levels of a fat tree.
pub const DIMENSIONS: usize = 32;
/// The slots of a hostfile.
pub const SLOTS: usize = 1 << 26;
