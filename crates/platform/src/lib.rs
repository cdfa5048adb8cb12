//! Hosts, links, disks, routes and hostfiles.
