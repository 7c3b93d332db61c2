//! Tests of the box tools, through real keys.

use super::desktop::Desktop;
use crate::support::slab_vox;

#[test]
fn a_structure_is_pasted_and_a_box_filled_undone_redone_and_saved() {
    let mut desktop = Desktop::new();
    desktop.home.write("structures/slab.vox", slab_vox());
    desktop.play("--size 640x480 --render-distance 2 --seed 1 --camera 0.5,200.5,0.5,0,0");
    desktop.press_to_reach("l", "structures");
    desktop.press_to_reach("Return", "play");

    let press_and_expect = |keys: &str, message: &str| {
        desktop.xdotool(&format!("key {keys}"));
        desktop.wait_for_log(message);
    };
    // R turns the structure, V pastes it, and Z undoes that.
    press_and_expect("r v", "Done: 25 blocks");
    press_and_expect("z", "Undone: 25 blocks");
    // B marks each corner of a box, Page Up raises its top, and G fills it. Y redoes an edit.
    press_and_expect("b b Page_Up Page_Up g", "Done: 3 blocks");
    press_and_expect("y", "nothing to redo");
    press_and_expect("z y", "Redone: 3 blocks");
    desktop.quit();

    // A second export without `--box` reports the size of the smallest box around the blocks.
    let export = "world export --out box.vox --box 0,190,-20,40,220,20";
    desktop.home.run_with(export, &desktop.world_files()[0]).assert_success();
    let trimmed_export = desktop.home.run("world export box.vox --out trimmed.vox");
    trimmed_export.assert_success().assert_prints(&["1 × 3 × 1"]);
}
