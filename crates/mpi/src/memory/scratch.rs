//! Temporary buffers, pooled so that a message allocates nothing in the steady state.

use super::{Place, Space, Span};
use crate::{Buffer, Rank};

/// Blocks of up to 2^16 bytes are rounded up to a power of two and kept for reuse.
const POOLED_CLASSES: usize = 17;
const SMALLEST_BLOCK: usize = 16;

#[derive(Default)]
pub(super) struct Arena {
    blocks: Vec<Vec<u8>>,
    /// Idle blocks by size class, and last the slots that have no block.
    idle: [Vec<u32>; POOLED_CLASSES + 1],
}

#[inline]
fn class_of(len: usize) -> usize {
    (len.max(SMALLEST_BLOCK).next_power_of_two().ilog2() as usize).min(POOLED_CLASSES)
}

impl Arena {
    #[inline]
    pub(super) fn allocate(&mut self, len: usize) -> Span {
        let class = class_of(len);
        let id = self.idle[class].pop().unwrap_or_else(|| {
            self.blocks.push(Vec::new());
            self.blocks.len() as u32 - 1
        });
        let block = &mut self.blocks[id as usize];
        if block.is_empty() {
            *block = vec![0; if class < POOLED_CLASSES { 1 << class } else { len }];
        }
        Span { start: Place { space: Space::Scratch(id), address: 0 }, len }
    }

    #[inline]
    pub(super) fn release(&mut self, span: Span) {
        if let Space::Scratch(id) = span.start.space {
            let class = class_of(span.len);
            if class == POOLED_CLASSES {
                self.blocks[id as usize] = Vec::new();
            }
            self.idle[class].push(id);
        }
    }

    #[inline]
    pub(super) fn block(&mut self, id: u32) -> &mut Vec<u8> {
        &mut self.blocks[id as usize]
    }
}

/// Owns a span of scratch, whose bytes start out arbitrary.
pub struct Scratch {
    rank: Rank,
    span: Span,
}

impl Scratch {
    #[inline]
    pub fn span(&self) -> Span {
        self.span
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        self.rank.state().memory.release(self.span);
    }
}

impl Rank {
    pub fn scratch(&self, len: usize) -> Scratch {
        Scratch { rank: self.clone(), span: self.state().memory.allocate(len) }
    }

    pub fn packed_copy(&self, buffer: &Buffer) -> Scratch {
        let memory = &mut self.state().memory;
        let data = memory.data(buffer);
        Scratch { rank: self.clone(), span: memory.capture(&data) }
    }

    /// Scratch that is void, and so takes no room, if `model` is.
    pub fn scratch_like(&self, len: usize, model: Span) -> Scratch {
        if model.is_void() {
            Scratch { rank: self.clone(), span: Span::void(len) }
        } else {
            self.scratch(len)
        }
    }
}
