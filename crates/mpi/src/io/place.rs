//! Where a file's name leads: to a disk of the platform, and to a real file.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::{self, Path, PathBuf};

use smpi_platform::{DiskId, Mount, Platform};

use super::storage::failure;
use crate::{Rank, Result};

/// In the working folder, this stands for the platform's file systems that the machine lacks.
const STAND_IN: &str = "smpi-disks";

/// With these a name chooses a driver of MPICH's, as in `ufs:out.dat`.
const DRIVERS: [&str; 7] = ["ufs:", "nfs:", "lustre:", "gpfs:", "panfs:", "pvfs2:", "xfs:"];

/// A file's name, and the folder that its rank was in when it gave it.
pub struct Name {
    given: PathBuf,
    folder: PathBuf,
}

impl Name {
    pub fn new(given: &Path) -> Result<Self> {
        let bytes = given.as_os_str().as_bytes();
        let bare = DRIVERS.iter().find_map(|driver| bytes.strip_prefix(driver.as_bytes()));
        let given = PathBuf::from(OsStr::from_bytes(bare.unwrap_or(bytes)));
        let folder = path::absolute(".").map_err(|error| failure("find", &given, &error))?;
        Ok(Self { given, folder })
    }

    pub(super) fn disk(&self, rank: &Rank) -> Option<DiskId> {
        let disk = self.mount(rank).map(|mount| mount.disk);
        if disk.is_none() && is_first::<NoDisk>(rank) {
            let (host, name) =
                (rank.world().platform().host_name(rank.host()), self.given.display());
            tracing::info!(target: "smpi_io", "{host} has no disk for {name}: such files take no time to read and write.");
        }
        disk
    }

    /// The longest mount point that starts the name; for a relative name, the host's first.
    fn mount<'a>(&self, rank: &'a Rank) -> Option<&'a Mount> {
        let mounts = &rank.world().platform().host(rank.host()).mounts;
        if self.given.is_relative() {
            return mounts.first();
        }
        let holders = mounts.iter().rev().filter(|mount| self.given.starts_with(&mount.path));
        holders.max_by_key(|mount| mount.path.len())
    }

    /// The real file. One that a disk's `content` lists is made on the way, full of zeros.
    pub(super) fn real_path(&self, rank: &Rank) -> Result<PathBuf> {
        let plain = self.folder.join(&self.given);
        let listed =
            self.mount(rank).and_then(|mount| self.listed_size(rank.world().platform(), mount));
        if plain.exists() || listed.is_none() && !self.is_under_absent_mount(rank) {
            return Ok(plain);
        }
        let inside =
            self.given.components().filter(|part| matches!(part, path::Component::Normal(_)));
        let real = self.folder.join(STAND_IN).join(inside.collect::<PathBuf>());
        prepare(&real, listed).map_err(|error| failure("make", &real, &error))?;
        if is_first::<StandIn>(rank) {
            let name = self.given.display();
            tracing::info!(target: "smpi_io", "{name} exists only on the platform: such files are kept under {STAND_IN}/.");
        }
        Ok(real)
    }

    /// Other hosts' disks count too, so that a name leads all ranks to one real file.
    fn is_under_absent_mount(&self, rank: &Rank) -> bool {
        if self.given.is_relative() || self.given.parent().is_none_or(Path::exists) {
            return false;
        }
        let platform = rank.world().platform();
        let disks = (0..platform.disk_count() as u32).map(|id| platform.disk(DiskId(id)));
        let own = self.mount(rank).map(|mount| mount.path.as_str());
        let mut points =
            own.into_iter().chain(disks.filter_map(|disk| disk.properties.get("mount")));
        points.any(|point| self.given.starts_with(point) && !Path::new(point).exists())
    }

    fn listed_size(&self, platform: &Platform, mount: &Mount) -> Option<u64> {
        let on_disk = self.given.strip_prefix(&mount.path).unwrap_or(&self.given);
        let content = &platform.disk(mount.disk).content;
        let is_it = |name: &str| Path::new(name.trim_start_matches('/')) == on_disk;
        content.iter().find(|(name, _)| is_it(name)).map(|&(_, size)| size)
    }
}

#[derive(Default)]
struct NoDisk;

#[derive(Default)]
struct StandIn;

/// Whether this is the first time in the run that a notice is due.
fn is_first<Notice: Default + 'static>(rank: &Rank) -> bool {
    let attachments = rank.world().attachments();
    let is_new = attachments.get::<Notice>().is_none();
    attachments.get_or_insert_with(Notice::default);
    is_new
}

fn prepare(real: &Path, size: Option<u64>) -> std::io::Result<()> {
    real.parent().map_or(Ok(()), fs::create_dir_all)?;
    match size {
        Some(size) if !real.exists() => fs::File::create(real)?.set_len(size),
        _ => Ok(()),
    }
}
