//! The abstract interfaces of `mpi_f08`, for the procedures that a program gives to MPI.

/// Each argument, with its type.
type Arguments<'a> = &'a [(&'a str, &'a str)];

const INTEGER: &str = "integer";
const ADDRESS: &str = "integer(MPI_ADDRESS_KIND)";
const POINTER: &str = "type(c_ptr), value";
const DATATYPE: (&str, &str) = ("datatype", "type(MPI_Datatype)");
const STATE: (&str, &str) = ("extra_state", ADDRESS);
const IERROR: (&str, &str) = ("ierror", INTEGER);

pub(super) fn abstract_interfaces() -> String {
    let mut text = String::new();
    let mut add = |name: &str, arguments: Arguments| text += &interface(name, arguments);

    for (suffix, count) in [("", INTEGER), ("_c", "integer(MPI_COUNT_KIND)")] {
        let vectors = [("invec", POINTER), ("inoutvec", POINTER), ("len", count), DATATYPE];
        add(&format!("User_function{suffix}"), &vectors);
        let (memory, file) = (("userbuf", POINTER), ("filebuf", POINTER));
        let position = ("position", "integer(MPI_OFFSET_KIND)");
        let conversion = [memory, DATATYPE, ("count", count), file, position, STATE, IERROR];
        add(&format!("Datarep_conversion_function{suffix}"), &conversion);
    }
    for (object, handle) in [("Comm", "Comm"), ("Type", "Datatype"), ("Win", "Win")] {
        let (handle, lower) = (format!("type(MPI_{handle})"), object.to_lowercase());
        let (old, key) = (format!("old{lower}"), format!("{lower}_keyval"));
        let (old, key) = ((old.as_str(), handle.as_str()), (key.as_str(), INTEGER));
        let (from, to) = (("attribute_val_in", ADDRESS), ("attribute_val_out", ADDRESS));
        let copy = [old, key, STATE, from, to, ("flag", "logical"), IERROR];
        add(&format!("{object}_copy_attr_function"), &copy);
        let owner = (if object == "Type" { "datatype" } else { &lower }, handle.as_str());
        let delete = [owner, key, ("attribute_val", ADDRESS), STATE, IERROR];
        add(&format!("{object}_delete_attr_function"), &delete);
    }
    for object in ["Comm", "File", "Session", "Win"] {
        let (name, handle) = (object.to_lowercase(), format!("type(MPI_{object})"));
        add(&format!("{object}_errhandler_function"), &[(&name, &handle), ("error_code", INTEGER)]);
    }
    add("Grequest_query_function", &[STATE, ("status", "type(MPI_Status)"), IERROR]);
    add("Grequest_free_function", &[STATE, IERROR]);
    add("Grequest_cancel_function", &[STATE, ("complete", "logical"), IERROR]);
    add("Datarep_extent_function", &[DATATYPE, ("extent", ADDRESS), STATE, IERROR]);
    text
}

fn interface(name: &str, arguments: Arguments) -> String {
    let names: Vec<_> = arguments.iter().map(|&(name, _)| name).collect();
    let declarations = arguments.iter().map(|(name, of_type)| format!("{of_type} :: {name}"));
    super::interfaces::body("subroutine", &format!("MPI_{name}"), &names, declarations.collect())
}
