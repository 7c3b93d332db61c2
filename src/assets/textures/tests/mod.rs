mod animation;
mod art_rules;
mod layers;
mod other_games;
mod packs;
mod properties;
mod support;
