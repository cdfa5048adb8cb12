/// The candidate that `name` most likely misspells, if any is close enough to be worth naming.
pub fn nearest<S: AsRef<str>>(name: &str, candidates: impl IntoIterator<Item = S>) -> Option<S> {
    const LONGEST_NAME: usize = 200;
    if name.len() > LONGEST_NAME {
        return None;
    }
    let name = name.to_lowercase();
    let tolerance = name.len().div_ceil(3).min(6);
    candidates
        .into_iter()
        .filter(|candidate| candidate.as_ref().len().abs_diff(name.len()) <= tolerance)
        .map(|candidate| {
            (strsim::osa_distance(&name, &candidate.as_ref().to_lowercase()), candidate)
        })
        .filter(|&(distance, _)| distance <= tolerance && distance < name.len())
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn names_the_closest_candidate_only_when_it_is_close() {
        let names = ["latency", "bandwidth", "carol", "id"];
        assert_eq!(nearest("latence", names), Some("latency"));
        assert_eq!(nearest("carlo", names), Some("carol"));
        assert_eq!(nearest("ID", names), Some("id"));
        assert_eq!(nearest("colour", ["latency", "id"]), None);
    }
}
