//! Stray characters that get into TOML from web pages, word processors and old encodings.

use std::borrow::Cow;
use std::iter::repeat_n;
use std::ops::RangeInclusive;

/// The part of TOML's syntax that a character is in.
#[derive(Clone, Copy, PartialEq)]
enum Context {
    Code,
    Comment,
    /// A string, with the quotes that will end it.
    Quoted(&'static str),
}

/// One character of a TOML file.
struct Letter {
    offset: usize,
    character: char,
    context: Context,
}

/// The ways of quoting a string, with the longer ones first.
const QUOTES: [&str; 4] = ["\"\"\"", "'''", "\"", "'"];
/// A multi-line string may end in two quotes of its own before the three that close it.
const MAX_CLOSING_QUOTES: usize = 5;

/// Lists the characters of `text`, each with its context. It copes with text that is not valid
/// TOML.
fn letters(text: &str) -> impl Iterator<Item = Letter> {
    let mut context = Context::Code;
    // The characters before this offset finish a quote or an escape, and cannot change the context.
    let mut skip_until = 0;
    text.char_indices().map(move |(offset, character)| {
        let letter = Letter { offset, character, context };
        if offset < skip_until {
            return letter;
        }
        let rest = &text[offset..];
        match (context, character) {
            (Context::Code, '#') => context = Context::Comment,
            (Context::Code, '"' | '\'') => {
                let quotes = QUOTES.into_iter().find(|quotes| rest.starts_with(quotes));
                let quotes = quotes.unwrap_or_default();
                context = Context::Quoted(quotes);
                skip_until = offset + quotes.len();
            }
            // A comment or a single-line string ends with its line.
            (Context::Comment | Context::Quoted("\"" | "'"), '\n') => context = Context::Code,
            // In a double-quoted string, a backslash escapes the next character.
            (Context::Quoted("\"" | "\"\"\""), '\\') => skip_until = offset + 2,
            (Context::Quoted(quotes), _) if rest.starts_with(quotes) => {
                let max_quotes = if quotes.len() == 1 { 1 } else { MAX_CLOSING_QUOTES };
                let closing = rest.chars().take(max_quotes).take_while(|&next| next == character);
                context = Context::Code;
                skip_until = offset + closing.count();
            }
            _ => {}
        }
        letter
    })
}

/// Returns true for no-break, wide and zero-width spaces, none of which TOML accepts.
fn is_odd_space(character: char) -> bool {
    const NEXT_LINE: char = '\u{85}';
    const ZERO_WIDTH: [char; 3] = ['\u{200B}', '\u{2060}', '\u{FEFF}'];
    let is_visible_space =
        character.is_whitespace() && !character.is_ascii() && character != NEXT_LINE;
    is_visible_space || ZERO_WIDTH.contains(&character)
}

/// Replaces the odd spaces outside strings and comments with plain ones. Each becomes as many
/// spaces as it had bytes, so that every offset stays the same.
pub fn with_plain_spaces(text: &str) -> Cow<'_, str> {
    if !text.contains(is_odd_space) {
        return Cow::Borrowed(text);
    }
    let mut plain = String::with_capacity(text.len());
    for Letter { character, context, .. } in letters(text) {
        if context == Context::Code && is_odd_space(character) {
            plain.extend(repeat_n(' ', character.len_utf8()));
        } else {
            plain.push(character);
        }
    }
    Cow::Owned(plain)
}

pub(super) const OLD_ENCODING: &str =
    "the text is not UTF-8, but Shift-JIS or another old encoding; save the file as UTF-8";

const LATIN_1_CONTROLS: RangeInclusive<char> = '\u{80}'..='\u{9F}';
const LATIN_1_ACCENTS_AND_SIGNS: RangeInclusive<char> = '\u{A1}'..='\u{FF}';
/// No real word has this many accented letters in a row.
const IMPLAUSIBLE_RUN: usize = 4;
/// These are the first bytes of Shift-JIS letters that also look like ordinary Latin-1 letters.
const SHIFT_JIS_LEAD_BYTES: RangeInclusive<char> = '\u{E0}'..='\u{FC}';

/// Returns the first offset outside comments at which bytes that were read as Latin-1 turn out to
/// be in some other encoding. The signs of that are a control code, or a long run of accents.
pub(super) fn find_old_encoding(text: &str) -> Option<usize> {
    let mut run = 0;
    for letter in letters(text).filter(|letter| letter.context != Context::Comment) {
        run = if LATIN_1_ACCENTS_AND_SIGNS.contains(&letter.character) { run + 1 } else { 0 };
        if run == IMPLAUSIBLE_RUN || LATIN_1_CONTROLS.contains(&letter.character) {
            return Some(letter.offset);
        }
    }
    None
}

/// Explains why `line` does not parse, if the cause is one that a reader would not notice.
pub(super) fn hidden_cause(line: &str) -> Option<&'static str> {
    // The second byte of a Shift-JIS letter may be a backslash.
    let is_lead_byte = |character: char| SHIFT_JIS_LEAD_BYTES.contains(&character);
    let has_split_letter =
        line.match_indices('\\').any(|(offset, _)| line[..offset].ends_with(is_lead_byte));
    let is_curly_quote =
        |letter: Letter| letter.context == Context::Code && "“”„‘’".contains(letter.character);
    if has_split_letter || find_old_encoding(line).is_some() {
        Some(OLD_ENCODING)
    } else if letters(line).any(is_curly_quote) {
        Some("the line has curly quotes, and TOML takes only straight ones")
    } else {
        None
    }
}
