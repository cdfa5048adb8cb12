use crate::axis::Scale;
use crate::{Chart, Style};

const WIDTH: f64 = 640.0;
const LEFT: f64 = 84.0;
const RIGHT: f64 = WIDTH - 28.0;
const TOP: f64 = 44.0;
const BOTTOM: f64 = 344.0;
const LEGEND_TOP: f64 = BOTTOM + 66.0;
const LEGEND_LINE: f64 = 20.0;
/// The width of an average letter of the legend.
const LETTER: f64 = 7.0;

/// Okabe and Ito's palette, which colour-blind readers can tell apart.
const COLOURS: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#222222"];
/// Each trip round the palette takes the next dash pattern.
const DASHES: [&str; 4] = ["none", "8 3", "2 3", "8 3 2 3"];

/// A whole SVG document with the charts side by side.
pub fn svg(charts: &[Chart]) -> String {
    let mut body = String::new();
    let mut height = BOTTOM;
    for (index, chart) in charts.iter().enumerate() {
        let mut canvas = Canvas::new(chart);
        canvas.axes();
        height = height.max(canvas.series_and_legend());
        let left = index as f64 * WIDTH;
        body += &format!("<g transform=\"translate({left})\">\n{}</g>\n", canvas.markup);
    }
    let width = charts.len() as f64 * WIDTH;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"Helvetica, Arial, sans-serif\" \
         font-size=\"12\" fill=\"#333\">\n\
         <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{body}</svg>\n"
    )
}

struct Canvas<'a> {
    chart: &'a Chart,
    x: Scale,
    y: Scale,
    markup: String,
}

struct Pen {
    colour: &'static str,
    dashes: &'static str,
    width: f64,
}

impl Pen {
    const GRID: Self = Self { colour: "#e6e6e6", dashes: "none", width: 1.0 };
    const FRAME: Self = Self { colour: "#777", dashes: "none", width: 1.0 };
    const GUIDE: Self = Self { colour: "#888", dashes: "5 4", width: 1.3 };

    fn numbered(index: usize) -> Self {
        let dashes = DASHES[index / COLOURS.len() % DASHES.len()];
        Self { colour: COLOURS[index % COLOURS.len()], dashes, width: 1.8 }
    }
}

fn shown<'a>(chart: &'a Chart, points: &'a [(f64, f64)]) -> impl Iterator<Item = (f64, f64)> + 'a {
    points.iter().copied().filter(|&(x, y)| chart.x.shows(x) && chart.y.shows(y))
}

impl<'a> Canvas<'a> {
    fn new(chart: &'a Chart) -> Self {
        let points = || chart.series.iter().flat_map(|series| shown(chart, &series.points));
        let x = chart.x.fit(points().map(|point| point.0));
        let y = chart.y.fit(points().map(|point| point.1));
        Self { chart, x, y, markup: String::new() }
    }

    fn column(&self, x: f64) -> f64 {
        LEFT + self.x.fraction(x) * (RIGHT - LEFT)
    }

    fn row(&self, y: f64) -> f64 {
        BOTTOM - self.y.fraction(y) * (BOTTOM - TOP)
    }

    fn axes(&mut self) {
        const CENTRED: &str = r#"text-anchor="middle""#;
        let chart = self.chart;
        for tick in self.x.ticks.clone() {
            let x = self.column(tick);
            self.line(&[(x, TOP), (x, BOTTOM)], &Pen::GRID);
            self.text(x, BOTTOM + 18.0, CENTRED, &chart.x.unit.format(tick));
        }
        for tick in self.y.ticks.clone() {
            let y = self.row(tick);
            self.line(&[(LEFT, y), (RIGHT, y)], &Pen::GRID);
            self.text(LEFT - 8.0, y + 4.0, r#"text-anchor="end""#, &chart.y.unit.format(tick));
        }
        self.line(&[(LEFT, TOP), (LEFT, BOTTOM), (RIGHT, BOTTOM)], &Pen::FRAME);
        self.text(LEFT, TOP - 16.0, r#"font-size="15" font-weight="bold""#, &chart.title);
        self.text((LEFT + RIGHT) / 2.0, BOTTOM + 40.0, CENTRED, &chart.x.label);
        let upright = format!(r#"{CENTRED} transform="rotate(-90)""#);
        self.text(-(TOP + BOTTOM) / 2.0, 18.0, &upright, &chart.y.label);
    }

    /// Returns the height of the chart with its legend.
    fn series_and_legend(&mut self) -> f64 {
        let chart = self.chart;
        let (mut x, mut y) = (LEFT, LEGEND_TOP);
        let mut coloured = 0;
        for series in &chart.series {
            let guide = series.style == Style::Guide;
            let pen = if guide { Pen::GUIDE } else { Pen::numbered(coloured) };
            coloured += usize::from(!guide);
            let mut pixels: Vec<_> =
                shown(chart, &series.points).map(|(x, y)| (self.column(x), self.row(y))).collect();
            pixels.dedup_by(|a, b| (a.0 - b.0).hypot(a.1 - b.1) < 0.7);
            self.trace(series.style, &pixels, &pixels, &pen);

            let width = 44.0 + LETTER * series.name.chars().count() as f64;
            if x > LEFT && x + width > WIDTH {
                (x, y) = (LEFT, y + LEGEND_LINE);
            }
            self.trace(series.style, &[(x, y), (x + 24.0, y)], &[(x + 12.0, y)], &pen);
            self.text(x + 30.0, y + 4.0, r#"text-anchor="start""#, &series.name);
            x += width;
        }
        y + LEGEND_LINE
    }

    fn trace(&mut self, style: Style, line: &[(f64, f64)], dots: &[(f64, f64)], pen: &Pen) {
        if style != Style::Dots {
            self.line(line, pen);
        }
        if matches!(style, Style::Dots | Style::MarkedLine) {
            let (radius, opacity) = if dots.len() > 150 { (1.6, 0.55) } else { (3.0, 0.9) };
            self.markup += &format!(r#"<g fill="{}" fill-opacity="{opacity}">"#, pen.colour);
            for (x, y) in dots {
                self.markup += &format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}"/>"#);
            }
            self.markup += "</g>\n";
        }
    }

    fn line(&mut self, points: &[(f64, f64)], Pen { colour, dashes, width }: &Pen) {
        let points: Vec<_> = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
        self.markup += &format!(
            "<polyline points=\"{}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\" \
             stroke-dasharray=\"{dashes}\" stroke-linejoin=\"round\"/>\n",
            points.join(" ")
        );
    }

    fn text(&mut self, x: f64, y: f64, attributes: &str, text: &str) {
        let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        let text = text.replace(char::is_control, " ");
        self.markup += &format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {attributes}>{text}</text>\n");
    }
}

#[cfg(test)]
mod tests {
    use crate::{Axis, Chart, Series, Unit, svg};

    fn drawn(series: Series) -> String {
        let axis = Axis::log10("", Unit::Plain);
        let mut chart = Chart::new("", axis.clone(), axis);
        chart.add(series);
        svg(&[chart])
    }

    #[test]
    fn names_stay_text() {
        let markup = drawn(Series::line("</text><b>&", [(1.0, 1.0)]));
        assert!(markup.contains(">&lt;/text&gt;&lt;b&gt;&amp;</text>"));
    }

    #[test]
    fn points_off_the_scale_are_left_out() {
        let markup = drawn(Series::dots("", [(0.0, 1.0), (1.0, f64::NAN), (2.0, 2.0)]));
        assert_eq!(markup.matches("<circle").count(), 2, "one point and the legend");
        assert!(!markup.contains("NaN") && !markup.contains("inf"));
    }
}
