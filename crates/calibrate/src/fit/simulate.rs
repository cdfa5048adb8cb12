//! A ping-pong on a platform's very text, so that the errors shown are those a user will get.

use std::cell::RefCell;
use std::rc::Rc;

use smpi_input::{InputError, Source};
use smpi_mpi::{Buffer, Datatype, Rank, SendMode, World};
use smpi_platform::{HostId, Platform};
use smpi_setup::{Scenario, Settings};

use super::read::Sample;
use crate::Result;

#[derive(Clone, Copy)]
pub(crate) enum Peer {
    SameHost,
    OtherHost,
}

/// The simulated time for the size of each point.
pub(crate) fn one_way_times(xml: &str, peer: Peer, points: &[Sample]) -> Result<Vec<f64>> {
    let platform = Platform::parse(&Source::new("the fitted platform", xml), &[])?;
    let slots = vec![HostId(0), HostId(peer as u32)];
    let scenario = Scenario::new(platform, Settings::default(), slots, None)?;
    let sizes: Rc<[usize]> = points.iter().map(|point| point.size as usize).collect();
    let times = Rc::new(RefCell::new(Vec::new()));
    let program = |rank: Rank| {
        let (sizes, times) = (sizes.clone(), times.clone());
        async move {
            match ping_pong(&rank, &sizes).await {
                Ok(own) if rank.id() == 0 => *times.borrow_mut() = own,
                Ok(_) => {}
                Err(error) => rank.world().stop(error.to_string()),
            }
        }
    };
    World::new(scenario).and_then(|world| world.run(program)).map_err(InputError::new)?;
    Ok(times.take())
}

async fn ping_pong(rank: &Rank, sizes: &[usize]) -> smpi_mpi::Result<Vec<f64>> {
    let (comm, other) = (rank.world_comm(), 1 - rank.id() as i32);
    let mut times = Vec::new();
    for &size in sizes {
        let (start, buffer) = (rank.now(), Buffer::void(size, Datatype::BYTE));
        for sender in [0, 1] {
            if sender == rank.id() {
                comm.send(&buffer, other, 0, SendMode::Standard).await?;
            } else {
                comm.recv(&buffer, other, 0).await?;
            }
        }
        times.push((rank.now() - start) / 2.0);
    }
    Ok(times)
}
