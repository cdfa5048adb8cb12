//! The report: one HTML file that holds its style, its script and its data.
//!
//! The data is JSON, gzipped and in base64, so no text of a user's ever stands in the markup.
//! `page/data.js` gives its types.

mod drawing;
mod series;

use std::io::{self, BufWriter, IntoInnerError};

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::GzEncoder;
use serde::Serialize;
use smpi_mpi::World;

use crate::follower::Run;
use crate::history::History;
use crate::summary::Summary;
use drawing::{Drawing, Hosts, Links};
use series::{Encoder, Exact, Matrix, Path, Sums};

macro_rules! files {
    ($($name:literal),*) => {
        [$(include_str!(concat!("../../page/", $name))),*]
    };
}

/// Each comes after those that it imports. They become one module, so their names must differ.
const SCRIPTS: &[&str] = &files![
    "format.js",
    "dom.js",
    "theme.js",
    "canvas.js",
    "data.js",
    "shares.js",
    "slice.js",
    "tooltip.js",
    "calls.js",
    "summary.js",
    "overview.js",
    "overlays.js",
    "details.js",
    "gestures.js",
    "timeline.js",
    "scenery.js",
    "platform.js",
    "treemap.js",
    "messages.js",
    "main.js"
];
const MARKUP_AND_STYLE: [&str; 2] = files!["report.html", "report.css"];

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Data<'a> {
    summary: &'a Summary,
    exact: Exact,
    sums: Option<Sums>,
    path: Path,
    matrix: Matrix,
    hosts: Hosts,
    links: Links,
    drawing: Option<Drawing>,
}

pub(crate) fn render(
    summary: &Summary,
    run: &Run,
    history: &History,
    world: &World,
) -> io::Result<String> {
    let links = Links::new(run, world);
    let encoder = Encoder { run, history, calls: &summary.calls, link_rows: &links.rows };
    let data = Data {
        summary,
        exact: encoder.exact(),
        sums: history.detail.horizon.is_finite().then(|| encoder.sums()),
        path: encoder.path(),
        matrix: Matrix::new(history),
        hosts: Hosts::new(history, world),
        drawing: Drawing::new(run, history, &links, world),
        links,
    };
    let mut packer = BufWriter::new(GzEncoder::new(Vec::new(), Compression::new(3)));
    serde_json::to_writer(&mut packer, &data)?;
    let packed = packer.into_inner().map_err(IntoInnerError::into_error)?.finish()?;

    let [markup, style] = MARKUP_AND_STYLE;
    let script: String = SCRIPTS.iter().map(|script| without_imports(script)).collect();
    Ok(markup
        .replacen(
            r#"<link rel="stylesheet" href="report.css">"#,
            &format!("<style>\n{style}</style>"),
            1,
        )
        .replacen(r#" src="main.js">"#, &format!(">{script}"), 1)
        .replacen("DATA</script>", &(BASE64_STANDARD.encode(packed) + "</script>"), 1))
}

fn without_imports(script: &str) -> String {
    let mut parts = script.split("\nimport ");
    let head = parts.next().unwrap_or_default();
    let rests = parts.map(|part| part.split_once(';').map_or(part, |(_, rest)| rest));
    ["\n", head].into_iter().chain(rests).collect()
}
