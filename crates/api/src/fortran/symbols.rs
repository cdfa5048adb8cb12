//! The symbols that gfortran makes of the bindings' names, as calls of `capi`'s macros.

use super::{Binding, HANDLES, Procedure};
use crate::Function;

/// Exports a function's Fortran names, which lead to its tables.
pub fn exports(function: &Function) -> String {
    let procedures = [Binding::Mpi, Binding::F08].map(|binding| Procedure::all(function, binding));
    let export = |procedure: Procedure| {
        let (trampoline, endings): (_, &[_]) = match procedure.binding {
            // The other endings are for `-fsecond-underscore` and `-ff2c`.
            Binding::Mpi => ("fortran_trampoline", &["_", "__"]),
            Binding::F08 => ("f08_trampoline", &["_"]),
        };
        let names = [procedure.name(), procedure.profiling_name()].map(|name| name.to_lowercase());
        let symbols =
            names.iter().flat_map(|name| endings.iter().map(move |end| format!(" {name}{end}")));
        let table = function.c_name(procedure.width).to_uppercase();
        format!("symbols!({table}, {trampoline}:{});\n", String::from_iter(symbols))
    };
    procedures.into_iter().flatten().map(export).collect()
}

/// Exports what the modules have for each type of handle: ours first, and then MPICH's.
pub fn module_procedures() -> String {
    let mut code = String::new();
    for (index, handle) in HANDLES.iter().chain(&["Status"]).enumerate() {
        let handle = handle.to_lowercase();
        let words = if handle == "status" { 5 } else { 1 };
        for module in ["mpi_f08_types", "mpi_constants"] {
            code += &format!(
                "type_table!(__{module}_MOD___vtab_{module}_Mpi_{handle}, {index}, {words});\n"
            );
        }
        if handle == "status" {
            continue;
        }
        for test in ["eq", "neq"] {
            let f08 = format!("__mpi_f08_types_MOD_mpi_{handle}");
            code += &format!(
                "aliases!(handles_{test}: smpi_{handle}_{test}_ smpi_{handle}_{test}__ {f08}_{test} \
                 {f08}_f08_{test}_f {f08}_f_{test}_f08 __mpi_constants_MOD_{handle}{test});\n"
            );
        }
    }
    code
}
