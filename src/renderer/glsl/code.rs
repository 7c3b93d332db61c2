//! A rough reading of GLSL. It is enough to see what a shader does with a value, with no compiler.

use rustc_hash::{FxHashMap, FxHashSet};

use super::data_flow::trace_back;
use super::source::Source;
use super::tokens::{closing_bracket, is_name, tokenize};

/// The tokens of one or more shaders, as [`tokenize`] gives them.
pub struct Code(Vec<String>);

impl Code {
    pub fn from_bytes(bytes: &[u8]) -> Self {
        Self(tokenize(bytes))
    }

    /// Reads several stages as one piece of code.
    pub fn from_sources<'a>(sources: impl IntoIterator<Item = &'a Source>) -> Self {
        Self(sources.into_iter().flat_map(|source| tokenize(&source.bytes)).collect())
    }

    pub fn tokens(&self) -> &[String] {
        &self.0
    }

    pub fn statements(&self) -> impl Iterator<Item = &[String]> {
        self.0.split(|token| token == ";")
    }

    /// Counts the occurrences of `pattern`, which is a run of tokens with a space between each two.
    pub fn count(&self, pattern: &str) -> usize {
        let pattern: Vec<_> = pattern.split(' ').collect();
        self.0.windows(pattern.len()).filter(|window| *window == pattern).count()
    }

    /// Returns whether the code has `pattern`, which is written as for [`Self::count`].
    pub fn contains(&self, pattern: &str) -> bool {
        self.count(pattern) > 0
    }

    pub fn contains_any(&self, patterns: &[&str]) -> bool {
        patterns.iter().any(|pattern| self.contains(pattern))
    }

    pub fn declares_uniform(&self, name: &str) -> bool {
        self.statements().any(|statement| declared_names(statement, "uniform").contains(&name))
    }

    /// Returns the names of the variables that are declared with `out`.
    pub fn outputs(&self) -> impl Iterator<Item = &str> {
        self.statements().flat_map(|statement| declared_names(statement, "out"))
    }

    /// Returns the first input that this stage reads and `earlier_stages` do not output. It returns
    /// `None` wherever it cannot be sure, such as for code that the preprocessor could change.
    pub fn input_missing_from(&self, earlier_stages: &Self) -> Option<&str> {
        if self.has_uncertain_interface() || earlier_stages.has_uncertain_interface() {
            return None;
        }
        let outputs: FxHashSet<_> = earlier_stages.outputs().collect();
        let mut mentions = FxHashMap::<&str, usize>::default();
        for token in &self.0 {
            *mentions.entry(token).or_default() += 1;
        }
        for statement in self.statements() {
            // An input with a location is matched by that location, and not by its name.
            if statement.iter().any(|token| token == "location") {
                continue;
            }
            for input in declared_names(statement, "in") {
                // One mention is the declaration itself.
                let is_read = mentions[input] > 1 && !self.is_shadowed(input);
                if is_read && !outputs.contains(input) {
                    return Some(input);
                }
            }
        }
        None
    }

    /// Returns the code that computes the other arguments of the calls whose first argument is
    /// `first_argument`. For a sampler, that is the code that computes its texture coordinates.
    pub fn dependencies_of_calls_on(&self, first_argument: &str) -> Self {
        let mut argument_lists = Vec::new();
        for statement in self.statements() {
            let call = statement.windows(2).position(|pair| pair == ["(", first_argument]);
            let Some(bracket) = call else { continue };
            let rest = &statement[bracket + 2..];
            if let Some(end) = closing_bracket(rest) {
                argument_lists.push(&rest[..end]);
            }
        }
        Self(trace_back(&self.0, argument_lists))
    }

    /// Returns the code that computes `variable`.
    pub fn dependencies_of(&self, variable: &str) -> Self {
        let expression = [variable.to_owned()];
        Self(trace_back(&self.0, vec![&expression]))
    }

    /// Returns whether the stage's real inputs and outputs may differ from those that it seems to
    /// declare.
    fn has_uncertain_interface(&self) -> bool {
        let is_macro_with_output = |statement: &[String]| {
            let is_directive = statement.first().is_some_and(|first| first == "#");
            is_directive && statement.iter().any(|token| token == "out")
        };
        let is_conditional = |[hash, directive, name]: &[String; 3]| {
            // The `u_has_…_maps` switches say which extra maps the tiles have, such as normal maps.
            // They change no stage's inputs or outputs.
            let is_map_switch = name.starts_with("u_has_") && name.ends_with("_maps");
            hash == "#" && directive == "if" && !is_map_switch
        };
        self.contains_any(&["# ifdef", "# ifndef", "varying"])
            || self.0.array_windows().any(is_conditional)
            || self.statements().any(is_macro_with_output)
    }

    /// Returns whether `name` is declared more than once, so that a local variable of that name may
    /// be all that is ever read.
    fn is_shadowed(&self, name: &str) -> bool {
        let is_declaration = |[before, token]: &&[String; 2]| {
            // A word just before the name is its type, unless that word is one of these keywords.
            token == name && is_name(before) && before != "return" && before != "else"
        };
        self.0.array_windows().filter(is_declaration).count() > 1
    }
}

/// Returns the variables that `statement` declares with `qualifier`, such as `in` or `uniform`.
/// Parameters of functions and members of blocks are left out.
fn declared_names<'a>(statement: &'a [String], qualifier: &str) -> Vec<&'a str> {
    let is_prototype = statement.last().is_some_and(|last| last == ")");
    let opens_block = statement.iter().any(|token| token == "{");
    if is_prototype || opens_block {
        return Vec::new();
    }
    // The text after the qualifier is a type and a list of names, such as `int a, b[2]`.
    let Some(declarators) = statement.split(|token| token == qualifier).nth(1) else {
        return Vec::new();
    };
    let mut names = Vec::new();
    for declarator in declarators.split(|token| token == ",") {
        let last_before_array_size = declarator.iter().take_while(|token| *token != "[").last();
        names.extend(last_before_array_size.map(String::as_str));
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns the input of `fragment` that a fixed vertex stage does not output.
    fn missing_input(fragment: &str) -> Option<String> {
        let vertex =
            "layout(location = 0) out vec2 uv; flat out int a, b[2]; void main() { int c; }";
        let vertex = Code::from_bytes(vertex.as_bytes());
        Code::from_bytes(fragment.as_bytes()).input_missing_from(&vertex).map(str::to_owned)
    }

    #[test]
    fn an_input_is_missing_only_if_it_is_surely_read_and_never_declared() {
        let reads_c = "flat in int a, c; void main() { f(a, c); }";
        assert_eq!(missing_input(reads_c).as_deref(), Some("c"));
        for fragment in [
            "in vec2 uv; flat in highp int b[N], a; void main() { f(uv, a, b, N); }",
            "in float unread; void f(in float x, in float y); void g(in int z) { z; x; }",
            "in Block { vec2 p; } v; layout(location = 0) in vec2 q; void main() { v.p + q; }",
            "in vec3 c; void main() { vec3 c = vec3(1); f(c); }",
            "#ifdef FOG\nin float d;\n#endif\nvoid main() { d; }",
        ] {
            assert_eq!(missing_input(fragment), None, "{fragment}");
        }
    }
}
