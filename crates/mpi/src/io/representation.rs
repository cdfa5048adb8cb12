//! How data is written in a file (MPI 4.0, section 14.5).

use crate::datatype::Constructor;
use crate::{Datatype, Error, ErrorClass, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Representation {
    Native,
    /// The library's choice, which is the native form.
    Internal,
    External32,
}

impl Representation {
    pub fn named(name: &str) -> Result<Self> {
        let known = [Self::Native, Self::Internal, Self::External32];
        known.into_iter().find(|known| known.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            let message = format!("there is no data representation {name:?}");
            Error::new(ErrorClass::UnsupportedDatarep, message)
                .with_hint("use \"native\", \"internal\" or \"external32\"")
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Native => "native",
            Self::Internal => "internal",
            Self::External32 => "external32",
        }
    }

    /// The bytes that one element takes in a file.
    pub(super) fn size(self, datatype: &Datatype) -> usize {
        if self == Self::External32 { datatype.external_size() } else { datatype.size() }
    }

    /// A datatype whose type map says where the bytes of `datatype` lie in a file. Displacements
    /// given in elements scale with the elements; those given in bytes stay.
    pub fn layout(self, datatype: &Datatype) -> Result<Datatype> {
        let size = self.size(datatype);
        if size == datatype.size() {
            return Ok(datatype.clone());
        }
        let bytes = Constructor::Contiguous { count: size, element: Datatype::BYTE };
        let Some(mut constructor) = datatype.constructor().cloned() else {
            return Datatype::new(bytes);
        };
        for part in parts(&mut constructor) {
            *part = self.layout(part)?;
        }
        Datatype::new(constructor)
    }
}

fn parts(constructor: &mut Constructor) -> Vec<&mut Datatype> {
    match constructor {
        Constructor::Dup(element)
        | Constructor::Contiguous { element, .. }
        | Constructor::Vector { element, .. }
        | Constructor::Indexed { element, .. }
        | Constructor::IndexedBlock { element, .. }
        | Constructor::Resized { element, .. } => vec![element],
        Constructor::Subarray(subarray) => vec![&mut subarray.element],
        Constructor::Darray(darray) => vec![&mut darray.element],
        Constructor::Struct(fields) => fields.iter_mut().map(|(_, _, part)| part).collect(),
        Constructor::F90Integer { .. }
        | Constructor::F90Real { .. }
        | Constructor::F90Complex { .. } => Vec::new(),
    }
}
