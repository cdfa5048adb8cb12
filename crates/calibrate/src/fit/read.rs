//! The output of ping-pong benchmarks.

use clap::ValueEnum;
use smpi_input::{InputError, Source};

use crate::table::{Row, Table};
use crate::{Result, split_pair};

const OWN_FORMAT: &str = "# smpi-measure ";
const LARGEST_SIZE: f64 = (1_u64 << 40) as f64;

/// A message's size in bytes, and a time in seconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sample {
    pub(crate) size: f64,
    pub(crate) time: f64,
}

/// All that the files say, pooled.
#[derive(Default)]
pub(crate) struct Measurements {
    /// One-way times between two nodes.
    pub(crate) remote: Vec<Sample>,
    /// One-way times inside a node.
    pub(crate) local: Vec<Sample>,
    pub(crate) send: Vec<Sample>,
    pub(crate) isend: Vec<Sample>,
    /// Times of receives posted long after their sends.
    pub(crate) receive: Vec<Sample>,
    /// The least sizes at which a send waited for its receiver.
    pub(crate) thresholds: Vec<f64>,
    /// In flop/s.
    pub(crate) speeds: Vec<f64>,
}

/// What a plain table does not say about itself.
#[derive(clap::Args, Default)]
#[command(next_help_heading = "For plain tables")]
pub(crate) struct TableOptions {
    /// The unit of the times, unless their column's name gives it
    #[arg(long)]
    unit: Option<TimeUnit>,
    /// The times are for one message
    #[arg(long, conflicts_with = "round_trip")]
    one_way: bool,
    /// The times are for a message and its reply
    #[arg(long)]
    round_trip: bool,
    /// The columns of sizes and times, by name or by number from 1
    #[arg(long, value_name = "SIZE,TIME", value_parser = |text: &str| split_pair(text, ','))]
    columns: Option<(String, String)>,
    /// Take only the rows with this value; may be repeated
    #[arg(long = "where", value_name = "COLUMN=VALUE", value_parser = |text: &str| split_pair(text, '='))]
    filters: Vec<(String, String)>,
}

#[derive(Clone, Copy, ValueEnum)]
enum TimeUnit {
    #[value(aliases = ["sec", "seconds"])]
    S,
    #[value(alias = "msec")]
    Ms,
    #[value(aliases = ["usec", "µs", "μs"])]
    Us,
    #[value(alias = "nsec")]
    Ns,
}

impl TimeUnit {
    fn seconds(self) -> f64 {
        [1.0, 1e-3, 1e-6, 1e-9][self as usize]
    }

    /// The unit in a title such as `latency_us` or `t[usec]`.
    fn in_title(title: &str) -> Option<Self> {
        let last = title.split(|c: char| !c.is_alphabetic()).rfind(|word| !word.is_empty())?;
        Self::from_str(last, true).ok().filter(|_| !title.contains('/'))
    }
}

impl Measurements {
    /// Adds a file of any format. Where that does not tell, `local` says where its ping-pong ran.
    pub(crate) fn read(
        &mut self,
        source: &Source,
        local: bool,
        table: &TableOptions,
    ) -> Result<()> {
        let starts = |mark: &str| source.lines().any(|(_, line)| line.trim().starts_with(mark));
        let samples = if starts(OWN_FORMAT) {
            return self.read_own(source);
        } else if starts("# OSU") {
            OSU.read(source)?
        } else if starts("# Benchmarking") {
            IMB.read(source)?
        } else {
            read_table(source, table)?
        };
        if local { &mut self.local } else { &mut self.remote }.extend(samples);
        Ok(())
    }

    fn read_own(&mut self, source: &Source) -> Result<()> {
        for (line, text) in source.lines() {
            let version = text.trim().strip_prefix(OWN_FORMAT);
            if version.is_some_and(|rest| rest.trim_end_matches([',', ';']) != "1") {
                return Err(source.error_on_line(line, "only version 1 of this format is known"));
            }
        }
        let table = Table::parse(source)?;
        for row in &table.rows {
            let sample = Sample { size: size(&table, row, 1)?, time: table.number(row, 2)? };
            match row.text(0) {
                "threshold" => self.thresholds.push(sample.size),
                // The call was shorter than a tick of the clock.
                _ if sample.time <= 0.0 => {}
                "remote" => self.remote.push(sample),
                "local" => self.local.push(sample),
                "send" => self.send.push(sample),
                "isend" => self.isend.push(sample),
                "receive" => self.receive.push(sample),
                "compute" => self.speeds.push(sample.size / sample.time),
                kind => return Err(table.error(row, format!("unknown measurement \"{kind}\""))),
            }
        }
        Ok(())
    }
}

/// A suite whose output has a section for each benchmark, with one-way times in microseconds.
struct Suite {
    section: &'static str,
    is_ping_pong: fn(title: &str) -> bool,
    time_column: usize,
    wanted: &'static str,
}

const OSU: Suite = Suite {
    section: "# OSU",
    is_ping_pong: |title| {
        let words: Vec<_> = title.split_whitespace().collect();
        matches!(words[..], [api, "Latency", ..] if api.starts_with("MPI"))
    },
    time_column: 1,
    wanted: "osu_latency",
};

const IMB: Suite = Suite {
    section: "# Benchmarking",
    is_ping_pong: |title| title.trim() == "PingPong",
    time_column: 2,
    wanted: "IMB's PingPong",
};

impl Suite {
    fn read(&self, source: &Source) -> Result<Vec<Sample>> {
        // Blanking the other lines keeps the numbers of these.
        let mut inside = false;
        let mut kept = String::new();
        for (_, line) in source.lines() {
            let line = line.trim();
            if let Some(title) = line.strip_prefix(self.section) {
                inside = (self.is_ping_pong)(title);
            }
            let first = line.split_whitespace().next().unwrap_or_default();
            if inside && first.parse::<u64>().is_ok() && !line.contains("time-out") {
                kept += line;
            }
            kept.push('\n');
        }
        if kept.trim().is_empty() {
            return Err(source
                .error(format!("there are no results of {}", self.wanted))
                .with_hint(
                    "calibrate needs a ping-pong; \"smpi tune\" can fit a platform to other runs",
                ));
        }
        let source = Source::new(source.path(), kept);
        samples(&Table::parse(&source)?, (0, self.time_column), 1e-6)
    }
}

fn read_table(source: &Source, options: &TableOptions) -> Result<Vec<Sample>> {
    let mut table = Table::parse(source)?;
    for (column, value) in &options.filters {
        table.select(column, value)?;
    }
    let columns = match (&options.columns, netpipe_layout(&table)) {
        (Some((size, time)), _) => (table.column(size)?, table.column(time)?),
        (None, Some((column, unit))) => return samples(&table, (0, column), unit),
        (None, None) => two_columns(source, &table)?,
    };
    let titled = table.header().get(columns.1).and_then(|title| TimeUnit::in_title(title));
    let (Some(unit), true) = (options.unit.or(titled), options.one_way || options.round_trip)
    else {
        return Err(ambiguity(source, options, titled.is_some()));
    };
    if let Some(label) = table.varying_label() {
        let path = source.path().display();
        eprintln!("{path}: rows of any \"{label}\" are pooled; --where {label}=… selects some");
    }
    samples(&table, columns, unit.seconds() / if options.round_trip { 2.0 } else { 1.0 })
}

/// Of two columns of numbers, the sizes come first unless the header says otherwise.
fn two_columns(source: &Source, table: &Table) -> Result<(usize, usize)> {
    let [first, second] = table.numeric_columns()[..] else {
        let cause = "pass --columns SIZE,TIME to say which columns hold the sizes and the times";
        return Err(source.error(cause).with_hint(table.describe_columns()));
    };
    let title = table.header().get(second).map(|title| title.to_lowercase()).unwrap_or_default();
    let swapped = title.contains("size") || title.starts_with("bytes");
    Ok(if swapped { (second, first) } else { (first, second) })
}

fn ambiguity(source: &Source, options: &TableOptions, titled: bool) -> InputError {
    let mut missing = Vec::new();
    if options.unit.is_none() && !titled {
        missing.push("--unit s, ms, us or ns");
    }
    if !options.one_way && !options.round_trip {
        missing.push("--one-way or --round-trip");
    }
    source.error(format!(
        "the table does not say what its times are: pass {}",
        missing.join(", and ")
    ))
}

/// The column and unit of times, if the second column is the rate that NetPIPE would print.
fn netpipe_layout(table: &Table) -> Option<(usize, f64)> {
    // Up to version 4: size, Mbit/s, seconds. Since: size, three rates in Gbit/s, microseconds.
    let (column, time_unit, rate_unit) = match table.width() {
        3 => (2, 1.0, 1e6),
        5 => (4, 1e-6, 1e9),
        _ => return None,
    };
    let agrees = |row: &&Row| {
        let [size, rate, time] = [0, 1, column].map(|at| table.number(row, at).unwrap_or(f64::NAN));
        (0.9..1.1).contains(&(rate * rate_unit * time * time_unit / (8.0 * size)))
    };
    (2 * table.rows.iter().filter(agrees).count() > table.rows.len()).then_some((column, time_unit))
}

fn samples(table: &Table, columns: (usize, usize), unit: f64) -> Result<Vec<Sample>> {
    let sample = |row| match table.number(row, columns.1)? * unit {
        time if (1e-12..1e6).contains(&time) => {
            Ok(Sample { size: size(table, row, columns.0)?, time })
        }
        time => Err(table.error(row, format!("no message takes {time:e} seconds"))),
    };
    table.rows.iter().map(sample).collect()
}

fn size(table: &Table, row: &Row, column: usize) -> Result<f64> {
    let size = table.number(row, column)?;
    if size.fract() != 0.0 || !(0.0..=LARGEST_SIZE).contains(&size) {
        let cause = format!("\"{}\" is not a whole number of bytes up to 1 TiB", row.text(column));
        return Err(table.error(row, cause));
    }
    Ok(size)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str, options: &TableOptions) -> Result<Vec<(f64, f64)>> {
        let mut all = Measurements::default();
        all.read(&Source::new("file", text), false, options)?;
        Ok(all.remote.iter().map(|sample| (sample.size, (sample.time * 1e9).round())).collect())
    }

    #[test]
    fn benchmarks_need_no_options() {
        for text in [
            "# smpi-measure 1\nkind,size,seconds\nlocal,8,1e-7\nremote,8,2e-6\nremote,1000,4e-6\n",
            "# OSU MPI Latency Test v7.3\n# Size Latency (us)\n# Datatype: MPI_CHAR.\n8 2.00\n1000 4.00\n",
            "[0] MPI startup()\n# Benchmarking PingPong \n#bytes #repetitions t[usec] Mbytes/sec\n\
             8 1000 2.00 4.00\n1000 1000 4.00 250.00\n# Benchmarking PingPing\n8 1000 3.00 2.67\n",
            "8 30.517578 0.00000200\n1000 1907.348633 0.00000400\n",
            "8 0.032 0.031 0.033 2.00\n1000 2.000 1.900 2.100 4.00\n",
        ] {
            let samples = read(text, &TableOptions::default());
            assert_eq!(samples.unwrap(), [(8.0, 2000.0), (1000.0, 4000.0)], "{text}");
        }
    }

    #[test]
    fn options_pick_columns_and_rows() {
        let options = TableOptions {
            round_trip: true,
            columns: Some(("bytes".into(), "t[usec]".into())),
            filters: vec![("site".into(), "b".into())],
            ..TableOptions::default()
        };
        assert_eq!(
            read("site,t[usec],bytes\na,1,8\nb,4,8.0\n", &options).unwrap(),
            [(8.0, 2000.0)]
        );
    }

    #[test]
    fn an_ambiguous_file_names_the_options_it_lacks() {
        for (text, cause) in [
            ("8 2\n", "pass --unit s, ms, us or ns, and --one-way or --round-trip"),
            ("size,latency_us\n8,2\n", "are: pass --one-way or --round-trip"),
            ("8 2 7\n", "pass --columns SIZE,TIME"),
            ("# OSU MPI Allreduce Latency Test v5\n4 5.23\n", "no results of osu_latency"),
            ("# smpi-measure 2\nremote,8,1\n", "only version 1"),
        ] {
            let error = read(text, &TableOptions::default()).unwrap_err();
            assert!(error.cause().contains(cause), "{error}");
        }
    }
}
