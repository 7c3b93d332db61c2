//! Decides which conventions each program of a pack expects.
//!
//! Each convention is judged on its own, since people mix the stages and habits of the dialects.

use super::conventions::{Dialect, FaceOrder, FogModel, LayerLayout};
use super::name::DialectName;
use super::overrides::ConventionOverrides;
use super::signs;
use crate::renderer::glsl::{Code, Source};
use crate::renderer::scene::PackOption;

/// Gives a dialect to each program of one pack.
pub struct Recogniser {
    /// The dialect that the manifest or the command line names. It overrules the code.
    declared: Option<DialectName>,
    overrides: ConventionOverrides,
    pack: PackEvidence,
    has_own_chunk: bool,
}

/// The conventions that one program's code shows. A field is `None` where the code gives no sign.
struct Evidence {
    face_order: Option<FaceOrder>,
    layers: Option<LayerLayout>,
    fog: Option<FogModel>,
    clouds_scale_everything: Option<bool>,
    item_is_centred: Option<bool>,
    /// This flag is set if the code tells a face's corners apart by `gl_VertexID % 6`.
    counts_vertices_in_sixes: bool,
    /// This flag is set if the code uses all of `voxel_id` as a layer, so a water bit would break
    /// it.
    uses_whole_id_as_layer: bool,
}

/// The evidence of all of a pack's programs together. It settles what one program leaves open.
#[derive(Clone, Copy)]
struct PackEvidence {
    /// The sum of each program's [`Evidence::shipped_score`].
    shipped_score: i32,
    is_tutorial: bool,
}

impl Recogniser {
    /// `chunk` holds the stages of the pack's own `chunk`, if it has any. `programs` holds the
    /// stages of each of its own programs that is evidence of the whole pack's dialect.
    pub fn new<'a>(
        chunk: &[Source],
        programs: impl Iterator<Item = &'a [Source]>,
        options: &[PackOption],
        declared: Option<DialectName>,
        overrides: ConventionOverrides,
    ) -> Self {
        let is_tutorial = match declared {
            Some(name) => name == DialectName::Tutorial,
            None => {
                let code = Code::from_sources(chunk);
                // A pack's own option called `water_line` is no sign of the tutorial.
                let is_option = options.iter().any(|option| option.name == "water_line");
                let has_water_line = code.declares_uniform("water_line") && !is_option;
                signs::is_tutorial_chunk(&code, has_water_line)
            }
        };
        let score_of = |sources| Evidence::find(&Code::from_sources(sources)).shipped_score();
        let pack = PackEvidence { shipped_score: programs.map(score_of).sum(), is_tutorial };
        Self { declared, overrides, pack, has_own_chunk: !chunk.is_empty() }
    }

    /// Returns the dialect of the program that has these stages.
    pub fn dialect_of(&self, sources: &[Source]) -> Dialect {
        let dialect = match self.declared {
            Some(name) => Dialect::named(name),
            None => Evidence::find(&Code::from_sources(sources)).dialect(self.pack),
        };
        self.overrides.apply_to(dialect)
    }

    /// Returns whether the pack's `water` files should be used, and logs a warning if not. Only the
    /// tutorial has that pair, so beside a `chunk` of another dialect it is taken to be left over.
    pub fn accepts_water_pair(&self, sources: &[Source]) -> bool {
        let is_lone_tutorial_water =
            !self.has_own_chunk && Code::from_sources(sources).declares_uniform("water_area");
        let has_both_stages = sources.len() > 1;
        let is_accepted = has_both_stages && (self.pack.is_tutorial || is_lone_tutorial_water);
        if !is_accepted {
            let path = sources[0].path.display();
            log::warn!("{path}: not used; only the tutorial dialect has `water`, with both stages");
        }
        is_accepted
    }
}

impl Evidence {
    fn find(code: &Code) -> Self {
        let layers = signs::layer_layout(code);
        Self {
            face_order: signs::face_order(code),
            layers,
            fog: signs::fog_model(code),
            clouds_scale_everything: signs::clouds_scale_everything(code),
            item_is_centred: signs::item_is_centred(code),
            counts_vertices_in_sixes: signs::counts_vertices_in_sixes(code),
            uses_whole_id_as_layer: layers == Some(LayerLayout::Strip)
                && !signs::handles_water_bit(code),
        }
    }

    /// Returns a score that is positive if the code looks shipped, and negative if it looks like
    /// the manual's. Each sign has one vote, and the order of faces has two.
    fn shipped_score(&self) -> i32 {
        let vote = |looks_shipped: Option<bool>| match looks_shipped {
            Some(true) => 1,
            Some(false) => -1,
            None => 0,
        };
        2 * vote(self.face_order.map(|order| order == FaceOrder::Shipped))
            + vote(self.layers.map(|layers| layers == LayerLayout::Strip))
            + vote(self.fog.map(|fog| fog == FogModel::Exp2))
            + vote(self.clouds_scale_everything.map(|scales| !scales))
    }

    /// Returns the named dialect that the program is closest to. If its own signs are tied, those
    /// of the whole pack decide.
    fn closest_name(&self, pack: PackEvidence) -> DialectName {
        let own_score = self.shipped_score();
        let score = if own_score == 0 { pack.shipped_score } else { own_score };
        if pack.is_tutorial && self.face_order != Some(FaceOrder::Manual) {
            DialectName::Tutorial
        } else if score > 0 {
            DialectName::Shipped
        } else {
            DialectName::Manual
        }
    }

    /// Returns the conventions that the code shows, and the closest dialect's for the rest.
    fn dialect(&self, pack: PackEvidence) -> Dialect {
        let closest = Dialect::named(self.closest_name(pack));
        let mut face_order = self.face_order.unwrap_or(closest.face_order);
        // The tutorial's order is the shipped one without the water bit.
        if face_order == FaceOrder::Shipped && (self.uses_whole_id_as_layer || pack.is_tutorial) {
            face_order = FaceOrder::Tutorial;
        }
        Dialect {
            face_order,
            unit_faces: self.counts_vertices_in_sixes,
            layers: self.layers.unwrap_or(closest.layers),
            fog: self.fog.unwrap_or(closest.fog),
            clouds_scale_everything: self
                .clouds_scale_everything
                .unwrap_or(closest.clouds_scale_everything),
            item_is_centred: self.item_is_centred.unwrap_or(closest.item_is_centred),
            ..closest
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns the dialect of a `chunk` that is the only program of its pack.
    fn dialect_of_lone_chunk(source: &str) -> Dialect {
        let code = Code::from_bytes(source.as_bytes());
        let has_water_line = false;
        let is_tutorial = signs::is_tutorial_chunk(&code, has_water_line);
        Evidence::find(&code).dialect(PackEvidence { shipped_score: 0, is_tutorial })
    }

    fn dialect_in_shipped_pack(source: &str) -> Dialect {
        let pack = PackEvidence { shipped_score: 9, is_tutorial: false };
        Evidence::find(&Code::from_bytes(source.as_bytes())).dialect(pack)
    }

    #[test]
    fn counting_in_sixes_asks_for_unit_faces_but_is_the_tutorial_only_in_old_code() {
        for old_code in [
            "n = gl_VertexID % 6;",
            "int id = gl_VertexID; n = id % 6;",
            "const int K = 6; n = gl_VertexID % K;",
        ] {
            let dialect = dialect_of_lone_chunk(old_code);
            assert!(dialect.unit_faces && dialect.world_space, "{old_code}");
        }

        let newer = dialect_of_lone_chunk("n = gl_VertexID % 6; m = texelFetch(u_materials, 0);");
        assert!(newer.unit_faces && !newer.world_space);

        for indexed in ["n = gl_VertexID & 3; f = face % 6;", "seed = gl_VertexID; id = data >> 6;"]
        {
            let dialect = dialect_of_lone_chunk(indexed);
            assert!(!dialect.unit_faces && !dialect.world_space, "{indexed}");
        }
    }

    #[test]
    fn conventions_of_both_dialects_can_meet_in_one_program() {
        let clouds = "p = (at + player_pos) * cloud_scale; f = exp2(-u_fog_density * d);";
        assert!(dialect_in_shipped_pack(clouds).clouds_scale_everything);
        assert_eq!(dialect_in_shipped_pack(clouds).fog, FogModel::Exp2);

        let centred = "p = at - vec3(.5); gl_Position = m * vec4(p, 1);";
        assert!(dialect_in_shipped_pack(centred).item_is_centred);
        let uncentred = "shade = sun - 0.5; gl_Position = m * vec4(at, 1);";
        assert!(!dialect_in_shipped_pack(uncentred).item_is_centred);
    }
}
