//! Averages and errors. None of these takes an empty list.

pub(crate) fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// Reorders `values`.
pub(crate) fn median(values: &mut [f64]) -> f64 {
    let even = values.len().is_multiple_of(2);
    let (below, &mut middle, _) = values.select_nth_unstable_by(values.len() / 2, f64::total_cmp);
    if even { middle.midpoint(largest(below)) } else { middle }
}

pub(crate) fn largest(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::NEG_INFINITY, f64::max)
}

/// exp(|ln a − ln b|) − 1: twice too much and twice too little are both 100%.
pub(crate) fn logarithmic_error(a: f64, b: f64) -> f64 {
    (a / b).max(b / a) - 1.0
}

/// The first item of least cost.
pub(crate) fn cheapest<T>(
    items: impl IntoIterator<Item = T>,
    mut cost: impl FnMut(&T) -> f64,
) -> T {
    let priced = items.into_iter().map(|item| (cost(&item), item));
    priced.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there is something to choose from").1
}
