//! Our mesher beside two peers, on one thread: `cargo bench --bench meshing`.
//!
//! Each starts from padded voxels in its own layout. Ours ends at finished vertices with ambient
//! occlusion and smooth light; the peers end at quads with neither. Ratios are to
//! binary-greedy-meshing at its best, which is with its masks kept from one meshing to the next.

use std::collections::BTreeSet;
use std::hint::black_box;
use std::path::PathBuf;
use std::time::Instant;

use binary_greedy_meshing as binary;
use block_mesh::ndshape::{ConstShape, ConstShape3u32};
use block_mesh::{
    GreedyQuadsBuffer, MergeVoxel, RIGHT_HANDED_Y_UP_CONFIG, Voxel, VoxelVisibility, greedy_quads,
};
use marcasite::{BlockId, ChunkMesh, Error, Mesher, PaddedChunk, Region};

const ROUNDS: usize = 15;
const SIZE: usize = 48;
const SEE_THROUGH: [u8; 5] = [BlockId::WATER.0, BlockId::GLASS.0, BlockId::LEAVES.0, 17, 19];
/// Plants and the like, which have no faces: the peers are given air for them.
const MODELS: [&str; 6] = ["tall_grass", "poppy", "buttercup", "torch", "signpost", "palm"];

type Shape = ConstShape3u32<50, 50, 50>;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Cell(u8);

impl Voxel for Cell {
    fn get_visibility(&self) -> VoxelVisibility {
        match self.0 {
            0 => VoxelVisibility::Empty,
            id if SEE_THROUGH.contains(&id) => VoxelVisibility::Translucent,
            _ => VoxelVisibility::Opaque,
        }
    }
}

impl MergeVoxel for Cell {
    type MergeValue = Self;

    fn merge_value(&self) -> Self {
        *self
    }
}

/// One chunk in each mesher's layout.
struct Input {
    position: [i32; 3],
    ours: PaddedChunk,
    binary: Vec<u16>,
    binary_masks: [Box<[u64]>; 2],
    block_mesh: Vec<Cell>,
}

impl Input {
    fn new(region: &Region, position: [i32; 3]) -> Self {
        let mut ours = PaddedChunk::default();
        region.gather(position, &mut ours);
        let models = MODELS.map(|name| region.blocks().id(name).expect("it is built in"));
        let id_at = |at: [u32; 3]| {
            ours.get(at.map(|at| at as i32 - 1))
                .filter(|(id, _)| !models.contains(id))
                .map_or(0, |(id, _)| id.0)
        };
        let block_mesh =
            (0..Shape::SIZE).map(|index| Cell(id_at(Shape::delinearize(index)))).collect();
        // Its order is z, then x, then y.
        let binary: Vec<_> = (0..Shape::SIZE)
            .map(Shape::delinearize)
            .map(|[z, x, y]| id_at([x, y, z]).into())
            .collect();
        let binary_masks = masks(&binary, &BTreeSet::from(SEE_THROUGH.map(u16::from)));
        Self { position, ours, binary, binary_masks, block_mesh }
    }
}

/// The opaque and the transparent mask that binary-greedy-meshing starts from.
fn masks(voxels: &[u16], see_through: &BTreeSet<u16>) -> [Box<[u64]>; 2] {
    [
        binary::compute_opaque_mask::<SIZE>(voxels, see_through),
        binary::compute_transparent_mask::<SIZE>(voxels, see_through),
    ]
}

/// Returns the quads it made.
type Contender<'a> = (&'a str, Box<dyn FnMut(&Input) -> usize + 'a>);

fn contenders(region: &Region) -> [Contender<'_>; 5] {
    let (mut mesher, mut mesh) = (Mesher::new(region.blocks()), ChunkMesh::default());
    let ours = move |input: &Input| {
        mesher.mesh(&input.ours, &mut mesh);
        mesh.quads().len()
    };
    let mut mesher = binary::Mesher::<SIZE>::new();
    let masks_kept = move |input: &Input| {
        let [opaque, transparent] = &input.binary_masks;
        mesher.clear();
        mesher.fast_mesh(&input.binary, opaque, transparent);
        mesher.quads.iter().map(Vec::len).sum()
    };
    let (mut mesher, see_through) =
        (binary::Mesher::<SIZE>::new(), BTreeSet::from(SEE_THROUGH.map(u16::from)));
    let masks_built = move |input: &Input| {
        let [opaque, transparent] = masks(&input.binary, &see_through);
        mesher.clear();
        mesher.fast_mesh(&input.binary, &opaque, &transparent);
        mesher.quads.iter().map(Vec::len).sum()
    };
    let mut buffer = GreedyQuadsBuffer::new(Shape::USIZE);
    let block_mesh = move |input: &Input| {
        greedy_quads(
            &input.block_mesh,
            &Shape {},
            [0; 3],
            [49; 3],
            &RIGHT_HANDED_Y_UP_CONFIG.faces,
            &mut buffer,
        );
        buffer.quads.num_quads()
    };
    let mut padded = PaddedChunk::default();
    let gather = move |input: &Input| {
        region.gather(input.position, black_box(&mut padded));
        0
    };
    [
        ("marcasite, with AO and light", Box::new(ours)),
        ("binary-greedy-meshing, masks kept", Box::new(masks_kept)),
        ("binary-greedy-meshing, masks built", Box::new(masks_built)),
        ("block-mesh greedy_quads", Box::new(block_mesh)),
        ("gathering marcasite's padding", Box::new(gather)),
    ]
}

/// Prints a table, and returns our time over binary-greedy-meshing's with its masks kept.
fn race(title: &str, region: &Region) -> f64 {
    let inputs: Vec<_> = region.chunks().map(|position| Input::new(region, position)).collect();
    let mut contenders = contenders(region);
    let mut results = [(); 5].map(|()| (Vec::new(), 0));
    // They take turns, so that a slow spell of the machine falls on all of them.
    for _ in 0..ROUNDS {
        for ((_, run), (times, quads)) in contenders.iter_mut().zip(&mut results) {
            let started = Instant::now();
            *quads = inputs.iter().map(|input| run(black_box(input))).sum();
            times.push(started.elapsed().as_secs_f64() * 1000.0 / inputs.len() as f64);
        }
    }
    let results = results.map(|(mut times, quads): (Vec<f64>, usize)| {
        (*times.select_nth_unstable_by(ROUNDS / 2, f64::total_cmp).1, quads)
    });
    println!("{title}: {} chunks, median of {ROUNDS} rounds", inputs.len());
    for ((name, _), (time, quads)) in contenders.iter().zip(results) {
        let quads = if quads == 0 { String::new() } else { format!("{quads:>9} quads") };
        println!("  {name:<40} {time:>7.3} ms a chunk {:>6.2}× {quads}", time / results[1].0);
    }
    results[0].0 / results[1].0
}

fn main() -> Result<(), Error> {
    let mut ratio = race("Generated terrain", &Region::generate("bench", 2)?);
    let shared = PathBuf::from(std::env::var_os("MARCASITE_SHARED").unwrap_or("../shared".into()));
    let valley = shared.join("pyrite-valley/world.db");
    if valley.exists() {
        ratio = race("Pyrite's valley", &Region::open(valley)?);
    } else {
        println!("Pyrite's valley: skipped, as there is no {}", valley.display());
    }
    println!("ratio_vs_binary_greedy={ratio:.3}");
    Ok(())
}
