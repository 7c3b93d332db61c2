//! Turns a driver's log into messages with a file, a line and that line's text.

use std::path::Path;

use super::source::{Source, lines};
use crate::renderer::gl::ShaderStage;

/// One entry for each message in a compiler's log.
pub fn explain_compile_log(source: &Source, log: &str) -> Vec<String> {
    let explain = |entry: &str| match split_location(entry) {
        Some((line, message)) => at_line(source, line, message),
        None => format!("{}: {entry}", source.path.display()),
    };
    let mut messages: Vec<_> = entries(log).map(explain).collect();
    // Whatever else is wrong may follow from what was not included.
    let is_reached = |line| entries(log).filter_map(split_location).any(|(at, _)| at == line);
    let has_places = entries(log).any(|entry| split_location(entry).is_some());
    if let Some(failed) =
        source.includes.failures.iter().find(|failed| !has_places || is_reached(failed.line))
    {
        let (path, line) = source.place_of(failed.line);
        messages =
            vec![quoting(path, line, &format!("error: {}", failed.cause), &failed.directive)];
    }
    if messages.is_empty() {
        vec![explain("error: it does not compile, and the driver gives no reason")]
    } else {
        messages
    }
}

/// Where a linker gives no line, this points at the first mention of a name that it quotes.
pub fn explain_link_log(sources: &[Source], log: &str) -> Vec<String> {
    let mut last_stage_first: Vec<_> = sources.iter().collect();
    last_stage_first.sort_by_key(|source| source.stage != ShaderStage::Fragment);
    let explain = |entry: &str| {
        let quoted = entry.split(['`', '\'', '"']).nth(1).unwrap_or_default();
        at_mention(last_stage_first.iter().copied(), quoted, entry)
    };
    let (mut messages, mut heading) = (Vec::new(), None);
    for entry in entries(log).filter(|entry| entry.contains(|letter| letter != '-')) {
        // NVIDIA puts its messages under underlined headings, such as `Vertex info`.
        if let Some(word) = entry.strip_suffix(" info").filter(|word| !word.contains(' ')) {
            heading = sources.iter().find(|source| heading_word(source.stage) == word);
            continue;
        }
        messages.push(match heading.zip(split_location(entry)) {
            Some((source, (line, message))) => at_line(source, line, message),
            None => explain(entry),
        });
    }
    if messages.is_empty() {
        messages.push(explain("error: they do not link, and the driver gives no reason"));
    }
    let [own, borrowed] =
        [false, true].map(|is| sources.iter().find(|source| source.is_built_in == is));
    if let Some((own, borrowed)) = own.zip(borrowed) {
        let (own, borrowed) = (own.path.display(), borrowed.path.display());
        messages.push(format!(
            "{own}: it is linked with the built-in {borrowed}; add the file that it was written for"
        ));
    }
    messages
}

/// `message` at the first line of code that has `word`; failing that, with the files' names.
pub fn at_mention<'a>(
    sources: impl Iterator<Item = &'a Source> + Clone,
    word: &str,
    message: &str,
) -> String {
    let mentions = |line: &str| {
        let code = line.split("//").next().unwrap_or_default();
        !word.is_empty()
            && code.split(|c: char| !c.is_alphanumeric() && c != '_').any(|found| found == word)
    };
    for source in sources.clone() {
        if let Some(index) =
            lines(&source.bytes).position(|line| mentions(&String::from_utf8_lossy(line)))
        {
            return at_line(source, index + 1, message);
        }
    }
    let files: Vec<_> = sources.map(|source| source.path.display().to_string()).collect();
    format!("{}: {message}", files.join(" and "))
}

fn heading_word(stage: ShaderStage) -> &'static str {
    match stage {
        ShaderStage::Vertex => "Vertex",
        ShaderStage::Geometry => "Geometry",
        ShaderStage::Fragment => "Fragment",
    }
}

fn entries(log: &str) -> impl Iterator<Item = &str> {
    log.lines().map(|entry| entry.trim_matches(['\0', ' ', '\t'])).filter(|entry| !entry.is_empty())
}

/// `line` is as the driver counts it.
fn at_line(source: &Source, line: usize, message: &str) -> String {
    let code = lines(&source.bytes).nth(line.wrapping_sub(1)).unwrap_or_default();
    let (path, line) = source.place_of(line);
    quoting(path, line, message, String::from_utf8_lossy(code).trim_end())
}

fn quoting(path: &Path, line: usize, message: &str, code: &str) -> String {
    const LONGEST_QUOTE: usize = 200;
    let code: String =
        code.chars().take(LONGEST_QUOTE).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("{}:{line}: {message}\n{line:>6} | {code}", path.display())
}

/// Reads Mesa's `0:12(5): …`, NVIDIA's `0(12) : …` and the `ERROR: 0:12: …` of most others.
fn split_location(entry: &str) -> Option<(usize, &str)> {
    let rest = ["ERROR: ", "WARNING: "]
        .iter()
        .find_map(|label| entry.strip_prefix(label))
        .unwrap_or(entry);
    let rest = rest.strip_prefix('0')?.strip_prefix([':', '('])?;
    let digits = rest.find(|c: char| !c.is_ascii_digit())?;
    Some((rest[..digits].parse().ok()?, rest[digits..].split_once(':')?.1.trim()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_vendors_log_gives_the_file_line_and_code() {
        let source = Source {
            path: "a.frag".into(),
            stage: ShaderStage::Fragment,
            bytes: b"one\r\n  two\r\n".to_vec(),
            is_built_in: false,
            includes: Default::default(),
        };
        for log in ["0:2(14): error: bad\n", "0(2) : error: bad\n\0", "ERROR: 0:2: error: bad"] {
            assert_eq!(explain_compile_log(&source, log), ["a.frag:2: error: bad\n     2 |   two"]);
        }
        assert_eq!(explain_compile_log(&source, "out of memory"), ["a.frag: out of memory"]);
    }

    #[test]
    fn nvidias_headings_are_not_errors_and_say_which_file_a_line_is_in() {
        let sources = [("a.vert", ShaderStage::Vertex), ("a.frag", ShaderStage::Fragment)].map(
            |(path, stage)| Source {
                path: path.into(),
                stage,
                bytes: b"one\nin float shade;\n".to_vec(),
                is_built_in: false,
                includes: Default::default(),
            },
        );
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
