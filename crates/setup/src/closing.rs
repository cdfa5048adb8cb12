//! The last words of a run that reached its end.

use smpi_input::units::Significant;
use tracing::info;

use crate::{Launch, Settings};

/// In seconds.
pub struct Times {
    pub simulated: f64,
    pub real: f64,
    /// The part of the real time that the program's own code took.
    pub computed: f64,
}

impl Times {
    pub fn report(&self, launch: &Launch, settings: &Settings, ranks: usize) {
        let [simulated, real, computed] =
            [self.simulated, self.real, self.computed].map(|seconds| Significant(seconds, 6));
        if settings.display_timing {
            info!(
                target: "smpi_utils",
                "Simulated time: {simulated} seconds.\n\n\
                 The simulation took {real} seconds (after parsing and platform setup)\n\
                 {computed} seconds were actual computation of the application"
            );
        } else if !launch.quiet {
            let (plural, real) = (if ranks == 1 { "" } else { "s" }, self.real);
            eprintln!(
                "smpirun: {ranks} rank{plural}, {simulated} s of simulated time, {real:.3} s of real time"
            );
        }
    }
}
