//! Views, batches and slices, held against lists of every byte.

use std::fs;
use std::rc::Rc;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::plan::{Claim, Slices};
use super::storage::Storage;
use super::{Mode, Representation, View};
use crate::Datatype;
use crate::datatype::{Constructor, Unit};

/// A claim, and the offset of each of its bytes. Some gaps are too wide to share a batch.
fn claims() -> impl Strategy<Value = (Claim, Vec<usize>)> {
    let gap = || prop_oneof![4 => 0..6_usize, 1 => 4000..4200_usize];
    let pattern = vec((gap(), 1..6_usize), 1..5);
    (pattern, gap(), 0..20_usize, 0..30_usize, 0..200_usize).prop_map(
        |(pattern, padding, displacement, start, len)| {
            let (mut blocks, mut shown, mut end) = (Vec::new(), Vec::new(), 0);
            for (gap, len) in pattern {
                blocks.push((len, (end + gap) as isize));
                shown.extend(end + gap..end + gap + len);
                end += gap + len;
            }
            let extent = end + padding;
            let indexed =
                Constructor::Indexed { blocks, unit: Unit::Bytes, element: Datatype::BYTE };
            let element = Datatype::new(indexed).unwrap();
            let resized = Constructor::Resized { lb: 0, extent: extent as isize, element };
            let filetype = Datatype::new(resized).unwrap();
            let mut view =
                View::new(Datatype::BYTE, filetype, Representation::Native, true).unwrap();
            view.displacement = displacement;
            let offset =
                |at: usize| displacement + at / shown.len() * extent + shown[at % shown.len()];
            let positions = start..start + len;
            (
                Claim { view: Rc::new(view), positions: positions.clone() },
                positions.map(offset).collect(),
            )
        },
    )
}

proptest! {
    #![proptest_config(Config { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_write_changes_only_what_the_view_shows((claim, offsets) in claims(), size in 0..9000_usize) {
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut expected = vec![0xff; size];
        fs::write(&file, &expected).unwrap();
        let storage = Storage::open(file.path(), Mode::new(Mode::RDWR).unwrap()).unwrap();
        let data: Vec<u8> = (1..=offsets.len() as u8).collect();
        storage.write(&claim.view, claim.positions.start, &data).unwrap();

        expected.resize(size.max(offsets.last().map_or(0, |last| last + 1)), 0);
        offsets.iter().zip(&data).for_each(|(&offset, &byte)| expected[offset] = byte);
        prop_assert!(fs::read(&file).unwrap() == expected);
        let mut read = vec![0; data.len()];
        storage.read(&claim.view, claim.positions.start, &mut read).unwrap();
        prop_assert_eq!(read, data);
    }

    #[test]
    fn a_read_stops_at_the_first_byte_past_the_end((claim, offsets) in claims(), size in 0..600_usize) {
        let within = claim.view.first_from(size, &claim.positions) - claim.positions.start;
        prop_assert_eq!(within, offsets.partition_point(|&offset| offset < size));
    }

    #[test]
    fn slices_serve_every_byte_once(ranks in vec(claims(), 2..6)) {
        let (claims, offsets): (Vec<_>, Vec<_>) = ranks.into_iter().unzip();
        let Some(slices) = Slices::new(&claims) else { return Ok(()) };
        for (client, offsets) in offsets.iter().enumerate() {
            let served: usize = (0..claims.len()).map(|server| slices.share(client, server)).sum();
            prop_assert_eq!(served, offsets.len());
        }
    }
}
