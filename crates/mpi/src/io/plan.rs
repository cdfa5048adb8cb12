//! Who touches the disk in a collective access, and what the ranks then exchange.

use std::ops::Range;
use std::rc::Rc;

use super::View;

/// What one rank asks for.
#[derive(Clone, Debug)]
pub(super) struct Claim {
    pub view: Rc<View>,
    pub positions: Range<usize>,
}

impl Claim {
    fn hull(&self) -> Range<usize> {
        self.view.hull(&self.positions)
    }

    fn bytes_in(&self, offsets: &Range<usize>) -> usize {
        let before = |offset| self.view.first_from(offset, &self.positions);
        before(offsets.end).saturating_sub(before(offsets.start))
    }
}

/// Claims that overlap or leave gaps. Each rank serves an equal slice of the span that they cover.
pub(super) struct Slices {
    claims: Vec<Claim>,
    /// The union of the claims' hulls: ascending, apart, and not empty.
    covered: Vec<Range<usize>>,
}

impl Slices {
    /// None if the claims tile one span, so that each rank had best serve itself.
    pub(super) fn new(claims: &[Claim]) -> Option<Self> {
        let mut covered: Vec<_> =
            claims.iter().map(Claim::hull).filter(|hull| !hull.is_empty()).collect();
        covered.sort_unstable_by_key(|hull| hull.start);
        if covered.is_sorted_by(|before, after| before.end == after.start) {
            return None;
        }
        covered.dedup_by(|next, merged| {
            let touches = next.start <= merged.end;
            if touches {
                merged.end = merged.end.max(next.end);
            }
            touches
        });
        Some(Self { claims: claims.to_vec(), covered })
    }

    fn slice(&self, server: usize) -> Range<usize> {
        let (start, end) = (self.covered[0].start, self.covered[self.covered.len() - 1].end);
        let cut = |index| (end - start) as u128 * index as u128 / self.claims.len() as u128;
        start + cut(server) as usize..start + cut(server + 1) as usize
    }

    /// The bytes that `client` wants of the slice of `server`.
    pub(super) fn share(&self, client: usize, server: usize) -> usize {
        self.claims[client].bytes_in(&self.slice(server))
    }

    /// The bytes wanted of a slice. What several ranks want counts once, as far as hulls tell.
    pub(super) fn wanted(&self, server: usize) -> usize {
        let slice = self.slice(server);
        let claimed: usize = self.claims.iter().map(|claim| claim.bytes_in(&slice)).sum();
        let overlap =
            |hull: &Range<usize>| (hull.start.max(slice.start)..hull.end.min(slice.end)).len();
        claimed.min(self.covered.iter().map(overlap).sum())
    }
}
