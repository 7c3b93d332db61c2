//! Finds the hollows of a voxelised model that a player could not walk out of.

use std::array::from_fn;
use std::collections::VecDeque;

use crate::voxels::math::Face;

/// The room that a player needs, in whole voxels.
const PLAYER_WIDTH: usize = 2;
const PLAYER_HEIGHT: usize = 6;

/// The x, y and z of a voxel in a [`PaddedGrid`].
type Voxel = [usize; 3];

#[derive(Clone, Copy, PartialEq)]
enum Label {
    Unknown,
    /// A player fits here, but it is not yet known whether they could get out.
    PlayerFits,
    Outside,
    Sealed,
}

/// A model's grid of voxels, with room for a player added on every side but the bottom.
struct PaddedGrid<'a> {
    /// The number of voxels along each edge of the model's own grid.
    model_side: usize,
    occupied_rows: &'a [u64],
    /// The number of voxels along each axis, padding included.
    size: [usize; 3],
    labels: Vec<Label>,
}

/// Returns a bit mask for each row of a model, in which bit z is set if that voxel is sealed in.
///
/// The model has `side` voxels along each edge. `occupied_rows` holds a mask of the voxels that its
/// surface passes through, for each x and then y. The result has the same order.
pub(super) fn find_sealed_voxels(side: usize, occupied_rows: &[u64]) -> Vec<u64> {
    let mut grid = PaddedGrid::new(side, occupied_rows);
    let places = grid.places_where_player_fits();
    for &place in &places {
        grid.set_label(place, Label::PlayerFits);
    }

    // The first place is in a corner of the padding, so it is outside the model.
    let corner = places[0];
    grid.set_label(corner, Label::Outside);
    grid.flood(VecDeque::from([corner]), Label::PlayerFits);

    // Any place that the flood from outside has not reached is sealed.
    for label in &mut grid.labels {
        if *label == Label::PlayerFits {
            *label = Label::Sealed;
        }
    }

    // Each empty voxel that is too cramped for a player takes the label of the nearest place.
    grid.flood(places, Label::Unknown);
    grid.sealed_rows()
}

impl<'a> PaddedGrid<'a> {
    fn new(model_side: usize, occupied_rows: &'a [u64]) -> Self {
        let width = model_side + 2 * PLAYER_WIDTH;
        let height = model_side + PLAYER_HEIGHT;
        let labels = vec![Label::Unknown; width * height * width];
        Self { model_side, occupied_rows, size: [width, height, width], labels }
    }

    fn index(&self, [x, y, z]: Voxel) -> usize {
        let [_, height, depth] = self.size;
        (x * height + y) * depth + z
    }

    fn label(&self, voxel: Voxel) -> Label {
        self.labels[self.index(voxel)]
    }

    fn set_label(&mut self, voxel: Voxel, label: Label) {
        let index = self.index(voxel);
        self.labels[index] = label;
    }

    /// Returns a mask of the occupied voxels in a row. All coordinates include the padding.
    fn occupied_row(&self, x: usize, y: usize) -> u128 {
        match x.checked_sub(PLAYER_WIDTH) {
            Some(model_x) if model_x < self.model_side && y < self.model_side => {
                // The shift moves the row past the padding at the low end of z.
                u128::from(self.occupied_rows[model_x * self.model_side + y]) << PLAYER_WIDTH
            }
            _ => 0,
        }
    }

    /// Returns whether `voxel` is inside the grid and free of the model's surface.
    fn is_empty(&self, voxel: Voxel) -> bool {
        let is_in_grid = (0..3).all(|axis| voxel[axis] < self.size[axis]);
        let [x, y, z] = voxel;
        is_in_grid && self.occupied_row(x, y) & (1 << z) == 0
    }

    /// Returns a voxel at waist height for each place in which a player fits.
    fn places_where_player_fits(&self) -> VecDeque<Voxel> {
        // The mask has one bit for each voxel that the player covers along z.
        let player_mask: u128 = (1 << PLAYER_WIDTH) - 1;
        let mut places = VecDeque::new();
        for x in 0..self.size[0] {
            for feet_y in 0..=self.model_side {
                let obstacles = self.obstacles_to_player(x, feet_y);
                for z in 0..self.size[2] {
                    if obstacles & (player_mask << z) == 0 {
                        places.push_back([x, feet_y + PLAYER_HEIGHT / 2, z]);
                    }
                }
            }
        }
        places
    }

    /// Returns the union of the masks of all rows that a player at `min_x` and `feet_y` overlaps.
    fn obstacles_to_player(&self, min_x: usize, feet_y: usize) -> u128 {
        let mut obstacles = 0;
        for x in min_x..min_x + PLAYER_WIDTH {
            for y in feet_y..feet_y + PLAYER_HEIGHT {
                obstacles |= self.occupied_row(x, y);
            }
        }
        obstacles
    }

    /// Spreads the labels of the voxels in `queue`, breadth first, over all connected empty voxels
    /// that have the label `replaced`.
    fn flood(&mut self, mut queue: VecDeque<Voxel>, replaced: Label) {
        while let Some(voxel) = queue.pop_front() {
            for step in Face::ALL.map(Face::offset) {
                // A step below 0 wraps round to a coordinate that is outside the grid.
                let next = from_fn(|axis| voxel[axis].wrapping_add_signed(step[axis] as isize));
                if self.is_empty(next) && self.label(next) == replaced {
                    self.set_label(next, self.label(voxel));
                    queue.push_back(next);
                }
            }
        }
    }

    /// Returns a mask of the sealed voxels for each row of the model, without the padding.
    fn sealed_rows(&self) -> Vec<u64> {
        let side = self.model_side;
        let mut rows = vec![0; side * side];
        for x in 0..side {
            for y in 0..side {
                for z in 0..side {
                    if self.label([x + PLAYER_WIDTH, y, z + PLAYER_WIDTH]) == Label::Sealed {
                        rows[x * side + y] |= 1 << z;
                    }
                }
            }
        }
        rows
    }
}
