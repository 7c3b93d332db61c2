use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;

use super::*;

#[test]
fn every_encoding_gives_the_same_text() {
    let text = "# café\nsize = 3\n";
    let with_mark = format!("\u{FEFF}{text}");
    let utf16_le = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let utf16_be = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let latin1 = text.chars().map(|letter| letter as u8).collect();
    let encodings: [Vec<u8>; _] = [
        utf16_le(&with_mark),
        utf16_be(&with_mark),
        utf16_le(text),
        utf16_be(text),
        latin1,
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        with_mark.into_bytes(),
    ];
    for bytes in encodings {
        assert_eq!(decode(&bytes), text);
    }
}

#[test]
fn shader_bytes_keep_their_line_ends_and_latin1() {
    // The first three bytes are UTF-8's byte-order mark, and 0xE9 is é in Latin-1.
    assert_eq!(*unicode_bytes(b"\xEF\xBB\xBF// \xE9\r\n"), *b"// \xE9\r\n");
}

#[test]
fn refusals_name_the_file_and_the_cause() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("four.txt");
    let refusal = |path: &Path| format!("{:#}", read_bytes(path, 3).unwrap_err());
    assert!(refusal(&path).contains("four.txt"));
    std::fs::write(&path, "1234").unwrap();
    assert!(refusal(&path).ends_with("four.txt: it holds 4 bytes, and the limit is 3"));
    assert!(refusal(folder.path()).ends_with("it is a folder, not a file"));
    assert_eq!(read(&path, 4).unwrap(), "1234");
}

#[test]
fn toml_mistakes_name_line_and_key() {
    #[derive(Debug, Deserialize)]
    #[serde(rename_all = "lowercase")]
    enum Filter {
        Smooth,
        Nearest,
    }
    #[derive(Debug, Deserialize)]
    #[serde(deny_unknown_fields)]
    struct Video {
        #[serde(rename = "filter")]
        _filter: Filter,
    }
    let mistake = |line: &str| {
        let text = format!("\n[video]\n{line}\n");
        parse_toml::<BTreeMap<String, Video>>(Path::new("s.toml"), &text).unwrap_err().to_string()
    };
    assert_eq!(
        mistake("fliter = 'smooth'"),
        "s.toml, line 3, key `video.fliter`: unknown key `fliter`; did you mean `filter`?"
    );
    assert_eq!(
        mistake("filter = 'Neerest'"),
        "s.toml, line 3, key `video.filter`: unknown value `Neerest`; did you mean `nearest`?"
    );
    assert!(mistake("filter = 'trilinear'").ends_with("expected `smooth` or `nearest`"));
    let unquoted = mistake("filter = smooth");
    assert!(unquoted.starts_with("s.toml, line 3, key `") && unquoted.contains("filter`"));
}

#[test]
fn only_close_names_are_suggested() {
    let names = ["stone", "stone_bricks", "sand"];
    assert_eq!(nearest("Stone Brick", names), Some("stone_bricks"));
    assert_eq!(nearest("snad", names), Some("sand"));
    assert_eq!(nearest("obsidian", names), None);
}

#[test]
fn odd_spaces_count_as_spaces_outside_strings() {
    let parse = |text: &str| parse_toml::<toml::Table>(Path::new("s.toml"), text).unwrap();
    // Quotes in a comment, and each kind of string, must not confuse the search for strings.
    let clean = "# it's\n [a]\nb = [ 'x\\', \"\\\"#\" ] \nc = '''y'''' \nd = 1";
    for space in ["\u{A0}", "\u{3000}", "\u{200B}"] {
        assert_eq!(parse(&clean.replace(' ', space)), parse(clean));
    }
    assert_eq!(parse("a\u{A0}= 'x\u{A0}y'")["a"].as_str(), Some("x\u{A0}y"));
}

#[test]
fn old_encodings_and_curly_quotes_are_named() {
    let assert_cause = |second_line: &[u8], cause: &str| {
        let text = decode(&[b"\n", second_line].concat());
        let error = parse_toml::<toml::Table>(Path::new("s.toml"), &text).unwrap_err();
        let message = error.to_string();
        assert!(message.starts_with("s.toml, line 2") && message.contains(cause), "{message}");
    };
    // These lines are in Shift-JIS. In the first two, the second byte of a letter is a backslash
    // (0x5C). The third has a wide space (0x81 0x40) before its value, 1.
    assert_cause(b"a = \"\x95\x5C\x8E\x44\"", "Shift-JIS");
    assert_cause(b"a = \"\xE0\x5C\"", "Shift-JIS");
    assert_cause(b"a =\x81\x401", "Shift-JIS");
    assert_cause("a = “b”".as_bytes(), "curly quotes");

    let old_encoding_offset = |bytes| toml_strays::find_old_encoding(&decode(bytes));
    // The bytes 0x90 0xCE are one Shift-JIS letter, and the other escapes are ö and ß in Latin-1.
    assert_eq!(old_encoding_offset(b"a = '\x90\xCE'"), Some(5));
    // Real Latin-1 is accepted, and so is anything in a comment.
    assert_eq!(old_encoding_offset(b"a = 'Gr\xF6\xDFe' # \x90\xCE\x95\x5C"), None);
}
