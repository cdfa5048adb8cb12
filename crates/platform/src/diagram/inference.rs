//! A platform file lists the links of each route, but never says what a link joins. This gives each
//! link two ends such that all the routes are unbroken walks, merging ends into junctions as it must.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// The two nodes that some links join.
pub(super) type Cable = ([usize; 2], Range<u32>);

pub(super) struct Inference {
    /// The vertices below this are the diagram's nodes, and are never merged with one another.
    node_count: usize,
    /// A union-find forest, in which a vertex points to a lower one.
    merged_into: Vec<usize>,
    /// By their first link.
    cables: BTreeMap<u32, Cable>,
    /// Nodes that a route goes between without a link.
    wires: BTreeSet<[usize; 2]>,
}

impl Inference {
    pub(super) fn new(node_count: usize) -> Self {
        let merged_into = (0..node_count).collect();
        Self { node_count, merged_into, cables: BTreeMap::new(), wires: BTreeSet::new() }
    }

    pub(super) fn follow(
        &mut self,
        from: usize,
        cables: impl Iterator<Item = Range<u32>>,
        to: usize,
    ) {
        let mut here = from;
        for links in cables {
            here = match self.cables.get(&links.start) {
                Some(_) if from == to => here,
                Some(&(ends, _)) => self.cross(here, ends, to),
                None => {
                    let beyond = if from == to { here } else { self.fresh() };
                    self.cables.insert(links.start, ([here, beyond], links));
                    beyond
                }
            };
        }
        self.merge(here, to);
    }

    /// Enters a known cable by its likelier end, and returns the other.
    fn cross(&mut self, here: usize, ends: [usize; 2], goal: usize) -> usize {
        let here = self.find(here);
        let mut ends = ends.map(|end| self.find(end));
        ends.sort_by_key(|&end| (end != here, end == goal, end < self.node_count));
        self.merge(here, ends[0]);
        ends[1]
    }

    fn fresh(&mut self) -> usize {
        self.merged_into.push(self.merged_into.len());
        self.merged_into.len() - 1
    }

    fn find(&mut self, mut vertex: usize) -> usize {
        while self.merged_into[vertex] != vertex {
            self.merged_into[vertex] = self.merged_into[self.merged_into[vertex]];
            vertex = self.merged_into[vertex];
        }
        vertex
    }

    fn merge(&mut self, a: usize, b: usize) {
        let (a, b) = (self.find(a), self.find(b));
        let (low, high) = (a.min(b), a.max(b));
        if high >= self.node_count {
            self.merged_into[high] = low;
        } else if low != high {
            self.wires.insert([low, high]);
        }
    }

    /// The number of nodes with the junctions after them, and all that joins them.
    pub(super) fn finish(mut self) -> (usize, Vec<Cable>) {
        let mut numbers = Vec::new();
        let mut count = 0;
        for vertex in 0..self.merged_into.len() {
            let root = self.find(vertex);
            numbers.push(if root == vertex { count } else { numbers[root] });
            count += usize::from(root == vertex);
        }
        let cables =
            self.cables.into_values().map(|(ends, links)| (ends.map(|e| numbers[e]), links));
        (count, cables.chain(self.wires.into_iter().map(|ends| (ends, 0..0))).collect())
    }
}
