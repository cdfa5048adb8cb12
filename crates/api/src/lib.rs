//! The one description of the MPI API, and what is generated from it.
//!
//! The description is the three files of the folder `mpi`, each of which explains its own syntax.

mod coverage;
pub mod entry_points;
pub mod fortran;
pub mod header;
mod parse;

use std::path::{Path, PathBuf};

pub use parse::SyntaxError;

pub struct Api {
    pub kinds: Vec<Kind>,
    pub chapters: Vec<Chapter>,
    pub constants: Vec<Constants>,
}

impl Api {
    pub fn load() -> Result<Self, SyntaxError> {
        let kinds = parse::kinds(include_str!("../mpi/kinds.api"))?;
        let chapters = parse::chapters(include_str!("../mpi/functions.api"), &kinds)?;
        let constants = parse::constants(include_str!("../mpi/constants.api"))?;
        Ok(Self { kinds, chapters, constants })
    }

    pub fn functions(&self) -> impl Iterator<Item = &Function> {
        self.chapters.iter().flat_map(|chapter| &chapter.functions)
    }

    /// The generated files that the repository keeps, with what they should hold.
    pub fn committed_files(&self) -> [(PathBuf, String); 3] {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
        [
            (root.join("include/mpi.h"), header::header(self)),
            (root.join("include/mpif.h"), fortran::header(self)),
            (root.join("docs/mpi-coverage.md"), coverage::page(self)),
        ]
    }
}

/// Constants of one C type that belong together.
pub struct Constants {
    pub title: &'static str,
    pub c_type: &'static str,
    pub members: Vec<Constant>,
}

pub struct Constant {
    /// Without `MPI_`.
    pub name: &'static str,
    pub value: i32,
    /// The value as the description writes it.
    pub literal: &'static str,
}

/// What a parameter means, which decides its C type and its checks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kind {
    pub name: &'static str,
    pub c_type: &'static str,
    pub large_c_type: Option<&'static str>,
    pub conversion: &'static str,
    pub meaning: &'static str,
}

impl Kind {
    pub fn c_type_in(&self, width: Width) -> &'static str {
        match (width, self.large_c_type) {
            (Width::Large, Some(c_type)) => c_type,
            _ => self.c_type,
        }
    }

    /// Whether C passes a pointer whatever the direction.
    pub fn is_pointer(&self) -> bool {
        self.c_type.ends_with('*')
    }

    /// Whether a value is an address, even if a `typedef` hides that.
    pub fn is_address(&self) -> bool {
        self.is_pointer() || self.conversion == "address"
    }
}

/// Tells a function's plain form from its `_c` form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    Plain,
    Large,
}

pub struct Chapter {
    /// The module of `capi::calls` that serves it.
    pub module: &'static str,
    pub title: &'static str,
    pub functions: Vec<Function>,
}

#[derive(Clone, Debug)]
pub struct Function {
    /// Without `MPI_`.
    pub name: String,
    pub class: Class,
    pub parameters: Vec<Parameter>,
    /// What C gets instead of an error code.
    pub returns: Option<Kind>,
    pub service: Service,
}

impl Function {
    /// The forms in which C has this function.
    pub fn widths(&self) -> &'static [Width] {
        if self.parameters.iter().any(|parameter| parameter.kind.large_c_type.is_some()) {
            &[Width::Plain, Width::Large]
        } else {
            &[Width::Plain]
        }
    }

    pub fn c_name(&self, width: Width) -> String {
        let prefix = if self.name.starts_with("X_") { "MPI" } else { "MPI_" };
        format!("{prefix}{}{}", self.name, if width == Width::Large { "_c" } else { "" })
    }
}

/// When a call is allowed, and whether it can take simulated time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Timed,
    Local,
    Always,
    Opening,
}

/// The Rust function behind an MPI function.
#[derive(Clone, Debug)]
pub enum Service {
    Direct(String),
    /// `operation` describes a collective, and `form` runs it, starts it or makes it persistent.
    /// The form adds the last `added` parameters.
    Collective {
        operation: String,
        form: &'static str,
        added: usize,
    },
    Refusal(&'static str),
}

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub name: &'static str,
    pub kind: Kind,
    pub direction: Direction,
    pub shape: Shape,
    pub delivery: Delivery,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    In,
    /// An input that C passes through a pointer without `const`.
    Ref,
    Out,
    InOut,
    /// A handle that the call releases.
    Free,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Scalar,
    /// `length` is the index of the parameter that gives it, if one does.
    Array {
        length: Option<usize>,
    },
}

/// How an argument reaches the Rust function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delivery {
    Checked,
    Handle,
    Unchecked,
    /// Within a buffer's value, or as the length of a vector.
    Implied,
}
