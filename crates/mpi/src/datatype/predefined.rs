//! The datatypes that MPI names, as laid out on x86-64 Linux.

use super::{Datatype, Shape};

/// How a number is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scalar {
    I8,
    I16,
    I32,
    I64,
    U8,
    U16,
    U32,
    U64,
    F16,
    F32,
    F64,
    /// x87 extended precision, padded to 16 bytes.
    F80,
    F128,
}

impl Scalar {
    pub(crate) const fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 | Self::F16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
            Self::F80 | Self::F128 => 16,
        }
    }
}

/// What a predefined datatype holds, which decides the operations that apply to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    Integer(Scalar),
    Real(Scalar),
    Complex(Scalar),
    Logical(Scalar),
    Byte,
    /// No arithmetic applies.
    Opaque(Scalar),
    /// A value and its index, for `MPI_MINLOC` and `MPI_MAXLOC`.
    Pair(Predefined, Predefined),
    /// `MPI_LB` or `MPI_UB`.
    Marker,
}

macro_rules! predefined {
    ($($variant:ident, $constant:ident, $name:literal, $handle:literal, $content:expr;)*) => {
        /// A datatype that MPI names. It fills a word, so that a [`Datatype`] travels in two registers.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(usize)]
        pub enum Predefined {
            $($variant,)*
        }

        impl Predefined {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// The value of the constant in `mpi.h`.
            pub const fn handle(self) -> i32 {
                match self {
                    $(Self::$variant => u32::cast_signed($handle),)*
                }
            }

            pub(crate) const fn content(self) -> Content {
                use {Content::*, Scalar::*};
                match self {
                    $(Self::$variant => $content,)*
                }
            }
        }

        impl Datatype {
            $(pub const $constant: Self = Self::predefined(Predefined::$variant);)*
        }
    };
}

// Pairs and markers come last: a signature keeps one bit of a `u64` for each of the others.
predefined! {
    Char, CHAR, "MPI_CHAR", 0x4c00_0101, Integer(I8);
    SignedChar, SIGNED_CHAR, "MPI_SIGNED_CHAR", 0x4c00_0118, Integer(I8);
    UnsignedChar, UNSIGNED_CHAR, "MPI_UNSIGNED_CHAR", 0x4c00_0102, Integer(U8);
    Byte, BYTE, "MPI_BYTE", 0x4c00_010d, Byte;
    Packed, PACKED, "MPI_PACKED", 0x4c00_010f, Opaque(U8);
    Wchar, WCHAR, "MPI_WCHAR", 0x4c00_040e, Opaque(U32);
    Short, SHORT, "MPI_SHORT", 0x4c00_0203, Integer(I16);
    UnsignedShort, UNSIGNED_SHORT, "MPI_UNSIGNED_SHORT", 0x4c00_0204, Integer(U16);
    Int, INT, "MPI_INT", 0x4c00_0405, Integer(I32);
    Unsigned, UNSIGNED, "MPI_UNSIGNED", 0x4c00_0406, Integer(U32);
    Long, LONG, "MPI_LONG", 0x4c00_0807, Integer(I64);
    UnsignedLong, UNSIGNED_LONG, "MPI_UNSIGNED_LONG", 0x4c00_0808, Integer(U64);
    LongLong, LONG_LONG, "MPI_LONG_LONG_INT", 0x4c00_0809, Integer(I64);
    UnsignedLongLong, UNSIGNED_LONG_LONG, "MPI_UNSIGNED_LONG_LONG", 0x4c00_0819, Integer(U64);
    Float16, FLOAT16, "MPIX_C_FLOAT16", 0x4c00_0246, Real(F16);
    Float, FLOAT, "MPI_FLOAT", 0x4c00_040a, Real(F32);
    Double, DOUBLE, "MPI_DOUBLE", 0x4c00_080b, Real(F64);
    LongDouble, LONG_DOUBLE, "MPI_LONG_DOUBLE", 0x4c00_100c, Real(F80);
    Int8, INT8_T, "MPI_INT8_T", 0x4c00_0137, Integer(I8);
    Int16, INT16_T, "MPI_INT16_T", 0x4c00_0238, Integer(I16);
    Int32, INT32_T, "MPI_INT32_T", 0x4c00_0439, Integer(I32);
    Int64, INT64_T, "MPI_INT64_T", 0x4c00_083a, Integer(I64);
    Uint8, UINT8_T, "MPI_UINT8_T", 0x4c00_013b, Integer(U8);
    Uint16, UINT16_T, "MPI_UINT16_T", 0x4c00_023c, Integer(U16);
    Uint32, UINT32_T, "MPI_UINT32_T", 0x4c00_043d, Integer(U32);
    Uint64, UINT64_T, "MPI_UINT64_T", 0x4c00_083e, Integer(U64);
    CBool, C_BOOL, "MPI_C_BOOL", 0x4c00_013f, Logical(U8);
    CFloatComplex, C_FLOAT_COMPLEX, "MPI_C_COMPLEX", 0x4c00_0840, Complex(F32);
    CDoubleComplex, C_DOUBLE_COMPLEX, "MPI_C_DOUBLE_COMPLEX", 0x4c00_1041, Complex(F64);
    CLongDoubleComplex, C_LONG_DOUBLE_COMPLEX, "MPI_C_LONG_DOUBLE_COMPLEX", 0x4c00_2042,
        Complex(F80);
    Aint, AINT, "MPI_AINT", 0x4c00_0843, Integer(I64);
    Offset, OFFSET, "MPI_OFFSET", 0x4c00_0844, Integer(I64);
    Count, COUNT, "MPI_COUNT", 0x4c00_0845, Integer(I64);
    CxxBool, CXX_BOOL, "MPI_CXX_BOOL", 0x4c00_0133, Logical(U8);
    CxxFloatComplex, CXX_FLOAT_COMPLEX, "MPI_CXX_FLOAT_COMPLEX", 0x4c00_0834, Complex(F32);
    CxxDoubleComplex, CXX_DOUBLE_COMPLEX, "MPI_CXX_DOUBLE_COMPLEX", 0x4c00_1035, Complex(F64);
    CxxLongDoubleComplex, CXX_LONG_DOUBLE_COMPLEX, "MPI_CXX_LONG_DOUBLE_COMPLEX", 0x4c00_2036,
        Complex(F80);
    Character, CHARACTER, "MPI_CHARACTER", 0x4c00_011a, Integer(I8);
    Logical, LOGICAL, "MPI_LOGICAL", 0x4c00_041d, Logical(I32);
    Integer, INTEGER, "MPI_INTEGER", 0x4c00_041b, Integer(I32);
    Real, REAL, "MPI_REAL", 0x4c00_041c, Real(F32);
    DoublePrecision, DOUBLE_PRECISION, "MPI_DOUBLE_PRECISION", 0x4c00_081f, Real(F64);
    Complex, COMPLEX, "MPI_COMPLEX", 0x4c00_081e, Complex(F32);
    DoubleComplex, DOUBLE_COMPLEX, "MPI_DOUBLE_COMPLEX", 0x4c00_1022, Complex(F64);
    Integer1, INTEGER1, "MPI_INTEGER1", 0x4c00_012d, Integer(I8);
    Integer2, INTEGER2, "MPI_INTEGER2", 0x4c00_022f, Integer(I16);
    Integer4, INTEGER4, "MPI_INTEGER4", 0x4c00_0430, Integer(I32);
    Integer8, INTEGER8, "MPI_INTEGER8", 0x4c00_0831, Integer(I64);
    Real4, REAL4, "MPI_REAL4", 0x4c00_0427, Real(F32);
    Real8, REAL8, "MPI_REAL8", 0x4c00_0829, Real(F64);
    Real16, REAL16, "MPI_REAL16", 0x4c00_102b, Real(F128);
    Complex8, COMPLEX8, "MPI_COMPLEX8", 0x4c00_0828, Complex(F32);
    Complex16, COMPLEX16, "MPI_COMPLEX16", 0x4c00_102a, Complex(F64);
    Complex32, COMPLEX32, "MPI_COMPLEX32", 0x4c00_202c, Complex(F128);
    FloatInt, FLOAT_INT, "MPI_FLOAT_INT", 0x8c00_0000, Pair(Self::Float, Self::Int);
    DoubleInt, DOUBLE_INT, "MPI_DOUBLE_INT", 0x8c00_0001, Pair(Self::Double, Self::Int);
    LongInt, LONG_INT, "MPI_LONG_INT", 0x8c00_0002, Pair(Self::Long, Self::Int);
    ShortInt, SHORT_INT, "MPI_SHORT_INT", 0x8c00_0003, Pair(Self::Short, Self::Int);
    LongDoubleInt, LONG_DOUBLE_INT, "MPI_LONG_DOUBLE_INT", 0x8c00_0004,
        Pair(Self::LongDouble, Self::Int);
    TwoInt, TWO_INT, "MPI_2INT", 0x4c00_0816, Pair(Self::Int, Self::Int);
    TwoInteger, TWO_INTEGER, "MPI_2INTEGER", 0x4c00_0820, Pair(Self::Integer, Self::Integer);
    TwoReal, TWO_REAL, "MPI_2REAL", 0x4c00_0821, Pair(Self::Real, Self::Real);
    TwoDoublePrecision, TWO_DOUBLE_PRECISION, "MPI_2DOUBLE_PRECISION", 0x4c00_1023,
        Pair(Self::DoublePrecision, Self::DoublePrecision);
    Lb, LB, "MPI_LB", 0x4c00_0010, Marker;
    Ub, UB, "MPI_UB", 0x4c00_0011, Marker;
}

const COUNT: usize = Predefined::ALL.len();

static SHAPES: [Shape; COUNT] = {
    let mut shapes = [Shape::EMPTY; COUNT];
    let mut index = 0;
    while index < COUNT {
        shapes[index] = Shape::of_predefined(Predefined::ALL[index]);
        index += 1;
    }
    shapes
};

/// A perfect hash of the handles: the low byte is a serial number, and the top bit tells the two
/// series apart.
const fn slot(handle: i32) -> usize {
    (handle as usize & 0x7f) + if handle < 0 { 0x80 } else { 0 }
}

static BY_SLOT: [(i32, Predefined); 256] = {
    let mut table = [(Predefined::Char.handle(), Predefined::Char); 256];
    let mut index = 0;
    while index < COUNT {
        let datatype = Predefined::ALL[index];
        table[slot(datatype.handle())] = (datatype.handle(), datatype);
        index += 1;
    }
    table
};

impl Predefined {
    #[inline]
    pub fn from_handle(handle: i32) -> Option<Self> {
        let (expected, datatype) = BY_SLOT[slot(handle)];
        (handle == expected).then_some(datatype)
    }

    pub const fn size(self) -> usize {
        match self.content() {
            Content::Marker => 0,
            Content::Pair(value, index) => value.size() + index.size(),
            Content::Complex(part) => 2 * part.size(),
            _ => self.alignment(),
        }
    }

    pub(super) const fn alignment(self) -> usize {
        match self.content() {
            Content::Integer(scalar)
            | Content::Real(scalar)
            | Content::Complex(scalar)
            | Content::Logical(scalar)
            | Content::Opaque(scalar) => scalar.size(),
            Content::Byte | Content::Marker => 1,
            Content::Pair(value, index) if value.size() > index.size() => value.size(),
            Content::Pair(_, index) => index.size(),
        }
    }

    #[inline]
    pub(super) fn shape(self) -> &'static Shape {
        &SHAPES[self as usize]
    }
}
