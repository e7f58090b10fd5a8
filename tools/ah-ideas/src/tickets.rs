//! Counters of tickets, by which one group of classes tells another what has come.
//!
//! The counters 2k and 2k + 1 are a *pair*. A class on one side of a pair *answers* while the other
//! side's counter is high, and then takes from it. Otherwise it adds to its own.

use crate::design::{Design, Kind, Mode, ReserveMode, at_most};

/// An amount is at most so many tickets for a unit of size.
pub const MOST_PER_SIZE: f64 = 2.0;
/// The part of that with which a search starts. If all were 0, no price would change any weight.
const FIRST_AMOUNT: f64 = 0.3;
/// The huge items join counters that have prices already, where any other amount would raise the bound.
const FIRST_HUGE_AMOUNT: f64 = 0.0;

/// What the items of a mode do to one counter.
#[derive(Clone, Copy, Debug)]
pub struct Trade {
    pub counter: usize,
    /// Whether they take from it. If not, they add to it.
    pub takes: bool,
    /// The index of the amount among the design's shares.
    pub amount: usize,
}

impl Trade {
    /// The counter that decides whether a class is in a mode with this trade.
    pub fn watched(self) -> usize {
        if self.takes { self.counter } else { self.counter ^ 1 }
    }
}

/// The classes with sizes above the first number, up to the second.
pub type Sizes = (f64, f64);

pub const SMALL: Sizes = (0.0, 1.0 / 3.0);
pub const LARGE: Sizes = (1.0 / 3.0, 0.5);
pub const HUGE: Sizes = (0.5, 1.0);

/// Puts some classes on the side of this counter. Each of their modes becomes two with its shares.
pub fn enlist(design: &mut Design, counter: usize, (from, to): Sizes) {
    design.pairs = design.pairs.max(counter / 2 + 1);
    let shares = &mut design.shares;
    let is_inside = |lower, upper| at_most(from, lower) && at_most(upper, to);
    for class in design.classes.iter_mut().filter(|class| is_inside(class.lower, class.upper)) {
        class.modes = split(&class.modes, |Mode { kinds, trades }, takes| Mode {
            kinds: kinds
                .iter()
                .map(|&k| Kind { share: copy(shares, k.share, takes), ..k })
                .collect(),
            trades: with_trade(shares, trades, counter, takes, FIRST_AMOUNT),
        });
    }
    for modes in design.reserves.iter_mut().filter(|_| is_inside(HUGE.0, HUGE.1)) {
        *modes = split(modes, |ReserveMode { share, trades }, takes| ReserveMode {
            share: copy(shares, *share, takes),
            trades: with_trade(shares, trades, counter, takes, FIRST_HUGE_AMOUNT),
        });
    }
}

fn split<M>(modes: &[M], mut half: impl FnMut(&M, bool) -> M) -> Vec<M> {
    modes.iter().flat_map(|mode| [half(mode, false), half(mode, true)]).collect()
}

fn with_trade(
    shares: &mut Vec<f64>,
    trades: &[Trade],
    own: usize,
    takes: bool,
    amount: f64,
) -> Vec<Trade> {
    let old = |&trade: &Trade| Trade { amount: copy(shares, trade.amount, takes), ..trade };
    let mut trades: Vec<_> = trades.iter().map(old).collect();
    trades.push(Trade { counter: own ^ usize::from(takes), takes, amount: shares.len() });
    shares.push(amount);
    trades
}

/// The index of a new share with the same value, or if it need not be new the share's own.
fn copy(shares: &mut Vec<f64>, index: usize, is_new: bool) -> usize {
    shares.extend(is_new.then_some(shares[index]));
    if is_new { shares.len() - 1 } else { index }
}
