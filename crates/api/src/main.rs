//! Rewrites the generated files that the repository keeps.

use std::error::Error;
use std::fs;

use smpi_api::Api;

fn main() -> Result<(), Box<dyn Error>> {
    for (path, text) in Api::load()?.committed_files() {
        fs::write(path, text)?;
    }
    Ok(())
}
