//! The built-in typeface, DejaVu Sans.
//!
//! fontdue outlines every character of a font at once, which for this one takes 20 MB and tens of
//! milliseconds. So the common characters come from a copy that lists only them, and the whole
//! font is loaded only when another character is needed.

use std::sync::LazyLock;

use ab_glyph::Font as _;
use fontdue::{Font, FontSettings};

static COMMON_CHARACTERS: LazyLock<Font> = LazyLock::new(|| {
    let characters = (' '..='~').chain('\u{a0}'..='ÿ').chain("–’“”…→−▸◂".chars());
    load_font(&font_file_with_only(characters).expect("DejaVu has a character map"))
});
static ALL_CHARACTERS: LazyLock<Font> = LazyLock::new(|| load_font(dejavu::sans::regular()));

pub fn typeface_for(character: char) -> &'static Font {
    if COMMON_CHARACTERS.has_glyph(character) { &COMMON_CHARACTERS } else { &ALL_CHARACTERS }
}

fn load_font(file: &[u8]) -> Font {
    let settings = FontSettings { load_substitutions: false, ..Default::default() };
    Font::from_bytes(file, settings).expect("DejaVu is a valid font")
}

/// Returns the font file with its character map overwritten by one that lists only `characters`,
/// which must be in ascending order.
fn font_file_with_only(characters: impl Iterator<Item = char>) -> Option<Vec<u8>> {
    let original = dejavu::sans::regular();
    let font = ab_glyph::FontRef::try_from_slice(original).ok()?;
    let table = character_map(&font, &Vec::from_iter(characters));
    let start = table_offset(original, b"cmap")?;
    let mut file = original.to_vec();
    file.get_mut(start..start + table.len())?.copy_from_slice(&table);
    Some(file)
}

/// Builds an OpenType `cmap` table that has a single subtable, of format 12.
fn character_map(font: &ab_glyph::FontRef, characters: &[char]) -> Vec<u8> {
    const TABLE_VERSION: u16 = 0;
    const SUBTABLE_COUNT: u16 = 1;
    const WINDOWS_PLATFORM: u16 = 3;
    const FULL_UNICODE_ENCODING: u16 = 10;
    const SUBTABLE_OFFSET: u32 = 12;
    const FORMAT: u16 = 12;
    const RESERVED: u16 = 0;
    const ANY_LANGUAGE: u32 = 0;
    const SUBTABLE_HEADER_BYTES: u32 = 16;
    const GROUP_BYTES: u32 = 12;

    let mut table = Vec::new();
    for field in [TABLE_VERSION, SUBTABLE_COUNT, WINDOWS_PLATFORM, FULL_UNICODE_ENCODING] {
        table.extend(field.to_be_bytes());
    }
    table.extend(SUBTABLE_OFFSET.to_be_bytes());

    let group_count = characters.len() as u32;
    let subtable_bytes = SUBTABLE_HEADER_BYTES + GROUP_BYTES * group_count;
    table.extend(FORMAT.to_be_bytes());
    table.extend(RESERVED.to_be_bytes());
    for field in [subtable_bytes, ANY_LANGUAGE, group_count] {
        table.extend(field.to_be_bytes());
    }
    // A group is a first character, a last character and a first glyph. Each group in this table
    // covers one character.
    for &character in characters {
        let glyph = u32::from(font.glyph_id(character).0);
        for field in [character.into(), character.into(), glyph] {
            table.extend(field.to_be_bytes());
        }
    }
    table
}

/// Returns the offset in a font file of the table that has `tag`.
fn table_offset(file: &[u8], tag: &[u8; 4]) -> Option<usize> {
    const FILE_HEADER_BYTES: usize = 12;
    // Each record of the directory is a tag, a checksum, an offset and a length, of four bytes
    // each.
    const RECORD_BYTES: usize = 16;
    const OFFSET_FIELD: usize = 8;
    let (records, _) = file[FILE_HEADER_BYTES..].as_chunks::<RECORD_BYTES>();
    let record = records.iter().find(|record| record.starts_with(tag))?;
    let offset = u32::from_be_bytes(*record[OFFSET_FIELD..].first_chunk()?);
    Some(offset as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_copy_draws_just_what_the_whole_font_draws() {
        // The short copy lists 95 ASCII characters, 96 from Latin-1 and 9 other signs.
        assert!(COMMON_CHARACTERS.chars().len() == 200 && !COMMON_CHARACTERS.has_glyph('Ж'));
        for character in COMMON_CHARACTERS.chars().keys().copied().chain(['Ж']) {
            assert_eq!(
                typeface_for(character).rasterize(character, 20.0),
                ALL_CHARACTERS.rasterize(character, 20.0)
            );
        }
    }
}
