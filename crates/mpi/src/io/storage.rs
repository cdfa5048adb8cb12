//! The real file behind a simulated one. Nothing here takes simulated time.

use std::fs::{self, OpenOptions};
use std::io::{self, ErrorKind};
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::{Mode, View};
use crate::{Error, ErrorClass, Result};

/// A program may open a file for each of its ranks, which is more than one process may. Files
/// beyond this many are opened again for each access.
const MOST_DESCRIPTORS: usize = 256;
static DESCRIPTORS: AtomicUsize = AtomicUsize::new(0);

/// Stretches this close share a system call, which costs more than copying the gap.
const WIDEST_GAP: usize = 4096;
const LONGEST_BATCH: usize = 1 << 18;

pub(super) struct Storage {
    path: PathBuf,
    kept: Option<fs::File>,
    options: OpenOptions,
    readable: bool,
}

impl Storage {
    pub(super) fn open(path: &Path, mode: Mode) -> Result<Self> {
        let attempt = |readable| {
            let mut options = OpenOptions::new();
            options.read(readable).write(mode.writes());
            let create = mode.has(Mode::CREATE);
            let exclusive = create && mode.has(Mode::EXCL);
            let file = options.clone().create(create).create_new(exclusive).open(path)?;
            if file.metadata()?.is_dir() {
                return Err(ErrorKind::IsADirectory.into());
            }
            let is_kept = DESCRIPTORS.load(Relaxed) < MOST_DESCRIPTORS;
            DESCRIPTORS.fetch_add(is_kept.into(), Relaxed);
            Ok(Self { path: path.to_owned(), kept: is_kept.then_some(file), options, readable })
        };
        // Writing in batches reads the gaps, so reading is asked for whatever the mode.
        attempt(true)
            .or_else(|error| if mode.reads() { Err(error) } else { attempt(false) })
            .map_err(|error| failure("open", path, &error))
    }

    /// Deletes the file, unless another opening of it has.
    pub(super) fn discard(&self) -> Result<()> {
        if self.path.exists() { delete(&self.path) } else { Ok(()) }
    }

    pub(super) fn size(&self) -> Result<usize> {
        self.with_file("measure", |file| Ok(file.metadata()?.len() as usize))
    }

    pub(super) fn set_size(&self, size: usize) -> Result<()> {
        self.with_file("resize", |file| file.set_len(size as u64))
    }

    pub(super) fn grow_to(&self, size: usize) -> Result<()> {
        if size > self.size()? { self.set_size(size) } else { Ok(()) }
    }

    /// Fills `data` from `position` on. What lies past the end of the file reads as zeros.
    pub(super) fn read(&self, view: &View, position: usize, mut data: &mut [u8]) -> Result<()> {
        let (positions, mut window) = (position..position + data.len(), Vec::new());
        self.with_file("read", |file| {
            for_each_batch(view, positions, WIDEST_GAP, |batch, hull| {
                let mut take = |len| data.split_off_mut(..len).unwrap_or_default();
                if batch.len() == 1 {
                    return read_padded(file, hull.start, take(hull.len()));
                }
                window.resize(hull.len(), 0);
                read_padded(file, hull.start, &mut window)?;
                for stretch in batch {
                    let within = &window[stretch.start - hull.start..][..stretch.len()];
                    take(stretch.len()).copy_from_slice(within);
                }
                Ok(())
            })
        })
    }

    /// No other rank runs between the reading of a batch's gaps and their writing back.
    pub(super) fn write(&self, view: &View, position: usize, mut data: &[u8]) -> Result<()> {
        let (positions, mut window) = (position..position + data.len(), Vec::new());
        let widest_gap = if self.readable { WIDEST_GAP } else { 0 };
        self.with_file("write", |file| {
            for_each_batch(view, positions, widest_gap, |batch, hull| {
                let mut take = |len| data.split_off(..len).unwrap_or_default();
                if batch.len() == 1 {
                    return file.write_all_at(take(hull.len()), hull.start as u64);
                }
                window.resize(hull.len(), 0);
                read_padded(file, hull.start, &mut window)?;
                for stretch in batch {
                    let within = &mut window[stretch.start - hull.start..][..stretch.len()];
                    within.copy_from_slice(take(stretch.len()));
                }
                file.write_all_at(&window, hull.start as u64)
            })
        })
    }

    fn with_file<T>(&self, verb: &str, work: impl FnOnce(&fs::File) -> io::Result<T>) -> Result<T> {
        match &self.kept {
            Some(file) => work(file),
            None => self.options.open(&self.path).and_then(|file| work(&file)),
        }
        .map_err(|error| failure(verb, &self.path, &error))
    }
}

impl Drop for Storage {
    fn drop(&mut self) {
        DESCRIPTORS.fetch_sub(self.kept.is_some().into(), Relaxed);
    }
}

pub(super) fn delete(path: &Path) -> Result<()> {
    fs::remove_file(path).map_err(|error| failure("delete", path, &error))
}

pub(super) fn failure(verb: &str, path: &Path, error: &io::Error) -> Error {
    let class = match error.kind() {
        ErrorKind::NotFound => ErrorClass::NoSuchFile,
        ErrorKind::AlreadyExists => ErrorClass::FileExists,
        ErrorKind::PermissionDenied => ErrorClass::Access,
        ErrorKind::ReadOnlyFilesystem => ErrorClass::ReadOnly,
        ErrorKind::StorageFull => ErrorClass::NoSpace,
        ErrorKind::QuotaExceeded => ErrorClass::Quota,
        ErrorKind::IsADirectory | ErrorKind::NotADirectory | ErrorKind::InvalidFilename => {
            ErrorClass::BadFile
        }
        _ => ErrorClass::Io,
    };
    Error::new(class, format!("cannot {verb} {}: {error}", path.display()))
}

/// Groups ascending stretches that lie close, and visits each group with its hull.
fn for_each_batch(
    view: &View,
    positions: Range<usize>,
    widest_gap: usize,
    mut visit: impl FnMut(&[Range<usize>], Range<usize>) -> io::Result<()>,
) -> io::Result<()> {
    let (mut batch, mut hull, mut outcome) = (Vec::new(), 0..0, Ok(()));
    let mut flush = |batch: &mut Vec<_>, hull| {
        if outcome.is_ok() && !batch.is_empty() {
            outcome = visit(batch, hull);
        }
        batch.clear();
    };
    view.for_each_stretch(positions, |stretch| {
        let is_close = stretch.start.checked_sub(hull.end).is_some_and(|gap| gap < widest_gap);
        if batch.is_empty() || !is_close || stretch.end - hull.start > LONGEST_BATCH {
            flush(&mut batch, hull.clone());
            hull.start = stretch.start;
        }
        hull.end = stretch.end;
        batch.push(stretch);
    });
    flush(&mut batch, hull);
    outcome
}

fn read_padded(file: &fs::File, offset: usize, data: &mut [u8]) -> io::Result<()> {
    let mut done = 0;
    while done < data.len() {
        match file.read_at(&mut data[done..], (offset + done) as u64) {
            Ok(0) => break,
            Ok(more) => done += more,
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    data[done..].fill(0);
    Ok(())
}
