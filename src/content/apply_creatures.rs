//! Lays a file's creatures over the species read before it.

use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::{Error, Result};

use super::creature::{Limb, Species, SpeciesId};
use super::creature_file::CreatureEntry;
use super::file_values::Name;
use crate::assets::text;

/// Every pose of every solid is kept as vertices.
const MAX_SOLIDS: usize = 96;

/// Entries are taken in the order in which they are written. `error` says where a name stands.
pub(super) fn apply_creatures(
    all: &mut Vec<Arc<Species>>,
    entries: &BTreeMap<Name, CreatureEntry>,
    error: impl Fn(&Name, String) -> Error,
) -> Result<()> {
    let mut entries: Vec<_> = entries.iter().collect();
    entries.sort_by_key(|(name, _)| name.span().start);
    for (at, entry) in entries {
        let name = at.get_ref();
        if !(1..=64).contains(&name.chars().count()) {
            return Err(error(at, "a name has 1 to 64 letters".into()));
        }
        let index = all.iter().position(|known| known.name == *name).unwrap_or(all.len());
        let Ok(id) = index.try_into().map(SpeciesId) else {
            return Err(error(at, format!("the limit is {index} kinds of creature")));
        };
        let mut species = match (&entry.like, all.get(index)) {
            (Some(like), _) => {
                let model = find(all, like.get_ref()).map_err(|message| error(like, message))?;
                Species { id, name: name.clone(), ..model.clone() }
            }
            (None, Some(known)) => Species::clone(known),
            (None, None) => Species::plain(id, name),
        };
        entry.apply(&mut species);
        check_solids(&species, all).map_err(|message| error(at, message))?;
        match all.get_mut(index) {
            Some(known) => *known = species.into(),
            None => all.push(species.into()),
        }
    }
    Ok(())
}

fn hint(all: &[Arc<Species>], name: &str) -> String {
    text::suggestion(name, all.iter().map(|known| known.name.as_str()).filter(|&it| it != name))
}

fn find<'a>(all: &'a [Arc<Species>], name: &str) -> Result<&'a Species, String> {
    let found = all.iter().find(|known| known.name == name).map(Arc::as_ref);
    found.ok_or_else(|| format!("no earlier creature is called `{name}`{}", hint(all, name)))
}

fn check_solids(species: &Species, all: &[Arc<Species>]) -> Result<(), String> {
    let copies = |is_pair| 1 + usize::from(is_pair);
    let in_limb = |limb: &Limb| {
        copies(limb.is_pair) * limb.solids.iter().map(|it| copies(it.is_pair)).sum::<usize>()
    };
    let count = species.limbs.iter().map(in_limb).sum();
    match count {
        0 => Err(format!(
            "a creature needs `limbs` with boxes or rods, or `like`{}",
            hint(all, &species.name)
        )),
        1..=MAX_SOLIDS => Ok(()),
        _ => Err(format!("a creature has at most {MAX_SOLIDS} boxes and rods, not {count}")),
    }
}
