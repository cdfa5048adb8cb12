//! `rand`, `random` and the `drand48` family, through their re-entrant forms.

use std::ffi::{c_char, c_int, c_long, c_uint, c_ushort};
use std::ptr;

use crate::Replacement;
use crate::storage::PerRank;

/// Room for glibc's `struct random_data`.
type RandomData = [usize; 6];

/// glibc's `struct drand48_data`.
#[derive(Default)]
#[repr(C)]
struct Drand48 {
    seed: [c_ushort; 3],
    previous_seed: [c_ushort; 3],
    rest: [u16; 2],
    multiplier: u64,
}

unsafe extern "C" {
    fn initstate_r(seed: c_uint, table: *mut c_char, size: usize, data: &mut RandomData) -> c_int;
    fn setstate_r(table: *mut c_char, data: &mut RandomData) -> c_int;
    fn srandom_r(seed: c_uint, data: &mut RandomData) -> c_int;
    fn random_r(data: &mut RandomData, result: &mut i32) -> c_int;
    safe fn drand48_r(data: &mut Drand48, result: &mut f64) -> c_int;
    safe fn lrand48_r(data: &mut Drand48, result: &mut c_long) -> c_int;
    safe fn mrand48_r(data: &mut Drand48, result: &mut c_long) -> c_int;
    safe fn srand48_r(seed: c_long, data: &mut Drand48) -> c_int;
    safe fn seed48_r(seed: &[c_ushort; 3], data: &mut Drand48) -> c_int;
    safe fn lcong48_r(parameters: &[c_ushort; 7], data: &mut Drand48) -> c_int;
}

struct Random {
    data: RandomData,
    table: *mut c_char,
}

impl Default for Random {
    /// As if seeded with 1.
    fn default() -> Self {
        let table = Box::leak(Box::new([0i32; 32]));
        let mut random = Self { data: [0; 6], table: table.as_mut_ptr().cast() };
        // SAFETY: the table has that size, and is never freed.
        unsafe { initstate_r(1, random.table, size_of_val(table), &mut random.data) };
        random
    }
}

impl Random {
    /// Takes note of a change of table. Returns the old one, or null if `status` is a failure.
    fn adopt(&mut self, table: *mut c_char, status: c_int) -> *mut c_char {
        if status == 0 { std::mem::replace(&mut self.table, table) } else { ptr::null_mut() }
    }
}

static RANDOM: PerRank<Random> = PerRank::new();
static DRAND48: PerRank<Drand48> = PerRank::new();

extern "C" fn random() -> c_long {
    let mut result = 0;
    // SAFETY: the generator is initialised.
    RANDOM.with(|random| unsafe { random_r(&mut random.data, &mut result) });
    result.into()
}

extern "C" fn srandom(seed: c_uint) {
    // SAFETY: the generator is initialised.
    RANDOM.with(|random| unsafe { srandom_r(seed, &mut random.data) });
}

unsafe extern "C" fn initstate(seed: c_uint, table: *mut c_char, size: usize) -> *mut c_char {
    RANDOM.with(|random| {
        // SAFETY: the program vouches for its table.
        let status = unsafe { initstate_r(seed, table, size, &mut random.data) };
        random.adopt(table, status)
    })
}

unsafe extern "C" fn setstate(table: *mut c_char) -> *mut c_char {
    RANDOM.with(|random| {
        // SAFETY: the program vouches for its table.
        let status = unsafe { setstate_r(table, &mut random.data) };
        random.adopt(table, status)
    })
}

fn draw<T: Default>(generate: extern "C" fn(&mut Drand48, &mut T) -> c_int) -> T {
    let mut result = T::default();
    DRAND48.with(|data| generate(data, &mut result));
    result
}

extern "C" fn drand48() -> f64 {
    draw(drand48_r)
}

extern "C" fn lrand48() -> c_long {
    draw(lrand48_r)
}

extern "C" fn mrand48() -> c_long {
    draw(mrand48_r)
}

extern "C" fn srand48(seed: c_long) {
    DRAND48.with(|data| srand48_r(seed, data));
}

extern "C" fn seed48(seed: &[c_ushort; 3]) -> *mut c_ushort {
    DRAND48.with(|data| {
        seed48_r(seed, data);
        data.previous_seed.as_mut_ptr()
    })
}

extern "C" fn lcong48(parameters: &[c_ushort; 7]) {
    DRAND48.with(|data| lcong48_r(parameters, data));
}

pub(super) const REPLACEMENTS: &[Replacement] = crate::replacements![
    rand => random, srand => srandom, random, srandom, initstate, setstate,
    drand48, lrand48, mrand48, srand48, seed48, lcong48,
];
