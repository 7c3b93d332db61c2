//! The sounds of stepping and landing on each material, and of digging, breaking and placing it.

use fastrand::Rng;

use crate::random::{roughly, uniform};
use crate::signal::{Band, Signal, band};
use crate::sources::{Body, Grains, crunch, knock, puff, thud};
use crate::take::{Take, takes};

/// The sound of touching a material, which has four layers. Each layer has a peak of its own.
struct Material {
    name: &'static str,
    thud: Thud,
    ring: Ring,
    grit_peak: f64,
    /// The loose pieces on the surface.
    grit: Grains,
    rub: Rub,
    /// The time that the material takes to give way.
    yield_seconds: f64,
}

/// The low sound of the ground giving way.
struct Thud {
    peak: f64,
    frequency: f64,
}

/// The ringing of a hard block. [`Body`] describes the fields other than the peak.
struct Ring {
    peak: f64,
    frequency: f64,
    spacing: f64,
    decay: f64,
}

/// The noise of two surfaces rubbing.
struct Rub {
    peak: f64,
    band: Band,
}

/// A soft material's ring is silent. It is still synthesised, so these values affect the random
/// numbers that the later layers get.
const NO_RING: Ring = Ring { peak: 0.0, frequency: 200.0, spacing: 2.0, decay: 0.001 };

const MATERIALS: [Material; 10] = [
    Material {
        name: "stone",
        thud: Thud { peak: 0.45, frequency: 115.0 },
        ring: Ring { peak: 1.0, frequency: 380.0, spacing: 1.2, decay: 0.011 },
        grit_peak: 0.22,
        grit: Grains { band: band(900.0, 4500.0), count: 40.0, cycles: 1.5 },
        rub: Rub { peak: 0.3, band: band(400.0, 2200.0) },
        yield_seconds: 0.06,
    },
    Material {
        name: "wood",
        thud: Thud { peak: 0.4, frequency: 95.0 },
        ring: Ring { peak: 1.0, frequency: 175.0, spacing: 1.36, decay: 0.034 },
        grit_peak: 0.1,
        grit: Grains { band: band(600.0, 2600.0), count: 14.0, cycles: 2.5 },
        rub: Rub { peak: 0.16, band: band(300.0, 1500.0) },
        yield_seconds: 0.05,
    },
    Material {
        name: "soil",
        thud: Thud { peak: 1.0, frequency: 90.0 },
        ring: NO_RING,
        grit_peak: 0.45,
        grit: Grains { band: band(300.0, 1700.0), count: 90.0, cycles: 0.9 },
        rub: Rub { peak: 0.4, band: band(160.0, 800.0) },
        yield_seconds: 0.11,
    },
    Material {
        name: "grass",
        thud: Thud { peak: 0.4, frequency: 90.0 },
        ring: NO_RING,
        grit_peak: 0.5,
        grit: Grains { band: band(900.0, 6000.0), count: 220.0, cycles: 0.6 },
        rub: Rub { peak: 0.3, band: band(450.0, 2400.0) },
        yield_seconds: 0.17,
    },
    Material {
        name: "sand",
        thud: Thud { peak: 0.4, frequency: 80.0 },
        ring: NO_RING,
        grit_peak: 0.25,
        grit: Grains { band: band(700.0, 5000.0), count: 700.0, cycles: 0.5 },
        rub: Rub { peak: 0.5, band: band(350.0, 1700.0) },
        yield_seconds: 0.2,
    },
    Material {
        name: "gravel",
        thud: Thud { peak: 0.55, frequency: 95.0 },
        ring: NO_RING,
        grit_peak: 1.0,
        grit: Grains { band: band(480.0, 3200.0), count: 130.0, cycles: 2.6 },
        rub: Rub { peak: 0.2, band: band(300.0, 1600.0) },
        yield_seconds: 0.18,
    },
    Material {
        name: "snow",
        thud: Thud { peak: 0.5, frequency: 75.0 },
        ring: NO_RING,
        grit_peak: 0.9,
        grit: Grains { band: band(330.0, 1500.0), count: 260.0, cycles: 1.6 },
        rub: Rub { peak: 0.16, band: band(700.0, 3000.0) },
        yield_seconds: 0.22,
    },
    Material {
        name: "leaves",
        thud: Thud { peak: 0.3, frequency: 100.0 },
        ring: NO_RING,
        grit_peak: 0.7,
        grit: Grains { band: band(600.0, 6000.0), count: 150.0, cycles: 0.8 },
        rub: Rub { peak: 0.4, band: band(500.0, 2300.0) },
        yield_seconds: 0.26,
    },
    Material {
        name: "glass",
        thud: Thud { peak: 0.5, frequency: 130.0 },
        ring: Ring { peak: 1.0, frequency: 690.0, spacing: 1.58, decay: 0.026 },
        grit_peak: 0.08,
        grit: Grains { band: band(1500.0, 7000.0), count: 8.0, cycles: 8.0 },
        rub: Rub { peak: 0.12, band: band(500.0, 2200.0) },
        yield_seconds: 0.04,
    },
    Material {
        name: "cloth",
        thud: Thud { peak: 1.0, frequency: 85.0 },
        ring: NO_RING,
        grit_peak: 0.05,
        grit: Grains { band: band(800.0, 3500.0), count: 200.0, cycles: 0.5 },
        rub: Rub { peak: 0.5, band: band(180.0, 850.0) },
        yield_seconds: 0.15,
    },
];

pub fn all() -> Vec<Take> {
    let mut all_takes = Vec::new();
    for material in &MATERIALS {
        let name = material.name;
        // The two numbers in each row are the number of takes and the loudness in decibels.
        all_takes.extend(takes(&format!("step_{name}"), 4, -31.0, |rng| material.step(rng)));
        all_takes.extend(takes(&format!("land_{name}"), 2, -26.0, |rng| material.land(rng)));
        all_takes.extend(takes(&format!("dig_{name}"), 3, -28.0, |rng| material.dig(rng)));
        all_takes.extend(takes(&format!("break_{name}"), 2, -24.0, |rng| material.shatter(rng)));
        all_takes.extend(takes(&format!("place_{name}"), 2, -26.0, |rng| material.place(rng)));
    }
    all_takes
}

/// One way of touching a material. Each field is a factor, for which 1 changes nothing.
struct Touch {
    /// The factor for every frequency.
    pitch: f64,
    /// The factor for the time that the material takes to give way.
    length: f64,
    /// The factor for the thud's peak. A heavier thud also lasts longer.
    weight: f64,
}

impl Material {
    /// Makes the sound of one touch, with all four layers.
    fn contact(&self, rng: &mut Rng, touch: Touch) -> Signal {
        let pitch = roughly(rng, touch.pitch, 0.07);
        let seconds = roughly(rng, self.yield_seconds * touch.length, 0.15);

        let thud = thud(rng, self.thud.frequency * pitch, 0.016 + 0.006 * touch.weight);
        // Each mode is `spacing` times as high as the one below. The ratio of logarithms is
        // therefore the number of modes that fit below nine times the lowest frequency.
        let block = Body {
            frequency: self.ring.frequency * pitch,
            spacing: self.ring.spacing,
            modes: (9.0_f64.ln() / self.ring.spacing.ln()) as i32,
            decay: self.ring.decay,
        };
        let ring = knock(rng, block);
        let grains = Grains {
            band: self.grit.band.scaled(pitch),
            count: self.grit.count * touch.length,
            cycles: self.grit.cycles,
        };
        let grit = crunch(rng, grains, seconds);
        let rub = puff(rng, self.rub.band.scaled(pitch), 0.12 * seconds, 0.25 * seconds);

        let mut sound = Signal::default();
        sound.layer(0.0, self.thud.peak * touch.weight, &thud);
        sound.layer(0.0, self.ring.peak, &ring);
        sound.layer(0.002, self.grit_peak, &grit);
        sound.layer(0.0, self.rub.peak, &rub);
        sound
    }

    /// Makes a footstep, in which the heel lands before the toe.
    fn step(&self, rng: &mut Rng) -> Signal {
        let toe_start = uniform(rng, 0.05, 0.085);
        let toe_peak = uniform(rng, 0.3, 0.5);
        let heel = self.contact(rng, Touch { pitch: 0.95, length: 0.9, weight: 1.0 });
        let toe = self.contact(rng, Touch { pitch: 1.1, length: 0.8, weight: 0.4 });

        let mut sound = Signal::default();
        sound.layer(0.0, 1.0, &heel);
        sound.layer(toe_start, toe_peak, &toe);
        sound.low_pass(5000.0)
    }

    /// Makes the landing of two feet, with a rustle of clothes.
    fn land(&self, rng: &mut Rng) -> Signal {
        let first_foot = self.contact(rng, Touch { pitch: 0.8, length: 1.3, weight: 1.8 });
        let second_start = uniform(rng, 0.018, 0.035);
        let second_foot = self.contact(rng, Touch { pitch: 0.9, length: 1.1, weight: 1.4 });
        let rustle = puff(rng, band(250.0, 1200.0), 0.03, 0.04);

        let mut sound = Signal::default();
        sound.layer(0.0, 1.0, &first_foot);
        sound.layer(second_start, 0.7, &second_foot);
        sound.layer(0.03, 0.1, &rustle);
        sound
    }

    /// Makes one blow of a tool, from which a few chips fly.
    fn dig(&self, rng: &mut Rng) -> Signal {
        let chips = crunch(rng, Grains { count: 6.0 + self.grit.count / 8.0, ..self.grit }, 0.15);
        let blow = self.contact(rng, Touch { pitch: 1.2, length: 0.75, weight: 0.7 });

        let mut sound = Signal::default();
        sound.layer(0.0, 1.0, &blow);
        sound.layer(0.04, 0.13, &chips);
        sound
    }

    /// Makes the sound of a block that is set down, and then settles.
    fn place(&self, rng: &mut Rng) -> Signal {
        let set_down = self.contact(rng, Touch { pitch: 0.85, length: 0.6, weight: 1.1 });
        let settle_start = uniform(rng, 0.03, 0.045);
        let settle = self.contact(rng, Touch { pitch: 1.0, length: 0.5, weight: 0.5 });

        let mut sound = Signal::default();
        sound.layer(0.0, 1.0, &set_down);
        sound.layer(settle_start, 0.22, &settle);
        sound
    }

    /// Makes a crack, after which ever smaller pieces fall.
    fn shatter(&self, rng: &mut Rng) -> Signal {
        const MOST_PIECES: i32 = 9;
        let coarse_grit = Grains {
            band: self.grit.band.scaled(0.7),
            count: 60.0 + self.grit.count,
            cycles: self.grit.cycles * 1.5,
        };
        let rubble = crunch(rng, coarse_grit, 0.38);
        let crack = self.contact(rng, Touch { pitch: 0.85, length: 1.5, weight: 1.1 });

        let mut sound = Signal::default();
        sound.layer(0.0, 1.0, &crack);
        sound.layer(0.005, 0.55, &rubble);

        let is_hard = self.ring.peak > 0.0;
        let piece_count = if is_hard { MOST_PIECES } else { 3 };
        for piece in 0..piece_count {
            // Each piece falls at a random moment of its own slot. Later ones are higher and
            // fainter.
            let progress = (f64::from(piece) + rng.f64()) / f64::from(MOST_PIECES);
            let pitch = uniform(rng, 0.9, 1.3) + 0.7 * progress;
            let weight = 0.4 * (1.0 - progress);
            let fall = self.contact(rng, Touch { pitch, length: 0.6, weight });
            sound.layer(0.02 + 0.33 * progress, 0.65 * (-2.4 * progress).exp(), &fall);
        }
        sound
    }
}
