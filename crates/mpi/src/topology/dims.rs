//! `MPI_Dims_create` (MPI 4.0, section 8.5.2).

use std::cell::RefCell;

use crate::{Result, ensure};

/// Replaces the zeros in `dims` so that the product is `nodes`. The new sizes decrease, and the
/// largest and the smallest are as close as they can be. Ties go to the larger small sizes.
pub fn balance_dims(nodes: usize, dims: &mut [usize]) -> Result<()> {
    ensure!(nodes > 0, Arg, "a grid needs at least one node");
    let fixed = dims.iter().fold(1, |product, &size| size.max(1).saturating_mul(product));
    let free = dims.iter().filter(|&&size| size == 0).count();
    ensure!(
        nodes.is_multiple_of(fixed) && (free > 0 || fixed == nodes),
        Dims,
        "no grid of {nodes} nodes has the sizes {dims:?}, where only a 0 is free to change"
    );
    thread_local! {
        /// All ranks ask the same question.
        static LAST: RefCell<Vec<usize>> = const { RefCell::new(Vec::new()) };
    }
    LAST.with_borrow_mut(|factors| {
        if factors.len() != free || factors.iter().product::<usize>() != nodes / fixed {
            *factors = closest_factors(nodes / fixed, free);
        }
        let zeros = dims.iter_mut().filter(|size| **size == 0);
        zeros.zip(factors).for_each(|(size, factor)| *size = *factor);
    });
    Ok(())
}

fn closest_factors(product: usize, count: usize) -> Vec<usize> {
    let small = (1..=product.isqrt()).filter(|&divisor| product.is_multiple_of(divisor));
    let mut divisors: Vec<_> = small.flat_map(|divisor| [divisor, product / divisor]).collect();
    divisors.sort_unstable();
    divisors.dedup();
    let mut search = Search { count, chosen: Vec::new(), best: Vec::new(), spread: usize::MAX };
    search.extend(product, &divisors[1..]);
    search.best
}

/// Branch and bound over decreasing sequences of factors above 1, smallest first.
struct Search {
    count: usize,
    chosen: Vec<usize>,
    best: Vec<usize>,
    spread: usize,
}

impl Search {
    fn consider(&mut self) {
        let mut sizes = self.chosen.clone();
        sizes.resize(self.count, 1);
        let spread = sizes.first().unwrap_or(&1) - sizes.last().unwrap_or(&1);
        if spread < self.spread
            || spread == self.spread && sizes.iter().rev().gt(self.best.iter().rev())
        {
            (self.best, self.spread) = (sizes, spread);
        }
    }

    fn extend(&mut self, rest: usize, divisors: &[usize]) {
        if rest == 1 {
            return self.consider();
        }
        let left = (self.count - self.chosen.len()) as u32;
        let first_large_enough =
            divisors.partition_point(|factor| factor.saturating_pow(left) < rest);
        for (index, &factor) in divisors.iter().enumerate().skip(first_large_enough) {
            // To do as well as the best, no size may be below this.
            let floor = self.chosen.first().unwrap_or(&factor).saturating_sub(self.spread).max(1);
            if floor.saturating_pow(left - 1).saturating_mul(factor) > rest {
                break;
            }
            if factor >= floor && rest.is_multiple_of(factor) {
                self.chosen.push(factor);
                self.extend(rest / factor, &divisors[..=index]);
                self.chosen.pop();
            }
        }
    }
}
