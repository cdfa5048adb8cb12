//! What a rank can be doing.

use std::ops::{AddAssign, Index, IndexMut};

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::sites::Site;

/// The page knows them by their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Activity {
    Computation,
    /// A message that the rank waits for is under way, or it pays a call's overhead.
    Communication,
    /// It polls, or is blocked while none of the messages that it waits for is under way.
    Waiting,
    Io,
    /// Asleep, not yet started, or ended.
    Idle,
}

impl Activity {
    pub(crate) const ALL: [Self; 5] =
        [Self::Computation, Self::Communication, Self::Waiting, Self::Io, Self::Idle];
}

/// A time during which a rank does one thing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Span {
    pub(crate) rank: u32,
    pub(crate) start: f64,
    pub(crate) end: f64,
    pub(crate) activity: Activity,
    pub(crate) site: Site,
}

impl Span {
    pub(crate) fn seconds(&self) -> f64 {
        self.end - self.start
    }
}

/// Seconds by activity.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Times([f64; Activity::ALL.len()]);

impl Times {
    /// The part spent in MPI rather than in the program.
    pub(crate) fn lost(&self) -> f64 {
        self[Activity::Communication] + self[Activity::Waiting] + self[Activity::Io]
    }
}

impl Index<Activity> for Times {
    type Output = f64;

    fn index(&self, activity: Activity) -> &f64 {
        &self.0[activity as usize]
    }
}

impl IndexMut<Activity> for Times {
    fn index_mut(&mut self, activity: Activity) -> &mut f64 {
        &mut self.0[activity as usize]
    }
}

impl AddAssign for Times {
    fn add_assign(&mut self, other: Self) {
        self.0.iter_mut().zip(other.0).for_each(|(sum, seconds)| *sum += seconds);
    }
}

impl Serialize for Times {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(self.0.len()))?;
        Activity::ALL.iter().try_for_each(|&it| map.serialize_entry(&it, &self[it]))?;
        map.end()
    }
}
