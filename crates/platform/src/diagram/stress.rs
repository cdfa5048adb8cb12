//! Places discs so that their distances are close to those along the ties between them, by
//! stochastic gradient descent on the stress: pairs are corrected in random order, ever more gently.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rand_mt::Mt;

use super::{Position, shapes};

/// The method takes the square of the number of discs. More than this are only packed.
const MOST_DISCS: usize = 1000;
const ROUNDS: i32 = 30;
/// Between the rims of two tied discs.
const GAP: f64 = 2.0;

pub(super) fn place(radii: &[f64], ties: impl Iterator<Item = [usize; 2]>) -> Vec<Position> {
    let spacing = GAP + 2.0 * radii.iter().copied().fold(0.0, f64::max);
    let mut centres: Vec<Position> =
        shapes::leaves(radii.len()).iter().map(|at| at.map(|x| x * spacing)).collect();
    if radii.len() > MOST_DISCS {
        return centres;
    }
    let mut pairs = wanted_distances(radii, ties);
    let longest = pairs.iter().map(|pair| pair.2).fold(GAP, f64::max);
    let (first_step, last_step) = (longest * longest, 0.1 * GAP * GAP);
    let mut random = Mt::default();
    for round in 0..ROUNDS {
        let step =
            first_step * (last_step / first_step).powf(f64::from(round) / f64::from(ROUNDS - 1));
        for index in 1..pairs.len() {
            pairs.swap(index, random.next_u32() as usize % (index + 1));
        }
        for &(a, b, wanted) in &pairs {
            correct(&mut centres, [a, b], |_| (wanted, (step / (wanted * wanted)).min(1.0)));
        }
    }
    for &(a, b, _) in (0..ROUNDS).flat_map(|_| &pairs) {
        let least = radii[a] + radii[b] + GAP / 2.0;
        correct(&mut centres, [a, b], |distance| (least.max(distance), 1.0));
    }
    centres
}

/// Moves two centres along their line. `goal` gives the distance to aim at, and how much of the way.
fn correct(centres: &mut [Position], [a, b]: [usize; 2], goal: impl Fn(f64) -> (f64, f64)) {
    let apart = [centres[b][0] - centres[a][0], centres[b][1] - centres[a][1]];
    let distance = (apart[0] * apart[0] + apart[1] * apart[1]).sqrt().max(1e-9);
    let (wanted, share) = goal(distance);
    let factor = share * (distance - wanted) / distance / 2.0;
    centres[a] = [centres[a][0] + apart[0] * factor, centres[a][1] + apart[1] * factor];
    centres[b] = [centres[b][0] - apart[0] * factor, centres[b][1] - apart[1] * factor];
}

/// For each pair, the length of the shortest path. Pairs with none stand as far apart as any do.
fn wanted_distances(
    radii: &[f64],
    ties: impl Iterator<Item = [usize; 2]>,
) -> Vec<(usize, usize, f64)> {
    let mut neighbours = vec![Vec::new(); radii.len()];
    for [a, b] in ties {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let mut pairs = Vec::new();
    for source in 0..radii.len() {
        let mut distances = vec![f64::INFINITY; radii.len()];
        distances[source] = 0.0;
        // The bits of floats that are not negative sort as the floats do.
        let mut queue = BinaryHeap::from([Reverse((0, source))]);
        while let Some(Reverse((_, here))) = queue.pop() {
            for &next in &neighbours[here] {
                let distance = distances[here] + radii[here] + GAP + radii[next];
                if distance < distances[next] {
                    distances[next] = distance;
                    queue.push(Reverse((distance.to_bits(), next)));
                }
            }
        }
        pairs.extend((0..source).map(|target| (source, target, distances[target])));
    }
    let longest = pairs.iter().map(|pair| pair.2).filter(|d| d.is_finite()).fold(0.0, f64::max);
    for (a, b, distance) in pairs.iter_mut().filter(|pair| pair.2.is_infinite()) {
        *distance = longest.max(radii[*a] + GAP + radii[*b]);
    }
    pairs
}
