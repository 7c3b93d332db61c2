//! Gathers everything that is wrong with a model into a single warning.

use std::collections::BTreeSet;

const MAX_PROBLEMS_LISTED: usize = 8;
const MAX_FEATURES_LISTED: usize = 32;

#[derive(Default)]
pub(super) struct Warnings {
    problems: BTreeSet<String>,
    ignored_features: BTreeSet<String>,
}

impl Warnings {
    /// Records a fault in the model's files, such as a missing texture.
    pub fn problem(&mut self, description: String) {
        self.problems.insert(description);
    }

    /// Records a feature that the files ask for, and that the model is drawn without.
    pub fn ignored(&mut self, feature: &str) {
        self.ignored_features.insert(feature.to_owned());
    }

    /// Returns the whole warning, or `None` if nothing was recorded.
    pub fn into_message(self) -> Option<String> {
        let mut clauses = shortened(self.problems, MAX_PROBLEMS_LISTED);
        if !self.ignored_features.is_empty() {
            let features = shortened(self.ignored_features, MAX_FEATURES_LISTED).join(", ");
            clauses.push(format!("it is drawn without {features}"));
        }
        if clauses.is_empty() { None } else { Some(clauses.join("; ")) }
    }
}

/// Returns the first `max_count` of `items`, followed by a count of any that were left out.
fn shortened(items: BTreeSet<String>, max_count: usize) -> Vec<String> {
    let left_out = items.len().saturating_sub(max_count);
    let mut list: Vec<_> = items.into_iter().take(max_count).collect();
    if left_out > 0 {
        list.push(format!("and {left_out} more"));
    }
    list
}
