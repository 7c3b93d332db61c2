//! Splits GLSL into tokens.

/// Returns the words, numbers and punctuation marks of `source`, without its comments.
///
/// Each punctuation mark is a token of its own, so `<<` is two tokens. Numbers are normalised, so
/// `3.0f` becomes `3`. A preprocessor directive is ended with a `;`, like any other statement.
pub fn tokenize(source: &[u8]) -> Vec<String> {
    let text = String::from_utf8_lossy(source);
    let mut rest = &*text;
    let mut tokens = Vec::new();
    let mut is_in_directive = false;
    while let Some(first) = rest.chars().next() {
        let consumed = if let Some(length) = comment_length(rest) {
            length
        } else if first.is_whitespace() {
            if is_in_directive && matches!(first, '\n' | '\r') {
                tokens.push(";".to_owned());
                is_in_directive = false;
            }
            first.len_utf8()
        } else if starts_with_number(rest) {
            let length = word_length(rest, '.');
            tokens.push(normalised_number(&rest[..length]));
            length
        } else {
            // A punctuation mark starts no word, so its token is the one character.
            let length = word_length(rest, '_').max(first.len_utf8());
            tokens.push(rest[..length].to_owned());
            is_in_directive |= first == '#';
            length
        };
        rest = &rest[consumed..];
    }
    tokens
}

/// Returns whether a token is a name or a keyword, rather than a number or punctuation.
pub fn is_name(token: &str) -> bool {
    token.starts_with(|letter: char| letter.is_ascii_alphabetic() || letter == '_')
}

/// Returns whether any piece of text is spelled as a GLSL identifier must be.
pub fn is_identifier(word: &str) -> bool {
    is_name(word) && word.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
}

/// Returns the index of the first `)` that closes a bracket opened before `tokens` began.
pub fn closing_bracket(tokens: &[impl AsRef<str>]) -> Option<usize> {
    let mut depth = 0;
    for (index, token) in tokens.iter().enumerate() {
        match token.as_ref() {
            "(" => depth += 1,
            ")" if depth == 0 => return Some(index),
            ")" => depth -= 1,
            _ => {}
        }
    }
    None
}

/// Returns whether `tokens` close only brackets that they have opened themselves.
pub fn stays_within_brackets(tokens: &[impl AsRef<str>]) -> bool {
    closing_bracket(tokens).is_none()
}

/// Returns the length of the comment that `text` starts with, if it starts with one.
fn comment_length(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find(['\n', '\r']).unwrap_or(text.len()));
    }
    let body = text.strip_prefix("/*")?;
    match body.find("*/") {
        Some(body_length) => Some("/*".len() + body_length + "*/".len()),
        None => Some(text.len()),
    }
}

fn starts_with_number(text: &str) -> bool {
    let digits = text.strip_prefix('.').unwrap_or(text);
    digits.starts_with(|letter: char| letter.is_ascii_digit())
}

/// Returns how much of the start of `text` is made of letters, digits and `also_allowed`.
fn word_length(text: &str, also_allowed: char) -> usize {
    let ends_word = |letter: char| !letter.is_ascii_alphanumeric() && letter != also_allowed;
    text.find(ends_word).unwrap_or(text.len())
}

/// Returns the shortest decimal spelling of a literal, or the literal itself if it does not parse.
fn normalised_number(literal: &str) -> String {
    let lowercase = literal.to_lowercase();
    // The suffix `u` marks an unsigned number, and `f` a float. In hexadecimal, `f` is a digit.
    let digits = lowercase.trim_end_matches('u');
    let value = match digits.strip_prefix("0x") {
        Some(hex_digits) => u32::from_str_radix(hex_digits, 16).ok().map(f64::from),
        None => digits.trim_end_matches('f').parse().ok(),
    };
    value.map_or(literal.to_owned(), |value| value.to_string())
}
