//! Folders of the user's own, for what the commands make and can make again.

use std::env;
use std::fs::{self, DirBuilder};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::os::unix::fs::{DirBuilderExt, MetadataExt};
use std::path::{Path, PathBuf};

use smpi_input::InputError;

/// The folder that belongs to the file `subject`: under `~/.cache/smpi-rs`, or else under `/tmp`.
pub fn folder_for(subject: &Path) -> Result<PathBuf, InputError> {
    let mut hasher = DefaultHasher::new();
    subject.hash(&mut hasher);
    let name = format!("{:016x}", hasher.finish());
    let create = |root: PathBuf| fs::create_dir_all(root.join(&name)).map(|()| root.join(&name));

    let absolute = |variable| env::var_os(variable).map(PathBuf::from).filter(|p| p.is_absolute());
    let caches = absolute("XDG_CACHE_HOME").or_else(|| Some(absolute("HOME")?.join(".cache")));
    if let Some(Ok(folder)) = caches.map(|caches| create(caches.join("smpi-rs"))) {
        return Ok(folder);
    }
    temporary_root().and_then(create).map_err(|error| {
        InputError::new(format!("cannot create a cache folder: {error}"))
            .with_hint("set XDG_CACHE_HOME to a folder that you can write")
    })
}

/// We run what we keep there, so nobody else may be able to write it.
fn temporary_root() -> io::Result<PathBuf> {
    let user = fs::metadata("/proc/self")?.uid();
    let root = env::temp_dir().join(format!("smpi-rs-{user}"));
    DirBuilder::new().recursive(true).mode(0o700).create(&root)?;
    let found = fs::symlink_metadata(&root)?;
    if found.uid() != user || found.mode() & 0o022 != 0 {
        return Err(io::Error::other(format!("{} is not private", root.display())));
    }
    Ok(root)
}
