//! The loops of the predefined operations. Each handles one type and one operation, so that the
//! compiler vectorises it.

use rustc_apfloat::ieee::{Half, Quad, X87DoubleExtended};

use super::PredefinedOp;
use super::number::Number;
use crate::datatype::{Content, Predefined, Scalar};

/// Computes `inout[i] = input[i] ∘ inout[i]` on packed data.
pub(super) type Kernel = fn(input: &[u8], inout: &mut [u8]);

/// Calls a generic function for the Rust type that stands for a [`Scalar`].
macro_rules! for_scalar {
    ($scalar:expr, $function:ident($op:expr)) => {
        match $scalar {
            Scalar::I8 => $function::<i8>($op),
            Scalar::I16 => $function::<i16>($op),
            Scalar::I32 => $function::<i32>($op),
            Scalar::I64 => $function::<i64>($op),
            Scalar::U8 => $function::<u8>($op),
            Scalar::U16 => $function::<u16>($op),
            Scalar::U32 => $function::<u32>($op),
            Scalar::U64 => $function::<u64>($op),
            Scalar::F16 => $function::<Half>($op),
            Scalar::F32 => $function::<f32>($op),
            Scalar::F64 => $function::<f64>($op),
            Scalar::F80 => $function::<X87DoubleExtended>($op),
            Scalar::F128 => $function::<Quad>($op),
        }
    };
}

/// The loop for an operation on a type, if the operation applies to it.
pub(super) fn find(op: PredefinedOp, datatype: Predefined) -> Option<Kernel> {
    use PredefinedOp::{Band, Bor, Bxor, Land, Lor, Lxor};
    match (op, datatype.content()) {
        (Band | Bor | Bxor, Content::Integer(_) | Content::Byte) => bitwise(op),
        (_, Content::Integer(scalar) | Content::Real(scalar))
        | (Land | Lor | Lxor, Content::Logical(scalar)) => for_scalar!(scalar, plain(op)),
        (_, Content::Complex(Scalar::F32)) => complex::<f32>(op),
        (_, Content::Complex(Scalar::F64)) => complex::<f64>(op),
        (_, Content::Complex(Scalar::F80)) => complex::<X87DoubleExtended>(op),
        (_, Content::Complex(_)) => complex::<Quad>(op),
        _ => match datatype {
            Predefined::FloatInt => located::<f32, i32>(op),
            Predefined::DoubleInt => located::<f64, i32>(op),
            Predefined::LongInt => located::<i64, i32>(op),
            Predefined::ShortInt => located::<i16, i32>(op),
            Predefined::LongDoubleInt => located::<X87DoubleExtended, i32>(op),
            Predefined::TwoInt | Predefined::TwoInteger => located::<i32, i32>(op),
            Predefined::TwoReal => located::<f32, f32>(op),
            Predefined::TwoDoublePrecision => located::<f64, f64>(op),
            _ => None,
        },
    }
}

fn bitwise(op: PredefinedOp) -> Option<Kernel> {
    Some(match op {
        PredefinedOp::Band => |input, inout| each::<u8>(input, inout, |a, b| a & b),
        PredefinedOp::Bor => |input, inout| each::<u8>(input, inout, |a, b| a | b),
        PredefinedOp::Bxor => |input, inout| each::<u8>(input, inout, |a, b| a ^ b),
        _ => return None,
    })
}

fn plain<T: Number>(op: PredefinedOp) -> Option<Kernel> {
    Some(match op {
        PredefinedOp::Max => {
            |input, inout| each::<T>(input, inout, |a, b| if b > a { b } else { a })
        }
        PredefinedOp::Min => {
            |input, inout| each::<T>(input, inout, |a, b| if b < a { b } else { a })
        }
        PredefinedOp::Sum => |input, inout| each(input, inout, T::plus),
        PredefinedOp::Prod => |input, inout| each(input, inout, T::times),
        PredefinedOp::Land => |input, inout| each_truth::<T>(input, inout, |a, b| a & b),
        PredefinedOp::Lor => |input, inout| each_truth::<T>(input, inout, |a, b| a | b),
        PredefinedOp::Lxor => |input, inout| each_truth::<T>(input, inout, |a, b| a ^ b),
        _ => return None,
    })
}

fn complex<T: Number>(op: PredefinedOp) -> Option<Kernel> {
    match op {
        PredefinedOp::Sum => plain::<T>(op),
        PredefinedOp::Prod => Some(|input, inout| {
            each_pair::<T, T>(input, inout, |(a, b), (c, d)| {
                (a.times(c).minus(b.times(d)), a.times(d).plus(b.times(c)))
            });
        }),
        _ => None,
    }
}

fn located<V: Number, I: Number>(op: PredefinedOp) -> Option<Kernel> {
    Some(match op {
        PredefinedOp::Minloc => |input, inout| each_best::<V, I>(input, inout, V::lt),
        PredefinedOp::Maxloc => |input, inout| each_best::<V, I>(input, inout, V::gt),
        _ => return None,
    })
}

#[inline]
fn each<T: Number>(input: &[u8], inout: &mut [u8], combine: impl Fn(T, T) -> T) {
    for (input, inout) in input.chunks_exact(T::SIZE).zip(inout.chunks_exact_mut(T::SIZE)) {
        combine(T::read(input), T::read(inout)).write(inout);
    }
}

#[inline]
fn each_truth<T: Number>(input: &[u8], inout: &mut [u8], combine: impl Fn(bool, bool) -> bool) {
    each::<T>(input, inout, |a, b| T::from_truth(combine(a.is_true(), b.is_true())));
}

/// Keeps the better value, and of equal values the lower index.
#[inline]
fn each_best<V: Number, I: Number>(input: &[u8], inout: &mut [u8], beats: impl Fn(&V, &V) -> bool) {
    each_pair::<V, I>(input, inout, |new, old| {
        if beats(&new.0, &old.0) || new.0 == old.0 && new.1 < old.1 { new } else { old }
    });
}

#[inline]
fn each_pair<A: Number, B: Number>(
    input: &[u8],
    inout: &mut [u8],
    combine: impl Fn((A, B), (A, B)) -> (A, B),
) {
    let size = A::SIZE + B::SIZE;
    let read = |pair: &[u8]| (A::read(&pair[..A::SIZE]), B::read(&pair[A::SIZE..]));
    for (input, inout) in input.chunks_exact(size).zip(inout.chunks_exact_mut(size)) {
        let (first, second) = combine(read(input), read(inout));
        first.write(&mut inout[..A::SIZE]);
        second.write(&mut inout[A::SIZE..]);
    }
}
