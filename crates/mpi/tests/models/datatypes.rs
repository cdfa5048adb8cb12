use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use smpi_mpi::datatype::{
    Constructor, Darray, DarrayAxis, Distribution, Mismatch, Order, Predefined, Subarray,
    SubarrayAxis, Unit,
};
use smpi_mpi::{Datatype, ErrorClass};

/// The standard's type map, written out: every basic element, and the markers of the bounds.
type TypeMap = Vec<(Predefined, isize)>;

fn type_map(datatype: &Datatype) -> TypeMap {
    use Predefined::{Double, DoubleInt, Int, Short, ShortInt};
    match datatype.as_predefined() {
        Some(ShortInt) => return vec![(Short, 0), (Int, 4)],
        Some(DoubleInt) => return vec![(Double, 0), (Int, 8)],
        Some(basic) => return vec![(basic, 0)],
        None => {}
    }
    let bytes = |amount: isize, unit: &Unit, element: &Datatype| match unit {
        Unit::Bytes => amount,
        Unit::Elements => amount * element.extent(),
    };
    match datatype.constructor().unwrap() {
        Constructor::Dup(element) => type_map(element),
        Constructor::Contiguous { count, element } => block(*count, 0, element),
        Constructor::Vector { count, length, stride, unit, element } => (0..*count as isize)
            .flat_map(|index| block(*length, index * bytes(*stride, unit, element), element))
            .collect(),
        Constructor::Indexed { blocks, unit, element } => blocks
            .iter()
            .flat_map(|&(length, at)| block(length, bytes(at, unit, element), element))
            .collect(),
        Constructor::Struct(fields) => {
            fields.iter().flat_map(|(length, at, element)| block(*length, *at, element)).collect()
        }
        Constructor::Resized { lb, extent, element } => {
            let mut map = data(type_map(element));
            map.extend([(Predefined::Lb, *lb), (Predefined::Ub, lb + extent)]);
            map
        }
        other => unreachable!("{other:?} is not generated"),
    }
}

fn block(length: usize, at: isize, element: &Datatype) -> TypeMap {
    let map = type_map(element);
    let starts = (0..length as isize).map(|index| at + index * element.extent());
    starts.flat_map(|start| map.iter().map(move |&(basic, at)| (basic, start + at))).collect()
}

fn data(mut map: TypeMap) -> TypeMap {
    map.retain(|(basic, _)| basic.size() > 0);
    map
}

/// The offset of each packed byte.
fn offsets(map: &TypeMap) -> Vec<isize> {
    map.iter().flat_map(|&(basic, at)| at..at + basic.size() as isize).collect()
}

fn walked(datatype: &Datatype, packed: std::ops::Range<usize>) -> Vec<isize> {
    let mut offsets = Vec::new();
    datatype.for_each_block_in(packed, |at, len| {
        assert!(len > 0 && offsets.last() != Some(&(at - 1)), "blocks are merged");
        offsets.extend(at..at + len as isize);
    });
    offsets
}

fn new(constructor: Constructor) -> Datatype {
    Datatype::new(constructor).unwrap()
}

fn datatypes() -> impl Strategy<Value = Datatype> {
    use Predefined::{Char, Double, DoubleInt, Int, Long, ShortInt};
    let leaf = select(&[Char, Int, Long, Double, ShortInt, DoubleInt][..]);
    leaf.prop_map(Datatype::from).prop_recursive(3, 8, 3, |inner| {
        let unit = select(&[Unit::Elements, Unit::Bytes][..]);
        let (count, at) = (0..4_usize, -8..17_isize);
        prop_oneof![
            inner.clone().prop_map(Constructor::Dup),
            (count.clone(), inner.clone())
                .prop_map(|(count, element)| Constructor::Contiguous { count, element }),
            (count.clone(), count.clone(), at.clone(), unit.clone(), inner.clone()).prop_map(
                |(count, length, stride, unit, element)| {
                    Constructor::Vector { count, length, stride, unit, element }
                }
            ),
            (vec((count.clone(), at.clone()), 0..4), unit, inner.clone())
                .prop_map(|(blocks, unit, element)| Constructor::Indexed { blocks, unit, element }),
            vec((count, at.clone(), inner.clone()), 0..4).prop_map(Constructor::Struct),
            (at.clone(), at, inner).prop_map(|(lb, extent, element)| Constructor::Resized {
                lb,
                extent,
                element
            }),
        ]
        .prop_map(new)
    })
}

fn has_struct(datatype: &Datatype) -> bool {
    datatype.constructor().is_some_and(|made| {
        matches!(made, Constructor::Struct(_)) || made.inputs().into_iter().any(has_struct)
    })
}

fn orders() -> impl Strategy<Value = Order> {
    select(&[Order::C, Order::Fortran][..])
}

/// The byte offsets of the cells of a character array whose indices all pass the test.
fn cells(sizes: &[usize], order: Order, keep: impl Fn(usize, usize) -> bool) -> Vec<isize> {
    let step = |axis: usize| match order {
        Order::C => sizes[axis + 1..].iter().product::<usize>(),
        Order::Fortran => sizes[..axis].iter().product(),
    };
    (0..sizes.iter().product())
        .filter(|cell| (0..sizes.len()).all(|axis| keep(axis, cell / step(axis) % sizes[axis])))
        .map(|cell: usize| cell as isize)
        .collect()
}

proptest! {
    #![proptest_config(crate::seeded(600))]

    #[test]
    fn walks_follow_the_type_map(datatype in datatypes(), count in 0..4_usize, cut: [usize; 2]) {
        let expected = offsets(&block(count, 0, &datatype));
        assert_eq!(expected.len(), count * datatype.size());
        assert_eq!(walked(&datatype, 0..expected.len()), expected);

        let [a, b] = cut.map(|cut| cut % (expected.len() + 1));
        assert_eq!(walked(&datatype, a.min(b)..a.max(b)), expected[a.min(b)..a.max(b)]);

        if let (Some(&low), Some(&high)) = (expected.iter().min(), expected.iter().max()) {
            assert_eq!(datatype.footprint(count), low..high + 1);
            let is_block = expected.windows(2).all(|pair| pair[0] + 1 == pair[1]);
            assert_eq!(datatype.contiguous(count), is_block.then_some(low));
        }
    }

    #[test]
    fn resizing_decides_the_bounds(datatype in datatypes()) {
        prop_assume!(!has_struct(&datatype));
        let map = type_map(&datatype);
        let markers = |marker| map.iter().filter(move |entry| entry.0 == marker).map(|entry| entry.1);
        let lb = markers(Predefined::Lb).min().or(offsets(&map).into_iter().min());
        assert_eq!(datatype.lb(), lb.unwrap_or(0));
        if let Some(ub) = markers(Predefined::Ub).max() {
            assert_eq!(datatype.ub(), ub);
        }
    }

    #[test]
    fn elements_are_counted(datatype in datatypes()) {
        let mut bytes = 0;
        for (elements, (basic, _)) in data(block(2, 0, &datatype)).into_iter().enumerate() {
            assert_eq!(datatype.elements_in(bytes), Some(elements));
            assert_eq!(datatype.bytes_in(elements), bytes);
            assert_eq!(datatype.elements_in(bytes + 1).is_some(), basic.size() == 1);
            bytes += basic.size();
        }
    }

    #[test]
    fn mismatches_are_exact(sent in datatypes(), receive in datatypes()) {
        let ours = data(block(2, 0, &sent));
        let theirs = data(type_map(&receive));
        let expected = ours.iter().zip(theirs.iter().cycle()).find(|(a, b)| a.0 != b.0);
        let expected = expected.map(|(a, b)| Mismatch { sent: a.0, received: b.0 });
        assert_eq!(sent.mismatch(&receive, 2 * sent.size()), expected);
        assert!(expected.is_some() || sent.signature().mismatch(receive.signature()).is_none());
    }

    #[test]
    fn external32_round_trips(datatype in datatypes(), seed: i8) {
        let map = data(block(2, 0, &datatype));
        let values = map.iter().zip(i64::from(seed)..);
        let packed: Vec<u8> =
            values.flat_map(|(entry, value)| value.to_le_bytes().into_iter().take(entry.0.size())).collect();
        let external = datatype.to_external(&packed);
        assert_eq!(external.len(), 2 * datatype.external_size());
        assert_eq!(datatype.from_external(&external), packed);
    }

    #[test]
    fn subarrays_are_boxes(axes in vec((0..3_usize, 0..4_usize, 0..3_usize), 1..4), order in orders()) {
        let axes: Vec<_> = axes
            .into_iter()
            .map(|(start, subsize, after)| SubarrayAxis { size: start + subsize + after, subsize, start })
            .collect();
        let sizes: Vec<_> = axes.iter().map(|axis| axis.size).collect();
        let expected = cells(&sizes, order, |axis, index| {
            (axes[axis].start..axes[axis].start + axes[axis].subsize).contains(&index)
        });
        let part = new(Constructor::Subarray(Subarray { axes, order, element: Datatype::CHAR }));
        assert_eq!(walked(&part, 0..part.size()), expected);
        assert_eq!((part.lb(), part.extent() as usize), (0, sizes.iter().product()));
    }

    #[test]
    fn darrays_deal_blocks_in_turn(
        axes in vec((1..9_usize, 1..4_usize, proptest::option::of(1..4_usize)), 1..4),
        order in orders(),
        rank: usize,
    ) {
        let axes: Vec<_> = axes
            .into_iter()
            .map(|(size, processes, block)| {
                let distribution = block.map_or(Distribution::Block, |_| Distribution::Cyclic);
                DarrayAxis { size, distribution, block, processes }
            })
            .collect();
        let grid = |from: usize| axes[from..].iter().map(|axis| axis.processes).product::<usize>();
        let (processes, rank) = (grid(0), rank % grid(0));
        let sizes: Vec<_> = axes.iter().map(|axis| axis.size).collect();
        let expected = cells(&sizes, order, |axis, index| {
            let DarrayAxis { size, block, processes, .. } = axes[axis];
            index / block.unwrap_or(size.div_ceil(processes)) % processes == rank / grid(axis + 1) % processes
        });
        let share = new(Constructor::Darray(Darray { processes, rank, axes, order, element: Datatype::CHAR }));
        assert_eq!(walked(&share, 0..share.size()), expected);
    }
}

#[test]
fn handles_name_their_types_and_sizes() {
    for &datatype in Predefined::ALL {
        assert_eq!(Predefined::from_handle(datatype.handle()), Some(datatype));
        if datatype.handle() > 0 {
            assert_eq!(datatype.handle() as usize >> 8 & 0xff, datatype.size());
        }
    }
    assert_eq!(Predefined::from_handle(0x0c00_0000), None);
}

#[test]
fn structs_are_padded_unless_bounded() {
    let mut fields = vec![(1, 0, Datatype::DOUBLE), (1, 8, Datatype::CHAR)];
    assert_eq!(new(Constructor::Struct(fields.clone())).extent(), 16);
    fields.push((1, 11, Datatype::UB));
    assert_eq!(new(Constructor::Struct(fields)).extent(), 11);
}

#[test]
fn a_struct_covers_resized_fields_and_plain_ones() {
    let wide = new(Constructor::Resized { lb: 0, extent: 16, element: Datatype::DOUBLE });
    assert_eq!(new(Constructor::Struct(vec![(1, 0, wide), (1, 16, Datatype::INT)])).extent(), 24);
}

#[test]
fn huge_types_are_not_expanded() {
    let vector = |count, element| {
        Datatype::new(Constructor::Vector {
            count,
            length: 1,
            stride: 2,
            unit: Unit::Elements,
            element,
        })
    };
    let huge = vector(1 << 40, Datatype::INT).unwrap();
    assert_eq!(huge.offset_of((1 << 41) + 1), (1 << 42) + 1);
    assert_eq!(huge.elements_in(1 << 41), Some(1 << 39));
    assert_eq!(vector(1 << 40, huge).unwrap_err().class(), ErrorClass::Count);
}

#[test]
fn external32_is_big_endian_with_short_longs() {
    assert_eq!(Datatype::LONG.to_external(&(-2_i64).to_ne_bytes()), [0xff, 0xff, 0xff, 0xfe]);
    assert_eq!(Datatype::DOUBLE.to_external(&1.5_f64.to_ne_bytes()), 1.5_f64.to_be_bytes());
    let (extended, quad) = (0x3fff_c000_u128 << 48, 0x3fff_8000_u128 << 96);
    assert_eq!(Datatype::LONG_DOUBLE.to_external(&extended.to_ne_bytes()), quad.to_be_bytes());
    assert_eq!(Datatype::LONG_DOUBLE.from_external(&quad.to_be_bytes()), extended.to_ne_bytes());
}
