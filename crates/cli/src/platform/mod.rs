mod new;

use anyhow::Result;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Write a commented platform file, which SimGrid reads too
    New(new::Args),
}

pub(crate) fn run(args: Args) -> Result<()> {
    match args.action {
        Action::New(args) => new::run(args),
    }
}
