//! A rough reading of GLSL: enough to see what a shader does with a value, with no compiler.

use rustc_hash::{FxHashMap, FxHashSet};

/// Words, numbers and punctuation without comments. Numbers are respelled, so `3.0f` is `3`.
pub struct Code(Vec<String>);

impl Code {
    pub fn of<'a>(sources: impl IntoIterator<Item = &'a [u8]>) -> Self {
        Self(sources.into_iter().flat_map(tokens).collect())
    }

    pub fn tokens(&self) -> &[String] {
        &self.0
    }

    /// `piece` is tokens with a space between each.
    pub fn count(&self, piece: &str) -> usize {
        let piece: Vec<_> = piece.split(' ').collect();
        self.0.windows(piece.len()).filter(|window| *window == piece).count()
    }

    pub fn has(&self, piece: &str) -> bool {
        self.count(piece) > 0
    }

    pub fn declares_uniform(&self, name: &str) -> bool {
        self.statements().flat_map(|statement| declared(statement, "uniform")).any(|it| it == name)
    }

    pub fn outputs(&self) -> impl Iterator<Item = &str> {
        self.statements().flat_map(|statement| declared(statement, "out"))
    }

    /// The first input that this stage reads and `earlier` does not declare as an output.
    /// Code that the preprocessor could change is given the benefit of the doubt.
    pub fn input_missing_from(&self, earlier: &Self) -> Option<&str> {
        let is_doubtful = |code: &Self| {
            let hides_outputs = |statement: &[String]| {
                statement.first().is_some_and(|first| first == "#")
                    && statement.iter().any(|token| token == "out")
            };
            // The switches for tiles' maps change no stage's inputs or outputs.
            let is_condition = |words: &[String]| {
                words[..2] == ["#", "if"]
                    && !(words[2].starts_with("u_has_") && words[2].ends_with("_maps"))
            };
            ["# ifdef", "# ifndef", "varying"].iter().any(|piece| code.has(piece))
                || code.0.windows(3).any(is_condition)
                || code.statements().any(hides_outputs)
        };
        if is_doubtful(self) || is_doubtful(earlier) {
            return None;
        }
        let outputs: FxHashSet<_> = earlier.outputs().collect();
        let mut mentions = FxHashMap::<&str, usize>::default();
        for token in &self.0 {
            *mentions.entry(token).or_default() += 1;
        }
        // One with a location is matched by that, and not by its name.
        let by_name =
            self.statements().filter(|statement| statement.iter().all(|token| token != "location"));
        // A local variable of the same name may be all that is read.
        let is_hidden = |input: &str| {
            let is_declaration = |pair: &&[String]| {
                pair[1] == input && is_name(&pair[0]) && !["return", "else"].contains(&&*pair[0])
            };
            self.0.windows(2).filter(is_declaration).count() > 1
        };
        by_name
            .flat_map(|statement| declared(statement, "in"))
            .find(|input| !outputs.contains(input) && mentions[input] > 1 && !is_hidden(input))
    }

    /// The arguments that follow `first` in each call, and all that they are worked out from.
    pub fn feeding_calls_on(&self, first: &str) -> Self {
        let calls = self.statements().filter_map(|statement| {
            let start = statement.windows(2).position(|pair| pair == ["(", first])?;
            let (arguments, mut depth) = (&statement[start + 2..], 0);
            let end = arguments.iter().position(|token| {
                depth += i32::from(token == "(") - i32::from(token == ")");
                depth < 0
            });
            Some(&arguments[..end?])
        });
        self.traced_back(calls.collect())
    }

    /// All that `name` is worked out from.
    pub fn feeding(&self, name: &str) -> Self {
        self.traced_back(vec![&[name.to_owned()]])
    }

    fn statements(&self) -> impl Iterator<Item = &[String]> {
        self.0.split(|token| token == ";")
    }

    /// Scopes are ignored, so a value is followed from one stage into the next by its name.
    fn traced_back<'a>(&'a self, mut waiting: Vec<&'a [String]>) -> Self {
        let (mut definitions, mut found) = (self.definitions(), Vec::new());
        while let Some(expression) = waiting.pop() {
            // What follows a dot is a component, not a variable.
            let names = expression
                .iter()
                .enumerate()
                .filter(|&(at, _)| at == 0 || expression[at - 1] != ".");
            waiting
                .extend(names.filter_map(|(_, name)| definitions.remove(name.as_str())).flatten());
            found.extend(expression.iter().cloned().chain([";".to_owned()]));
        }
        Self(found)
    }

    /// For each variable, macro and function, the statements that give it a value.
    fn definitions(&self) -> FxHashMap<&str, Vec<&[String]>> {
        let (mut definitions, mut function) = (FxHashMap::<_, Vec<_>>::default(), "");
        let keywords = ["if", "for", "while", "switch"];
        for statement in self.statements() {
            if let [_, name, open, ..] =
                statement.rsplit(|token| token == "}").next().unwrap_or_default()
                && open == "("
                && statement.iter().any(|token| token == "{")
                && !keywords.contains(&name.as_str())
            {
                function = name;
            }
            let after = |word: &str| {
                Some(&statement[statement.iter().rposition(|token| token == word)? + 1..])
            };
            let definition = if let Some(value) = after("return") {
                Some((function, value))
            } else if let Some(value @ [name, ..]) = after("define") {
                Some((name.as_str(), value))
            } else {
                assignment(statement)
            };
            if let Some((name, value)) = definition {
                definitions.entry(name).or_default().push(value);
            }
        }
        definitions
    }
}

/// The variables that a statement declares with `qualifier`; not parameters, nor members of a block.
fn declared<'a>(
    statement: &'a [String],
    qualifier: &str,
) -> impl Iterator<Item = &'a str> + use<'a> {
    let list = statement.split(|token| token == qualifier).nth(1);
    let is_parameter = statement.last().is_some_and(|last| last == ")")
        || statement.iter().any(|token| token == "{");
    let entries = list
        .filter(|_| !is_parameter)
        .into_iter()
        .flat_map(|list| list.split(|token| token == ","));
    entries.filter_map(|entry| entry.split(|token| token == "[").next()?.last().map(String::as_str))
}

/// The variable that a statement sets, and the statement from there on.
fn assignment(statement: &[String]) -> Option<(&str, &[String])> {
    let is_sign = |at: usize| {
        statement[at] == "="
            && !["=", "!", "<", ">"].contains(&statement[at - 1].as_str())
            && statement.get(at + 1).is_some_and(|next| next != "=")
    };
    let sign = (1..statement.len()).find(|&at| is_sign(at))?;
    let target =
        (0..sign).rfind(|&at| is_name(&statement[at]) && (at == 0 || statement[at - 1] != "."))?;
    Some((&statement[target], &statement[target..]))
}

pub fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
}

pub fn is_identifier(word: &str) -> bool {
    is_name(word) && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// A directive's line is ended with `;`, like any other statement.
fn tokens(source: &[u8]) -> Vec<String> {
    let text = String::from_utf8_lossy(source);
    let (mut rest, mut tokens, mut is_directive) = (&*text, Vec::new(), false);
    while let Some(first) = rest.chars().next() {
        let word = |also: char| {
            rest.find(|c: char| !c.is_ascii_alphanumeric() && c != also).unwrap_or(rest.len())
        };
        let length = if rest.starts_with("//") {
            rest.find(['\n', '\r']).unwrap_or(rest.len())
        } else if let Some(comment) = rest.strip_prefix("/*") {
            comment.find("*/").map_or(rest.len(), |at| at + 4)
        } else if first.is_whitespace() {
            if matches!(first, '\n' | '\r') && std::mem::take(&mut is_directive) {
                tokens.push(";".to_owned());
            }
            first.len_utf8()
        } else if rest.strip_prefix('.').unwrap_or(rest).starts_with(|c: char| c.is_ascii_digit()) {
            let number = &rest[..word('.')];
            let value = match number.to_lowercase().trim_end_matches('u') {
                hex if hex.starts_with("0x") => {
                    u32::from_str_radix(&hex[2..], 16).ok().map(f64::from)
                }
                decimal => decimal.trim_end_matches('f').parse().ok(),
            };
            tokens.push(value.map_or(number.to_owned(), |value| value.to_string()));
            number.len()
        } else {
            let length = word('_').max(first.len_utf8());
            is_directive |= first == '#';
            tokens.push(rest[..length].to_owned());
            length
        };
        rest = &rest[length..];
    }
    tokens
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_input_is_missing_only_if_it_is_surely_read_and_never_declared() {
        let vertex =
            "layout(location = 0) out vec2 uv; flat out int a, b[2]; void main() { int c; }";
        for (fragment, missing) in [
            ("in vec2 uv; flat in highp int b[N], a; void main() { f(uv, a, b, N); }", None),
            ("flat in int a, c; void main() { f(a, c); }", Some("c")),
            ("in float unread; void f(in float x, in float y); void g(in int z) { z; x; }", None),
            (
                "in Block { vec2 p; } v; layout(location = 0) in vec2 q; void main() { v.p + q; }",
                None,
            ),
            ("in vec3 c; void main() { vec3 c = vec3(1); f(c); }", None),
            ("#ifdef FOG\nin float d;\n#endif\nvoid main() { d; }", None),
        ] {
            let [earlier, code] = [vertex, fragment].map(|source| Code::of([source.as_bytes()]));
            assert_eq!(code.input_missing_from(&earlier), missing, "{fragment}");
        }
    }
}
