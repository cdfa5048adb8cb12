//! Writes Fortran's three bindings: `mpif.h`, the modules `mpi` and `mpi_f08`, and the names
//! under which the library exports them.
//!
//! Names and layouts are those that gfortran gives MPICH's bindings, so that a program built with
//! either runs on our library.

mod callbacks;
mod constants;
mod interfaces;
mod symbols;

pub use symbols::{exports, module_procedures};

use crate::{Api, Function, Parameter, Width};

/// The handles, as the names of their types end.
const HANDLES: [&str; 11] = [
    "Comm",
    "Datatype",
    "Errhandler",
    "File",
    "Group",
    "Info",
    "Message",
    "Op",
    "Request",
    "Session",
    "Win",
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Binding {
    /// `mpif.h` and the module `mpi`, whose handles are integers.
    Mpi,
    F08,
}

/// The text of `mpif.h`.
pub fn header(api: &Api) -> String {
    let typed = api.functions().filter(|function| has(Binding::Mpi, function));
    let functions = typed.filter_map(|function| {
        let name = function.c_name(Width::Plain).to_uppercase();
        let result = interfaces::result_type(function)?.to_uppercase();
        Some(format!("      {result} {name}, P{name}\n      EXTERNAL {name}, P{name}\n"))
    });
    declarations(api)
        .replace("@FUNCTIONS@\n", &format!("! Functions\n{}", String::from_iter(functions)))
}

/// The source of the modules.
pub fn modules(api: &Api) -> String {
    include_str!("../../mpi/modules.f90.in")
        .replace("@HANDLES@\n", &HANDLES.map(handle_type).concat())
        .replace("@MPI_DECLARATIONS@\n", &declarations(api).replace("@FUNCTIONS@\n", ""))
        .replace("@MPI_INTERFACES@\n", &interfaces::all(api, Binding::Mpi))
        .replace("@F08_CONSTANTS@\n", &constants::all(api, Binding::F08))
        .replace("@CALLBACKS@\n", &callbacks::abstract_interfaces())
        .replace("@F08_INTERFACES@\n", &interfaces::all(api, Binding::F08))
}

/// What `mpif.h` and the module `mpi` have in common.
fn declarations(api: &Api) -> String {
    include_str!("../../mpi/mpif.h.in").replace("@CONSTANTS@\n", &constants::all(api, Binding::Mpi))
}

fn handle_type(handle: &str) -> String {
    let operator = |(sign, name)| {
        format!(
            "  interface operator({sign})
    elemental logical function smpi_{handle}_{name}(a, b)
      import
      type(MPI_{handle}), intent(in) :: a, b
    end function
  end interface
  private :: smpi_{handle}_{name}\n"
        )
    };
    let operators = [("==", "eq"), ("/=", "neq")].map(operator).concat();
    format!("  type, bind(C) :: MPI_{handle}\n    integer :: MPI_VAL\n  end type\n{operators}")
}

/// Whether a binding has a function.
fn has(binding: Binding, function: &Function) -> bool {
    let name = function.name.as_str();
    let is_for_c = name.starts_with("T_") || name.contains("_c2f") || name.ends_with("2c");
    !is_for_c
        && match binding {
            Binding::Mpi => !name.ends_with("_c"),
            Binding::F08 => !function.parameters.iter().any(|p| p.kind.name.starts_with("old_")),
        }
}

/// The parameters that Fortran passes, before `ierror`.
fn parameters(function: &Function) -> impl Iterator<Item = &Parameter> {
    let command_line = function.parameters.first().filter(|first| first.kind.name == "argc");
    let rest = &function.parameters[command_line.map_or(0, |_| 2)..];
    rest.iter().filter(|parameter| parameter.kind.name != "varargs")
}

/// Whether the program may pass a variable of any type and rank.
fn is_choice(parameter: &Parameter) -> bool {
    parameter.kind.c_type == "const void *" || parameter.kind.name == "memory"
}

/// One specific procedure of a binding.
struct Procedure<'api> {
    function: &'api Function,
    binding: Binding,
    width: Width,
}

impl<'api> Procedure<'api> {
    fn all(function: &'api Function, binding: Binding) -> impl Iterator<Item = Self> {
        // Where C only trades `MPI_Aint` for `MPI_Count`, Fortran sees no difference.
        let has_large = binding == Binding::F08
            && parameters(function).any(|Parameter { kind, .. }| {
                kind.large_c_type.is_some() && kind.c_type != "MPI_Aint"
            });
        let widths = function.widths().iter().filter(move |&&w| w == Width::Plain || has_large);
        widths.filter(move |_| has(binding, function)).map(move |&width| Self {
            function,
            binding,
            width,
        })
    }

    /// The name that programs call.
    fn generic_name(&self) -> String {
        // Fortran cannot tell two subroutines apart by the callbacks that they take.
        let takes_callback = parameters(self.function).any(|p| p.kind.name.ends_with("_fn"));
        let name = self.function.c_name(if takes_callback { self.width } else { Width::Plain });
        if self.function.name.ends_with("_c") { name.trim_end_matches("_c").into() } else { name }
    }

    fn name(&self) -> String {
        let name = self.function.c_name(Width::Plain);
        if self.binding == Binding::Mpi {
            return name;
        }
        let ts = if parameters(self.function).any(is_choice) { "ts" } else { "" };
        let large = if self.width == Width::Large || name.ends_with("_c") { "_large" } else { "" };
        format!("{}_f08{ts}{large}", name.trim_end_matches("_c").replace("MPIX", "MPI"))
    }

    fn profiling_name(&self) -> String {
        match self.binding {
            Binding::Mpi => format!("P{}", self.name()),
            Binding::F08 => format!("P{}", self.name().replacen('_', "R_", 1)),
        }
    }
}
