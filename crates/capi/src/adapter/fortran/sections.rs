//! The array sections that `mpi_f08` takes as buffers, such as `grid(1, :)`.
//!
//! MPI is to see their elements side by side, so a call works on a copy. Only the elements that it
//! changes are written back: the rest of the array stays the program's, and may be read-only.
//! One-sided and split collective calls move their data at once. The copies of a call that gives
//! a request live as long as that.

use std::cell::RefCell;
use std::slice;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rustc_hash::FxHashMap;
use smpi_mpi::{Datatype, Error, ErrorClass, Result};

use crate::adapter::signature::{Kind, Passing};
use crate::adapter::{Arg, Call, failure, serve};
use crate::calls::request;
use crate::handles::Handle;
use crate::{abi, local};

/// How gfortran describes an array. An [`Axis`] for each dimension follows.
#[repr(C)]
struct Header {
    base: usize,
    _offset: isize,
    element_bytes: usize,
    _version: i32,
    rank: u8,
    /// The bytes in a stride of 1.
    span: isize,
}

#[repr(C)]
struct Axis {
    stride: isize,
    lower_bound: isize,
    upper_bound: isize,
}

#[derive(Clone, Copy)]
pub(super) struct Descriptor<'call>(&'call Header, &'call [Axis]);

impl Descriptor<'_> {
    /// # Safety
    /// `address` must be an argument of assumed rank, of a call in progress.
    pub(super) unsafe fn at(address: usize) -> Self {
        let header = address as *const Header;
        // SAFETY: the caller's promise.
        unsafe {
            Self(&*header, slice::from_raw_parts(header.add(1).cast(), (*header).rank.into()))
        }
    }

    pub(super) fn base(self) -> usize {
        self.0.base
    }

    pub(super) fn element_bytes(self) -> usize {
        self.0.element_bytes
    }

    /// The length of each dimension, and its stride in bytes.
    fn axes(self) -> impl Iterator<Item = (isize, isize)> {
        let span = if self.0.span == 0 { self.0.element_bytes as isize } else { self.0.span };
        self.1.iter().map(move |axis| {
            (
                axis.upper_bound.wrapping_sub(axis.lower_bound).wrapping_add(1),
                axis.stride.wrapping_mul(span),
            )
        })
    }

    /// So is an array that is empty, of assumed size or not allocated.
    fn is_contiguous(self) -> bool {
        let follow_on = |bytes: isize, (length, stride)| {
            (length == 1 || stride == bytes).then(|| bytes.wrapping_mul(length))
        };
        self.axes().try_fold(self.element_bytes() as isize, follow_on).is_some()
            || self.axes().any(|(length, _)| length <= 0)
            || self.base() == 0
            || self.element_bytes() == 0
    }
}

/// A section that is not contiguous, with its copy.
pub(super) struct Section {
    parameter: usize,
    base: usize,
    element_bytes: usize,
    axes: Vec<(isize, isize)>,
    /// What MPI reads and writes, in words so that any type is aligned.
    copy: Vec<u128>,
    /// What the copy and the section last had in common.
    agreed: Vec<u8>,
}

impl Section {
    pub(super) fn of(descriptor: Descriptor, parameter: usize) -> Option<Self> {
        if descriptor.is_contiguous() {
            return None;
        }
        let (base, element_bytes) = (descriptor.base(), descriptor.element_bytes());
        let axes = Vec::from_iter(descriptor.axes());
        let bytes = element_bytes * axes.iter().map(|axis| axis.0 as usize).product::<usize>();
        let (copy, agreed) = (vec![0; bytes.div_ceil(size_of::<u128>())], vec![0; bytes]);
        let mut section = Self { parameter, base, element_bytes, axes, copy, agreed };
        section.read();
        Some(section)
    }

    pub(super) fn address(&mut self) -> usize {
        self.copy.as_mut_ptr().expose_provenance()
    }

    /// Visits each element: its address, its bytes in the copy, and those last agreed.
    fn for_each(&mut self, mut visit: impl FnMut(*mut u8, &mut [u8], &mut [u8])) {
        // SAFETY: the copy has that many bytes, and no other rank runs meanwhile.
        let copy =
            unsafe { slice::from_raw_parts_mut(self.address() as *mut u8, self.agreed.len()) };
        let (mut address, mut indices) = (self.base, vec![0; self.axes.len()]);
        let size = self.element_bytes;
        for (copied, agreed) in copy.chunks_exact_mut(size).zip(self.agreed.chunks_exact_mut(size))
        {
            visit(address as *mut u8, copied, agreed);
            for (index, &(length, stride)) in indices.iter_mut().zip(&self.axes) {
                (*index, address) = (*index + 1, address.wrapping_add_signed(stride));
                if *index < length {
                    break;
                }
                (*index, address) = (0, address.wrapping_add_signed(-stride * length));
            }
        }
    }

    fn read(&mut self) {
        self.for_each(|element, copied, agreed| {
            // SAFETY: the program keeps a buffer for as long as it has calls use it.
            agreed.copy_from_slice(unsafe { slice::from_raw_parts(element, agreed.len()) });
            copied.copy_from_slice(agreed);
        });
    }

    fn write_back(&mut self) {
        self.for_each(|element, copied, agreed| {
            if copied != agreed {
                agreed.copy_from_slice(copied);
                // SAFETY: as in `read`, and MPI changes only what may be written.
                unsafe { element.copy_from_nonoverlapping(copied.as_ptr(), copied.len()) };
            }
        });
    }

    /// Checks that the count and datatype after the buffer stay within it.
    fn check_room(&self, call: &Call) -> Result<()> {
        let mut rest = call.arguments().skip(self.parameter).peekable();
        let Some(buffer) = rest.next_if(|arg| arg.parameter().kind == Kind::Data) else {
            return Ok(());
        };
        let count = rest.find(|arg| arg.parameter().kind == Kind::Count).map(Arg::count);
        let (Some(Ok(count)), Some(Ok(datatype))) =
            (count, rest.next().map(Arg::object::<Datatype>))
        else {
            return Ok(());
        };
        let (needed, bytes) = (datatype.footprint(count), self.agreed.len());
        if needed.is_empty() || needed.start >= 0 && needed.end as usize <= bytes {
            return Ok(());
        }
        let name = buffer.parameter().name;
        let message = format!(
            "{name} is an array section of {bytes} bytes, too few for {count} × {datatype}"
        );
        Err(Error::new(ErrorClass::Count, message)
            .with_hint("MPI sees the elements of a section side by side, whatever its strides"))
    }
}

/// A rank's sections, by the request that uses them.
#[derive(Default)]
struct InUse(RefCell<FxHashMap<Handle, Vec<Section>>>);

/// How many requests have sections, over all ranks.
static REQUESTS: AtomicUsize = AtomicUsize::new(0);

pub(super) fn any_in_use() -> bool {
    REQUESTS.load(Relaxed) > 0
}

/// Serves a call that has sections, or that may name a request which has.
#[cold]
pub(super) fn serve_with(call: &Call, mut sections: Vec<Section>) -> i64 {
    // Away from the root, some buffers do not matter.
    let is_rooted = call.arguments().any(|arg| arg.parameter().kind == Kind::Root);
    if !is_rooted && let Err(error) = sections.iter().try_for_each(|each| each.check_room(call)) {
        return failure::refuse(call, error);
    }
    let request = call.arguments().find(|arg| arg.parameter().kind == Kind::Request);
    if let Some(request) = request.filter(|arg| arg.parameter().passing != Passing::Output) {
        return serve_requests(call, &named_requests(call, request));
    }
    let answer = serve(call);
    sections.iter_mut().for_each(Section::write_back);
    if let Some(Ok(request)) = request.map(Arg::pointee)
        && answer as i32 == abi::SUCCESS
        && !sections.is_empty()
    {
        local::state::<InUse>().0.borrow_mut().insert(request.raw_handle(), sections);
        REQUESTS.fetch_add(1, Relaxed);
    }
    answer
}

fn named_requests(call: &Call, argument: Arg) -> Vec<Handle> {
    let count = match argument.parameter().passing {
        Passing::Value => return vec![argument.raw_handle()],
        Passing::Array => call.narrow(0).count().unwrap_or(0),
        _ => 1,
    };
    argument.array(count, |item| Ok(item.raw_handle())).unwrap_or_default()
}

fn serve_requests(call: &Call, requests: &[Handle]) -> i64 {
    let InUse(in_use) = local::state();
    let update = |request, action: fn(&mut Section)| {
        in_use.borrow_mut().get_mut(request).into_iter().flatten().for_each(action);
    };
    if ["MPI_Start", "MPI_Pready"].iter().any(|start| call.name().starts_with(start)) {
        requests.iter().for_each(|request| update(request, Section::read));
    }
    let is_orphaned = call.name() == "MPI_Request_free"
        && requests.iter().any(|&request| request::is_in_progress(request) == Some(true));
    let answer = serve(call);
    for request in requests {
        let progress = request::is_in_progress(*request);
        if progress != Some(true) || call.name() == "MPI_Parrived" {
            update(request, Section::write_back);
        }
        if progress.is_none()
            && let Some(sections) = in_use.borrow_mut().remove(request)
        {
            REQUESTS.fetch_sub(1, Relaxed);
            if is_orphaned {
                // Nothing will tell when the operation has done with the copies.
                sections.leak();
            }
        }
    }
    answer
}
