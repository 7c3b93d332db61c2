//! Our mesher beside three peers, on one thread: `cargo bench --bench meshing`.
//!
//! Each starts from padded voxels in its own layout. Ours ends at finished vertices with ambient
//! occlusion and smooth light; the peers end at quads with neither. The table's ratios are to
//! binary-greedy-meshing at its best, which is with its masks kept from one meshing to the next.
//! The last line's is to it with masks built by its own helper functions, which are slow.

use std::collections::BTreeSet;
use std::hint::black_box;
use std::path::PathBuf;
use std::time::Instant;

use binary_greedy_meshing as binary;
use block_mesh::ndshape::{ConstShape, ConstShape3u32};
use block_mesh::{
    GreedyQuadsBuffer, MergeVoxel, QuadBuffer, RIGHT_HANDED_Y_UP_CONFIG, Voxel, VoxelVisibility,
    greedy_quads,
};
use block_mesh_bgm::{BinaryGreedyQuadsBuffer, binary_greedy_quads};
use marcasite::{BlockId, ChunkMesh, Error, Face, Mesher, PaddedChunk, Region};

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

/// The quads that a mesher made, and the 1×1 faces that they cover.
type Tally = [usize; 2];

/// Meshes a chunk. Counting is not part of the race, so it tallies only if asked to.
type Contender<'a> = (&'a str, Box<dyn FnMut(&Input, bool) -> Tally + 'a>);

fn tally(is_wanted: bool, areas: impl Iterator<Item = usize>) -> Tally {
    let areas = areas.take(if is_wanted { usize::MAX } else { 0 });
    areas.fold([0; 2], |[quads, faces], area| [quads + 1, faces + area])
}

fn our_areas(mesh: &ChunkMesh) -> impl Iterator<Item = usize> {
    mesh.quads().iter().map(|quad| {
        let (one, opposite) = (quad[0].position(), quad[2].position());
        (0..3).map(|axis| usize::from(one[axis].abs_diff(opposite[axis]).max(1))).product()
    })
}

fn binary_areas(mesher: &binary::Mesher<SIZE>) -> impl Iterator<Item = usize> {
    mesher.quads.iter().flatten().map(|quad| (quad.width() * quad.height()) as usize)
}

fn block_mesh_areas(quads: &QuadBuffer) -> impl Iterator<Item = usize> {
    quads.groups.iter().flatten().map(|quad| (quad.width * quad.height) as usize)
}

/// Ours is first, and then binary-greedy-meshing with its masks kept and with them built.
fn contenders(region: &Region) -> [Contender<'_>; 5] {
    let (mut mesher, mut mesh) = (Mesher::new(region.blocks()), ChunkMesh::default());
    let ours = move |input: &Input, counts| {
        mesher.mesh(&input.ours, &mut mesh);
        tally(counts, our_areas(black_box(&mesh)))
    };
    let mut mesher = binary::Mesher::<SIZE>::new();
    let masks_kept = move |input: &Input, counts| {
        let [opaque, transparent] = &input.binary_masks;
        mesher.clear();
        mesher.fast_mesh(&input.binary, opaque, transparent);
        tally(counts, binary_areas(black_box(&mesher)))
    };
    let (mut mesher, see_through) =
        (binary::Mesher::<SIZE>::new(), BTreeSet::from(SEE_THROUGH.map(u16::from)));
    let masks_built = move |input: &Input, counts| {
        let [opaque, transparent] = masks(&input.binary, &see_through);
        mesher.clear();
        mesher.fast_mesh(&input.binary, &opaque, &transparent);
        tally(counts, binary_areas(black_box(&mesher)))
    };
    let faces = &RIGHT_HANDED_Y_UP_CONFIG.faces;
    let mut buffer = BinaryGreedyQuadsBuffer::new();
    let bgm = move |input: &Input, counts| {
        binary_greedy_quads(&input.block_mesh, &Shape {}, [0; 3], [49; 3], faces, &mut buffer);
        tally(counts, block_mesh_areas(black_box(&buffer.quads)))
    };
    let mut buffer = GreedyQuadsBuffer::new(Shape::USIZE);
    let block_mesh = move |input: &Input, counts| {
        greedy_quads(&input.block_mesh, &Shape {}, [0; 3], [49; 3], faces, &mut buffer);
        tally(counts, block_mesh_areas(black_box(&buffer.quads)))
    };
    [
        ("marcasite, with AO and light", Box::new(ours)),
        ("binary-greedy-meshing, masks kept", Box::new(masks_kept)),
        ("binary-greedy-meshing, masks built", Box::new(masks_built)),
        ("block-mesh-bgm", Box::new(bgm)),
        ("block-mesh greedy_quads", Box::new(block_mesh)),
    ]
}

/// The faces between two different see-through blocks, such as leaves and water. The block-mesh
/// crates never make those.
fn faces_between_see_through(input: &Input) -> usize {
    let id_at = |at: [u32; 3]| input.block_mesh[Shape::linearize(at) as usize].0;
    let inside = (0..Shape::SIZE).map(Shape::delinearize);
    let inside = inside.filter(|at| at.iter().all(|at| (1..=SIZE as u32).contains(at)));
    let faces_of = |at: [u32; 3]| {
        let beside =
            |face: &Face| std::array::from_fn(|i| at[i].wrapping_add_signed(face.offset()[i]));
        let differs = |&id: &u8| id != id_at(at) && SEE_THROUGH.contains(&id);
        Face::ALL.iter().map(beside).map(id_at).filter(differs).count()
    };
    inside.filter(|&at| SEE_THROUGH.contains(&id_at(at))).map(faces_of).sum()
}

/// Each contender's quads and faces. Panics unless all cover the same area in every chunk.
fn check_areas(contenders: &mut [Contender; 5], inputs: &[Input]) -> [Tally; 5] {
    let mut totals = [[0; 2]; 5];
    for input in inputs {
        let tallies = contenders.each_mut().map(|(_, run)| run(input, true));
        let between = faces_between_see_through(input);
        for (index, [quads, faces]) in tallies.into_iter().enumerate() {
            let name = contenders[index].0;
            let left_out = if name.starts_with("block-mesh") { between } else { 0 };
            assert_eq!(faces + left_out, tallies[0][1], "{name}, in chunk {:?}", input.position);
            totals[index] = [totals[index][0] + quads, totals[index][1] + faces];
        }
    }
    totals
}

/// Prints a table, and returns our time over binary-greedy-meshing's: masks kept, and masks built.
fn race(title: &str, region: &Region) -> [f64; 2] {
    let inputs: Vec<_> = region.chunks().map(|position| Input::new(region, position)).collect();
    let mut contenders = contenders(region);
    let tallies = check_areas(&mut contenders, &inputs);
    let time = |run: &mut dyn FnMut(&Input)| {
        let started = Instant::now();
        inputs.iter().for_each(|input| run(black_box(input)));
        started.elapsed().as_secs_f64() * 1000.0 / inputs.len() as f64
    };
    let (mut times, mut gathering) = ([(); 5].map(|()| Vec::new()), Vec::new());
    let mut padded = PaddedChunk::default();
    // They take turns, so that a slow spell of the machine falls on all of them.
    for _ in 0..ROUNDS {
        for ((_, run), times) in contenders.iter_mut().zip(&mut times) {
            times.push(time(&mut |input| _ = run(input, false)));
        }
        gathering.push(time(&mut |input| region.gather(input.position, black_box(&mut padded))));
    }
    let median = |mut times: Vec<f64>| *times.select_nth_unstable_by(ROUNDS / 2, f64::total_cmp).1;
    let times = times.map(median);
    let row = |name: &str, time: f64| {
        format!("  {name:<36} {time:>6.3} ms a chunk {:>6.2}×", time / times[1])
    };
    println!("{title}: {} chunks, median of {ROUNDS} rounds", inputs.len());
    for (((name, _), time), [quads, faces]) in contenders.iter().zip(times).zip(tallies) {
        println!("{} {quads:>8} quads {faces:>8} faces", row(name, time));
    }
    println!("{}", row("gathering marcasite's padding", median(gathering)));
    [times[0] / times[1], times[0] / times[2]]
}

fn main() -> Result<(), Error> {
    let mut ratios = race("Generated terrain", &Region::generate("bench", 2)?);
    let shared = PathBuf::from(std::env::var_os("MARCASITE_SHARED").unwrap_or("../shared".into()));
    let valley = shared.join("pyrite-valley/world.db");
    if valley.exists() {
        ratios = race("Pyrite's valley", &Region::open(valley)?);
    } else {
        println!("Pyrite's valley: skipped, as there is no {}", valley.display());
        println!("The ratios below are for generated terrain.");
    }
    println!("ratio_vs_binary_greedy_masks_kept={:.3}", ratios[0]);
    // As it always has, the last line takes the peer with its masks built.
    println!("ratio_vs_binary_greedy={:.3}", ratios[1]);
    Ok(())
}
