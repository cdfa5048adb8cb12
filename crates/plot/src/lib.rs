//! Line and scatter charts as SVG.
//!
//! ```
//! use smpi_plot::{Axis, Chart, Series, Unit};
//!
//! let mut chart = Chart::new(
//!     "Ping-pong",
//!     Axis::log2("Message size", Unit::Bytes),
//!     Axis::log10("One-way time", Unit::Seconds),
//! );
//! chart.add(Series::dots("measured", [(1.0, 1.1e-6), (4096.0, 2.9e-6)]));
//! chart.add(Series::line("simulated", [(1.0, 1e-6), (4096.0, 3e-6)]));
//! assert!(smpi_plot::svg(&[chart]).contains(">4 KiB<"));
//! ```

#![forbid(unsafe_code)]

mod axis;
mod draw;
mod unit;

pub use axis::Axis;
pub use draw::svg;
pub use unit::Unit;

/// One pair of axes with its series and legend.
#[derive(Clone, Debug)]
pub struct Chart {
    title: String,
    x: Axis,
    y: Axis,
    series: Vec<Series>,
}

impl Chart {
    pub fn new(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self { title: title.into(), x, y, series: Vec::new() }
    }

    /// Draws `series` over those added before it.
    pub fn add(&mut self, series: Series) {
        self.series.push(series);
    }
}

/// Named `(x, y)` points. Those that the axes cannot show, such as 0 on a log scale, are left out.
#[derive(Clone, Debug)]
pub struct Series {
    name: String,
    style: Style,
    points: Vec<(f64, f64)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Style {
    Line,
    Dots,
    MarkedLine,
    Guide,
}

impl Series {
    /// A curve through the points, in the order given.
    pub fn line(name: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self::new(name.into(), Style::Line, points)
    }

    pub fn dots(name: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self::new(name.into(), Style::Dots, points)
    }

    /// A curve with a dot at each point.
    pub fn marked(name: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self::new(name.into(), Style::MarkedLine, points)
    }

    /// A dashed grey curve to compare the others with.
    pub fn guide(name: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self::new(name.into(), Style::Guide, points)
    }

    fn new(name: String, style: Style, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { name, style, points: points.into_iter().collect() }
    }
}
