//! Follows `docs/pack-tutorial.md` step by step.
//!
//! Each code block on that page is either a list of shell commands or the contents of a file. A
//! file's name is the last text in backticks before its block.

use std::fs;

use image::Rgba;

use crate::support::{Sandbox, colour_count, matching_fraction};

const PAGE: &str = include_str!("../../../docs/pack-tutorial.md");

fn follow_page(sandbox: &Sandbox) {
    // Splitting at the fences of three backticks gives prose and code blocks in turn.
    let mut pieces = PAGE.split("```");
    while let Some(prose) = pieces.next()
        && let Some(block) = pieces.next()
    {
        let (language, code) = block.split_once('\n').unwrap();
        if language == "sh" {
            for line in code.lines() {
                run_shell_line(sandbox, line);
            }
        } else {
            sandbox.write(last_text_in_backticks(prose), code);
        }
    }
}

fn last_text_in_backticks(prose: &str) -> &str {
    let (before_closing_backtick, _) = prose.rsplit_once('`').unwrap();
    let (_, text) = before_closing_backtick.rsplit_once('`').unwrap();
    text
}

/// Runs a `mkdir` or `marcasite` command, which must succeed with no warning.
fn run_shell_line(sandbox: &Sandbox, line: &str) {
    let (program, arguments) = line.split_once(' ').unwrap();
    if program == "mkdir" {
        fs::create_dir(sandbox.path(arguments)).unwrap();
        return;
    }
    let mut arguments = arguments.to_owned();
    if arguments.starts_with("render") {
        arguments += " --size 480x270 --render-distance 1";
    }
    assert_eq!(sandbox.run(&arguments).assert_success().stderr, "", "{line}");
}

#[test]
fn the_tutorials_steps_end_in_an_outline() {
    let sandbox = Sandbox::new();
    follow_page(&sandbox);

    let grey = sandbox.read_picture("grey.png");
    assert!(grey.pixels().all(|Rgba([red, _, blue, _])| red == blue));
    assert!(colour_count(&grey) > 50);

    let inked = sandbox.read_picture("inked.png");
    let plain = sandbox.read_picture("plain.png");
    for (inked_pixel, plain_pixel) in inked.pixels().zip(plain.pixels()) {
        const GREEN: usize = 1;
        assert!(inked_pixel[GREEN] <= plain_pixel[GREEN], "ink only darkens");
    }
    let without_ink = matching_fraction(&inked, &plain, 8);
    assert!((0.6..0.97).contains(&without_ink), "{without_ink}");
}
