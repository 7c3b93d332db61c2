//! Our typeface, DejaVu Sans.
//!
//! fontdue outlines every character of a font at once, which for this one takes 20 MB and tens of
//! milliseconds. So the usual characters come from a copy that lists only them, and the whole font
//! waits until another is needed.

use std::sync::LazyLock;

use ab_glyph::Font as _;
use fontdue::{Font, FontSettings};

static USUAL: LazyLock<Font> = LazyLock::new(|| {
    let characters = (' '..='~').chain('\u{a0}'..='ÿ').chain("–’“”…→−▸◂".chars());
    outlined(&listing_only(characters).expect("DejaVu has a character map"))
});
static WHOLE: LazyLock<Font> = LazyLock::new(|| outlined(dejavu::sans::regular()));

pub fn typeface_for(character: char) -> &'static Font {
    if USUAL.has_glyph(character) { &USUAL } else { &WHOLE }
}

fn outlined(file: &[u8]) -> Font {
    let settings = FontSettings { load_substitutions: false, ..Default::default() };
    Font::from_bytes(file, settings).expect("DejaVu is a valid font")
}

/// The font file, with its `cmap` table overwritten by a shorter one. `characters` are in order.
fn listing_only(characters: impl Iterator<Item = char>) -> Option<Vec<u8>> {
    let original = dejavu::sans::regular();
    let font = ab_glyph::FontRef::try_from_slice(original).ok()?;
    let groups: Vec<[u32; 3]> =
        characters.map(|c| [c.into(), c.into(), font.glyph_id(c).0.into()]).collect();
    let count = groups.len() as u32;
    // One subtable; for Windows, in Unicode; 12 bytes in. Then its format, length, language and groups.
    let header = [1, 3 << 16 | 10, 12, 12 << 16, 16 + 12 * count, 0, count];
    let table: Vec<u8> =
        header.iter().chain(groups.as_flattened()).flat_map(|word| word.to_be_bytes()).collect();

    // After 12 bytes, the directory has a tag, checksum, offset and length for each table.
    let entry =
        original[12..].as_chunks::<16>().0.iter().find(|entry| entry.starts_with(b"cmap"))?;
    let start = u32::from_be_bytes(entry.as_chunks().0[2]) as usize;
    let mut file = original.to_vec();
    file.get_mut(start..start + table.len())?.copy_from_slice(&table);
    Some(file)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_copy_draws_just_what_the_whole_font_draws() {
        assert!(USUAL.chars().len() == 200 && !USUAL.has_glyph('Ж'));
        for character in USUAL.chars().keys().copied().chain(['Ж']) {
            assert_eq!(
                typeface_for(character).rasterize(character, 20.0),
                WHOLE.rasterize(character, 20.0)
            );
        }
    }
}
