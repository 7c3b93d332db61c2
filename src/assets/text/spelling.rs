//! Guessing what a misspelt name was meant to be.

/// The candidate that `name` is most likely a misspelling of, if any is close.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // Edit distance is quadratic, and nothing this long is a slip of the finger.
    const LONGEST_TYPO: usize = 256;
    if name.len() > LONGEST_TYPO {
        return None;
    }
    let plain = |word: &str| word.to_lowercase().replace(['-', ' '], "_");
    let name = plain(name);
    let close = |candidate: &'a str| {
        let word = plain(candidate);
        let edits = strsim::osa_distance(&name, &word);
        let cut_short = name.len() >= 3 && word.starts_with(&name);
        (edits <= name.len().max(word.len()).div_ceil(3) || cut_short).then_some((edits, candidate))
    };
    candidates.into_iter().filter_map(close).min_by_key(|&(edits, _)| edits).map(|(_, word)| word)
}

/// "; did you mean `x`?" to end a message with, or nothing if no candidate is close.
pub fn suggestion<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    nearest(name, candidates).map(|word| format!("; did you mean `{word}`?")).unwrap_or_default()
}
