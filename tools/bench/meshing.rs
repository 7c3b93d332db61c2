//! Times Marcasite's mesher beside three other crates, on one thread. Run it with
//! `cargo bench --bench meshing`.
//!
//! Each mesher starts from padded voxels in its own layout. Marcasite's ends with finished vertices
//! that have ambient occlusion and smooth light, while the others end with quads that have neither.
//!
//! The table's ratios are to binary-greedy-meshing at its best, which is when its masks are kept
//! from one meshing to the next. The last line's ratio is to the same crate when the masks are
//! built each time by its own helper functions, which are slow.

mod contenders;
mod input;

use std::hint::black_box;
use std::path::PathBuf;
use std::time::Instant;

use marcasite::{Error, PaddedChunk, Region};

use contenders::{BinaryGreedy, BlockMesh, BlockMeshBgm, Contender, Marcasite, Masks, Tally};
use input::Input;

const ROUNDS: usize = 15;

// These are the places of three contenders in the list that `entrants` returns.
const MARCASITE: usize = 0;
const MASKS_KEPT: usize = 1;
const MASKS_BUILT: usize = 2;

/// A mesher, and what has been measured of it.
struct Entrant {
    name: &'static str,
    mesher: Box<dyn Contender>,
    /// The sum of the mesher's output over all chunks.
    total: Tally,
    /// The milliseconds for each chunk, in each round.
    times: Vec<f64>,
}

impl Entrant {
    fn new(name: &'static str, mesher: impl Contender + 'static) -> Self {
        Self { name, mesher: Box::new(mesher), total: Tally::default(), times: Vec::new() }
    }
}

/// Marcasite's time, divided by that of binary-greedy-meshing in each of its two modes.
struct Ratios {
    masks_kept: f64,
    masks_built: f64,
}

fn main() -> Result<(), Error> {
    // The generated land reaches two chunks each way from the spawn point.
    let mut ratios = race("Generated terrain", &Region::generate("bench", 2)?);
    // Pyrite's valley is a large saved world, which is kept outside this repository.
    let shared = PathBuf::from(std::env::var_os("MARCASITE_SHARED").unwrap_or("../shared".into()));
    let valley = shared.join("pyrite-valley/world.db");
    if valley.exists() {
        ratios = race("Pyrite's valley", &Region::open(valley)?);
    } else {
        println!("Pyrite's valley: skipped, as there is no {}", valley.display());
        println!("The ratios below are for generated terrain.");
    }
    println!("ratio_vs_binary_greedy_masks_kept={:.3}", ratios.masks_kept);
    // Scripts may read this last line, so its name and its meaning must not change.
    println!("ratio_vs_binary_greedy={:.3}", ratios.masks_built);
    Ok(())
}

fn entrants(region: &Region) -> Vec<Entrant> {
    vec![
        Entrant::new("marcasite, with AO and light", Marcasite::new(region)),
        Entrant::new("binary-greedy-meshing, masks kept", BinaryGreedy::new(Masks::Kept)),
        Entrant::new("binary-greedy-meshing, masks built", BinaryGreedy::new(Masks::Built)),
        Entrant::new("block-mesh-bgm", BlockMeshBgm::new()),
        Entrant::new("block-mesh greedy_quads", BlockMesh::new()),
    ]
}

/// Times every mesher on every chunk of a region, and prints a table.
fn race(title: &str, region: &Region) -> Ratios {
    let inputs: Vec<_> = region.chunks().map(|position| Input::new(region, position)).collect();
    let mut entrants = entrants(region);
    for input in &inputs {
        tally_and_compare(&mut entrants, input);
    }

    // The meshers take turns, so that a slow spell of the machine falls on all of them.
    let mut gather_times = Vec::new();
    let mut padded = PaddedChunk::default();
    for _ in 0..ROUNDS {
        for entrant in &mut entrants {
            let time = milliseconds_per_chunk(&inputs, |input| entrant.mesher.mesh(input));
            entrant.times.push(time);
        }
        let gather = |input: &Input| region.gather(input.position, black_box(&mut padded));
        gather_times.push(milliseconds_per_chunk(&inputs, gather));
    }

    let baseline = median(&entrants[MASKS_KEPT].times);
    println!("{title}: {} chunks, median of {ROUNDS} rounds", inputs.len());
    for entrant in &entrants {
        let timing = format_timing(entrant.name, median(&entrant.times), baseline);
        let Tally { quads, faces } = entrant.total;
        println!("{timing} {quads:>8} quads {faces:>8} faces");
    }
    println!("{}", format_timing("gathering marcasite's padding", median(&gather_times), baseline));

    let marcasite_time = median(&entrants[MARCASITE].times);
    Ratios {
        masks_kept: marcasite_time / baseline,
        masks_built: marcasite_time / median(&entrants[MASKS_BUILT].times),
    }
}

/// Meshes one chunk with each mesher, and adds to its total. Panics unless they all cover the same
/// area, since the race would otherwise be unfair.
fn tally_and_compare(entrants: &mut [Entrant], input: &Input) {
    for entrant in entrants.iter_mut() {
        entrant.mesher.mesh(input);
    }
    let expected_faces = entrants[MARCASITE].mesher.tally().faces;
    for entrant in entrants {
        let tally = entrant.mesher.tally();
        let faces = tally.faces + entrant.mesher.faces_left_out(input);
        assert_eq!(faces, expected_faces, "{}, in chunk {:?}", entrant.name, input.position);
        entrant.total.quads += tally.quads;
        entrant.total.faces += tally.faces;
    }
}

fn milliseconds_per_chunk(inputs: &[Input], mut run: impl FnMut(&Input)) -> f64 {
    let started = Instant::now();
    for input in inputs {
        run(black_box(input));
    }
    started.elapsed().as_secs_f64() * 1000.0 / inputs.len() as f64
}

fn median(times: &[f64]) -> f64 {
    let mut sorted = times.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted[sorted.len() / 2]
}

fn format_timing(name: &str, time: f64, baseline: f64) -> String {
    format!("  {name:<36} {time:>6.3} ms a chunk {:>6.2}×", time / baseline)
}
