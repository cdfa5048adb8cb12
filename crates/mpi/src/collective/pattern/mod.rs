//! The message patterns that algorithms are built from.

pub(crate) mod arrival;
pub(crate) mod burst;
pub(crate) mod doubling;
pub(crate) mod halving;
pub(crate) mod mesh;
pub(crate) mod pipeline;
pub(crate) mod ring;
pub(crate) mod tree;
