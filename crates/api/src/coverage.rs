//! Writes the page of the manual that lists the functions.

use crate::{Api, Chapter, Function, Service, Width};

/// The text of `docs/mpi-coverage.md`.
pub(crate) fn page(api: &Api) -> String {
    let rows = api.chapters.iter().map(|chapter| {
        let (supported, unsupported) = counts(chapter);
        format!("| {} | {supported} | {unsupported} |\n", chapter.title)
    });
    let (supported, unsupported) = (api.chapters.iter().map(counts))
        .fold((0, 0), |total, counts| (total.0 + counts.0, total.1 + counts.1));
    let table = rows.collect::<String>() + &format!("| **All** | {supported} | {unsupported} |\n");
    include_str!("../mpi/coverage.md.in")
        .replace("@TABLE@\n", &table)
        .replace("@CHAPTERS@\n", &api.chapters.iter().map(listing).collect::<Vec<_>>().join("\n"))
}

fn is_supported(function: &Function) -> bool {
    !matches!(function.service, Service::Refusal("unsupported"))
}

/// The numbers of C functions that are supported and that are not.
fn counts(chapter: &Chapter) -> (usize, usize) {
    let count = |supported| {
        let functions = chapter.functions.iter().filter(|each| is_supported(each) == supported);
        functions.map(|function| function.widths().len()).sum()
    };
    (count(true), count(false))
}

fn listing(chapter: &Chapter) -> String {
    let mut text = format!("## {}\n", chapter.title);
    for (label, supported) in [("", true), ("**Unsupported:**\n", false)] {
        let functions = chapter.functions.iter().filter(|each| is_supported(each) == supported);
        let names: Vec<_> = functions.map(name).collect();
        if !names.is_empty() {
            let lines: Vec<_> = names.chunks(4).map(|line| line.join(", ")).collect();
            text += &format!("\n{label}{}\n", lines.join(",\n"));
        }
    }
    text
}

fn name(function: &Function) -> String {
    let large = if function.widths().contains(&Width::Large) { "[_c]" } else { "" };
    format!("`{}{large}`", function.c_name(Width::Plain))
}
