use proptest::prelude::*;
use smpi_mpi::{Datatype, ErrorClass, PredefinedOp as Op};

fn reduced(op: Op, datatype: &Datatype, input: &[u8], inout: &[u8]) -> Vec<u8> {
    op.check(datatype).unwrap();
    let mut result = inout.to_vec();
    op.apply(datatype, input, &mut result);
    result
}

proptest! {
    #![proptest_config(crate::seeded(200))]

    #[test]
    fn integers_follow_c(pairs in proptest::collection::vec((-3..4_i16, any::<i16>()), 0..20)) {
        let check = |op, model: fn(i16, i16) -> i16| {
            let bytes = |pick: fn(i16, i16) -> i16| -> Vec<u8> {
                pairs.iter().flat_map(|&(a, b)| pick(a, b).to_ne_bytes()).collect()
            };
            assert_eq!(reduced(op, &Datatype::SHORT, &bytes(|a, _| a), &bytes(|_, b| b)), bytes(model));
        };
        check(Op::Max, i16::max);
        check(Op::Min, i16::min);
        check(Op::Sum, i16::wrapping_add);
        check(Op::Prod, i16::wrapping_mul);
        check(Op::Band, |a, b| a & b);
        check(Op::Bor, |a, b| a | b);
        check(Op::Bxor, |a, b| a ^ b);
        check(Op::Land, |a, b| (a != 0 && b != 0).into());
        check(Op::Lor, |a, b| (a != 0 || b != 0).into());
        check(Op::Lxor, |a, b| ((a != 0) != (b != 0)).into());
    }
}

#[test]
fn ties_go_to_the_lower_index() {
    let pair = |value: f64, index: i32| [&value.to_ne_bytes()[..], &index.to_ne_bytes()].concat();
    let (input, inout) = ([pair(1., 3), pair(2., 0)].concat(), [pair(1., 4), pair(5., 1)].concat());
    let best = |op| reduced(op, &Datatype::DOUBLE_INT, &input, &inout);
    assert_eq!(best(Op::Maxloc), [pair(1., 3), pair(5., 1)].concat());
    assert_eq!(best(Op::Minloc), input);
}

#[test]
fn complex_numbers_multiply() {
    let complex = |re: f32, im: f32| [re.to_ne_bytes(), im.to_ne_bytes()].concat();
    let product = reduced(Op::Prod, &Datatype::COMPLEX, &complex(1., 2.), &complex(3., 4.));
    assert_eq!(product, complex(-5., 10.));
}

#[test]
fn long_doubles_keep_their_precision_and_ignore_padding() {
    let (one, epsilon, padding) = (0x3fff_8000_u128 << 48, 0x3fc0_8000_u128 << 48, 0xab << 100);
    let (input, inout) = ((one | padding).to_ne_bytes(), epsilon.to_ne_bytes());
    assert_eq!(reduced(Op::Sum, &Datatype::LONG_DOUBLE, &input, &inout), (one + 1).to_ne_bytes());
}

#[test]
fn unsuitable_types_are_refused() {
    for (op, datatype) in [
        (Op::Band, Datatype::DOUBLE),
        (Op::Sum, Datatype::BYTE),
        (Op::Max, Datatype::COMPLEX),
        (Op::Maxloc, Datatype::INT),
        (Op::Sum, Datatype::TWO_INT),
        (Op::Replace, Datatype::INT),
    ] {
        assert_eq!(op.check(&datatype).unwrap_err().class(), ErrorClass::Op);
    }
}
