//! The orders in which the items of a mixture are sent.

use super::{WorstCase, patterns::Batch};

/// Which items come first. Within a turn they rise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Order {
    Rising,
    HugeFirst,
    PatternByPattern,
    /// The turn of each kind of item: those up to 1/3, the large ones, the huge ones below the size a,
    /// the other huge ones, and then those of the first two kinds that are to answer.
    ByKind {
        turns: [usize; 6],
        a: u64,
    },
}

impl Order {
    /// Each order of the kinds in which the answering items follow the plain ones of the other side,
    /// with only huge items in between. They then find those tickets, and the next plain ones find none.
    pub fn by_kind(a: u64) -> impl Iterator<Item = Self> {
        let (small, large, huge, lone, small_answers, large_answers) = (0, 1, 2, 3, 4, 5);
        let sides = [
            [small, large_answers, large, small_answers],
            [large, small_answers, small, large_answers],
        ];
        let places = (0..5).flat_map(|first| (0..6).map(move |second| (first, second)));
        places.flat_map(move |(first, second)| {
            sides.map(|kinds| {
                let (mut kinds, mut turns) = (kinds.to_vec(), [0; 6]);
                kinds.insert(first, huge);
                kinds.insert(second, lone);
                kinds.into_iter().enumerate().for_each(|(turn, kind)| turns[kind] = turn);
                Self::ByKind { turns, a }
            })
        })
    }

    /// The turn of these items of the pattern with this index.
    pub fn turn(self, pattern: usize, &Batch { size, answers, .. }: &Batch) -> usize {
        let (third, half) = (WorstCase::CAPACITY / 3, WorstCase::CAPACITY / 2);
        match self {
            Self::Rising => 0,
            Self::HugeFirst => usize::from(size <= half),
            Self::PatternByPattern => pattern,
            Self::ByKind { turns, a } => {
                let kind = [third, half, a - 1].partition_point(|&end| end < size);
                turns[if answers && kind < 2 { kind + 4 } else { kind }]
            }
        }
    }
}
