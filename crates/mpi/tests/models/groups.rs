use proptest::collection::vec;
use proptest::prelude::*;
use smpi_mpi::group::{RankRange, Similarity};
use smpi_mpi::{ErrorClass, Group};

const WORLD: usize = 48;

/// Distinct ranks, with stretches of even spacing among them.
fn members() -> impl Strategy<Value = Vec<usize>> {
    vec((0..WORLD, -3..4_isize, 1..9_isize), 0..14).prop_map(|runs| {
        let mut members = Vec::new();
        for (first, stride, len) in runs {
            for rank in (0..len).map(|index| first.wrapping_add_signed(index * stride)) {
                if rank < WORLD && !members.contains(&rank) {
                    members.push(rank);
                }
            }
        }
        members
    })
}

fn group(members: &[usize]) -> Group {
    members.iter().copied().collect()
}

fn assert_members(actual: &Group, members: &[usize]) {
    assert_eq!((0..actual.len()).map(|rank| actual.world_rank(rank)).collect::<Vec<_>>(), members);
    for rank in 0..WORLD {
        assert_eq!(actual.rank_of(rank), members.iter().position(|&member| member == rank));
    }
    assert_eq!(actual.compare(&group(members)), Similarity::Identical);
}

proptest! {
    #![proptest_config(crate::seeded(400))]

    #[test]
    fn set_operations_keep_order(a in members(), b in members()) {
        let (common, only_a): (Vec<_>, Vec<_>) = a.iter().partition(|rank| b.contains(rank));
        let union: Vec<_> = a.iter().chain(b.iter().filter(|rank| !a.contains(rank))).copied().collect();
        assert_members(&group(&a).intersection(&group(&b)), &common);
        assert_members(&group(&a).difference(&group(&b)), &only_a);
        assert_members(&group(&a).union(&group(&b)), &union);
        assert_ne!(group(&b).union(&group(&a)).compare(&group(&union)), Similarity::Unequal);
    }

    #[test]
    fn ranges_select_members(members in members(), ranges in vec((0..30, 0..30, 1..5_i32), 0..3)) {
        let ranges: Vec<_> = ranges
            .into_iter()
            .map(|(first, last, step)| RankRange { first, last, stride: if last < first { -step } else { step } })
            .collect();
        let ranks: Vec<i32> = ranges
            .iter()
            .flat_map(|&RankRange { first, last, stride }| (0..=(last - first) / stride).map(move |index| first + index * stride))
            .collect();
        let (kept, rest): (Vec<_>, Vec<_>) = (0..members.len() as i32).partition(|rank| ranks.contains(rank));
        let pick = |ranks: &[i32]| ranks.iter().map(|&rank| members[rank as usize]).collect::<Vec<_>>();
        let whole = group(&members);
        if kept.len() == ranks.len() {
            assert_members(&whole.include_ranges(&ranges).unwrap(), &pick(&ranks));
            assert_members(&whole.include(&ranks).unwrap(), &pick(&ranks));
            assert_members(&whole.exclude_ranges(&ranges).unwrap(), &pick(&rest));
        } else {
            assert_eq!(whole.include_ranges(&ranges).unwrap_err().class(), ErrorClass::Rank);
            assert_eq!(whole.exclude(&ranks).unwrap_err().class(), ErrorClass::Rank);
        }
    }
}

#[test]
fn regular_groups_are_never_listed() {
    let odd = RankRange { first: 1, last: i32::MAX - 1, stride: 2 };
    let group = Group::range(0, i32::MAX as usize).include_ranges(&[odd]).unwrap();
    let group = group.exclude(&[5]).unwrap();
    assert_eq!(group.world_rank(5), 13);
    assert_eq!(group.rank_of(2_000_000_001), Some(999_999_999));
}
