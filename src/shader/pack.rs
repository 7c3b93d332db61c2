//! A pack's source files, from a folder or built in. No GL here.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use include_dir::{Dir, include_dir};

use super::manifest::Manifest;
use super::{Dialect, DialectName, PackOption, Role};
use crate::gl::Stage;
use crate::text;

static GLSL: Dir = include_dir!("$CARGO_MANIFEST_DIR/glsl");

const MANIFEST: &str = "pack.toml";
/// The largest shader or manifest that is read.
const MAX_FILE_BYTES: u64 = 1 << 20;
const STAGES: [(Stage, &str); 3] =
    [(Stage::Vertex, "vert"), (Stage::Geometry, "geom"), (Stage::Fragment, "frag")];

#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    pub path: PathBuf,
    pub stage: Stage,
    /// The file as it is, but for a byte-order mark and UTF-16.
    pub bytes: Vec<u8>,
}

/// The stages of one program: a vertex and a fragment shader, and at times a geometry shader.
#[derive(Clone, Debug, PartialEq)]
pub struct Pair {
    pub sources: Vec<Source>,
    pub dialect: Dialect,
}

#[derive(Clone, Debug)]
enum Origin {
    BuiltIn(&'static str),
    Folder(PathBuf),
}

#[derive(Clone, Debug)]
pub struct Pack {
    /// As the user gave it.
    pub name: String,
    origin: Origin,
    forced_dialect: Option<DialectName>,
    pub(super) manifest: Manifest,
    pub(super) pairs: BTreeMap<Role, Pair>,
    /// The files that the pack lacks, and takes from `standard`.
    pub(super) borrowed: Vec<String>,
    /// The manifest's, and those of `standard` if anything is borrowed.
    pub(super) options: Vec<PackOption>,
}

impl Pack {
    pub const STANDARD: &str = "standard";
    pub const BUILT_IN: [&str; 4] = [Self::STANDARD, "reference", "harmonic", "glescraft"];

    /// `name` is a built-in name or a folder; `./standard` is a folder.
    pub fn load(name: &str, forced_dialect: Option<DialectName>) -> Result<Self> {
        let origin = match Self::BUILT_IN.into_iter().find(|built_in| *built_in == name) {
            Some(built_in) => Origin::BuiltIn(built_in),
            None if Path::new(name).is_dir() => Origin::Folder(name.into()),
            None => bail!(
                "{name}: not a folder, nor a built-in shader pack ({}){}",
                Self::BUILT_IN.join(", "),
                text::suggestion(name, Self::BUILT_IN)
            ),
        };
        let manifest = origin.manifest()?;
        let mut own = BTreeMap::new();
        for role in Role::CORE.into_iter().chain(Role::CHUNK_VARIANTS) {
            own.extend(
                Some((role, origin.sources(role)?)).filter(|(_, sources)| !sources.is_empty()),
            );
        }
        if own.is_empty() {
            let inside = Path::new(name).join("src").join("shaders");
            let hint = if inside.is_dir() {
                format!("; did you mean {}?", inside.display())
            } else {
                String::new()
            };
            bail!(
                "{name}: no shader in this folder has a known name, such as chunk.vert or sky.frag{hint}"
            );
        }
        let options = manifest.options().collect();
        let (pairs, borrowed) = Default::default();
        let mut pack = Self {
            name: name.to_owned(),
            origin,
            forced_dialect,
            manifest,
            pairs,
            borrowed,
            options,
        };
        pack.assemble(own)?;
        Ok(pack)
    }

    /// The pack as its files are now.
    pub fn reload(&self) -> Result<Self> {
        Self::load(&self.name, self.forced_dialect)
    }

    pub fn folder(&self) -> Option<&Path> {
        match &self.origin {
            Origin::Folder(folder) => Some(folder),
            Origin::BuiltIn(_) => None,
        }
    }

    pub fn description(&self) -> &str {
        &self.manifest.description
    }

    /// The dialect of its terrain.
    pub fn dialect(&self) -> DialectName {
        self.pairs[&Role::Chunk].dialect.name
    }

    /// Writes a built-in pack's files into `folder`, unless that would replace any.
    pub fn export(&self, folder: &Path) -> Result<Vec<PathBuf>> {
        let Origin::BuiltIn(name) = self.origin else {
            bail!(
                "{}: only a built-in pack can be exported ({})",
                self.name,
                Self::BUILT_IN.join(", ")
            );
        };
        let files = GLSL.get_dir(name).into_iter().flat_map(Dir::files);
        let files: Vec<_> = files
            .filter_map(|file| Some((folder.join(file.path().file_name()?), file.contents())))
            .collect();
        if let Some((taken, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
            bail!(
                "{}: already exists, so nothing was written; choose an empty folder",
                taken.display()
            );
        }
        fs::create_dir_all(folder)
            .with_context(|| format!("{}: cannot create the folder", folder.display()))?;
        for (path, contents) in &files {
            let written = fs::File::create_new(path).and_then(|mut file| file.write_all(contents));
            written.with_context(|| format!("{}: cannot write", path.display()))?;
        }
        Ok(files.into_iter().map(|(path, _)| path).collect())
    }

    /// Whether a pair of some other pack than `standard` has no file of that pack's.
    pub(super) fn is_wholly_standard(&self, role: Role) -> bool {
        let is_standard = |source: &Source| {
            GLSL.get_file(&source.path).is_some() && source.path.starts_with(Self::STANDARD)
        };
        self.name != Self::STANDARD && self.pairs[&role].sources.iter().all(is_standard)
    }

    /// Completes each pair, and decides its dialect.
    fn assemble(&mut self, mut own: BTreeMap<Role, Vec<Source>>) -> Result<()> {
        let standard = Origin::BuiltIn(Self::STANDARD);
        let recognise = |sources: &[Source]| {
            DialectName::recognise(sources.iter().map(|source| &source.bytes[..]))
        };
        // Our own packs are in the manual's dialect, whatever the flag says.
        let declared = self
            .folder()
            .map_or(Some(DialectName::Manual), |_| self.forced_dialect.or(self.manifest.dialect));
        let usual = recognise(&own.values().flatten().cloned().collect::<Vec<_>>())
            .unwrap_or(DialectName::Manual);
        let has_own_chunk = own.contains_key(&Role::Chunk);

        for role in Role::CORE.into_iter().chain(Role::CHUNK_VARIANTS) {
            let is_variant = !Role::CORE.contains(&role);
            let Some(mut sources) = own.remove(&role) else {
                // A variant of standard's would not match another pack's terrain, unless that pack says so.
                let is_wanted = !is_variant || !has_own_chunk || self.manifest.borrows(role);
                let sources = if is_wanted { standard.sources(role)? } else { Vec::new() };
                if !sources.is_empty() {
                    self.borrowed.extend((!is_variant).then(|| role.name().to_owned()));
                    let sources = completed(sources, &standard.sources(Role::Chunk)?);
                    self.pairs
                        .insert(role, Pair { sources, dialect: DialectName::Manual.dialect() });
                }
                continue;
            };
            if is_variant {
                sources = completed(sources, &self.pairs[&Role::Chunk].sources);
            } else {
                for source in missing_stages(&sources, &standard.sources(role)?) {
                    self.borrowed
                        .extend(source.path.file_name().map(|name| name.display().to_string()));
                    sources.push(source);
                }
            }
            let dialect =
                self.manifest.adjust(declared.or(recognise(&sources)).unwrap_or(usual).dialect());
            self.pairs.insert(role, Pair { sources, dialect });
        }
        if !self.borrowed.is_empty() {
            let is_new =
                |option: &PackOption| self.manifest.options().all(|own| own.name != option.name);
            self.options.extend(standard.manifest()?.options().filter(is_new));
        }
        Ok(())
    }
}

fn completed(mut own: Vec<Source>, others: &[Source]) -> Vec<Source> {
    own.extend(missing_stages(&own, others));
    own
}

fn missing_stages(own: &[Source], others: &[Source]) -> Vec<Source> {
    others
        .iter()
        .filter(|other| own.iter().all(|source| source.stage != other.stage))
        .cloned()
        .collect()
}

impl Pair {
    /// One of the programs that no pack can replace.
    pub fn of_engine(role: Role) -> Result<Self> {
        let sources = Origin::BuiltIn("engine").sources(role)?;
        ensure!(!sources.is_empty(), "the engine has no {} program", role.name());
        Ok(Self { sources, dialect: DialectName::Manual.dialect() })
    }
}

impl Origin {
    fn read(&self, file: &str) -> Result<Option<(PathBuf, Vec<u8>)>> {
        Ok(match self {
            Origin::BuiltIn(name) => GLSL
                .get_file(format!("{name}/{file}"))
                .map(|file| (file.path().to_owned(), file.contents().to_owned())),
            Origin::Folder(folder) => {
                let path = folder.join(file);
                match path.symlink_metadata() {
                    Err(error) if error.kind() == std::io::ErrorKind::NotFound => None,
                    _ => Some((path.clone(), text::read_bytes(&path, MAX_FILE_BYTES)?)),
                }
            }
        })
    }

    fn manifest(&self) -> Result<Manifest> {
        let parse =
            |(path, bytes): (PathBuf, Vec<u8>)| Manifest::parse(&path, &text::decode(&bytes));
        self.read(MANIFEST)?.map_or(Ok(Manifest::default()), parse)
    }

    fn sources(&self, role: Role) -> Result<Vec<Source>> {
        let mut sources = Vec::new();
        for (stage, extension) in STAGES {
            if let Some((path, bytes)) = self.read(&format!("{}.{extension}", role.name()))? {
                sources.push(Source {
                    path,
                    stage,
                    bytes: text::unicode_bytes(&bytes).into_owned(),
                });
            }
        }
        Ok(sources)
    }
}
