//! The classes, container types and scenario cuts on which the ideas are compared.

use crate::design::{Class, Design, GRAIN, Idea, Kind, NUDGE, TOLERANCE, at_most};

/// The boundaries of the large classes.
const LARGE: &[f64] = &[
    0.3334, 0.335, 0.338, 0.342, 0.346, 0.35, 0.355, 0.36, 0.367, 0.375, 0.385, 0.4, 0.4125, 0.43,
    0.46, 0.5,
];
/// The boundaries of small classes, besides each 1/k.
const SMALL: &[f64] = &[0.105, 0.118, 0.133, 0.146, 0.15, 0.157, 0.18, 0.22, 0.265, 0.28, 0.3];
/// The boundaries of the reserve classes and of the steps.
const HUGE: &[f64] = &[0.5, 0.52, 0.54, 0.55, 0.562, 0.58, 0.601, 0.63, 0.66];
/// A small or tiny class has the fullest container within each of these volumes.
const VOLUMES: &[f64] = &[0.25, 0.28, 0.29, 0.3, 0.316, 1.0 / 3.0, 0.4, 0.44, 0.47, 0.495, 1.0];
/// Cuts besides those that the boundaries and the volumes give.
const CUTS: &[f64] = &[2.0 / 7.0, 0.45, 0.49];

/// The search starts with this share in the type nearest to this volume, and the rest in the last.
const FIRST_NEGATIVE: (f64, f64) = (0.13, 0.29);
const FIRST_RESERVE: f64 = 0.2;

/// How fine the small classes are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    /// The tiny class ends at 1 over this.
    pub smallest: u32,
    /// Each small class above 1/9 is split into so many.
    pub parts: u32,
}

impl Grid {
    pub const COARSE: Self = Self { smallest: 43, parts: 1 };
    pub const FINE: Self = Self { smallest: 86, parts: 2 };

    /// The design with untuned shares.
    pub fn design(self, idea: Option<Idea>, has_reserves: bool) -> Design {
        let mut design = Design { idea, huge: HUGE.to_vec(), cuts: cuts(), ..Design::default() };
        for ends in self.boundaries().windows(2) {
            let mut class = Class::new(ends[0], ends[1], Vec::new());
            class.modes[0].kinds = kinds(&class, &mut design);
            if idea == Some(Idea::TwoStates) {
                class.eager = kinds(&class, &mut design);
            }
            design.classes.push(class);
        }
        if has_reserves {
            HUGE[1..].iter().for_each(|_| design.reserve(FIRST_RESERVE));
        }
        design
    }

    fn boundaries(self) -> Vec<f64> {
        let harmonic = (3..=self.smallest).map(|k| 1.0 / f64::from(k));
        let small = sorted(harmonic.chain(SMALL.iter().copied()));
        let splits = small.windows(2).filter(|ends| at_most(1.0 / 9.0, ends[0])).flat_map(|ends| {
            let width = (ends[1] - ends[0]) / f64::from(self.parts);
            (1..self.parts).map(move |part| ends[0] + width * f64::from(part))
        });
        sorted(small.iter().chain(LARGE).copied().chain(splits).chain([0.0]))
    }
}

fn cuts() -> Vec<f64> {
    let large = LARGE.iter().chain(&[1.0 / 3.0]).flat_map(|&size| [size, 1.0 - 2.0 * size]);
    let huge = HUGE.iter().map(|size| 1.0 - size);
    sorted(large.chain(huge).chain(VOLUMES.iter().chain(CUTS).copied()).filter(|&cut| cut <= 0.5))
}

fn sorted(sizes: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut sizes: Vec<_> = sizes.collect();
    sizes.sort_by(f64::total_cmp);
    sizes.dedup_by(|above, below| at_most(*above, *below));
    sizes
}

/// The kinds of one vector of shares, which are added to the design.
fn kinds(class: &Class, design: &mut Design) -> Vec<Kind> {
    let rooms = if class.is_large() { &[class.upper, 2.0 * class.upper] } else { VOLUMES };
    let amounts = sorted(rooms.iter().filter_map(|&room| amount(class, room)));
    let mut kinds = Vec::new();
    for holds in amounts {
        let volume = volume(class, holds, design.idea);
        kinds.push(Kind { volume, holds, slot: None, share: design.share(0.0) });
    }
    let (share, near) = FIRST_NEGATIVE;
    let distance = |kind: &&Kind| (kind.volume - near).abs();
    let nearest = kinds.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
    for (kind, share) in [(nearest, share), (kinds.last(), 1.0 - share)] {
        design.shares[kind.expect("each class fits a bin").share] += share;
    }
    if let Some(Idea::Slots { rooms }) = design.idea {
        for (slot, room) in rooms.into_iter().enumerate() {
            let (volume, slot) = (rooms[0] + rooms[1], Some(slot));
            let kind = |holds| Kind { volume, holds, slot, share: design.share(0.0) };
            kinds.extend(amount(class, room).map(kind));
        }
    }
    kinds
}

/// The items or the load that this room is sure to take, if any.
fn amount(class: &Class, room: f64) -> Option<f64> {
    let items = ((room + TOLERANCE) / class.upper).floor();
    let amount = if class.is_tiny() { room - class.upper } else { items };
    (amount > 0.0).then_some(amount)
}

fn volume(class: &Class, holds: f64, idea: Option<Idea>) -> f64 {
    let is_exact = idea == Some(Idea::ExactSizes) && !class.is_large();
    match (class.is_tiny(), is_exact) {
        (true, true) => holds + GRAIN,
        (true, false) => holds + class.upper,
        (false, true) => holds * (class.lower + NUDGE),
        (false, false) => holds * class.upper,
    }
}
