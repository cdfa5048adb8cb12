//! Writes the Rust code between C and the functions of `capi::calls`.
//!
//! An MPI function becomes a table of its parameters, its exported symbols, and one body for both
//! of its forms, which checks the arguments, calls the function that serves it and stores the results:
//!
//! ```text
//! fn comm_rank(call: &Call) -> Result<()> {
//!     let a0 = call.narrow(0).object()?;
//!     call.narrow(1).check_pointer()?;
//!     let r1 = calls::communicator::comm_rank(&a0)?;
//!     call.narrow(1).store(r1)?;
//!     Ok(())
//! }
//! ```

use crate::{Api, Delivery, Direction, Function, Kind, Parameter, Service, Shape, Width, fortran};

/// The constants, as Rust items without `MPI_`, and a table of the handles' names.
pub fn constants(api: &Api) -> String {
    let mut items = String::new();
    let mut handles = String::new();
    for group in &api.constants {
        for constant in &group.members {
            let (name, value) = (constant.name, constant.value);
            if !name.starts_with(|first: char| first.is_ascii_digit()) {
                items += &format!("pub(crate) const {name}: i32 = {value};\n");
            }
            if group.c_type != "int" {
                handles += &format!("    ({value}, \"MPI_{name}\"),\n");
            }
        }
    }
    format!("{items}pub(crate) static HANDLE_NAMES: &[(i32, &str)] = &[\n{handles}];\n")
}

/// The enumeration of the kinds of parameter.
pub fn kinds(api: &Api) -> String {
    let variant = |kind: &Kind| format!("    /// {}\n    {},\n", kind.meaning, camel(kind.name));
    let variants: String = api.kinds.iter().map(variant).collect();
    let addresses = api.kinds.iter().filter(|kind| kind.is_address());
    let addresses: Vec<_> = addresses.map(|kind| format!("Self::{}", camel(kind.name))).collect();
    format!(
        "#[derive(Clone, Copy, PartialEq, Eq)]\n\
         #[expect(dead_code, reason = \"a kind may be only that of results\")]\n\
         pub(crate) enum Kind {{\n{variants}}}\n\
         impl Kind {{\n    pub(super) fn is_address(self) -> bool {{ matches!(self, {}) }}\n}}\n",
        addresses.join(" | ")
    )
}

/// The code of every function. `locate` gives the path of a chapter's Rust function; an MPI function
/// that lacks one is left out, so that a program that calls it fails to link.
pub fn functions(api: &Api, locate: impl Fn(&str, &str) -> Option<String>) -> String {
    let mut code = String::new();
    for chapter in &api.chapters {
        for function in &chapter.functions {
            if let Some(body) = body(function, &|name| locate(chapter.module, name)) {
                let name = function.name.to_lowercase();
                code += &format!("fn {name}(call: &Call) -> Result<()> {{\n{body}}}\n");
                code += &symbols(function);
            }
        }
    }
    code
}

fn symbols(function: &Function) -> String {
    let table = function.name.to_uppercase();
    let rows: String = function.parameters.iter().map(parameter_row).collect();
    let count = function.parameters.len();
    let mut code = format!("static {table}: [Parameter; {count}] = [\n{rows}];\n");
    for &width in function.widths() {
        let name = function.c_name(width);
        code += &format!(
            "export!({name}, P{name}, {}: Function {{ name: \"{name}\", class: Class::{:?}, \
             large: {}, returns_value: {}, subject: {:?}, parameters: &{table}, body: {} }});\n",
            name.to_uppercase(),
            function.class,
            width == Width::Large,
            function.returns.is_some(),
            subject(function),
            function.name.to_lowercase(),
        );
    }
    code + &fortran::exports(function)
}

/// The parameter whose error handler deals with the function's errors.
fn subject(function: &Function) -> Option<usize> {
    function.parameters.iter().position(|parameter| {
        matches!(parameter.kind.name, "comm" | "win" | "file" | "session")
            && parameter.direction != Direction::Out
    })
}

fn parameter_row(parameter: &Parameter) -> String {
    let passing = match (parameter.shape, parameter.direction) {
        (Shape::Array { .. }, _) => "Array",
        (Shape::Scalar, Direction::In) => "Value",
        (Shape::Scalar, Direction::Out) => "Output",
        (Shape::Scalar, _) => "Reference",
    };
    format!(
        "    Parameter {{ name: \"{}\", kind: Kind::{}, passing: Passing::{passing}, \
         width: Width::{} }},\n",
        parameter.name,
        camel(parameter.kind.name),
        camel(width(parameter.kind)),
    )
}

fn body(function: &Function, locate: &dyn Fn(&str) -> Option<String>) -> Option<String> {
    let (callee, added) = match &function.service {
        Service::Refusal(name) => return Some(format!("    {}(call)\n", locate(name)?)),
        Service::Direct(name) => (locate(name)?, 0),
        Service::Collective { operation, added, .. } => (locate(operation)?, *added),
    };
    let steps: Vec<_> = (0..function.parameters.len()).map(|at| Step::of(function, at)).collect();
    let passed = steps[..steps.len() - added].iter().filter_map(|step| step.passed.as_deref());
    let mut invocation = format!("{callee}({})?", passed.collect::<Vec<_>>().join(", "));
    let comm = communicator(function);
    if let Service::Collective { form, .. } = function.service {
        invocation = format!("{}({invocation}, &a{})?", locate(form)?, comm?);
    }

    // Ranks are checked against the communicator, so it comes first.
    let order = comm.into_iter().chain((0..steps.len()).filter(|&at| Some(at) != comm));
    let mut lines: Vec<_> = order.filter_map(|at| steps[at].before.clone()).collect();
    let results: Vec<_> = steps.iter().filter_map(|step| step.result.as_deref()).collect();
    lines.push(match results[..] {
        _ if function.returns.is_some() => format!("call.answer({invocation})?;"),
        [] => format!("{invocation};"),
        [result] => format!("let {result} = {invocation};"),
        _ => format!("let ({}) = {invocation};", results.join(", ")),
    });
    lines.extend(steps.iter().filter_map(|step| step.after.clone()));
    if steps.is_empty() && function.returns.is_none() {
        lines.insert(0, "let _ = call;".into());
    }
    lines.push("Ok(())".into());
    Some(lines.iter().map(|line| format!("    {line}\n")).collect())
}

/// The parameter whose communicator the function's ranks belong to.
fn communicator(function: &Function) -> Option<usize> {
    function.parameters.iter().position(|parameter| {
        (parameter.kind.name, parameter.direction, parameter.delivery)
            == ("comm", Direction::In, Delivery::Checked)
    })
}

/// What one parameter adds to a body.
#[derive(Default)]
struct Step {
    before: Option<String>,
    passed: Option<String>,
    result: Option<String>,
    after: Option<String>,
}

impl Step {
    fn of(function: &Function, at: usize) -> Self {
        let Parameter { kind, direction, delivery, .. } = function.parameters[at];
        let arg = arg(function, at);
        let is_memory = matches!(kind.name, "buffer" | "location" | "status");
        match (kind.conversion, delivery) {
            ("", _) => Self::default(),
            ("data" | "blocks" | "remote", _) => Self::buffer(function, at),
            (_, Delivery::Unchecked) => Self { passed: Some(arg), ..Self::default() },
            (_, Delivery::Implied) if !gives_length(function, at) => Self::default(),
            _ if direction == Direction::Out && !is_memory => Self {
                before: Some(check_output(function, at)),
                ..Self::default().storing(function, at)
            },
            _ if direction == Direction::InOut && !is_memory => {
                Self::input(function, at).storing(function, at)
            }
            _ if direction == Direction::Free => {
                Self { after: Some(format!("{arg}.release()?;")), ..Self::input(function, at) }
            }
            _ => Self::input(function, at),
        }
    }

    fn input(function: &Function, at: usize) -> Self {
        let Parameter { kind, direction, shape, delivery, .. } = function.parameters[at];
        let arg = arg(function, at);
        let conversion = match (kind.conversion, communicator(function)) {
            _ if delivery == Delivery::Handle => "handle()".to_owned(),
            ("status", _) if direction == Direction::Out => "status_or_ignore()".to_owned(),
            (name @ ("rank" | "destination" | "source" | "root"), Some(comm)) => {
                format!("{name}(&a{comm})")
            }
            (name, _) => format!("{name}()"),
        };
        let value = match (shape, direction) {
            (Shape::Array { length: Some(length) }, _) if kind.name == "range" => {
                format!("{arg}.ranges(a{length})")
            }
            (Shape::Array { length: Some(length) }, _) => {
                format!("{arg}.array(a{length}, |item| item.{conversion})")
            }
            (_, Direction::Free) => format!("{arg}.about_to_free()?.{conversion}"),
            _ if direction == Direction::In || kind.is_pointer() => format!("{arg}.{conversion}"),
            _ => format!("{arg}.pointee()?.{conversion}"),
        };
        let is_borrowed =
            matches!(kind.conversion, "object" | "committed" | "hints" | "string" | "path")
                && (shape, delivery) == (Shape::Scalar, Delivery::Checked);
        let passed = format!("{}a{at}", if is_borrowed { "&" } else { "" });
        let is_dropped =
            matches!(function.service, Service::Collective { .. }) && kind.name == "hints";
        Self {
            before: Some(format!("let {}a{at} = {value}?;", if is_dropped { "_" } else { "" })),
            passed: (delivery != Delivery::Implied).then_some(passed),
            ..Self::default()
        }
    }

    /// A buffer, with the parameters after it that describe it.
    fn buffer(function: &Function, at: usize) -> Self {
        let Parameter { kind, delivery, .. } = function.parameters[at];
        let implied = |&at: &usize| function.parameters[at].delivery == Delivery::Implied;
        let parts =
            (at..function.parameters.len()).skip_while(|at| !implied(at)).take_while(implied);
        let parts: Vec<_> = parts.map(|part| arg(function, part)).collect();
        let value = format!("{}.{}({})", arg(function, at), kind.conversion, parts.join(", "));
        if kind.name == "data" && delivery == Delivery::Checked {
            let before = Some(format!("let a{at} = {value}.get()?;"));
            Self { before, passed: Some(format!("a{at}")), ..Self::default() }
        } else {
            Self { passed: Some(value), ..Self::default() }
        }
    }

    /// Adds the storing of a value that the function returns.
    fn storing(self, function: &Function, at: usize) -> Self {
        let Parameter { kind, shape, .. } = function.parameters[at];
        let store = match shape {
            Shape::Array { length: Some(length) } => {
                format!("store_all(r{at}.into_iter().take(a{length}))")
            }
            _ if kind.name == "string" => format!("store_text(r{at})"),
            _ => format!("store(r{at})"),
        };
        let after = Some(format!("{}.{store}?;", arg(function, at)));
        Self { result: Some(format!("r{at}")), after, ..self }
    }
}

fn check_output(function: &Function, at: usize) -> String {
    match function.parameters[at].shape {
        Shape::Array { length: Some(length) } => {
            format!("{}.check_array(a{length})?;", arg(function, at))
        }
        _ => format!("{}.check_pointer()?;", arg(function, at)),
    }
}

fn gives_length(function: &Function, at: usize) -> bool {
    function.parameters.iter().any(|array| array.shape == Shape::Array { length: Some(at) })
}

/// The expression for an argument before any check.
fn arg(function: &Function, at: usize) -> String {
    format!("call.{}({at})", width(function.parameters[at].kind))
}

/// Whether a value has 32 bits, 64, or as many as the form or the language of the call says.
fn width(kind: Kind) -> &'static str {
    if matches!(kind.name, "file" | "old_aint" | "old_attribute") {
        return "wide_in_c";
    }
    let is_wide = |c_type: &str| {
        matches!(c_type, "MPI_Aint" | "MPI_Count" | "MPI_Offset") || kind.is_address()
    };
    match (is_wide(kind.c_type), is_wide(kind.c_type_in(Width::Large))) {
        (true, _) => "wide",
        (false, true) => "either",
        (false, false) => "narrow",
    }
}

fn camel(name: &str) -> String {
    name.split('_').map(|word| word[..1].to_uppercase() + &word[1..]).collect()
}
