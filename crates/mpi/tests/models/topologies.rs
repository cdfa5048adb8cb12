use std::cmp::Reverse;

use proptest::prelude::*;
use smpi_mpi::ErrorClass;
use smpi_mpi::topology::{Cartesian, Dimension, Graph, Topology, balance_dims};

fn balanced<const N: usize>(nodes: usize, mut dims: [usize; N]) -> [usize; N] {
    balance_dims(nodes, &mut dims).unwrap();
    dims
}

#[test]
fn dims_are_as_close_as_possible() {
    for nodes in 1..200_usize {
        let pairs = (1..=nodes).flat_map(|a| (1..=a).map(move |b| (a, b)));
        let triples =
            pairs.filter(|(a, b)| nodes % (a * b) == 0).map(|(a, b)| [a, b, nodes / (a * b)]);
        let best = triples.filter(|[_, b, c]| c <= b).min_by_key(|&[a, _, c]| (a - c, Reverse(c)));
        assert_eq!(Some(balanced(nodes, [0; 3])), best);
    }
    assert_eq!(balanced(5040, [0; 3]), [21, 16, 15]);
    assert_eq!(balanced(6, [0, 3, 0]), [2, 3, 1]);
    assert_eq!(balanced(1 << 20, [0; 3]), [128, 128, 64]);
    assert_eq!(balanced(2_095_133_040, [0; 6]).iter().product::<usize>(), 2_095_133_040);
    assert_eq!(balance_dims(7, &mut [0, 3]).unwrap_err().class(), ErrorClass::Dims);
}

proptest! {
    #![proptest_config(crate::seeded(200))]

    #[test]
    fn shifts_agree_with_coordinates(
        dimensions in proptest::collection::vec((1..5_usize, any::<bool>()), 1..4),
        distance in -6..7_i32,
        rank: usize,
    ) {
        let dimensions = dimensions.into_iter().map(|(len, periodic)| Dimension { len, periodic });
        let grid = Cartesian::new(dimensions.collect(), 64).unwrap();
        let rank = rank % grid.size();
        let here: Vec<_> = grid.coordinates(rank).map(|coordinate| coordinate as i32).collect();
        assert_eq!(grid.rank_at(&here), Ok(rank));
        for axis in 0..here.len() {
            let moved = [-distance, distance].map(|by| {
                let mut there = here.clone();
                there[axis] += by;
                grid.rank_at(&there).ok()
            });
            assert_eq!(grid.shift(rank, axis, distance as isize), Ok(moved));
        }
    }
}

#[test]
fn grid_neighbors_come_in_pairs() {
    let dimensions =
        vec![Dimension { len: 2, periodic: false }, Dimension { len: 3, periodic: true }];
    let grid = Topology::Cartesian(Cartesian::new(dimensions, 6).unwrap());
    assert_eq!(grid.neighbors(0).sources, [None, Some(3), Some(2), Some(1)]);
}

#[test]
fn graphs_are_checked() {
    assert_eq!(Graph::new(&[2, 3, 4], &[1, 2, 0, 0], 3).unwrap().neighbors(0), [1, 2]);
    assert!(Graph::new(&[2, 1], &[1], 2).is_err());
    assert!(Graph::new(&[1, 2], &[1, 2], 4).is_err());
    assert!(Graph::new(&[0, 0], &[], 1).is_err());
}
