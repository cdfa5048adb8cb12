//! Making simulations agree with measurements, and running many of them: `smpi calibrate`,
//! `smpi tune` and `smpi sweep`.

#![forbid(unsafe_code)]

mod fit;
mod jobs;
mod report;
mod stats;
mod sweep;
mod table;
mod tune;

pub use fit::Calibrate;
pub use sweep::Sweep;
pub use tune::Tune;

type Result<T, E = smpi_input::InputError> = std::result::Result<T, E>;

/// Reads an option's value such as `NAME=VALUE`.
fn split_pair(text: &str, mark: char) -> Result<(String, String), String> {
    let parts = text.split_once(mark).map(|(a, b)| (a.trim().to_owned(), b.trim().to_owned()));
    parts.ok_or_else(|| format!("expected two parts around \"{mark}\""))
}
