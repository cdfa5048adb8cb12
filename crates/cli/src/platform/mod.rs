mod draw;
mod new;
mod route;
mod show;
mod transfer;

use std::path::PathBuf;

use anyhow::Result;
use smpi_platform::{BUILT_IN, Design, HostId, Platform};
use smpi_setup::{Scenario, Settings};

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Write a commented platform file, which SimGrid reads too
    New(new::Args),
    /// Check a platform, and sum up its hosts, links and routes
    Show(show::Args),
    /// List the links between two hosts, and explain the time of a message
    Route(route::Args),
    /// Draw a platform as SVG or for Graphviz
    Draw(draw::Args),
}

pub(crate) fn run(args: Args) -> Result<()> {
    match args.action {
        Action::New(args) => new::run(args),
        Action::Show(args) => show::run(args),
        Action::Route(args) => route::run(args),
        Action::Draw(args) => draw::run(args),
    }
}

/// The platform that a subcommand looks at.
#[derive(clap::Args)]
struct Choice {
    /// A platform file, or one of gigabit, infiniband, fattree, torus and dragonfly
    platform: PathBuf,
    /// The hosts of a built-in platform
    #[arg(long, short = 'n', default_value_t = 16, value_parser = clap::value_parser!(u32).range(1..))]
    hosts: u32,
    /// A setting, as smpirun takes it
    #[arg(long = "cfg", value_name = "NAME:VALUE")]
    settings: Vec<String>,
}

impl Choice {
    /// The platform, and the settings as a run on it would have them.
    fn load(&self) -> Result<(Platform, Settings)> {
        let mut settings = Settings::default();
        self.settings.iter().try_for_each(|word| settings.configure(word))?;
        let name = self.platform.to_string_lossy();
        let platform = match Design::named(&name).filter(|_| !self.platform.is_file()) {
            Some(design) => design.build(self.hosts as usize)?,
            None => Platform::load(&self.platform, &settings.search_path).map_err(|error| {
                if self.platform.exists() { error } else { error.suggesting(&name, BUILT_IN) }
            })?,
        };
        for warning in platform.warnings() {
            eprintln!("smpi: warning: {warning}");
        }
        let scenario = Scenario::new(platform, settings, vec![HostId(0)], None)?;
        Ok((scenario.platform, scenario.settings))
    }
}

/// `1 link`, `2 links`.
fn counted(count: usize, noun: &str) -> String {
    let ending = if noun.ends_with("ch") { "es" } else { "s" };
    format!("{count} {noun}{}", if count == 1 { "" } else { ending })
}
