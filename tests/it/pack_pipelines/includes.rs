//! Tests of `#include` in a pack's shaders.

use super::sample_pack::{NEGATIVE_PASS, negative_shader_with, sandbox_with_pack};

#[test]
fn an_error_in_or_after_an_include_is_at_its_own_file_and_line() {
    // The names `inner`, `early` and `late` are all undeclared. Comments, Windows line endings and
    // a byte-order mark must not upset their line numbers.
    let shader = negative_shader_with("#include \"lib/a.glsl\" // first");
    let sandbox = sandbox_with_pack(NEGATIVE_PASS, &shader.replace("1.0 - ", "late - "));
    sandbox.write(
        "mine/lib/a.glsl",
        "/* one\r\n two */ #include \"b.glsl\"\r\n#include \"../lib/b.glsl\"\r\nfloat a = early;",
    );
    sandbox.write("mine/lib/b.glsl", "\u{feff}#pragma once\n\nfloat b = inner;");
    sandbox.run("shaders check mine").assert_failure().assert_prints(&[
        "b.glsl:3: error: `inner'",
        "a.glsl:4: error: `early'",
        "negative.frag:6: error: `late'",
        "4 | float a = early;",
    ]);
}

#[test]
fn an_include_stays_in_the_pack_and_cannot_loop_or_grow_without_limit() {
    let sandbox = sandbox_with_pack(NEGATIVE_PASS, "");
    let assert_rejected = |directive: &str, fragments: &[&str]| {
        sandbox.write("mine/negative.frag", negative_shader_with(directive));
        sandbox.run("shaders check mine").assert_failure().assert_prints(fragments);
    };

    sandbox.write("mine/a.glsl", "#include \"b.glsl\"");
    sandbox.write("mine/b.glsl", "\n#include \"a.glsl\"");
    assert_rejected(
        r#"#include "a.glsl""#,
        &["b.glsl:2", "cycle: a.glsl includes b.glsl includes a.glsl"],
    );

    sandbox.write("outside.glsl", "");
    assert_rejected(r#"#include "../outside.glsl""#, &["negative.frag:3", "outside the pack"]);
    assert_rejected(r#"#include "C:\outside.glsl""#, &["outside the pack"]);
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("../outside.glsl", sandbox.path("mine/link.glsl")).unwrap();
        assert_rejected(r#"#include "link.glsl""#, &["link out of the pack"]);
    }

    assert_rejected(r#"#include "lost.glsl""#, &["negative.frag:3", "cannot include `lost.glsl`"]);
    assert_rejected("#include lost.glsl", &["write it as"]);

    // Each of these files includes the next one twice, so the last is included 2²⁴ times.
    for depth in 0..24 {
        let include_next = format!("#include \"{}.inc\"\n", depth + 1);
        sandbox.write(&format!("mine/{depth}.inc"), include_next.repeat(2));
    }
    sandbox.write("mine/24.inc", "");
    assert_rejected(r#"#include "0.inc""#, &["may include 1024 files"]);

    let disabled_include = negative_shader_with("#if 0\n#include \"lost.glsl\"\n#endif");
    sandbox.write("mine/negative.frag", disabled_include);
    sandbox.run("shaders check mine").assert_success();
}

#[test]
fn pragma_once_includes_a_file_once_whether_or_not_its_first_include_is_disabled() {
    for condition in [0, 1] {
        let includes = format!(
            "#if {condition}\n#include \"a.glsl\"\n#endif\n#include \"a.glsl\"\n#include \"a.glsl\""
        );
        // The shader compiles only if `one` is defined exactly once.
        let shader = negative_shader_with(&includes).replace("1.0 - ", "one() - ");
        let sandbox = sandbox_with_pack(NEGATIVE_PASS, &shader);
        let includes_itself = "#pragma once\n#include \"a.glsl\"\nfloat one() { return 1.0; }";
        sandbox.write("mine/a.glsl", includes_itself);
        sandbox.run("shaders check mine").assert_success();
    }
}

#[test]
fn only_a_file_with_an_include_is_changed_on_its_way_to_the_driver() {
    let commented_out = "// #include \"a.glsl\"\r\n/*\n#include \"a.glsl\"\r*/";
    let shader = negative_shader_with(commented_out);
    let sandbox = sandbox_with_pack(NEGATIVE_PASS, &shader);
    sandbox.run("shaders export --expanded mine out").assert_success();
    assert_eq!(sandbox.read_text("out/negative.frag"), shader);

    let expanded = sandbox.read_text("out/chunk.frag");
    assert!(!expanded.contains("#include"));
    assert!(expanded.contains("vec4 fogged("), "a function from an included file is present");
}
