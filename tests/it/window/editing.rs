//! The box tools, through real keys.

use super::desktop::Desktop;
use crate::voxel_art::slab;

#[test]
fn a_structure_is_pasted_and_a_box_filled_undone_redone_and_saved() {
    let mut desktop = Desktop::new();
    desktop.home.write("structures/slab.vox", slab());
    desktop.launch("--size 640x480 --render-distance 2 --seed 1 --camera 0.5,200.5,0.5,0,0");
    desktop.wait_for_screen("play");
    desktop.press("l", "structures");
    desktop.press("Return", "play");
    for (keys, news) in [
        ("r v", "Done: 25 blocks"),
        ("z", "Undone: 25 blocks"),
        ("b b Page_Up Page_Up g", "Done: 3 blocks"),
        ("y", "nothing to redo"),
        ("z y", "Redone: 3 blocks"),
    ] {
        desktop.xdotool(&format!("key {keys}"));
        desktop.wait_for_log(news);
    }
    desktop.quit();
    let export = "world export --out box.vox --box 0,190,-20,40,220,20";
    desktop.home.run(export, &[&desktop.worlds()[0]]).expect(0);
    desktop.home.run("world export box.vox --out least.vox", &[]).expect(0).says(&["1 × 3 × 1"]);
}
