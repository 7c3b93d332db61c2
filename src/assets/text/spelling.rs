//! Guesses what a misspelt name was meant to be.

/// A longer name is unlikely to be a typo, and its edit distance would be slow to compute.
const MAX_TYPO_LENGTH: usize = 256;
/// A name of at least this length also matches the candidates that start with it.
const MIN_PREFIX_LENGTH: usize = 3;

/// Returns the candidate that `name` is most likely a misspelling of, if any is close. The earlier
/// candidate wins a tie.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if name.len() > MAX_TYPO_LENGTH {
        return None;
    }
    let name = normalised(name);
    let mut best = None;
    let mut fewest_edits = usize::MAX;
    for candidate in candidates {
        let word = normalised(candidate);
        let edits = strsim::osa_distance(&name, &word);
        // One edit is allowed for every three letters.
        let allowed_edits = name.len().max(word.len()).div_ceil(3);
        let is_prefix = name.len() >= MIN_PREFIX_LENGTH && word.starts_with(&name);
        if (edits <= allowed_edits || is_prefix) && edits < fewest_edits {
            best = Some(candidate);
            fewest_edits = edits;
        }
    }
    best
}

fn normalised(word: &str) -> String {
    word.to_lowercase().replace(['-', ' '], "_")
}

/// Returns "; did you mean `x`?" to end a message with, or nothing if no candidate is close.
pub fn suggestion<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    nearest(name, candidates).map(|word| format!("; did you mean `{word}`?")).unwrap_or_default()
}
