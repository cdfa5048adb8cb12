//! The settings inside a platform file, which published files often spell the old way.

use smpi_input::InputError;
use smpi_platform::Platform;
use tracing::info;

use crate::Settings;

/// SimGrid's `smpirun` always sets these, so a file never did.
const COMMAND_LINE_ONLY: [&str; 3] = ["network/model", "precision/timing", "surf/precision"];

/// Sets each key of the platform that the command line has left alone.
pub(crate) fn apply(platform: &Platform, settings: &mut Settings) -> Result<(), InputError> {
    for entry in platform.config() {
        let Some((key, value)) = modernize(&entry.key, &entry.value) else {
            info!(target: "smpi_config", "The platform's {} no longer has any effect.", entry.key);
            continue;
        };
        if key != entry.key || value != entry.value {
            let old = format!("{}:{}", entry.key, entry.value);
            info!(target: "smpi_config", "The platform's {old} is read as {key}:{value}.");
        }
        if settings.is_given(&key) {
            continue;
        }
        if !COMMAND_LINE_ONLY.contains(&key.as_str()) {
            settings.set(&key, value).map_err(|error| entry.error(error))?;
        } else if would_change(settings, &key, value) {
            info!(
                target: "smpi_config",
                "A platform cannot set {key}; to use its value, give --cfg={key}:{value}."
            );
        }
    }
    Ok(())
}

fn would_change(settings: &Settings, key: &str, value: &str) -> bool {
    let mut changed = settings.clone();
    changed.set(key, value).is_err()
        || (changed.network.model, changed.precision)
            != (settings.network.model, settings.precision)
}

/// Today's spelling of a setting, or `None` for one that was withdrawn and did nothing.
fn modernize<'a>(key: &str, value: &'a str) -> Option<(String, &'a str)> {
    let hyphenated = if Settings::knows(key) { key.to_owned() } else { key.replace('_', "-") };
    let (key, value) = match hyphenated.as_str() {
        "network/coordinates" => return None,
        "network/sender-gap" if value.trim().parse() == Ok(0.0) => return None,
        "smpi/running-power" => ("smpi/host-speed", value),
        "smpi/async-small-thres" => ("smpi/async-small-thresh", value),
        "smpi/send-is-detached-thres" => ("smpi/send-is-detached-thresh", value),
        "workstation/model" | "host/model" if value == "compound" => ("host/model", "default"),
        "workstation/model" => ("host/model", value),
        key => (key, value),
    };
    Some((key.to_owned(), value))
}
