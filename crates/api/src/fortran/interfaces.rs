//! The explicit interfaces of the two modules.

use std::collections::BTreeMap;

use super::{Binding, HANDLES, Procedure, is_choice, parameters};
use crate::{Api, Direction, Function, Parameter, Shape};

/// Every procedure of a binding, with its profiling name.
pub(super) fn all(api: &Api, binding: Binding) -> String {
    let mut generics = BTreeMap::<String, Vec<Procedure>>::new();
    for procedure in api.functions().flat_map(|function| Procedure::all(function, binding)) {
        generics.entry(procedure.generic_name()).or_default().push(procedure);
    }
    let mut text = String::new();
    for (generic, procedures) in generics {
        let label = if binding == Binding::F08 { &generic } else { "" };
        let bodies: String = procedures.iter().map(Procedure::interface).collect();
        text += &format!("  interface {label}\n{bodies}  end interface\n");
        for procedure in procedures {
            let name = procedure.profiling_name();
            text += &format!("  procedure({}) :: {name}\n", procedure.name());
            if binding == Binding::F08 {
                text += &format!("  interface P{generic}\n    procedure {name}\n  end interface\n");
            }
        }
    }
    text
}

/// The kinds are spelt out, so that `-fdefault-real-8` changes nothing.
pub(super) fn result_type(function: &Function) -> Option<&'static str> {
    function.returns.map(|kind| if kind.name == "double" { "real(8)" } else { "integer(8)" })
}

/// An interface body. `opening` is `subroutine`, or a type and `function`.
pub(super) fn body(opening: &str, name: &str, arguments: &[&str], lines: Vec<String>) -> String {
    let arguments: Vec<_> = arguments.chunks(4).map(|line| line.join(", ")).collect();
    let needs_c = lines.iter().any(|line| line.contains("c_ptr"));
    let uses = if needs_c { "      use, intrinsic :: iso_c_binding, only: c_ptr\n" } else { "" };
    let lines: String = lines.iter().map(|line| format!("      {line}\n")).collect();
    format!(
        "    {opening} {name}({})\n{uses}      import\n{lines}    end\n",
        arguments.join(", &\n        ")
    )
}

impl Procedure<'_> {
    fn interface(&self) -> String {
        let mut names: Vec<_> = parameters(self.function).map(|parameter| parameter.name).collect();
        let mut lines: Vec<_> = parameters(self.function).map(|p| self.declaration(p)).collect();
        let is_variadic = self.function.parameters.iter().any(|p| p.kind.name == "varargs");
        let result = result_type(self.function);
        if result.is_none() {
            // The standard gives `MPI_Pcontrol` no `ierror`, but programs pass one.
            let is_optional = self.binding == Binding::F08 || is_variadic;
            let optional = if is_optional { ", optional" } else { "" };
            names.push("ierror");
            lines.push(format!("integer, intent(out){optional} :: ierror"));
        }
        let opening = result.map_or("subroutine".into(), |result| format!("{result} function"));
        body(&opening, &self.name(), &names, lines)
    }

    fn declaration(&self, parameter: &Parameter) -> String {
        let (name, bounds) = (parameter.name, self.bounds(parameter));
        let declaration =
            format!("{}{} :: {name}{bounds}", self.type_of(parameter), self.attributes(parameter));
        if self.is_unchecked(parameter) {
            return format!("!GCC$ ATTRIBUTES NO_ARG_CHECK :: {name}\n      {declaration}");
        }
        declaration
    }

    /// MPICH's module `mpi` checks nothing in a call that has a buffer, and programs rely on it.
    /// A status that is no array would be overrun, so that much is refused.
    fn is_unchecked(&self, parameter: &Parameter) -> bool {
        let takes_any = |p: &Parameter| {
            is_choice(p)
                || matches!(p.kind.name, "pointer" | "lent_memory") && p.direction == Direction::Out
        };
        self.binding == Binding::Mpi
            && parameters(self.function).any(takes_any)
            && !matches!(parameter.kind.name, "status" | "string")
    }

    fn type_of(&self, parameter: &Parameter) -> String {
        let is_f08 = self.binding == Binding::F08;
        let c_type = parameter.kind.c_type_in(self.width);
        let is_handle = HANDLES.contains(&c_type.trim_start_matches("MPI_"));
        match (parameter.kind.name, c_type) {
            _ if is_choice(parameter) => "type(*)",
            _ if is_handle && is_f08 => return format!("type({c_type})"),
            (callback, _) if callback.ends_with("_fn") && is_f08 => {
                return format!("procedure({})", c_type.trim_end_matches(" *"));
            }
            (callback, _) if callback.ends_with("_fn") => "external",
            ("flag", _) => "logical",
            ("string" | "path" | "words" | "word_lists", _) => "character(len=*)",
            ("status", _) if is_f08 => "type(MPI_Status)",
            ("f08_status", _) => "type(MPI_Status)",
            ("old_aint" | "old_attribute", _) => "integer",
            (_, "void *") if is_f08 && self.gives_address(parameter) => "type(c_ptr)",
            (_, "MPI_Aint" | "void *") => "integer(MPI_ADDRESS_KIND)",
            (_, "MPI_Count") => "integer(MPI_COUNT_KIND)",
            (_, "MPI_Offset") => "integer(MPI_OFFSET_KIND)",
            _ => "integer",
        }
        .into()
    }

    fn gives_address(&self, parameter: &Parameter) -> bool {
        parameter.kind.name != "attribute" && parameter.direction == Direction::Out
    }

    /// Results have no `intent(out)`: many calls leave some of theirs as they were.
    fn attributes(&self, parameter: &Parameter) -> &'static str {
        let is_handle = HANDLES.contains(&parameter.kind.c_type.trim_start_matches("MPI_"));
        match parameter.direction {
            _ if parameter.kind.name.ends_with("_fn") || parameter.kind.name == "pointer" => "",
            _ if is_choice(parameter) && self.keeps_buffers() => {
                if self.binding == Binding::F08 {
                    ", asynchronous"
                } else {
                    ""
                }
            }
            Direction::In => ", intent(in)",
            Direction::Ref if !is_handle => ", intent(in)",
            Direction::Ref => "",
            _ if is_choice(parameter) || self.is_unchecked(parameter) => "",
            _ => ", intent(inout)",
        }
    }

    /// Whether a buffer may be used after the call, which the optimiser must then allow for.
    fn keeps_buffers(&self) -> bool {
        let kinds = ["request", "win", "memory", "location"];
        self.function.name.ends_with("_begin")
            || parameters(self.function).any(|parameter| kinds.contains(&parameter.kind.name))
    }

    fn bounds(&self, parameter: &Parameter) -> &'static str {
        let is_array = parameter.shape != Shape::Scalar;
        match (parameter.kind.name, self.binding) {
            (_, Binding::F08) if is_choice(parameter) => "(..)",
            _ if is_choice(parameter) => "(*)",
            ("status", Binding::Mpi) if is_array => "(MPI_STATUS_SIZE, *)",
            ("status", Binding::Mpi) | ("f_status", _) => "(MPI_STATUS_SIZE)",
            ("range", _) => "(3, *)",
            ("word_lists", _) => "(count, *)",
            ("words", _) => "(*)",
            _ if is_array => "(*)",
            _ => "",
        }
    }
}
