//! Traces a value back through a shader's statements, to all that it is computed from.
//!
//! Scopes are ignored, so a value is followed from one stage into the next by its name alone.

use rustc_hash::FxHashMap;

use super::tokens::is_name;

/// A statement that gives a value to a variable, a macro or a function.
struct Definition<'a> {
    name: &'a str,
    tokens: &'a [String],
}

/// Returns the tokens of `expressions`, and of every definition in `code` that they depend on. Each
/// expression and definition is ended with a `;`.
pub fn trace_back<'a>(code: &'a [String], mut expressions: Vec<&'a [String]>) -> Vec<String> {
    let mut unvisited = definitions_by_name(code);
    let mut found = Vec::new();
    while let Some(expression) = expressions.pop() {
        for (index, token) in expression.iter().enumerate() {
            if !is_member(expression, index)
                && let Some(definitions) = unvisited.remove(token.as_str())
            {
                expressions.extend(definitions);
            }
        }
        found.extend_from_slice(expression);
        found.push(";".to_owned());
    }
    found
}

/// Returns whether a token follows a dot, and so names a member or a swizzle, not a variable.
fn is_member(tokens: &[String], index: usize) -> bool {
    index > 0 && tokens[index - 1] == "."
}

/// Returns the statements that give a value to each variable, macro and function.
fn definitions_by_name(code: &[String]) -> FxHashMap<&str, Vec<&[String]>> {
    let mut definitions = FxHashMap::<_, Vec<_>>::default();
    let mut current_function = "";
    for statement in code.split(|token| token == ";") {
        if let Some(name) = function_opened_by(statement) {
            current_function = name;
        }
        let definition = if let Some(tokens) = tokens_after(statement, "return") {
            Some(Definition { name: current_function, tokens })
        } else if let Some(tokens) = tokens_after(statement, "define")
            && let Some(name) = tokens.first()
        {
            Some(Definition { name, tokens })
        } else {
            assignment_in(statement)
        };
        if let Some(Definition { name, tokens }) = definition {
            definitions.entry(name).or_default().push(tokens);
        }
    }
    definitions
}

/// Returns the name of the function whose body begins in `statement`, if any does.
fn function_opened_by(statement: &[String]) -> Option<&str> {
    const KEYWORDS: [&str; 4] = ["if", "for", "while", "switch"];
    // Code is split only at semicolons, so a statement may begin with the end of an earlier block.
    let after_blocks = tokens_after(statement, "}").unwrap_or(statement);
    let [_return_type, name, bracket, ..] = after_blocks else { return None };
    let opens_block = statement.iter().any(|token| token == "{");
    let is_function = bracket == "(" && opens_block && !KEYWORDS.contains(&name.as_str());
    is_function.then_some(name)
}

/// Returns the tokens that follow the last `word` in `statement`.
fn tokens_after<'a>(statement: &'a [String], word: &str) -> Option<&'a [String]> {
    let index = statement.iter().rposition(|token| token == word)?;
    Some(&statement[index + 1..])
}

/// Returns the variable that `statement` assigns to, with the statement from that variable on.
fn assignment_in(statement: &[String]) -> Option<Definition<'_>> {
    // The `=` of a comparison such as `<=` or `==` assigns nothing.
    let is_assignment_sign = |index: usize| {
        statement[index] == "="
            && !["=", "!", "<", ">"].contains(&statement[index - 1].as_str())
            && statement.get(index + 1).is_some_and(|next| next != "=")
    };
    let is_variable = |index: usize| is_name(&statement[index]) && !is_member(statement, index);
    let sign = (1..statement.len()).find(|&index| is_assignment_sign(index))?;
    let variable = (0..sign).rfind(|&index| is_variable(index))?;
    Some(Definition { name: &statement[variable], tokens: &statement[variable..] })
}
