//! A parameter set, prepared for one capacity so that packing needs no fractions.
//!
//! The *room* of a container is what it leaves of a bin, 1 − volume. Two containers fit together
//! when the room of one is at least the volume of the other, and Best Fit takes the least such room.

use std::ops::Range;

use crate::{Fraction, Parameters, Size, share::Share, store::Ladder};

/// A container type whose volume is fixed: any but that of one large or huge item.
#[derive(Clone, Debug)]
pub(super) struct Kind<S> {
    /// Its share α of the mode's containers.
    pub share: Share,
    /// The most that it holds, as a fraction of a bin.
    pub volume: Fraction,
    /// How many items close it, unless it is tiny.
    pub items: u64,
    /// The load above which it closes, if it is tiny.
    pub closes_above: S,
    /// Whether its volume is above 1/2.
    pub positive: bool,
    /// The least room of type `S` that takes it.
    pub need: S,
    /// The place of its room among those of its own sign.
    pub rank: usize,
    /// The first room of the other sign that takes it.
    pub partner_rank: usize,
    /// Whether any container of the other sign can ever fit beside it.
    pub matchable: bool,
}

/// One set of shares of a class.
#[derive(Clone, Debug)]
pub(super) struct Mode {
    pub class: usize,
    pub answering: bool,
    /// A large mode has one kind, that of two items.
    pub kinds: Range<usize>,
}

/// The distinct rooms of the fixed containers of one sign, in ascending order.
#[derive(Clone, Debug)]
pub(super) struct FixedRooms<S> {
    pub exact: Vec<Fraction>,
    pub scaled: Ladder<S>,
}

/// Classes are numbered upwards here: 0 is tiny, then come the small, the large and the huge one.
/// Their modes are numbered in the same order, a plain one before its answering one.
#[derive(Clone, Debug)]
pub(super) struct Layout<S> {
    /// The upper boundaries of all classes but the huge one.
    pub classes: Ladder<S>,
    pub first_large: usize,
    /// The modes of each class.
    pub modes_of: Vec<Range<usize>>,
    pub modes: Vec<Mode>,
    pub kinds: Vec<Kind<S>>,
    pub negative: FixedRooms<S>,
    pub positive: FixedRooms<S>,
    /// Half the capacity: the items above it are huge.
    pub half: S,
    /// A third of the capacity: only a room above it takes a large item.
    pub third: S,
    /// The least room that takes a fixed negative container, or the capacity if there is none.
    pub least_need: S,
}

impl<S: Size> Layout<S> {
    pub fn new(parameters: &Parameters, capacity: &S) -> Self {
        let tiny = parameters.tiny();
        let uppers = parameters.classes().iter().rev().map(|class| class.upper.clone());
        let uppers = Vec::from_iter([tiny.upper.clone()].into_iter().chain(uppers));
        let (mut modes_of, mut modes, mut types) = (Vec::new(), Vec::new(), Vec::new());
        for (class, of_class) in fixed_types(parameters).enumerate() {
            modes_of.push(modes.len()..modes.len() + of_class.len());
            for (index, of_mode) in of_class.into_iter().enumerate() {
                let kinds = types.len()..types.len() + of_mode.len();
                modes.push(Mode { class, answering: index > 0, kinds });
                types.extend(of_mode);
            }
        }

        let rooms_of = |positive: bool| {
            let volumes = types.iter().map(|kind| &kind.1);
            FixedRooms::new(volumes.filter(|v| (**v > Fraction::HALF) == positive), capacity)
        };
        let (negative, positive) = (rooms_of(false), rooms_of(true));
        let kinds = types.iter().map(|(items, volume, share)| {
            let (is_positive, room) = (*volume > Fraction::HALF, Fraction::ONE - volume);
            let (own, other) =
                if is_positive { (&positive, &negative) } else { (&negative, &positive) };
            let partner_rank = other.exact.partition_point(|room| room < volume);
            // Besides fixed containers, a large item may join a positive one and a huge item a negative one.
            let least_single = if is_positive { Fraction::THIRD } else { Fraction::HALF };
            Kind {
                share: Share::new(share),
                volume: volume.clone(),
                items: *items,
                closes_above: capacity.portion(&(volume - &tiny.upper)),
                positive: is_positive,
                need: capacity.minus(&capacity.portion(&room)),
                rank: own.exact.partition_point(|other| *other < room),
                partner_rank,
                matchable: partner_rank < other.exact.len() || room > least_single,
            }
        });
        Self {
            classes: Ladder::of_portions(&uppers, capacity),
            first_large: 1 + parameters.classes().iter().filter(|class| !class.is_large()).count(),
            modes_of,
            modes,
            kinds: kinds.collect(),
            least_need: capacity.minus(negative.scaled.rungs().last().unwrap_or(&S::ZERO)),
            negative,
            positive,
            half: capacity.portion(&Fraction::HALF),
            third: capacity.portion(&Fraction::THIRD),
        }
    }

    /// The container of two items of a large mode.
    #[inline]
    pub fn pair(&self, mode: usize) -> &Kind<S> {
        &self.kinds[self.modes[mode].kinds.start]
    }

    pub fn is_large(&self, mode: usize) -> bool {
        self.modes[mode].class >= self.first_large
    }
}

/// The (items, volume, share) of a kind.
type Type<'a> = (u64, Fraction, &'a Fraction);

/// For each class and each of its modes, the types of fixed volume.
fn fixed_types(parameters: &Parameters) -> impl Iterator<Item = Vec<Vec<Type<'_>>>> {
    let tiny = parameters.tiny().modes();
    let tiny = tiny.map(|mode| mode.containers.iter().map(|c| (0, c.volume.clone(), &c.share)));
    let others = parameters.classes().iter().rev().map(|class| {
        let modes = class.modes().map(|mode| {
            let fixed = mode.containers.iter().filter(|c| c.items > 1 || !class.is_large());
            fixed.map(|c| (c.items, class.volume(c.items), &c.share)).collect()
        });
        modes.collect()
    });
    [tiny.map(Vec::from_iter).collect()].into_iter().chain(others)
}

impl<S: Size> FixedRooms<S> {
    fn new<'a>(volumes: impl Iterator<Item = &'a Fraction>, capacity: &S) -> Self {
        let mut exact: Vec<_> = volumes.map(|volume| Fraction::ONE - volume).collect();
        exact.sort();
        exact.dedup();
        Self { scaled: Ladder::of_portions(&exact, capacity), exact }
    }
}
