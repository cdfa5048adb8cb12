//! Writes `mpi.h`.

use crate::{Api, Constants, Direction, Function, Parameter, Shape, Width};

const LINE_WIDTH: usize = 100;

/// The text of `mpi.h`.
pub fn header(api: &Api) -> String {
    let constants: Vec<_> = api.constants.iter().map(definitions).collect();
    let chapters = api.chapters.iter().map(|chapter| {
        let prototypes: String = chapter.functions.iter().map(prototypes).collect();
        format!("/* {} */\n{prototypes}", chapter.title)
    });
    include_str!("../mpi/mpi.h.in")
        .replace("@CONSTANTS@\n", &constants.join("\n"))
        .replace("@CONVERSIONS@\n", &handle_conversions())
        .replace("@FUNCTIONS@\n", &chapters.collect::<Vec<_>>().join("\n"))
        .replace("@PROFILING@\n", &profiling_names(api))
}

fn definitions(group: &Constants) -> String {
    let column = group.members.iter().map(|constant| constant.name.len()).max().unwrap_or(0);
    let lines = group.members.iter().map(|constant| {
        let value = match group.c_type {
            "int" if constant.value < 0 => format!("({})", constant.literal),
            "int" => constant.literal.to_owned(),
            c_type => format!("(({c_type}){})", constant.literal),
        };
        format!("#define MPI_{:column$} {value}\n", constant.name)
    });
    format!("/* {} */\n{}", group.title, lines.collect::<String>())
}

fn handle_conversions() -> String {
    let mut text = String::from("/* These handles are the same integers in Fortran */\n");
    for name in "Comm Errhandler Group Info Message Op Request Session Type Win".split(' ') {
        let c_type = if name == "Type" { "Datatype" } else { name };
        for prefix in ["MPI", "PMPI"] {
            text += &format!("#define {prefix}_{name}_c2f(handle) ((MPI_Fint)(handle))\n");
            text += &format!("#define {prefix}_{name}_f2c(handle) ((MPI_{c_type})(handle))\n");
        }
    }
    text
}

/// The prototypes of a function's forms.
pub fn prototypes(function: &Function) -> String {
    let prototype = |&width| {
        let returns = function.returns.map_or("int", |kind| kind.c_type);
        let opening = format!("{returns} {}(", function.c_name(width));
        let mut parameters: Vec<_> =
            function.parameters.iter().map(|parameter| declaration(parameter, width)).collect();
        if parameters.is_empty() {
            parameters.push("void".into());
        }
        wrap(&opening, &parameters, ");\n")
    };
    function.widths().iter().map(prototype).collect()
}

fn declaration(parameter: &Parameter, width: Width) -> String {
    let Parameter { name, kind, direction, shape, .. } = *parameter;
    let read_only = direction == Direction::In;
    let c_type = kind.c_type_in(width);
    let c_type = if read_only { c_type } else { c_type.trim_start_matches("const ") };
    match shape {
        _ if kind.name == "varargs" => c_type.to_owned(),
        // As an array, `MPI_STATUSES_IGNORE` would look to gcc like one that is too short.
        Shape::Array { .. } if kind.name == "status" => format!("{c_type}{name}"),
        Shape::Array { .. } => {
            let qualifier = if read_only { "const " } else { "" };
            let row = if kind.name == "range" { "[3]" } else { "" };
            format!("{qualifier}{c_type} {name}[]{row}")
        }
        Shape::Scalar if kind.is_pointer() => format!("{c_type}{name}"),
        Shape::Scalar if read_only => format!("{c_type} {name}"),
        Shape::Scalar => format!("{c_type} *{name}"),
    }
}

fn profiling_names(api: &Api) -> String {
    let declarations = api.functions().map(|function| {
        let names = function.widths().iter().map(|&width| function.c_name(width));
        let forms: Vec<_> = names.map(|name| format!("__typeof__({name}) P{name};")).collect();
        forms.join("\n") + "\n"
    });
    declarations.collect()
}

/// A comma-separated list in lines of bounded width.
fn wrap(opening: &str, items: &[String], closing: &str) -> String {
    let mut lines = vec![opening.to_owned()];
    for (index, item) in items.iter().enumerate() {
        let item = format!("{item}{}", if index + 1 == items.len() { closing } else { "," });
        match lines.last_mut() {
            Some(line) if index == 0 => *line += &item,
            Some(line) if line.len() + item.len() < LINE_WIDTH => *line += &format!(" {item}"),
            _ => lines.push(format!("    {item}")),
        }
    }
    lines.join("\n")
}
