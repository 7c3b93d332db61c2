//! Gives every block its texture layers, within the limits on layers and memory.
//!
//! A *skin* is the set of tiles that one block has. A *tier* is a block's priority when layers run
//! short, and tier 0 comes first.

use std::path::Path;
use std::rc::Rc;

use anyhow::{Result, ensure};
use rustc_hash::FxHashMap;

use super::built_in;
use super::finder::Finder;
use super::mips::Texels;
use super::skin::Skin;
use super::tile::{MAX_ANIMATED_TEXELS, Tile};
use crate::assets::BlockArt;
use crate::assets::model::has_built_in_model;
use crate::voxels::block::{Appearance, AppearanceId, BlockId, RenderType};
use crate::voxels::math::Face;

#[derive(Clone, Copy)]
pub struct TextureLimits<'a> {
    /// The driver's limit on the number of layers in a texture array.
    pub layers: u32,
    /// The driver's name, which is used in messages.
    pub driver: &'a str,
}

/// A skin, and the place of its tiles among the square layers.
pub(super) struct PlacedSkin {
    pub skin: Rc<Skin>,
    pub first_layer: u32,
}

/// A block that no layers were left for. It looks like the placeholder.
pub(super) struct Omitted {
    pub id: AppearanceId,
    /// This flag is set if the block has a timed animation, whose frames can be dropped.
    is_timed: bool,
}

/// The skins of all the blocks, in the order of their layers.
pub(super) struct Allocation {
    /// The first skin is the placeholder. From `BlockId::LIMIT` up, ids that look alike share one.
    pub skins: Vec<PlacedSkin>,
    skin_index_by_id: FxHashMap<AppearanceId, usize>,
    pub layer_count: u32,
    animated_texels: usize,
    /// The number of frames to which timed animations were limited.
    pub max_frames: usize,
    pub omitted: Vec<Omitted>,
    /// This message is set if a limit was passed. The blocks after that point have no skins.
    overflow: Option<String>,
}

/// The layers and the animated texels that the blocks of one tier may still take.
#[derive(Clone, Copy)]
struct Budget {
    layers: usize,
    animated_texels: usize,
}

impl Budget {
    const NOTHING: Self = Self { layers: 0, animated_texels: 0 };
    const UNLIMITED: Self = Self { layers: usize::MAX, animated_texels: usize::MAX };

    /// Takes what `skin` needs. Returns false, and takes nothing, if that much is not left.
    fn take(&mut self, skin: &Skin) -> bool {
        let fits =
            skin.layer_count() <= self.layers && skin.animated_texels() <= self.animated_texels;
        if fits {
            self.layers -= skin.layer_count();
            self.animated_texels -= skin.animated_texels();
        }
        fits
    }
}

/// Finds every block's tiles and gives them layers. While they do not all fit, timed animations
/// lose half their frames. Errors name `file` as the cause.
pub(super) fn allocate<'a>(
    art: &'a BlockArt,
    finder: &mut Finder<'a>,
    limits: TextureLimits,
    file: &Path,
) -> Result<Allocation> {
    let mut allocator = Allocator { art, finder, limits, max_frames: Tile::MAX_FRAMES };
    // This is the first attempt that fitted by omitting some blocks. If dropping more frames never
    // makes room for those blocks, then the frames are better kept.
    let mut first_partial = None;
    loop {
        let attempt = allocator.fit_tiers()?;
        let can_drop_frames = allocator.max_frames > 1 && attempt.has_timed_animation();
        if let Some(overflow) = &attempt.overflow {
            ensure!(
                can_drop_frames,
                "{}: {overflow}; each frame of each of a block's distinct tiles takes one",
                file.display()
            );
        } else if attempt.omitted.is_empty() {
            return Ok(attempt);
        } else if !can_drop_frames {
            return Ok(first_partial.unwrap_or(attempt));
        } else if first_partial.is_none() {
            first_partial = Some(attempt);
        }
        allocator.max_frames /= 2;
    }
}

struct Allocator<'a, 'b> {
    art: &'a BlockArt,
    finder: &'b mut Finder<'a>,
    limits: TextureLimits<'b>,
    max_frames: usize,
}

impl<'a> Allocator<'a, '_> {
    /// Fits every block if that is possible. Otherwise it fits tier 0 alone, and then gives each
    /// higher tier in turn whatever the tiers before it have left.
    fn fit_tiers(&mut self) -> Result<Allocation> {
        let highest_tier = self.art.rules.values().map(|rules| rules.layer_tier).max();
        let tier_count = usize::from(highest_tier.unwrap_or(0)) + 1;
        let everything = self.fit(vec![Budget::UNLIMITED; tier_count])?;
        if everything.overflow.is_none() {
            return Ok(everything);
        }
        drop(everything);

        let mut budgets = vec![Budget::NOTHING; tier_count];
        budgets[0] = Budget::UNLIMITED;
        let mut allocation = self.fit(budgets.clone())?;
        for tier in 1..tier_count {
            if allocation.overflow.is_some() {
                break;
            }
            budgets[tier] = Budget {
                layers: self.limits.layers.saturating_sub(allocation.layer_count) as usize,
                animated_texels: MAX_ANIMATED_TEXELS - allocation.animated_texels,
            };
            allocation = self.fit(budgets.clone())?;
        }
        Ok(allocation)
    }

    /// Places the blocks by ascending id, and omits each one that its tier's budget cannot pay for.
    /// It stops at the first block that passes a limit.
    fn fit(&mut self, mut budgets: Vec<Budget>) -> Result<Allocation> {
        let placeholder_tiles = vec![built_in::placeholder(); Face::ALL.len()];
        let max_frames = 1;
        let placeholder = Rc::new(Skin::new(placeholder_tiles, Texels::Color, max_frames));
        let mut allocation = Allocation::new(self.max_frames);
        let mut index_by_skin = FxHashMap::default();
        index_by_skin.insert(placeholder.clone(), allocation.add(&placeholder));

        let air = AppearanceId::default();
        for block in self.art.appearances().filter(|block| block.id != air) {
            let skin = Rc::new(self.skin_of(block)?);
            let lookalike = index_by_skin.get(&skin).copied();
            // A low id shares a skin only if its budget has run out, since some shaders use such an
            // id directly as a layer of `BlockTextures::strip_layers`.
            let may_share = usize::from(block.id.0) >= BlockId::LIMIT;
            let budget = &mut budgets[usize::from(self.art.rules_for(block).layer_tier)];
            let index = if may_share && let Some(index) = lookalike {
                index
            } else if budget.take(&skin) {
                allocation.add(&skin)
            } else if let Some(index) = lookalike {
                index
            } else {
                allocation.omitted.push(Omitted { id: block.id, is_timed: skin.millis.is_some() });
                continue;
            };
            allocation.overflow = self.passed_limit(&allocation, &skin, &block.name);
            if allocation.overflow.is_some() {
                break;
            }
            index_by_skin.entry(skin).or_insert(index);
            allocation.skin_index_by_id.insert(block.id, index);
        }
        Ok(allocation)
    }

    fn skin_of(&mut self, block: &'a Appearance) -> Result<Skin> {
        // No built-in model is translucent, so each texel of its icon is either solid or clear.
        let is_cutout = block.render == RenderType::Cutout || has_built_in_model(self.art, block);
        let texels = if is_cutout { Texels::Cutout } else { Texels::Color };
        Ok(Skin::new(self.finder.face_tiles(block)?, texels, self.max_frames))
    }

    /// Describes the limit, if any, that was exceeded by adding `skin` for the block called `name`.
    fn passed_limit(&self, allocation: &Allocation, skin: &Skin, name: &str) -> Option<String> {
        let TextureLimits { layers, driver } = self.limits;
        if skin.layer_count() > Skin::MAX_LAYERS {
            let limit = Skin::MAX_LAYERS;
            Some(format!("`{name}` passes the limit of {limit} texture layers for one block"))
        } else if allocation.layer_count > layers {
            Some(format!("the limit of {layers} texture layers on {driver} is passed at `{name}`"))
        } else if allocation.animated_texels > MAX_ANIMATED_TEXELS {
            let limit = MAX_ANIMATED_TEXELS;
            Some(format!("the limit of {limit} animated texels is passed at `{name}`"))
        } else {
            None
        }
    }
}

impl Allocation {
    fn new(max_frames: usize) -> Self {
        Self {
            skins: Vec::new(),
            skin_index_by_id: FxHashMap::default(),
            layer_count: 0,
            animated_texels: 0,
            max_frames,
            omitted: Vec::new(),
            overflow: None,
        }
    }

    /// Gives `skin` the next layers, and returns its index.
    fn add(&mut self, skin: &Rc<Skin>) -> usize {
        self.skins.push(PlacedSkin { skin: skin.clone(), first_layer: self.layer_count });
        self.layer_count += skin.layer_count() as u32;
        self.animated_texels += skin.animated_texels();
        self.skins.len() - 1
    }

    fn has_timed_animation(&self) -> bool {
        self.skins.iter().any(|placed| placed.skin.millis.is_some())
            || self.omitted.iter().any(|omitted| omitted.is_timed)
    }

    /// Returns the index of the skin of `id`, which is the placeholder's if `id` has no skin.
    pub fn skin_index(&self, id: AppearanceId) -> usize {
        self.skin_index_by_id.get(&id).copied().unwrap_or(0)
    }

    pub fn skin(&self, id: AppearanceId) -> &Skin {
        &self.skins[self.skin_index(id)].skin
    }

    pub fn tiles(&self) -> impl Iterator<Item = &Tile> {
        self.skins.iter().flat_map(|placed| &placed.skin.tiles)
    }
}
