//! Sorts the program's modules into those that each rank has to itself and those that all share.

mod elf;
pub(crate) mod image;
mod redirect;
mod segments;
pub(crate) mod source;

use std::ffi::{CStr, c_char, c_void};
use std::mem;
use std::ops::Range;

use std::path::PathBuf;
use std::sync::{Mutex, OnceLock};

use self::elf::Module;
pub use self::redirect::Replacement;
use self::redirect::Table;
use crate::exchange::{self, Segment};
use crate::storage::lock;
use crate::{Error, ranks, replacements};

/// How the names begin of the libraries that all ranks share.
#[rustfmt::skip]
const SHARED_LIBRARIES: &[&str] = &[
    // The C library and its companions.
    "linux-vdso.", "ld-linux", "libc.", "libm.", "libmvec.", "libpthread.", "libdl.", "librt.",
    "libutil.", "libresolv.", "libnss_", "libgcc_s.", "libquadmath.", "libatomic.",
    // Tools that watch the whole process.
    "libasan.", "libubsan.", "liblsan.", "libtsan.", "libclang_rt.", "vgpreload_",
    // Libraries that own a pool of threads or a device.
    "libopenblas", "libblis", "libmkl_", "libtbb", "libomp.", "libiomp5.", "libcuda",
];

/// A module of which each rank has its own variables.
pub(crate) struct Private {
    module: Module,
    pub(crate) constructors: Vec<usize>,
    pub(crate) destructors: Vec<usize>,
}

impl Private {
    pub(crate) fn is(&self, other: &Self) -> bool {
        self.module.is(&other.module)
    }

    pub(crate) fn needs(&self, other: &Self) -> bool {
        self.module.needs(&other.module)
    }

    pub(crate) fn base(&self) -> usize {
        self.module.base
    }

    /// The folder of the module's file.
    pub(crate) fn folder(&self) -> PathBuf {
        let mut path = self.module.file();
        path.pop();
        path
    }

    /// The folders in which the module asks that libraries be looked for.
    pub(crate) fn run_paths(&self) -> impl Iterator<Item = &'static str> {
        self.module.run_paths().flat_map(|list| str::from_utf8(list).unwrap_or_default().split(':'))
    }
}

struct Loader {
    /// How many modules have been sorted.
    seen: usize,
    also_shared: Vec<Vec<u8>>,
    private: Vec<Module>,
    /// Variables captured, but not yet handed to the exchange.
    captured: Vec<Segment>,
    replacements: Table,
    /// Further ones, for the code that the user wrote.
    for_own_code: Table,
}

static LOADER: Mutex<Loader> = Mutex::new(Loader {
    seen: 0,
    also_shared: Vec::new(),
    private: Vec::new(),
    captured: Vec::new(),
    replacements: Table::new(),
    for_own_code: Table::new(),
});

static LINKED: OnceLock<Vec<Private>> = OnceLock::new();

/// Notes the program's variables as the loader left them, and redirects its calls of the C library:
/// to this crate for the state that a process owns, and to `replacements` for anything else.
///
/// # Safety
/// Call it once, from a constructor that runs before all others, with the `envp` that it received.
/// Each replacement must have the type of the function that it stands in for.
pub unsafe fn capture(envp: *const *const c_char, replacements: &[Replacement]) {
    ranks::adopt_thread();
    let mut loader = lock(&LOADER);
    // SAFETY: the caller's promise. The C library has yet to learn of the environment.
    let names = unsafe { replacements::environment::find(envp, b"SMPI_SHARED_LIBRARIES") };
    let names = names.unwrap_or_default().split(|&byte| byte == b':');
    loader.also_shared = names.filter(|name| !name.is_empty()).map(<[u8]>::to_vec).collect();
    loader.replacements.extend(&[&replacements::all(), replacements].concat());
    let mut linked = loader.capture_new_modules();
    let executable = linked.iter().position(|private| private.module.is(&loader.private[0]));
    linked[executable.expect("the executable is private")..].rotate_left(1);
    LINKED.get_or_init(|| linked);
}

impl Loader {
    /// Takes in the modules loaded since the last call. Returns the private ones, each after those
    /// that it needs.
    fn capture_new_modules(&mut self) -> Vec<Private> {
        let all = Module::all();
        let (private, shared): (Vec<Module>, Vec<Module>) = all
            [mem::replace(&mut self.seen, all.len())..]
            .iter()
            .partition(|module| module.is(&all[0]) || !self.is_shared(module));
        self.private.extend(&private);
        let is_common = |name: &CStr| match lookup(libc::RTLD_NEXT, name) {
            // Its library was linked before ours, and reaches the moved variable by its name.
            0 => shared.iter().flat_map(Module::references).any(|(_, used)| used.name() == name),
            original => shared.iter().any(|module| module.span().contains(&original)),
        };
        for module in &private {
            self.replacements.apply(module, &self.private);
            self.redirect_own_code(module);
            self.captured.extend(segments::variables(module, is_common));
        }
        let describe = |module: Module| Private {
            module,
            constructors: module.constructors(),
            destructors: module.destructors(),
        };
        dependencies_first(private).into_iter().map(describe).collect()
    }

    /// C++'s library counts, since `new` is in there. The system's other libraries do not.
    fn redirect_own_code(&self, module: &Module) {
        let is_named =
            |names: &[&str]| names.iter().any(|n| module.name().starts_with(n.as_bytes()));
        if is_named(&["libstdc++.", "libc++"])
            || !(module.is_system() || is_named(&["libgfortran.", "libgomp."]))
        {
            self.for_own_code.apply(module, &self.private);
        }
    }

    fn is_shared(&self, module: &Module) -> bool {
        let known = SHARED_LIBRARIES.iter().map(|prefix| prefix.as_bytes());
        let mut prefixes = known.chain(self.also_shared.iter().map(Vec::as_slice));
        let name = module.name();
        prefixes.any(|prefix| name.starts_with(prefix))
            || module.span().contains(&own_address())
            || defines_malloc(module)
    }

    /// The variables of `modules`, which are the last to have been captured.
    fn take_segments(&mut self, modules: &[Private]) -> Vec<Segment> {
        let locals = modules.iter().filter_map(|private| segments::thread_locals(&private.module));
        mem::take(&mut self.captured).into_iter().chain(locals).collect()
    }
}

fn dependencies_first(mut pending: Vec<Module>) -> Vec<Module> {
    fn place(module: Module, pending: &mut Vec<Module>, placed: &mut Vec<Module>) {
        while let Some(index) = pending.iter().rposition(|other| module.needs(other)) {
            place(pending.remove(index), pending, placed);
        }
        placed.push(module);
    }
    let mut placed = Vec::new();
    while let Some(module) = pending.pop() {
        place(module, &mut pending, &mut placed);
    }
    placed
}

fn defines_malloc(module: &Module) -> bool {
    module.span().contains(&(libc::malloc as *const () as usize)) && !imports(module, &[c"malloc"])
}

fn imports(module: &Module, names: &[&CStr]) -> bool {
    module.references().any(|(relocation, symbol)| {
        (symbol.is_imported() || relocation.kind == elf::kind::COPY)
            && names.contains(&symbol.name())
    })
}

/// Redirects more functions, in the modules that the user wrote.
pub(crate) fn redirect_own_code(replacements: &[Replacement]) {
    let mut loader = lock(&LOADER);
    loader.for_own_code.extend(replacements);
    loader.private.iter().for_each(|module| loader.redirect_own_code(module));
}

/// Whether any private module uses one of these functions or variables.
pub(crate) fn program_uses(names: &[&CStr]) -> bool {
    lock(&LOADER).private.iter().any(|module| imports(module, names))
}

/// The private modules that came with the program, each after those it needs: the executable last.
pub(crate) fn linked() -> &'static [Private] {
    LINKED.get().expect("`capture` has run")
}

/// The variables of the modules that came with the program, but for those that images hold.
pub(crate) fn private_segments(ranks: usize) -> Result<Vec<Segment>, Error> {
    let mut loader = lock(&LOADER);
    if ranks > 1 && defines_malloc(&loader.private[0]) {
        return Err(Error::OwnAllocator);
    }
    let (executable, libraries) = (loader.private[0], &loader.private[1..]);
    let in_executable = |segment: &Segment| executable.span().contains(&segment.range.start);
    let bytes = loader.captured.iter().filter(|s| in_executable(s)).map(|s| s.range.len()).sum();
    if image::plan(executable, libraries, bytes, ranks) {
        loader.captured.retain(|segment| !in_executable(segment));
    }
    let opened = replacements::libraries::opened();
    let mut segments = loader.take_segments(linked());
    segments.extend(opened.iter().filter_map(|private| segments::thread_locals(&private.module)));
    Ok(segments)
}

/// Makes private the libraries that `dlopen` has just loaded, and returns them.
pub(crate) fn capture_opened() -> Vec<Private> {
    let mut loader = lock(&LOADER);
    let opened = loader.capture_new_modules();
    if ranks::have_started() {
        exchange::add(loader.take_segments(&opened)).unwrap_or_else(|error| error.end_run());
    }
    opened
}

/// Passes over the modules that the C library has loaded for itself.
pub(crate) fn skip_new_modules() {
    lock(&LOADER).seen = Module::all().len();
}

/// The addresses of the module that holds `address`.
pub(crate) fn span_around(address: usize) -> Range<usize> {
    Module::all().iter().map(Module::span).find(|span| span.contains(&address)).unwrap_or(0..0)
}

/// An address inside the simulator's library.
pub(crate) fn own_address() -> usize {
    &raw const LOADER as usize
}

fn own_module() -> Module {
    let mut modules = Module::all().into_iter();
    modules.find(|module| module.span().contains(&own_address())).expect("we are loaded")
}

/// The address of a symbol, or 0.
pub(crate) fn lookup(scope: *mut c_void, name: &CStr) -> usize {
    // SAFETY: the scope is one of the loader's constants. Taking the error hides it from the program.
    unsafe {
        let address = libc::dlsym(scope, name.as_ptr());
        if address.is_null() {
            libc::dlerror();
        }
        address as usize
    }
}
