//! Turns a driver's log into messages that each give a file, a line and that line's text.

use super::source::{FailedInclude, FileLine, Source, split_lines};
use crate::renderer::gl::ShaderStage;

/// A quoted line of code is cut to this many characters.
const MAX_QUOTE_LENGTH: usize = 200;

/// An entry of a driver's log that names a line.
struct LocatedEntry<'a> {
    /// The line of the expanded source, counted from 1.
    line: usize,
    message: &'a str,
}

/// Returns a message for each entry of a compiler's log.
pub fn explain_compile_log(source: &Source, log: &str) -> Vec<String> {
    // Whatever else is wrong may follow from what was not included, so only that is reported.
    if let Some(failure) = failed_include_in_log(source, log) {
        let message = format!("error: {}", failure.cause);
        return vec![quote_line(source.origin_of(failure.line), &message, &failure.directive)];
    }
    let explain = |entry: &str| match parse_location(entry) {
        Some(located) => message_at_line(source, located.line, located.message),
        None => format!("{}: {entry}", source.path.display()),
    };
    let mut messages: Vec<_> = log_entries(log).map(explain).collect();
    if messages.is_empty() {
        messages.push(explain("error: it does not compile, and the driver gives no reason"));
    }
    messages
}

/// Returns the first failed include that the compiler complained of. If the log names no lines at
/// all, any failed include is taken to be the cause.
fn failed_include_in_log<'a>(source: &'a Source, log: &str) -> Option<&'a FailedInclude> {
    let lines: Vec<_> =
        log_entries(log).filter_map(parse_location).map(|located| located.line).collect();
    let failures = &source.includes.failures;
    failures.iter().find(|failure| lines.is_empty() || lines.contains(&failure.line))
}

/// Returns a message for each entry of a linker's log. Where an entry names no line, its message
/// points at the first mention of the name that the entry quotes.
pub fn explain_link_log(sources: &[Source], log: &str) -> Vec<String> {
    let mut fragment_first: Vec<_> = sources.iter().collect();
    fragment_first.sort_by_key(|source| source.stage != ShaderStage::Fragment);
    let explain_unlocated = |entry: &str| {
        // The name is the text between the first two quotation marks.
        let quoted_name = entry.split(['`', '\'', '"']).nth(1).unwrap_or_default();
        message_at_mention(fragment_first.iter().copied(), quoted_name, entry)
    };

    let mut messages = Vec::new();
    let mut source_of_heading = None;
    for entry in log_entries(log) {
        // NVIDIA puts its messages under underlined headings, such as `Vertex info`.
        let is_underline = entry.chars().all(|letter| letter == '-');
        if is_underline {
            continue;
        }
        if let Some(heading) = entry.strip_suffix(" info")
            && !heading.contains(' ')
        {
            source_of_heading = sources.iter().find(|source| heading_of(source.stage) == heading);
            continue;
        }
        messages.push(match (source_of_heading, parse_location(entry)) {
            (Some(source), Some(located)) => message_at_line(source, located.line, located.message),
            _ => explain_unlocated(entry),
        });
    }
    if messages.is_empty() {
        let entry = "error: they do not link, and the driver gives no reason";
        messages.push(explain_unlocated(entry));
    }
    messages.extend(borrowed_stage_hint(sources));
    messages
}

/// Returns a hint for a program that mixes a pack's own stages with built-in ones.
fn borrowed_stage_hint(sources: &[Source]) -> Option<String> {
    let own = sources.iter().find(|source| !source.is_built_in)?.path.display();
    let borrowed = sources.iter().find(|source| source.is_built_in)?.path.display();
    Some(format!(
        "{own}: it is linked with the built-in {borrowed}; add the file that it was written for"
    ))
}

/// Places `message` at the first line of code that has `word`. If no line has it, the message is
/// prefixed with the names of all the files.
pub fn message_at_mention<'a>(
    sources: impl IntoIterator<Item = &'a Source>,
    word: &str,
    message: &str,
) -> String {
    let mut searched_files = Vec::new();
    for source in sources {
        if let Some(index) = split_lines(&source.bytes).position(|line| mentions(line, word)) {
            return message_at_line(source, index + 1, message);
        }
        searched_files.push(source.path.display().to_string());
    }
    format!("{}: {message}", searched_files.join(" and "))
}

/// Returns whether `line` has `word` as a whole word, before any `//` comment.
fn mentions(line: &[u8], word: &str) -> bool {
    let line = String::from_utf8_lossy(line);
    let code = line.split("//").next().unwrap_or_default();
    let separates_words = |letter: char| !letter.is_alphanumeric() && letter != '_';
    !word.is_empty() && code.split(separates_words).any(|found| found == word)
}

/// Returns the word by which NVIDIA's headings name a stage.
fn heading_of(stage: ShaderStage) -> &'static str {
    match stage {
        ShaderStage::Vertex => "Vertex",
        ShaderStage::Geometry => "Geometry",
        ShaderStage::Fragment => "Fragment",
    }
}

fn log_entries(log: &str) -> impl Iterator<Item = &str> {
    log.lines().map(|entry| entry.trim_matches(['\0', ' ', '\t'])).filter(|entry| !entry.is_empty())
}

/// Places `message` at a line of the expanded source, which is how the driver counts lines.
fn message_at_line(source: &Source, line: usize, message: &str) -> String {
    let code = split_lines(&source.bytes).nth(line.wrapping_sub(1)).unwrap_or_default();
    quote_line(source.origin_of(line), message, String::from_utf8_lossy(code).trim_end())
}

fn quote_line(place: FileLine, message: &str, code: &str) -> String {
    let printable = |letter: char| if letter.is_control() { ' ' } else { letter };
    let code: String = code.chars().take(MAX_QUOTE_LENGTH).map(printable).collect();
    let line = place.line;
    format!("{}:{line}: {message}\n{line:>6} | {code}", place.path.display())
}

/// Parses Mesa's `0:12(5): …`, NVIDIA's `0(12) : …` and the `ERROR: 0:12: …` of most other drivers.
fn parse_location(entry: &str) -> Option<LocatedEntry<'_>> {
    let unlabelled =
        entry.strip_prefix("ERROR: ").or(entry.strip_prefix("WARNING: ")).unwrap_or(entry);
    // The leading 0 is the number of the source string. The driver is only ever given one.
    let from_line_number = unlabelled.strip_prefix('0')?.strip_prefix([':', '('])?;
    let digit_count = from_line_number.find(|letter: char| !letter.is_ascii_digit())?;
    let (digits, rest) = from_line_number.split_at(digit_count);
    let (_column, message) = rest.split_once(':')?;
    Some(LocatedEntry { line: digits.parse().ok()?, message: message.trim() })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn source(path: &str, stage: ShaderStage, text: &str) -> Source {
        Source {
            path: path.into(),
            stage,
            bytes: text.into(),
            is_built_in: false,
            includes: Default::default(),
        }
    }

    #[test]
    fn each_vendors_log_gives_the_file_line_and_code() {
        let source = source("a.frag", ShaderStage::Fragment, "one\r\n  two\r\n");
        for log in ["0:2(14): error: bad\n", "0(2) : error: bad\n\0", "ERROR: 0:2: error: bad"] {
            assert_eq!(explain_compile_log(&source, log), ["a.frag:2: error: bad\n     2 |   two"]);
        }
        assert_eq!(explain_compile_log(&source, "out of memory"), ["a.frag: out of memory"]);
    }

    #[test]
    fn nvidias_headings_are_not_errors_and_say_which_file_a_line_is_in() {
        let text = "one\nin float shade;\n";
        let sources = [
            source("a.vert", ShaderStage::Vertex, text),
            source("a.frag", ShaderStage::Fragment, text),
        ];
        let log = "Vertex info\n-----------\n0(1) : error C5145: must write to gl_Position\n\n\
                   Link info\n---------\nerror: \"shade\" not declared as an output\n";
        assert_eq!(
            explain_link_log(&sources, log),
            [
                "a.vert:1: error C5145: must write to gl_Position\n     1 | one",
                "a.frag:2: error: \"shade\" not declared as an output\n     2 | in float shade;"
            ]
        );
    }
}
