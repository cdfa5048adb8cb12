use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use crate::InputError;

const BUFFER_BYTES: usize = 64 << 10;

/// A buffered file that takes its name, whole, on [`Self::commit`], and leaves nothing if dropped.
///
/// It holds no descriptor between two flushes, so any number can be open at once.
pub struct OutputFile {
    path: PathBuf,
    sink: Sink,
    buffer: Vec<u8>,
}

enum Sink {
    /// Both paths are absolute, in case the working directory changes.
    Draft { draft: PathBuf, target: PathBuf },
    /// A pipe or a device, which cannot be replaced.
    Stream(File),
}

impl OutputFile {
    pub fn create(path: impl AsRef<Path>) -> Result<Self, InputError> {
        let path = path.as_ref();
        let sink = Sink::open(path).map_err(|error| InputError::io("write", path, &error))?;
        Ok(Self { path: path.to_owned(), sink, buffer: Vec::new() })
    }

    /// Writes a whole file at once.
    pub fn save(path: impl AsRef<Path>, contents: impl Into<Vec<u8>>) -> Result<(), InputError> {
        let mut file = Self::create(path)?;
        file.buffer = contents.into();
        file.commit()
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn commit(mut self) -> Result<(), InputError> {
        let renamed = self.flush().and_then(|()| match &self.sink {
            Sink::Draft { draft, target } => fs::rename(draft, target),
            Sink::Stream(_) => Ok(()),
        });
        renamed.map_err(|error| InputError::io("write", &self.path, &error))
    }
}

impl Sink {
    fn open(path: &Path) -> io::Result<Self> {
        static DRAFTS: AtomicU64 = AtomicU64::new(0);
        if fs::metadata(path).is_ok_and(|existing| !existing.is_file()) {
            return OpenOptions::new().write(true).open(path).map(Self::Stream);
        }
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        loop {
            let serial = DRAFTS.fetch_add(1, Ordering::Relaxed);
            let draft =
                target.with_file_name(format!(".smpi-{}-{serial}.part", std::process::id()));
            match File::create_new(&draft) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                created => return created.map(|_| Self::Draft { draft, target }),
            }
        }
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.buffer.len() + bytes.len() > BUFFER_BYTES {
            self.flush()?;
        }
        self.buffer.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        match &mut self.sink {
            Sink::Draft { draft, .. } => {
                OpenOptions::new().append(true).open(draft)?.write_all(&self.buffer)?;
            }
            Sink::Stream(stream) => stream.write_all(&self.buffer)?,
        }
        self.buffer.clear();
        Ok(())
    }
}

impl Drop for OutputFile {
    fn drop(&mut self) {
        if let Sink::Draft { draft, .. } = &self.sink {
            // Fails after a commit, which has moved the draft away.
            fs::remove_file(draft).ok();
        }
    }
}
