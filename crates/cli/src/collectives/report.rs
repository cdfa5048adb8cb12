//! A comparison as text, CSV and SVG.

use smpi_mpi::collective::Need;
use smpi_plot::{Axis, Chart, Series, Unit};

use super::measure::{Comparison, Curve};
use crate::output::table;

/// Times this close, relatively, are a tie.
const TIE: f64 = 1e-6;
const CURVES_IN_A_CHART: usize = 6;

impl Comparison {
    fn title(&self) -> String {
        format!("{} on {} ranks", self.kind.name(), self.ranks)
    }

    fn least(&self, column: usize) -> f64 {
        self.curves
            .iter()
            .filter_map(|curve| curve.times[column].ok())
            .fold(f64::INFINITY, f64::min)
    }

    fn wins(&self, curve: &Curve, column: usize) -> bool {
        curve.times[column].is_ok_and(|time| time <= self.least(column) * (1.0 + TIE))
    }

    pub(super) fn text(&self) -> String {
        let heads = self.sizes.iter().map(|&size| Unit::Bytes.format(size as f64));
        let mut times = vec![["algorithm".to_owned()].into_iter().chain(heads.clone()).collect()];
        times.extend(self.curves.iter().map(|curve| self.row(curve)));
        let winners: Vec<_> =
            heads.enumerate().filter_map(|(column, size)| self.winners(column, size)).collect();
        let title = self.title();
        format!(
            "{title}: simulated time until the last rank returns\n\n{}\nQuickest (*)\n{}",
            table(&times),
            table(&winners)
        )
    }

    fn row(&self, curve: &Curve) -> Vec<String> {
        let cell = |(column, time): (usize, &Result<f64, Need>)| match time {
            Ok(time) => {
                Unit::Seconds.format(*time) + if self.wins(curve, column) { " *" } else { "" }
            }
            Err(_) => "-".to_owned(),
        };
        let mut row = vec![curve.algorithm.to_owned()];
        if curve.times.iter().any(Result::is_ok) {
            row.extend(curve.times.iter().enumerate().map(cell));
        }
        let need = curve.times.iter().find_map(|time| time.err());
        row.extend(need.map(|need| format!("needs {}", need.description())));
        row
    }

    fn winners(&self, column: usize, size: String) -> Option<Vec<String>> {
        let winners = self.curves.iter().filter(|curve| self.wins(curve, column));
        let names: Vec<_> = winners.map(|curve| curve.algorithm).collect();
        let least = self.least(column);
        let default = self.curves.iter().find(|curve| curve.algorithm == "default");
        let gain = default.and_then(|curve| curve.times[column].ok()).filter(|_| least > 0.0);
        let gain = gain.map(|time| format!("{:.2} × as fast as the default", time / least));
        let cells = [Some(size), Some(Unit::Seconds.format(least)), gain, Some(names.join(", "))];
        (!names.is_empty()).then(|| cells.into_iter().flatten().collect())
    }

    fn points(&self, curve: &Curve) -> impl Iterator<Item = (usize, f64)> {
        self.sizes.iter().zip(&curve.times).filter_map(|(&size, time)| Some((size, time.ok()?)))
    }

    pub(super) fn csv(&self) -> String {
        let mut text = String::from("collective,ranks,algorithm,bytes,seconds\n");
        for curve in &self.curves {
            for (size, time) in self.points(curve) {
                text += &format!(
                    "{},{},{},{size},{time:.9e}\n",
                    self.kind.name(),
                    self.ranks,
                    curve.algorithm
                );
            }
        }
        text
    }

    /// A few curves in each chart, the winners first, over the least time at each size.
    pub(super) fn svg(&self) -> String {
        let columns = 0..self.sizes.len();
        let mut curves: Vec<_> =
            self.curves.iter().filter(|curve| self.points(curve).next().is_some()).collect();
        curves.sort_by_key(|curve| !columns.clone().any(|column| self.wins(curve, column)));
        let chart = |curves: &[&Curve]| {
            let (x, y) =
                (Axis::log2("Size", Unit::Bytes), Axis::log10("Simulated time", Unit::Seconds));
            let mut chart = Chart::new(self.title(), x, y);
            let least =
                columns.clone().map(|column| (self.sizes[column] as f64, self.least(column)));
            chart.add(Series::guide("the quickest", least));
            for curve in curves {
                let points = self.points(curve).map(|(size, time)| (size as f64, time));
                chart.add(Series::marked(curve.algorithm, points));
            }
            chart
        };
        smpi_plot::svg(&curves.chunks(CURVES_IN_A_CHART).map(chart).collect::<Vec<_>>())
    }
}
