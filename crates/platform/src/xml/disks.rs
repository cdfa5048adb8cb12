use smpi_input::{Source, units};

use super::element::Element;
use super::{Loader, Result, find_prop, properties};
use crate::{Disk, DiskId, HostId, Mount};

const DEFAULT_CAPACITY: f64 = (500u64 << 30) as f64;

impl<'a> Loader<'a> {
    pub(super) fn disk(&mut self, element: &Element<'a>, host: HostId) -> Result<()> {
        element.allow("id read_bw write_bw")?;
        let name = element.optional("id").map_or("/", |id| &id.value);
        if self.find_disk(host, name).is_some() {
            return Err(element.error(format!("the host already has a disk \"{name}\"")));
        }
        let props = self.props(element)?;
        let content = find_prop(&props, "content").filter(|file| !file.value.is_empty());
        let disk = Disk {
            name: name.to_owned(),
            host,
            read_bandwidth: self.bandwidth(element.required("read_bw")?)?,
            write_bandwidth: self.bandwidth(element.required("write_bw")?)?,
            capacity: find_prop(&props, "size")
                .map_or(Ok(DEFAULT_CAPACITY), |size| size.read(units::size))?,
            content: content.map_or(Ok(Vec::new()), |file| files(&self.companion(file)?))?,
            properties: properties(&props),
        };
        let id = DiskId(self.platform.disks.len() as u32);
        self.mount(host, disk.properties.get("mount").unwrap_or("/"), id);
        self.platform.disks.push(disk);
        Ok(())
    }

    /// A remote disk may be declared after the host that mounts it.
    pub(super) fn mount_remote_disks(&mut self) -> Result<()> {
        for (host, value) in std::mem::take(&mut self.remote_disks) {
            let [path, name, owner] = value.value.splitn(3, ':').collect::<Vec<_>>()[..] else {
                return Err(value.expected("MOUNT:DISK:HOST"));
            };
            let owner_id = value.read(|_| self.platform.require_host(owner))?;
            let disk = self.find_disk(owner_id, name).ok_or_else(|| {
                value.error(format!("the host \"{owner}\" has no disk \"{name}\""))
            })?;
            self.mount(host, path, disk);
        }
        Ok(())
    }

    fn mount(&mut self, host: HostId, path: &str, disk: DiskId) {
        self.platform.hosts.get_mut(host.0).host.mounts.push(Mount { path: path.to_owned(), disk });
    }

    fn find_disk(&self, host: HostId, name: &str) -> Option<DiskId> {
        self.platform.host(host).mounts.iter().map(|mount| mount.disk).find(|&id| {
            let disk = self.platform.disk(id);
            disk.host == host && disk.name == name
        })
    }
}

/// Reads lines of `path bytes`.
fn files(source: &Source) -> Result<Vec<(String, u64)>> {
    let file = |text: &str| {
        let (path, size) = text.trim().rsplit_once(char::is_whitespace)?;
        Some((path.trim_end().to_owned(), size.parse().ok()?))
    };
    let lines = source.lines().filter(|(_, text)| !text.trim().is_empty());
    lines
        .map(|(line, text)| {
            file(text)
                .ok_or_else(|| source.error_on_line(line, "expected a path and a size in bytes"))
        })
        .collect()
}
