//! The player's choice of shader pack, and the packs and qualities that the options screen offers.

use crate::game::settings::{Folders, LoadedSettings, Quality};
use crate::program::installed_packs::{installed_packs, locate_pack};
use crate::renderer::scene::Preset;
use crate::renderer::shader::ShaderPack;

/// The rule that decides which shader pack a world opens with.
#[derive(Clone, Copy, Debug, PartialEq)]
enum PackRule {
    /// A scene that is made for a special pack gets that pack, and any other scene gets `usual`.
    FollowScene { usual: &'static str },
    /// The pack in use stays, whatever the scene.
    KeepCurrent,
}

impl PackRule {
    /// Returns the rule for a player who has picked the pack `name`. Picking the standard pack
    /// still lets a scene such as the floating rock have the pack that it is made for.
    fn after_picking(name: &str) -> Self {
        if name == ShaderPack::STANDARD {
            Self::FollowScene { usual: ShaderPack::STANDARD }
        } else {
            Self::KeepCurrent
        }
    }
}

/// This type decides which shader pack to use. The setting `shader_pack` only records the name of
/// the one in use, for the options screen and the file.
pub struct ShaderChoice {
    rule: PackRule,
    /// The packs that the options screen offers, named as in the settings.
    pub offered: Vec<String>,
    built_in_qualities: Vec<Quality>,
}

impl ShaderChoice {
    /// Decides which pack to start with, and writes its name into the settings. A player who has
    /// picked none gets the cinematic pack, unless the driver draws in software.
    pub fn new(folders: &Folders, loaded: &mut LoadedSettings, is_software: bool) -> Self {
        let is_picked = loaded.is_chosen("shader_pack");
        let pack = &mut loaded.settings.shader_pack;
        let rule = if is_picked {
            *pack = locate_pack(pack);
            PackRule::after_picking(pack)
        } else {
            let usual = if is_software { ShaderPack::STANDARD } else { ShaderPack::CINEMATIC };
            *pack = usual.to_owned();
            PackRule::FollowScene { usual }
        };

        let mut offered = Vec::from(ShaderPack::BUILT_IN.map(String::from));
        for folder in installed_packs(folders) {
            if let Some(path) = folder.to_str() {
                offered.push(path.to_owned());
            }
        }
        let mut choice = Self { rule, offered, built_in_qualities: built_in_qualities() };
        choice.offer(pack);
        choice
    }

    /// Returns the pack to switch to for a scene that is made for `scene_pack`, or `None` if the
    /// pack in use is to stay.
    pub fn pack_for_scene<'a>(&self, scene_pack: &'a str) -> Option<&'a str> {
        match self.rule {
            PackRule::FollowScene { usual } if scene_pack == ShaderPack::STANDARD => Some(usual),
            PackRule::FollowScene { .. } => Some(scene_pack),
            PackRule::KeepCurrent => None,
        }
    }

    /// Records that the player has picked the pack `name`.
    pub fn pick(&mut self, name: &str) {
        self.rule = PackRule::after_picking(name);
    }

    /// Records that the first pack failed to load, and that the standard pack has taken its place.
    pub fn fall_back_to_standard(&mut self) {
        if self.rule == (PackRule::FollowScene { usual: ShaderPack::CINEMATIC }) {
            // Following the scene would lead straight back to a pack that this driver rejects.
            self.rule = PackRule::KeepCurrent;
        } else {
            self.pick(ShaderPack::STANDARD);
        }
    }

    /// Adds a pack to those that the options screen offers.
    pub fn offer(&mut self, name: &str) {
        if !self.offered.iter().any(|offered| offered == name) {
            self.offered.push(name.to_owned());
        }
    }

    /// Stops offering a pack that does not load, so that the options screen can step past it.
    pub fn withdraw(&mut self, name: &str) {
        self.offered.retain(|offered| offered != name);
    }

    /// Returns what the "Quality" row offers. If the `current` pack is the player's own and has
    /// presets, it offers those.
    pub fn qualities(&self, current: &ShaderPack) -> Vec<Quality> {
        let is_players_own = current.folder().is_some();
        if is_players_own && !current.presets().is_empty() {
            qualities_of(&current.name, current.presets())
        } else {
            self.built_in_qualities.clone()
        }
    }
}

/// Lists the standard pack as "Fast", followed by each preset of the cinematic pack.
fn built_in_qualities() -> Vec<Quality> {
    let fast = Preset { name: "Fast".into(), values: Vec::new() };
    let cinematic_presets = ShaderPack::presets_of(ShaderPack::CINEMATIC);
    let mut qualities = qualities_of(ShaderPack::STANDARD, &[fast]);
    qualities.extend(qualities_of(ShaderPack::CINEMATIC, &cinematic_presets));
    qualities
}

fn qualities_of(pack: &str, presets: &[Preset]) -> Vec<Quality> {
    presets.iter().map(|preset| Quality { pack: pack.to_owned(), preset: preset.clone() }).collect()
}
