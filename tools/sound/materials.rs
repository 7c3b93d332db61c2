//! Steps, landings, and digging, breaking and placing blocks, for each material.

use fastrand::Rng;

use crate::signal::Signal;
use crate::sources::{about, grains, knock, puff, thud, within};
use crate::take::{Take, takes};

/// A contact has four layers. The first number of each is its peak.
struct Material {
    name: &'static str,
    /// The ground giving way: its pitch.
    thud: (f64, f64),
    /// The block ringing: its lowest mode, the ratio from one to the next, and their decay.
    ring: (f64, f64, f64, f64),
    /// Loose bits: their band, how many there are, and for how many cycles each rings.
    grit: (f64, [f64; 2], f64, f64),
    /// Rubbing: its band.
    rub: (f64, [f64; 2]),
    /// Seconds that it takes to yield.
    give: f64,
}

const SILENT: (f64, f64, f64, f64) = (0.0, 200.0, 2.0, 0.001);

#[rustfmt::skip]
const MATERIALS: [Material; 10] = [
    Material { name: "stone", thud: (0.45, 115.0), ring: (1.0, 380.0, 1.2, 0.011), grit: (0.22, [900.0, 4500.0], 40.0, 1.5), rub: (0.3, [400.0, 2200.0]), give: 0.06 },
    Material { name: "wood", thud: (0.4, 95.0), ring: (1.0, 175.0, 1.36, 0.034), grit: (0.1, [600.0, 2600.0], 14.0, 2.5), rub: (0.16, [300.0, 1500.0]), give: 0.05 },
    Material { name: "soil", thud: (1.0, 90.0), ring: SILENT, grit: (0.45, [300.0, 1700.0], 90.0, 0.9), rub: (0.4, [160.0, 800.0]), give: 0.11 },
    Material { name: "grass", thud: (0.4, 90.0), ring: SILENT, grit: (0.5, [900.0, 6000.0], 220.0, 0.6), rub: (0.3, [450.0, 2400.0]), give: 0.17 },
    Material { name: "sand", thud: (0.4, 80.0), ring: SILENT, grit: (0.25, [700.0, 5000.0], 700.0, 0.5), rub: (0.5, [350.0, 1700.0]), give: 0.2 },
    Material { name: "gravel", thud: (0.55, 95.0), ring: SILENT, grit: (1.0, [480.0, 3200.0], 130.0, 2.6), rub: (0.2, [300.0, 1600.0]), give: 0.18 },
    Material { name: "snow", thud: (0.5, 75.0), ring: SILENT, grit: (0.9, [330.0, 1500.0], 260.0, 1.6), rub: (0.16, [700.0, 3000.0]), give: 0.22 },
    Material { name: "leaves", thud: (0.3, 100.0), ring: SILENT, grit: (0.7, [600.0, 6000.0], 150.0, 0.8), rub: (0.4, [500.0, 2300.0]), give: 0.26 },
    Material { name: "glass", thud: (0.5, 130.0), ring: (1.0, 690.0, 1.58, 0.026), grit: (0.08, [1500.0, 7000.0], 8.0, 8.0), rub: (0.12, [500.0, 2200.0]), give: 0.04 },
    Material { name: "cloth", thud: (1.0, 85.0), ring: SILENT, grit: (0.05, [800.0, 3500.0], 200.0, 0.5), rub: (0.5, [180.0, 850.0]), give: 0.15 },
];

pub fn all() -> Vec<Take> {
    let of = |material: &Material| {
        let name = |what| format!("{what}_{}", material.name);
        [
            takes(&name("step"), 4, -31.0, |rng| material.step(rng)),
            takes(&name("land"), 2, -26.0, |rng| material.land(rng)),
            takes(&name("dig"), 3, -28.0, |rng| material.dig(rng)),
            takes(&name("break"), 2, -24.0, |rng| material.shatter(rng)),
            takes(&name("place"), 2, -26.0, |rng| material.place(rng)),
        ]
    };
    MATERIALS.iter().flat_map(of).flatten().collect()
}

impl Material {
    /// `pitch` and `length` scale the material's own, and `weight` its thud.
    fn contact(&self, rng: &mut Rng, pitch: f64, length: f64, weight: f64) -> Signal {
        let Self { thud: low, ring, grit, rub, .. } = *self;
        let (pitch, give) = (about(rng, pitch, 0.07), about(rng, self.give * length, 0.15));
        let scaled = |band: [f64; 2]| band.map(|hertz| hertz * pitch);
        let modes = (9.0_f64.ln() / ring.2.ln()) as i32;
        Signal::default()
            .with(0.0, low.0 * weight, thud(rng, low.1 * pitch, 0.016 + 0.006 * weight))
            .with(0.0, ring.0, knock(rng, ring.1 * pitch, ring.2, modes, ring.3))
            .with(0.002, grit.0, grains(rng, scaled(grit.1), grit.2 * length, give, grit.3))
            .with(0.0, rub.0, puff(rng, scaled(rub.1), 0.12 * give, 0.25 * give))
    }

    /// The heel, and then the ball of the foot.
    fn step(&self, rng: &mut Rng) -> Signal {
        let (delay, toe) = (within(rng, 0.05, 0.085), within(rng, 0.3, 0.5));
        Signal::default()
            .with(0.0, 1.0, self.contact(rng, 0.95, 0.9, 1.0))
            .with(delay, toe, self.contact(rng, 1.1, 0.8, 0.4))
            .low_pass(5000.0)
    }

    fn land(&self, rng: &mut Rng) -> Signal {
        Signal::default()
            .with(0.0, 1.0, self.contact(rng, 0.8, 1.3, 1.8))
            .with(within(rng, 0.018, 0.035), 0.7, self.contact(rng, 0.9, 1.1, 1.4))
            .with(0.03, 0.1, puff(rng, [250.0, 1200.0], 0.03, 0.04))
    }

    fn dig(&self, rng: &mut Rng) -> Signal {
        let chips = grains(rng, self.grit.1, 6.0 + self.grit.2 / 8.0, 0.15, self.grit.3);
        Signal::default().with(0.0, 1.0, self.contact(rng, 1.2, 0.75, 0.7)).with(0.04, 0.13, chips)
    }

    fn place(&self, rng: &mut Rng) -> Signal {
        Signal::default().with(0.0, 1.0, self.contact(rng, 0.85, 0.6, 1.1)).with(
            within(rng, 0.03, 0.045),
            0.22,
            self.contact(rng, 1.0, 0.5, 0.5),
        )
    }

    /// A crack, and then ever smaller pieces falling.
    fn shatter(&self, rng: &mut Rng) -> Signal {
        let Self { grit, ring, .. } = *self;
        let rubble = grains(rng, grit.1.map(|it| it * 0.7), 60.0 + grit.2, 0.38, grit.3 * 1.5);
        let mut heap = Signal::default()
            .with(0.0, 1.0, self.contact(rng, 0.85, 1.5, 1.1))
            .with(0.005, 0.55, rubble);
        for piece in 0..if ring.0 > 0.0 { 9 } else { 3 } {
            let along = (f64::from(piece) + rng.f64()) / 9.0;
            let pitch = within(rng, 0.9, 1.3) + 0.7 * along;
            let fall = self.contact(rng, pitch, 0.6, 0.4 * (1.0 - along));
            heap = heap.with(0.02 + 0.33 * along, 0.65 * (-2.4 * along).exp(), fall);
        }
        heap
    }
}
