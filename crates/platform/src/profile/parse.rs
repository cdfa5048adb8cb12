use smpi_input::{InputError, Source};

use super::{Item, Law, Profile};

/// A list that repeats faster than this would keep the clock from moving.
const SHORTEST_ROUND: f64 = 1e-9;

#[derive(Default)]
struct Parser {
    items: Vec<Item>,
    is_stochastic: bool,
    loops: bool,
    periodicity: Option<f64>,
    loop_after: Option<f64>,
}

impl Profile {
    /// Reads `pieces` of text, each after its offset in `source`. `periodicity` holds unless the
    /// text has its own.
    pub(crate) fn parse(
        source: &Source,
        pieces: &[(usize, &str)],
        periodicity: Option<f64>,
    ) -> Result<Self, InputError> {
        let mut parser = Parser { periodicity, ..Parser::default() };
        let mut blamed = pieces.first().map_or(0, |piece| piece.0);
        for &(mut offset, piece) in pieces {
            for line in piece.split_inclusive('\n') {
                let words: Vec<&str> = line.split_whitespace().collect();
                if words.first().is_some_and(|word| !word.starts_with(['#', '%'])) {
                    parser.line(&words).map_err(|cause| source.error_at(offset, cause))?;
                    if matches!(words[0], "PERIODICITY" | "LOOPAFTER" | "STOCHASTIC") {
                        blamed = offset;
                    }
                }
                offset += line.len();
            }
        }
        parser.finish().map_err(|cause| source.error_at(blamed, cause))
    }
}

impl Parser {
    fn line(&mut self, words: &[&str]) -> Result<(), String> {
        match *words {
            ["PERIODICITY", period] => self.periodicity = Some(number(period)?),
            ["LOOPAFTER", pause] => self.loop_after = Some(number(pause)?),
            ["STOCHASTIC"] | ["STOCHASTIC", "LOOP"] if self.items.is_empty() => {
                (self.is_stochastic, self.loops) = (true, words.len() == 2);
            }
            ["STOCHASTIC", ..] => {
                return Err("expected STOCHASTIC or STOCHASTIC LOOP, before any date".into());
            }
            _ if self.is_stochastic => {
                let (when, rest) = law(words)?;
                let (value, rest) = law(rest)?;
                if let Some(extra) = rest.first() {
                    return Err(format!("unexpected \"{extra}\" after the two laws"));
                }
                self.items.push(Item { when, value });
            }
            [date, value] | [date, value, "#" | "%", ..] => {
                let (date, value) = (number(date)?, number(value)?);
                if date < self.round_length() {
                    return Err(format!("the date {date} is before {}", self.round_length()));
                }
                self.items.push(Item { when: Law::Fixed(date), value: Law::Fixed(value) });
            }
            _ => return Err("expected a date and a value, PERIODICITY p or LOOPAFTER d".into()),
        }
        Ok(())
    }

    /// The last date so far, on average if dates are drawn.
    fn round_length(&self) -> f64 {
        let mut means = self.items.iter().map(|item| item.when.mean().max(0.0));
        if self.is_stochastic { means.sum() } else { means.next_back().unwrap_or(0.0) }
    }

    fn finish(self) -> Result<Profile, String> {
        let length = self.round_length();
        let pause = match (self.periodicity.filter(|&period| period > 0.0), self.loop_after) {
            (Some(_), Some(_)) => Err("a profile cannot have both PERIODICITY and LOOPAFTER")?,
            (Some(_), _) if self.is_stochastic => {
                Err("a STOCHASTIC profile has no PERIODICITY: write STOCHASTIC LOOP")?
            }
            (Some(period), _) if period < length => {
                Err(format!("the periodicity {period} is shorter than the last date, {length}"))?
            }
            (Some(period), _) => Some(period - length),
            (_, Some(pause)) if pause < 0.0 => Err(format!("LOOPAFTER {pause} is negative"))?,
            (_, pause) => pause.or(self.loops.then_some(0.0)),
        };
        if !self.items.is_empty() && pause.is_some_and(|pause| length + pause < SHORTEST_ROUND) {
            return Err("the profile repeats without letting time pass".into());
        }
        let Self { items, is_stochastic, .. } = self;
        Ok(Profile { items, is_stochastic, pause, targets: Vec::new() })
    }
}

fn number(word: &str) -> Result<f64, String> {
    let value = word.parse().ok().filter(|value: &f64| value.is_finite());
    value.ok_or_else(|| format!("expected a plain number, without a unit, not \"{word}\""))
}

/// The law that `words` start with, and the words after it.
fn law<'a, 'b>(words: &'a [&'b str]) -> Result<(Law, &'a [&'b str]), String> {
    Ok(match words {
        ["DET", value, rest @ ..] => (Law::Fixed(number(value)?), rest),
        ["UNIF" | "UNIFORM", low, high, rest @ ..] => {
            (Law::Uniform { low: number(low)?, high: number(high)? }, rest)
        }
        ["EXP" | "EXPONENTIAL", rate, rest @ ..] => match number(rate)? {
            rate if rate > 0.0 => (Law::Exponential { rate }, rest),
            _ => return Err(format!("the rate {rate} is not above 0")),
        },
        ["NORM" | "NORMAL" | "GAUSS" | "GAUSSIAN", mean, deviation, rest @ ..] => {
            (Law::Normal { mean: number(mean)?, deviation: number(deviation)? }, rest)
        }
        _ => Err("expected two laws, each DET x, UNIF a b, EXP rate or NORM mean deviation")?,
    })
}

impl Law {
    fn mean(self) -> f64 {
        match self {
            Self::Fixed(mean) | Self::Normal { mean, .. } => mean,
            Self::Uniform { low, high } => low.midpoint(high),
            Self::Exponential { rate } => rate.recip(),
        }
    }
}
