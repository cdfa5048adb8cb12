use super::{TooMany, Walk, Way, count_cables, count_hosts};

/// Hosts on a grid that wraps around, the first dimension varying fastest. In each dimension a host
/// owns the cable to the next one.
#[derive(Clone, Debug)]
pub(crate) struct Torus {
    pub(crate) sizes: Vec<u32>,
}

impl Torus {
    pub(crate) fn new(sizes: Vec<u32>) -> Result<Self, TooMany> {
        let hosts = count_hosts(sizes.iter().copied())?;
        count_cables(u128::from(hosts) * sizes.len() as u128)?;
        Ok(Self { sizes })
    }

    pub(super) fn host_count(&self) -> u32 {
        self.sizes.iter().product()
    }

    pub(super) fn cable_count(&self) -> u32 {
        self.host_count() * self.sizes.len() as u32
    }

    /// Corrects one dimension after the other, each the shorter way round.
    pub(super) fn walk(&self, from: u32, to: u32, walk: &mut Walk) {
        let dimensions = self.sizes.len() as u32;
        let (mut from_rest, mut to_rest, mut stride) = (from, to, 1);
        let mut here = from;
        for (dimension, &size) in (0..).zip(&self.sizes) {
            if here == to {
                break;
            }
            let (mut x, y) = (from_rest % size, to_rest % size);
            let origin = here - x * stride;
            let forward = goes_forward(x, y, size);
            while x != y {
                walk.node(here);
                if forward {
                    walk.cable(here * dimensions + dimension, Way::Up);
                    x = if x + 1 == size { 0 } else { x + 1 };
                    here = origin + x * stride;
                } else {
                    x = if x == 0 { size - 1 } else { x - 1 };
                    here = origin + x * stride;
                    walk.cable(here * dimensions + dimension, Way::Down);
                }
            }
            (from_rest, to_rest, stride) = (from_rest / size, to_rest / size, stride * size);
        }
        walk.node(to);
    }

    pub(super) fn cable_ends(&self, cable: u32) -> (u32, u32) {
        let dimensions = self.sizes.len() as u32;
        let (host, dimension) = (cable / dimensions, (cable % dimensions) as usize);
        let (stride, size) =
            (self.sizes[..dimension].iter().product::<u32>(), self.sizes[dimension]);
        let x = host / stride % size;
        (host, host - x * stride + (x + 1) % size * stride)
    }
}

/// Half-way round a ring, SimGrid goes forward except towards position 0.
fn goes_forward(from: u32, to: u32, size: u32) -> bool {
    let ahead = if to >= from { to - from } else { to + size - from };
    2 * ahead < size || (2 * ahead == size && to != 0)
}
