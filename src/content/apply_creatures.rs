//! Lays a file's creatures over the species of the files before it.

use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::Result;

use super::creature::{Species, SpeciesId};
use super::creature_file::CreatureEntry;
use super::file_values::{Name, check_name_length};
use super::source::Source;
use crate::assets::text;

/// The most solids, which are boxes and rods, in one creature. There is a limit because the
/// renderer keeps vertices for every pose of every solid.
const MAX_SOLIDS: usize = 96;

/// Applies `entries` in the order in which they are written, so that `like` can name any creature
/// above its own entry.
pub(super) fn apply_creatures(
    all_species: &mut Vec<Arc<Species>>,
    entries: &BTreeMap<Name, CreatureEntry>,
    source: Source,
) -> Result<()> {
    let mut entries: Vec<_> = entries.iter().collect();
    entries.sort_by_key(|(name, _)| name.span().start);
    for (name, entry) in entries {
        check_name_length(name, source)?;
        let mut species = starting_point(all_species, name, entry, source)?;
        entry.apply(&mut species);
        check_solids(&species, all_species).map_err(|message| source.error(name, message))?;
        match all_species.get_mut(usize::from(species.id.0)) {
            Some(earlier) => *earlier = species.into(),
            None => all_species.push(species.into()),
        }
    }
    Ok(())
}

/// Returns the species that `entry` makes its changes to. That is a copy of the species that its
/// `like` key names, or else the earlier species of its name, or else a default one.
fn starting_point(
    all_species: &[Arc<Species>],
    name: &Name,
    entry: &CreatureEntry,
    source: Source,
) -> Result<Species> {
    let index_of = |name: &Name| all_species.iter().position(|known| known.name == *name.get_ref());
    let index = index_of(name).unwrap_or(all_species.len());
    let Ok(id) = u8::try_from(index).map(SpeciesId) else {
        return Err(source.error(name, format!("the limit is {index} kinds of creature")));
    };
    if let Some(like) = &entry.like {
        let Some(template_index) = index_of(like) else {
            let hint = spelling_hint(all_species, like.get_ref());
            let message = format!("no earlier creature is called `{}`{hint}", like.get_ref());
            return Err(source.error(like, message));
        };
        let template = Species::clone(&all_species[template_index]);
        return Ok(Species { id, name: name.get_ref().clone(), ..template });
    }
    Ok(match all_species.get(index) {
        Some(earlier) => Species::clone(earlier),
        None => Species::with_defaults(id, name.get_ref()),
    })
}

/// Suggests another species whose name is close to `name`.
fn spelling_hint(all_species: &[Arc<Species>], name: &str) -> String {
    let names = all_species.iter().map(|species| species.name.as_str());
    text::suggestion(name, names.filter(|&other| other != name))
}

fn check_solids(species: &Species, all_species: &[Arc<Species>]) -> Result<(), String> {
    // A pair is a limb or a solid together with its mirror image.
    let copies = |is_pair: bool| if is_pair { 2 } else { 1 };
    let mut count = 0;
    for limb in &species.limbs {
        for solid in &limb.solids {
            count += copies(limb.is_pair) * copies(solid.is_pair);
        }
    }
    if count == 0 {
        // The entry was probably meant to change another species, and misspells its name.
        let hint = spelling_hint(all_species, &species.name);
        return Err(format!("a creature needs `limbs` with boxes or rods, or `like`{hint}"));
    }
    if count > MAX_SOLIDS {
        return Err(format!("a creature has at most {MAX_SOLIDS} boxes and rods, not {count}"));
    }
    Ok(())
}
