//! What gets into TOML from web pages, word processors and old encodings.

use std::borrow::Cow;

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Code,
    Comment,
    /// Within a string that these quotes end.
    Quoted(&'static str),
}

/// Each letter with its offset, and where it stands.
fn letters(text: &str) -> impl Iterator<Item = (usize, char, Place)> {
    // Nothing before the offset `resume` changes the place.
    let (mut place, mut resume) = (Place::Code, 0);
    text.char_indices().map(move |(at, letter)| {
        let (here, rest) = (place, &text[at..]);
        match (place, letter) {
            _ if at < resume => {}
            (Place::Code, '#') => place = Place::Comment,
            (Place::Code, '"' | '\'') => {
                let kinds = ["\"\"\"", "'''", "\"", "'"];
                let quotes = kinds.into_iter().find(|it| rest.starts_with(it)).unwrap_or_default();
                (place, resume) = (Place::Quoted(quotes), at + quotes.len());
            }
            (Place::Comment | Place::Quoted("\"" | "'"), '\n') => place = Place::Code,
            (Place::Quoted("\"" | "\"\"\""), '\\') => resume = at + 2,
            (Place::Quoted(quotes), _) if rest.starts_with(quotes) => {
                // A long string may end in one or two quotes of its own.
                let run =
                    rest.bytes().take(5).take_while(|&byte| char::from(byte) == letter).count();
                (place, resume) = (Place::Code, at + if quotes.len() == 1 { 1 } else { run });
            }
            _ => {}
        }
        (at, letter, here)
    })
}

/// TOML with plain spaces for the no-break, wide and zero-width ones outside its strings and
/// comments. Every offset stays as it was.
pub fn with_plain_spaces(text: &str) -> Cow<'_, str> {
    let is_odd = |letter: char| {
        !letter.is_ascii() && letter != '\u{85}' && letter.is_whitespace()
            || ['\u{200B}', '\u{2060}', '\u{FEFF}'].contains(&letter)
    };
    if !text.contains(is_odd) {
        return Cow::Borrowed(text);
    }
    let plain = letters(text).flat_map(|(_, letter, place)| match place {
        Place::Code if is_odd(letter) => std::iter::repeat_n(' ', letter.len_utf8()),
        _ => std::iter::repeat_n(letter, 1),
    });
    Cow::Owned(plain.collect())
}

pub(super) const OLD_ENCODING: &str =
    "the text is not UTF-8, but Shift-JIS or another old encoding; save the file as UTF-8";

/// Where, outside comments, bytes that were read as Latin-1 first turn out not to be that: they give
/// a control code, or a run of accents and signs that no word has.
pub(super) fn find_old_encoding(text: &str) -> Option<usize> {
    let mut run = 0;
    let mut outside_comments = letters(text).filter(|&(.., place)| place != Place::Comment);
    let found = outside_comments.find(|&(_, letter, _)| {
        run = if ('\u{A1}'..='\u{FF}').contains(&letter) { run + 1 } else { 0 };
        run == 4 || ('\u{80}'..='\u{9F}').contains(&letter)
    });
    found.map(|(at, ..)| at)
}

/// What a reader cannot see is wrong with a line that does not parse.
pub(super) fn hidden_cause(line: &str) -> Option<&'static str> {
    // The second byte of a Shift-JIS letter may be a backslash.
    let ends_letter =
        |(at, _): (usize, _)| line[..at].ends_with(|it| ('\u{E0}'..='\u{FC}').contains(&it));
    let is_curled = |(_, letter, place)| place == Place::Code && "“”„‘’".contains(letter);
    if find_old_encoding(line).is_some() || line.match_indices('\\').any(ends_letter) {
        Some(OLD_ENCODING)
    } else if letters(line).any(is_curled) {
        Some("the line has curly quotes, and TOML takes only straight ones")
    } else {
        None
    }
}
