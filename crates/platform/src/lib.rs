//! The simulated machine: hosts, links, disks and the routes between them, read from SimGrid's XML
//! format or built from a [`Design`].
//!
//! A cluster's hosts and links share one description, and their names and routes are computed, so
//! a cluster takes next to no memory whatever its size.

mod cluster;
mod design;
pub mod diagram;
mod hostfile;
pub mod limits;
mod names;
mod platform;
mod profile;
mod resource;
mod routing;
mod runs;
mod series;
mod survey;
mod xml;

pub use design::{BUILT_IN, Design, Topology, Transport};
pub use hostfile::Hostfile;
pub use platform::{ConfigEntry, Platform};
pub use profile::{Change, Target};
pub use resource::{Disk, DiskId, Host, HostId, Link, LinkId, Mount, Properties, Sharing};
pub use routing::{NoRoute, Route};
pub use survey::{Extreme, Survey, ZoneSummary};
