//! A diagram as SVG and in Graphviz's language.

use quick_xml::escape::escape;
use smpi_input::units::{format_bandwidth, format_speed, format_time};

use super::layout::bounds;
use super::{Diagram, Edge, Node, NodeKind, Position};
use crate::LinkId;

/// With more nodes than this, hosts show their name only under the pointer.
const MOST_LABELS: usize = 100;
const LINKS_IN_A_TOOLTIP: usize = 8;

/// How to set apart some links of a picture.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Paint {
    /// A CSS colour.
    pub colour: String,
    /// A line to add to the tooltip.
    pub note: String,
}

/// From positions to pixels.
struct Canvas {
    origin: Position,
    scale: f64,
    size: [f64; 2],
}

impl Canvas {
    const MARGIN: f64 = 50.0;

    fn around(diagram: &Diagram, scale: f64) -> Self {
        let [origin, far] = bounds(diagram.nodes.iter().map(|node| node.position));
        let size = [0, 1].map(|k| ((far[k] - origin[k]) * scale + 2.0 * Self::MARGIN).ceil());
        Self { origin, scale, size }
    }

    fn pixel(&self, at: Position) -> String {
        let [x, y] = [0, 1].map(|k| (at[k] - self.origin[k]) * self.scale + Self::MARGIN);
        format!("{x:.1},{y:.1}")
    }
}

impl Diagram<'_> {
    /// An `<svg>` element, which stands alone or within a page. `paint` is asked about the links
    /// of each edge and of each node that has some.
    pub fn to_svg(&self, paint: impl Fn(&[LinkId]) -> Option<Paint>) -> String {
        let is_small = self.nodes.len() <= MOST_LABELS;
        let canvas = Canvas::around(self, if is_small { 48.0 } else { 20.0 });
        let paint = |links: &[LinkId]| if links.is_empty() { None } else { paint(links) };
        let mut edges: Vec<_> = self.edges.iter().map(|edge| (edge, paint(&edge.links))).collect();
        edges.sort_by_key(|(_, paint)| paint.is_some());
        let narrowest =
            self.edges.iter().filter_map(|e| self.bandwidth(e)).fold(f64::INFINITY, f64::min);

        let [width, height] = canvas.size;
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" \
             width=\"{width}\" height=\"{height}\" font-family=\"sans-serif\" font-size=\"11\" \
             text-anchor=\"middle\">\n<rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n\
             <g fill=\"none\" stroke=\"#a3adb8\">\n"
        );
        svg.extend(
            edges
                .iter()
                .map(|(edge, paint)| self.edge_svg(edge, paint.as_ref(), narrowest, &canvas)),
        );
        svg.push_str("</g>\n");
        svg.extend(
            self.nodes
                .iter()
                .map(|node| self.node_svg(node, paint(&node.links).as_ref(), is_small, &canvas)),
        );
        svg + "</svg>\n"
    }

    fn edge_svg(
        &self,
        edge: &Edge,
        paint: Option<&Paint>,
        narrowest: f64,
        canvas: &Canvas,
    ) -> String {
        let [from, to] = edge.ends.map(|node| canvas.pixel(self.nodes[node].position));
        let via = edge.bend.map_or("L".to_owned(), |bend| format!("Q{} ", canvas.pixel(bend)));
        let Some(bandwidth) = self.bandwidth(edge) else {
            return format!("<path d=\"M{from}{via}{to}\" stroke-dasharray=\"3\"/>\n");
        };
        let width =
            1.2 + (bandwidth / narrowest).log10().clamp(0.0, 3.0) + paint.map_or(0.0, |_| 1.8);
        let (colour, tooltip) = (stroke(paint), self.tooltip(None, &edge.links, paint));
        format!(
            "<path d=\"M{from}{via}{to}\" stroke-width=\"{width:.1}\"{colour}>{tooltip}</path>\n"
        )
    }

    fn node_svg(
        &self,
        node: &Node,
        paint: Option<&Paint>,
        is_small: bool,
        canvas: &Canvas,
    ) -> String {
        let shape = match node.kind {
            NodeKind::Host(_) => r##"circle r="6" fill="#2f6fb0""##,
            NodeKind::Switch => {
                r##"rect x="-7" y="-5" width="14" height="10" rx="2" fill="#39424c""##
            }
            NodeKind::Junction => r##"circle r="3.5" fill="#7b8794""##,
            NodeKind::Folded { .. } => {
                r##"rect x="-9" y="-8" width="18" height="16" rx="4" fill="#2f6fb0""##
            }
        };
        let label = match &node.kind {
            NodeKind::Folded { .. } => self.describe(node),
            NodeKind::Host(_) if is_small => without_domain(&node.name).to_owned(),
            NodeKind::Switch if is_small => node.name.clone(),
            _ => String::new(),
        };
        let text = if label.is_empty() {
            label
        } else {
            format!("<text y=\"19\">{}</text>", escape(label))
        };
        let tooltip = self.tooltip(Some(self.describe(node)), &node.links, paint);
        let (at, ring) = (canvas.pixel(node.position), stroke(paint));
        format!(
            "<g transform=\"translate({at})\">{tooltip}<{shape} stroke-width=\"3\"{ring}/>{text}</g>\n"
        )
    }

    fn tooltip(&self, heading: Option<String>, links: &[LinkId], paint: Option<&Paint>) -> String {
        let mut lines: Vec<String> = heading.into_iter().collect();
        lines.extend(
            links
                .iter()
                .take(LINKS_IN_A_TOOLTIP)
                .map(|&link| format!("{}: {}", self.platform.link_name(link), self.figures(link))),
        );
        if links.len() > LINKS_IN_A_TOOLTIP {
            lines.push(format!("and {} more links", links.len() - LINKS_IN_A_TOOLTIP));
        }
        lines.extend(paint.map(|paint| paint.note.clone()));
        format!("<title>{}</title>", escape(lines.join("\n").trim()))
    }

    /// An undirected graph for Graphviz. `paint` is as for [`Self::to_svg`].
    pub fn to_dot(&self, paint: impl Fn(&[LinkId]) -> Option<Paint>) -> String {
        let colour = |links: &[LinkId]| {
            let paint = if links.is_empty() { None } else { paint(links) };
            paint
                .map(|paint| format!(" color={} penwidth=3", quoted(&paint.colour)))
                .unwrap_or_default()
        };
        let mut dot = String::from("graph platform {\n  overlap=false\n  edge [fontsize=9]\n");
        for (index, node) in self.nodes.iter().enumerate() {
            let (shape, label) = match node.kind {
                NodeKind::Host(_) => ("ellipse", node.name.clone()),
                NodeKind::Switch => ("box", node.name.clone()),
                NodeKind::Junction => ("point", String::new()),
                NodeKind::Folded { .. } => ("box3d", self.describe(node)),
            };
            dot += &format!(
                "  n{index} [shape={shape} label={}{}]\n",
                quoted(&label),
                colour(&node.links)
            );
        }
        for Edge { ends: [a, b], links, .. } in &self.edges {
            let style = links.first().map_or("style=dashed".to_owned(), |&link| {
                let name = self.platform.link_name(link);
                format!("label={} tooltip={}", quoted(&self.figures(link)), quoted(&name))
            });
            dot += &format!("  n{a} -- n{b} [{style}{}]\n", colour(links));
        }
        dot + "}\n"
    }

    /// That of its widest link.
    fn bandwidth(&self, edge: &Edge) -> Option<f64> {
        edge.links.iter().map(|&link| self.platform.link(link).bandwidth.max(1.0)).reduce(f64::max)
    }

    fn figures(&self, link: LinkId) -> String {
        let link = self.platform.link(link);
        format!("{}, {}", format_bandwidth(link.bandwidth), format_time(link.latency))
    }

    fn describe(&self, Node { name, kind, .. }: &Node) -> String {
        match kind {
            NodeKind::Host(id) => {
                let host = self.platform.host(*id);
                format!("{name}: {} × {}", host.cores, format_speed(host.speed()))
            }
            NodeKind::Folded { hosts, .. } => format!("{name}: {} hosts", hosts.len()),
            NodeKind::Switch | NodeKind::Junction => name.clone(),
        }
    }
}

fn stroke(paint: Option<&Paint>) -> String {
    paint.map(|paint| format!(" stroke=\"{}\"", escape(&paint.colour))).unwrap_or_default()
}

/// `node-3` for `node-3.example.org`, but all of `10.0.0.3`.
fn without_domain(name: &str) -> &str {
    match name.split_once('.') {
        Some((first, _)) if first.starts_with(char::is_alphabetic) => first,
        _ => name,
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
}
