use std::path::PathBuf;

use anyhow::{Result, bail};
use smpi_platform::diagram::Paint;
use smpi_platform::{LinkId, Route};

use super::Choice;
use crate::output;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    choice: Choice,
    /// Colour the route between two hosts
    #[arg(long, num_args = 2, value_names = ["FROM", "TO"], action = clap::ArgAction::Set)]
    route: Vec<String>,
    /// [default: from the ending of the output file, or else svg]
    #[arg(long)]
    format: Option<Format>,
    /// The file to write [default: standard output]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Svg,
    /// Graphviz's language
    Dot,
}

pub(super) fn run(args: Args) -> Result<()> {
    let ending = args.output.as_ref().and_then(|path| path.extension()?.to_str());
    let format = match (args.format, ending.map(str::to_lowercase).as_deref()) {
        (Some(format), _) => format,
        (None, None | Some("svg")) => Format::Svg,
        (None, Some("dot" | "gv")) => Format::Dot,
        (None, Some(other)) => {
            bail!("cannot draw a .{other} file: name it .svg or .dot, or give --format")
        }
    };
    let (platform, _) = args.choice.load()?;
    let mut route = Route::default();
    if let [from, to] = &args.route[..] {
        platform.route(platform.require_host(from)?, platform.require_host(to)?, &mut route)?;
    }
    let paint = |links: &[LinkId]| {
        links.iter().any(|link| route.links.contains(link)).then(|| Paint {
            colour: "#d9480f".to_owned(),
            note: format!("on the route from {}", args.route.join(" to ")),
        })
    };
    let diagram = platform.diagram()?;
    let text = match format {
        Format::Svg => diagram.to_svg(paint),
        Format::Dot => diagram.to_dot(paint),
    };
    output::deliver(args.output.as_deref(), &text)
}
